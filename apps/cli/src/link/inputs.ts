import { existsSync } from "node:fs";
import { dirname, extname } from "node:path";
import { type LinkInput, readObjectFile } from "@wyvern8/asm";
import { type AssembledSource, assembleSource, isSourceName, parseNumber } from "@wyvern8/toolchain";
import { blame, InputError } from "../host/failure.js";
import { listFolder, readInput } from "../host/input-files.js";
import { inFolder } from "../host/paths.js";
import type { SourceFlags } from "../program/options.js";
import { reportDiagnostics, sourceOptions } from "../program/source-files.js";

export interface ReadInput extends LinkInput {
  /** Every file that was read for it. */
  readonly sources: readonly string[];
  /** If the file is source. */
  readonly assembled?: AssembledSource;
}

/** Reads `FILE` or `FILE@ADDRESS`. A REL file after the first is a library if it is named like one or holds several modules. */
export function readArgument(argument: string, index: number, flags: SourceFlags): ReadInput {
  const [, path, suffix = ""] = /^(.+)@(.+)$/.exec(argument) ?? [];
  const origin = existsSync(argument) ? undefined : parseNumber(suffix);
  const input = readModules(origin === undefined ? argument : path, flags);
  const { file, modules, library = index > 0 && (modules.length > 1 || /\.lib$/i.test(file)) } = input;
  // A library that holds the start-up code is given first, and sdld links all of it.
  const isWhole = index === 0 && modules[0]?.format === "sdas";
  return { ...input, library: library && !isWhole, origin };
}

export function readModules(file: string, flags: SourceFlags): ReadInput {
  const bytes = readInput(file);
  if (isSourceName(file)) {
    const source = blame(file, () =>
      assembleSource(bytes, { ...sourceOptions(flags), defaultCpu: flags.defaultCpu, file, relocatable: true }),
    );
    if (!(flags.isRepeat && source.result.ok)) reportDiagnostics(source);
    const { object, files } = source.result;
    return { file, modules: object ? [object] : [], library: false, sources: files, assembled: source };
  }
  const members = /\.lib$/i.test(file) ? listedMembers(file, bytes) : [];
  if (members.length > 0) {
    const modules = members.flatMap((member) => blame(member, () => readObjectFile(readInput(member))).modules);
    return { file, modules, library: true, sources: [file, ...members] };
  }
  const content = blame(file, () => readObjectFile(bytes));
  if (content.modules.length === 0 && !content.library) throw new InputError("it holds no module", file);
  return { ...content, file, sources: [file] };
}

/** ASlink's library is a list of object files, which are beside it. Empty for any other file. */
function listedMembers(file: string, bytes: Uint8Array): string[] {
  const text = Buffer.from(bytes).toString("latin1");
  if (/[^\w\s./+-]/.test(text)) return [];
  const names = text.match(/\S+/g) ?? [];
  return names.map((name) => inFolder(dirname(file), extname(name) ? name : `${name}.rel`));
}

/** A module's `.REQUEST NAME` means NAME.REL, in any letter case, beside that module's own file. */
export function requestedLibraries(inputs: readonly LinkInput[]): ReadInput[] {
  const paths = inputs.flatMap(({ file, modules }) =>
    modules
      .flatMap(({ libraries }) => libraries)
      .flatMap((name) => {
        const wanted = `${name}.rel`.toUpperCase();
        const listed = listFolder(dirname(file))?.filter((entry) => entry.toUpperCase() === wanted) ?? [];
        // A folder that may not be listed can still be asked for the usual spellings.
        const spellings = [...listed, wanted, wanted.toLowerCase()].filter((entry) => !/[\\/]/.test(entry));
        return spellings.map((entry) => inFolder(dirname(file), entry)).find((path) => existsSync(path)) ?? [];
      }),
  );
  return [...new Set(paths)].map((file) => ({ ...readModules(file, {}), library: true }));
}
