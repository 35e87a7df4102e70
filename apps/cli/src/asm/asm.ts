import { writeListing, writeSymbols } from "@wyvern8/asm";
import { LineTable } from "@wyvern8/debug-core";
import { hex } from "@wyvern8/machine";
import {
  type AssembledSource,
  assembleSource,
  backendFor,
  cpuNames,
  cpuOfFormat,
  isSourceName,
  type OutputFormat,
  outputExtension,
  outputFormatOf,
  outputsFor,
  writeOutput,
} from "@wyvern8/toolchain";
import { lineFile } from "../debug/line-files.js";
import { blame, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { printNote, printWarning, wrote } from "../host/messages.js";
import { checkOutputs, type OutputFile, writeOutputs } from "../host/output-files.js";
import { identity, isStandardOutput, mayNameObject, outputBeside } from "../host/paths.js";
import { repeatOnSave } from "../host/watch-files.js";
import { diskFormatOf } from "../media/extensions.js";
import { reportDiagnostics, sourceOptions } from "../program/source-files.js";
import { favourQuickCompiling } from "../startup/compiler-flags.js";
import type { AsmFlags } from "./command.js";
import { adviseOnRunning } from "./how-to-run.js";
import { makeRule } from "./make-rule.js";
import { requestedFiles } from "./requested-files.js";

const FILLED_FORMATS: readonly OutputFormat[] = ["raw", "ihex", "srec", "dragondos", "cas", "wav", "tap", "tapbas"];

const LONG_SOURCE_BYTES = 100_000;

export async function asm([file, ...others]: readonly string[], flags: AsmFlags): Promise<void> {
  const build = (await linkerFor([file, ...others], flags)) ?? (() => buildFiles(file, others, flags));
  if (flags.watch) await repeatOnSave(build);
  else build();
}

export function buildFiles(file: string, others: readonly string[], flags: AsmFlags): void {
  const source = assembleFiles(file, others, flags);
  if (!flags.format && mayNameObject(flags.output) && isForLinker(source))
    buildFiles(file, others, { ...flags, format: "obj" });
  else writeResults(file, source, flags);
}

const dialectNamed = (wanted: string | undefined) =>
  cpuNames.flatMap((cpu) => backendFor(cpu).dialects).find(({ name }) => name === wanted);

/** Whether the source asks to be linked, or is in a dialect whose tool always links. */
const isForLinker = ({ dialect, result }: AssembledSource) =>
  (result.object !== undefined && result.segments.length === 0) || dialectNamed(dialect)?.linking?.linksAlone;

/** In a dialect whose tool makes a module of each source, several are built as `wyvern link` builds them. */
async function linkerFor(files: readonly string[], flags: AsmFlags): Promise<(() => void) | undefined> {
  if (files.length === 1) return undefined;
  const dialect = dialectNamed(flags.dialect);
  if (!dialect?.linking?.sourcesAreModules) return undefined;
  const single = (["listing", "symbols", "depfile", "layout"] as const).find((option) => flags[option]);
  if (single) throw new UsageError(`--${single} is for one ${dialect.name} source at a time; wyvern link has --map`);
  const { linkFiles } = await import("../link/link.js");
  return () => linkFiles(files, { ...flags, format: formatAskedFor(flags) });
}

const formatAskedFor = ({ format, output }: AsmFlags) =>
  format === "obj" ? "rel" : (format ?? outputFormatOf(output ?? ""));

function assembleFiles(file: string, others: readonly string[], flags: AsmFlags): AssembledSource {
  const format = formatAskedFor(flags);
  const defaultCpu = flags.defaultCpu ?? cpuOfFormat(format);
  const isImage = flags.fill !== undefined || (format !== undefined && format !== "raw" && format !== "os9");
  if (isImage && flags.layout === "sequence")
    throw new UsageError("--layout sequence is for raw output without --fill");
  const options = {
    ...sourceOptions(flags),
    file,
    moreSources: others.map((other) => ({ file: other, content: readInput(other) })),
    format,
    defaultCpu,
    relocatable: format === "rel",
    layout: isImage ? "image" : flags.layout,
    outputFolder: flags.outputDir,
  } as const;
  const source = readInput(file);
  if (source.length > LONG_SOURCE_BYTES && !flags.watch) favourQuickCompiling();
  return blame(file, () => assembleSource(source, options));
}

function writeResults(file: string, source: AssembledSource, flags: AsmFlags): void {
  if (!(flags.isRepeat && source.result.ok)) reportDiagnostics(source);
  const { result } = source;
  const requested = requestedFiles(file, result, flags);
  const { format, path } = chooseOutput(file, source, flags);
  // A source that names its own program files needs no other, unless one is asked for.
  const isWanted = flags.output ?? flags.format ?? !result.outputs?.some(({ kind }) => kind === "program");
  const isPiped = isStandardOutput(path);
  const writesMain = isWanted && (isPiped || !requested.some((other) => identity(other.path) === identity(path)));
  const paths = [
    writesMain ? path : undefined,
    flags.listing,
    flags.symbols,
    flags.depfile,
    ...requested.map((other) => other.path),
  ];
  checkOutputs(paths, result.files);

  const files: OutputFile[] = [...requested];
  const main = writesMain ? mainOutput(file, source, flags, format, path) : undefined;
  if (main) files.push({ path, content: main });
  if (main && flags.debug) files.push(lineFile(LineTable.of(result, source.cpu, main), path, format === "rel"));
  if (flags.listing) files.push({ path: flags.listing, content: writeListing(result) });
  if (flags.symbols) files.push({ path: flags.symbols, content: writeSymbols(result.symbols) });
  if (flags.depfile) {
    const targets = [...(main ? [path] : []), ...requested.map((other) => other.path)];
    files.push({ path: flags.depfile, content: makeRule(targets, result.files) });
  }
  writeOutputs(files);

  // A script that has named its output needs no telling.
  if (!(process.stderr.isTTY || flags.watch || flags.output === undefined)) return;
  for (const other of requested) printNote(wrote(other.path, other.content.length));
  if (!main || isPiped) return;
  printNote(wrote(path, main.length) + (format === "raw" ? ` from $${hex(result.raw.address, 4)}` : ""));
  if (format === "raw") adviseOnRunning(source, file, path);
}

function mainOutput(file: string, source: AssembledSource, flags: AsmFlags, format: OutputFormat, path: string) {
  if (!flags.format) checkNameSuitsBinary(path);
  const options = { format, name: flags.name ?? (isStandardOutput(path) ? file : path), fill: flags.fill };
  const { bytes, warnings } = blame(file, () => writeOutput(source, options));
  for (const warning of warnings) printWarning(file, warning);
  return bytes;
}

function chooseOutput(file: string, source: AssembledSource, flags: AsmFlags): { format: OutputFormat; path: string } {
  const { result } = source;
  const needsLinking = flags.output === undefined && result.object !== undefined;
  const format = formatAskedFor(flags) ?? (needsLinking ? "rel" : "raw");
  if (flags.fill !== undefined && !FILLED_FORMATS.includes(format)) {
    throw new UsageError(`--fill does not apply to ${format} output, which leaves the gaps out`);
  }
  const isDotO = ["lwobj", "z88dk"].includes(result.object?.format ?? "");
  const extension = isDotO ? "o" : (outputsFor(source).get(format) ?? outputExtension(format));
  return { format, path: flags.output ?? outputBeside(file, extension) };
}

/** A mistake in the output's name should not cost the user a source file or a disk. */
function checkNameSuitsBinary(path: string): void {
  if (isSourceName(path)) {
    throw new UsageError(`${path} is named like source; to write a binary there all the same, add --format`);
  }
  if (diskFormatOf(path)) {
    throw new UsageError(`${path} is named like a disk; assemble with --format dragondos, then use wyvern media put`);
  }
}
