import {
  decodeSource,
  type LinkInput,
  objectFormatOf,
  readLinkScript,
  writeMap,
  writeObjectFile,
  writeSym,
} from "@wyvern8/asm";
import { LineTable } from "@wyvern8/debug-core";
import { type LinkProgramOptions, linkProgram, outputExtension, outputFormatOf, parseNumber } from "@wyvern8/toolchain";
import { lineFile, linesOfObject } from "../debug/line-files.js";
import { blame, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { printNote, printWarning, wrote } from "../host/messages.js";
import { checkOutputs, type OutputFile, writeOutputs } from "../host/output-files.js";
import { isStandardOutput, mayNameObject, outputBeside } from "../host/paths.js";
import type { LinkFlags } from "./command.js";
import { type ReadInput, readArgument, readModules, requestedLibraries } from "./inputs.js";

const CPM_ORIGIN = 0x100;
/** It leaves room for a jump. */
const LINK_80_ORIGIN = 0x103;

/** `inputs` has the libraries that the modules request too, and `flags` the defaults of their format. */
export function readLinkInputs(files: readonly string[], given: LinkFlags) {
  const named = [
    ...files.map((file, index) => readArgument(file, index, given)),
    ...(given.library ?? []).map((file) => ({ ...readModules(file, given), library: true })),
  ];
  const inputs = [...named, ...requestedLibraries(named)];
  const isMicrosoft = objectFormatOf(inputs) === "rel";
  const flags = isMicrosoft
    ? { ...given, org: given.org ?? given.load ?? (given.l80 ? LINK_80_ORIGIN : CPM_ORIGIN) }
    : given;
  return { named, inputs, isMicrosoft, flags };
}

export function linkFiles(files: readonly string[], given: LinkFlags): void {
  const { named, inputs, isMicrosoft, flags } = readLinkInputs(files, given);
  const byName = !isMicrosoft && mayNameObject(flags.output) ? "rel" : outputFormatOf(flags.output ?? "");
  const format = flags.format ?? byName ?? "raw";
  const path =
    flags.output ??
    outputBeside(
      inputs[0].file,
      flags.paged?.replace("bios", "spr") ??
        outputExtension(format, flags.org === LINK_80_ORIGIN && flags.l80 ? CPM_ORIGIN : flags.org),
    );
  const outputs = format === "rel" ? makeLibrary(named, path, flags) : makeProgram(inputs, path, format, flags);
  checkOutputs(
    outputs.map((output) => output.path),
    [...inputs.flatMap(({ sources }) => sources), ...(flags.script ? [flags.script] : [])],
  );
  writeOutputs(outputs);
  if (process.stderr.isTTY && !isStandardOutput(path)) printNote(wrote(path, outputs[0].content.length));
}

function makeLibrary(inputs: readonly LinkInput[], path: string, flags: LinkFlags): OutputFile[] {
  if (flags.map ?? flags.symbols ?? flags.debug)
    throw new UsageError("a library has no addresses yet, so no map and no symbols");
  const { bytes, warnings } = writeObjectFile(inputs.flatMap(({ modules }) => modules));
  for (const warning of warnings) printWarning(path, warning);
  return [{ path, content: bytes }];
}

type ProgramFormat = LinkProgramOptions["format"];

export function linkInputs(inputs: readonly ReadInput[], path: string, format: ProgramFormat, flags: LinkFlags) {
  const { script, entry } = flags;
  const program = linkProgram(inputs, {
    format,
    name: flags.name ?? path,
    fill: flags.fill,
    codeAddress: flags.org,
    dataAddress: flags.data,
    inlineData: flags.l80,
    paged: flags.paged,
    loadAddress: flags.load,
    sectionAddresses: flags.section,
    script: script === undefined ? undefined : blame(script, () => readLinkScript(decodeSource(readInput(script)))),
    entry: entry === undefined ? undefined : (parseNumber(entry) ?? entry),
  });
  for (const warning of program.warnings) printWarning(path, warning);
  return program;
}

function makeProgram(
  inputs: readonly ReadInput[],
  path: string,
  format: ProgramFormat,
  flags: LinkFlags,
): OutputFile[] {
  const { bytes, linked, files } = linkInputs(inputs, path, format, flags);
  if (files.length > 0 && isStandardOutput(path))
    printWarning(path, `this is only the first of ${files.length} files that the program has`);
  const others = isStandardOutput(path) ? [] : files.filter(({ suffix }) => suffix !== "");
  return [
    { path, content: bytes },
    ...others.map(({ suffix, bytes: content }) => ({ path: withSuffix(path, suffix), content })),
    ...(flags.map ? [{ path: flags.map, content: writeMap(linked) }] : []),
    ...(flags.symbols ? [{ path: flags.symbols, content: writeSym(linked) }] : []),
    ...(flags.debug ? [lineFile(LineTable.link(lineTablesOf(inputs), linked), path)] : []),
  ];
}

export function lineTablesOf(inputs: readonly ReadInput[]): Map<string, LineTable> {
  return new Map(
    inputs.flatMap(({ file, assembled }) => {
      const table = assembled ? LineTable.of(assembled.result, assembled.cpu) : linesOfObject(file);
      return table ? [[file, table] as const] : [];
    }),
  );
}

/** `game.bin` and `_data` give `game_data.bin`. */
const withSuffix = (path: string, suffix: string) =>
  path.replace(/(\.[^./\\]*)?$/, (extension) => suffix.replace(/\W/g, "_") + extension);
