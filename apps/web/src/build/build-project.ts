import { type AssemblyResult, readSymbols, type SymbolValue } from "@wyvern8/asm";
import { BoardError } from "@wyvern8/boards";
import { type Disk, readCard, recogniseFile } from "@wyvern8/formats";
import { type Analysis, problemsOf } from "@wyvern8/language";
import {
  chooseMachine,
  isSourceName,
  type MachineChoice,
  readBinary,
  readProgram,
  ToolchainError,
} from "@wyvern8/toolchain";
import { messageOf, type Problem, WorkbenchError } from "../problem.js";
import { bytesOf } from "../project/file-text.js";
import { isListing, readingProblem } from "../project/listing.js";
import { findFile, isBoardFile, type Project, type ProjectFile, withSettings } from "../project/project.js";
import { type Build, sourceOf, takesRoms } from "./build.js";
import { ProjectFileError, withProjectFile } from "./project-file.js";
import { analyse, readMachine, requireFile, sourceOptionsOf } from "./sources.js";

/** Copying more records than this out of the worker would hold up the page. */
const MOST_RECORDS = 100_000;

export function buildProject(given: Project, { forTests = false } = {}): Build {
  let project: Project;
  try {
    project = withProjectFile(given);
  } catch (error) {
    if (!(error instanceof ProjectFileError)) throw error;
    return { isSource: true, settings: given.settings, problems: error.problems };
  }
  const { testMachine } = project.settings;
  return buildAsSet(forTests && testMachine ? withSettings(project, { machine: testMachine }) : project);
}

function buildAsSet(project: Project): Build {
  const { settings } = project;
  const main = findFile(project, project.main);
  const listing = main && isListing(main) ? main : undefined;
  let build: Build = { isSource: typeof main?.content === "string" || listing !== undefined, settings, problems: [] };
  let boardFile = settings.machine;
  try {
    const chosen = settings.machine === undefined ? undefined : readMachine(project, settings.machine);
    if (project.main !== undefined) build = { ...build, ...read(project, requireFile(project, project.main), chosen) };
    if (sourceOf(build)?.result.ok === false) return build;
    const { program } = build;
    const folder = main?.name.replace(/[^/]*$/, "") ?? "";
    const suited = settings.machine ?? chooseMachine(program, program && settings.cpu);
    if (!chosen) boardFile = isBoardFile(suited) ? folder + suited : suited;
    return withExtras(project, { ...build, machine: chosen ?? readMachine(project, boardFile ?? suited) });
  } catch (error) {
    if (listing && !build.program) return { ...build, problems: [readingProblem(messageOf(error), listing)] };
    // Of what the toolchain reads, only source can be refused before there is a program.
    const isSource =
      build.isSource || (!build.program && (error instanceof ToolchainError || isSourceName(main?.name ?? "")));
    return { ...build, isSource, problems: [...problemsFrom(error, boardFile ?? ""), ...build.problems] };
  }
}

function read(project: Project, main: ProjectFile, machine: MachineChoice | undefined): Partial<Build> {
  const isSource = isSourceName(main.name) || (typeof main.content === "string" && !isListing(main));
  const { origin } = project.settings;
  const program = isSource
    ? undefined
    : readProgram(bytesOf(main), main.name, { ...sourceOptionsOf(project, machine), origin });
  if (program && program.kind !== "source") return { program };

  const analysis = analyse(project, machine);
  if (analysis.refusal) throw analysis.refusal;
  const { assembled } = analysis;
  const problems = assembled.diagnostics.length > 0 ? problemsIn(analysis) : [];
  return { isSource: true, program: { ...assembled, diagnostics: [], result: slimmed(assembled.result) }, problems };
}

function slimmed({ crossReference: _, ...result }: AssemblyResult): AssemblyResult {
  const { lines, symbols } = result;
  const telling = lines.length > MOST_RECORDS ? lines.filter(({ bytes }) => bytes.length > 0) : lines;
  return { ...result, lines: telling.slice(0, MOST_RECORDS), symbols: symbols.slice(0, MOST_RECORDS) };
}

function withExtras(project: Project, build: Build): Build {
  const { boardRom, symbols: symbolFile, disks = [], entry } = project.settings;
  const bytes = (name: string) => bytesOf(requireFile(project, name));
  const symbols = symbolFile ? readSymbols(bytes(symbolFile)) : [];
  const names = [...(sourceOf(build)?.result.symbols ?? []), ...symbols];
  const common = { ...build, symbols, entry: typeof entry === "string" ? addressOf(entry, names) : entry };
  if (takesRoms(build)) return { ...common, disks: disks.map((name) => diskIn(bytes(name), name)) };
  return {
    ...common,
    boardRom: boardRom ? readBinary(bytes(boardRom), boardRom, { origin: 0 }) : undefined,
    cards: disks.map((name) => readCard(bytes(name)).bytes),
  };
}

function addressOf(entry: string, symbols: readonly SymbolValue[]): number {
  const symbol =
    symbols.find(({ name }) => name === entry) ??
    symbols.find(({ name }) => name.toLowerCase() === entry.toLowerCase());
  if (!symbol) throw new WorkbenchError(`the entry point "${entry}" is not a known symbol`);
  return symbol.value;
}

function diskIn(bytes: Uint8Array, name: string): Disk {
  const file = recogniseFile(bytes, name);
  if (file.kind !== "disk") throw new WorkbenchError(`${name} is not a disk image`);
  return file.disk;
}

function problemsIn(analysis: Analysis): Problem[] {
  return problemsOf(analysis).map(({ severity, message, hints, related, fixes, length, ...place }) => {
    const origin = related.slice(-1).map((step) => `${step.file}:${step.line}: ${step.message}`);
    return { severity, message: [message, ...hints, ...origin].join("; "), place, length, fixes };
  });
}

function problemsFrom(error: unknown, boardFile: string): Problem[] {
  if (!(error instanceof BoardError)) {
    const place = error instanceof ToolchainError ? error.place : undefined;
    return [{ severity: "error", message: messageOf(error), place }];
  }
  return error.problems.map(({ line, column, path, message }) => ({
    severity: "error",
    message: path ? `${path}: ${message}` : message,
    place: { file: boardFile, line, column },
  }));
}
