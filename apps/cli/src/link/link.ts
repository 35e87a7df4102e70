import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { type LinkInput, readRel, writeMap, writeRel, writeSym } from "@wyvern8/asm";
import type { ImageFormat } from "@wyvern8/formats";
import { linkProgram, outputExtension, outputFormatOf } from "@wyvern8/toolchain";
import { blame, InputError, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { printWarning } from "../host/messages.js";
import { checkOutputs, type OutputFile, writeOutputs } from "../host/output-files.js";
import { outputBeside } from "../host/paths.js";
import type { LinkFlags } from "./command.js";

export function linkFiles(files: readonly string[], flags: LinkFlags): void {
  const format = flags.format ?? outputFormatOf(flags.output ?? "") ?? "raw";
  const path = flags.output ?? outputBeside(files[0], outputExtension(format, flags.org));
  const inputs = [
    ...files.map((file, index) => {
      const input = readModules(file);
      return { ...input, library: index > 0 && (input.modules.length > 1 || /\.lib$/i.test(file)) };
    }),
    ...(flags.library ?? []).map((file) => ({ ...readModules(file), library: true })),
  ];
  const everything = [...inputs, ...requestedLibraries(inputs)];
  checkOutputs(
    [path, flags.map, flags.symbols],
    everything.map(({ file }) => file),
  );
  writeOutputs(format === "rel" ? makeLibrary(inputs, path, flags) : makeProgram(everything, path, format, flags));
}

function readModules(file: string): LinkInput {
  const modules = blame(file, () => readRel(readInput(file)));
  if (modules.length === 0) throw new InputError("it holds no module", file);
  return { file, modules };
}

/** A module's `.REQUEST NAME` means NAME.REL, in any letter case, beside that module's own file. */
function requestedLibraries(inputs: readonly LinkInput[]): LinkInput[] {
  const paths = inputs.flatMap(({ file, modules }) =>
    modules
      .flatMap(({ libraries }) => libraries)
      .flatMap((name) =>
        readdirSync(dirname(file)).filter((entry) => entry.toUpperCase() === `${name.toUpperCase()}.REL`),
      )
      .map((entry) => join(dirname(file), entry)),
  );
  return [...new Set(paths)].map((file) => ({ ...readModules(file), library: true }));
}

function makeLibrary(inputs: readonly LinkInput[], path: string, flags: LinkFlags): OutputFile[] {
  if (flags.map ?? flags.symbols) throw new UsageError("a library has no addresses yet, so no map and no symbols");
  const { bytes, warnings } = writeRel(inputs.flatMap(({ modules }) => modules));
  for (const warning of warnings) printWarning(path, warning);
  return [{ path, content: bytes }];
}

function makeProgram(inputs: readonly LinkInput[], path: string, format: ImageFormat, flags: LinkFlags): OutputFile[] {
  const options = { format, name: path, codeAddress: flags.org, dataAddress: flags.data };
  const { bytes, warnings, linked } = linkProgram(inputs, options);
  for (const warning of warnings) printWarning(path, warning);
  return [
    { path, content: bytes },
    ...(flags.map ? [{ path: flags.map, content: writeMap(linked) }] : []),
    ...(flags.symbols ? [{ path: flags.symbols, content: writeSym(linked) }] : []),
  ];
}
