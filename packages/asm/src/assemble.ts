import type { Backend } from "./backend.js";
import { CrossReferenceBuilder } from "./cross-reference/build.js";
import type { CrossReference } from "./cross-reference/cross-reference.js";
import type { Dialect } from "./dialect.js";
import { AssemblerError } from "./error.js";
import { FatalFault, limits } from "./limits.js";
import { Assembly, type Job } from "./pass/assembly.js";
import { placeRuns, type RawLayout } from "./pass/layout.js";
import { linkAlone } from "./pass/link-alone.js";
import { applyPragmas, predefine } from "./pass/options.js";
import type { SectionRun } from "./pass/output.js";
import { placeOf } from "./pass/reports.js";
import type { SymbolEntry } from "./pass/symbol-entry.js";
import type { AssembledLine, AssembledSymbol, AssemblyResult, Diagnostic, Segment, Setting } from "./result.js";
import { Grammar } from "./syntax/grammar.js";
import { Language } from "./syntax/language.js";
import type { FileReader } from "./text/file-reader.js";
import { Line } from "./text/line.js";
import { settingIn } from "./text/settings.js";
import { type Source, sourceOf } from "./text/source.js";
import { SourceFiles } from "./text/source-files.js";
import { WordTable } from "./text/word-table.js";

export interface AssembleOptions {
  readonly backend: Backend;
  /** The backend's first, if not given. */
  readonly dialect?: Dialect | undefined;
  /** The source's path, which names it in diagnostics and is where the search for its includes starts. */
  readonly file?: string | undefined;
  /** Sources that follow this one, as if they were all one file. */
  readonly moreSources?: readonly { readonly file: string; readonly content: string | Uint8Array }[] | undefined;
  readonly files?: FileReader | undefined;
  readonly includePaths?: readonly string[] | undefined;
  /** The texts of files, by their names in lower case, for an INCLUDE that finds no other. They are not among `files`. */
  readonly builtInFiles?: Pick<ReadonlyMap<string, string>, "get"> | undefined;
  /** Symbols to define before the first line. A string is read as an expression. */
  readonly defines?: Readonly<Record<string, number | string>> | undefined;
  /** The name of the format that will be written, for a dialect whose tool assembles differently for some. */
  readonly format?: string | undefined;
  /** Settings of the dialect's own, as its tool takes them on the command line. */
  readonly pragmas?: readonly string[] | undefined;
  /** The date and time for a source that asks for them, as `2024-01-31T12:00:00`. The assembler reads no clock. */
  readonly time?: string | undefined;
  /** Other CPUs, to name in a hint when one of them has an instruction that this one lacks. */
  readonly otherBackends?: readonly Backend[] | undefined;
  /** What the user would write to choose a CPU or a dialect, such as `--cpu z180`, for those hints. */
  readonly howToChoose?: ((setting: "cpu" | "dialect", name: string) => string) | undefined;
  /** Makes an object module for a linker, rather than placing the sections. */
  readonly relocatable?: boolean | undefined;
  /** Arranges `raw` this way, rather than as the dialect does. In a sequence, code may reuse addresses. */
  readonly layout?: RawLayout | undefined;
  /** Where the names of `outputs` start from. The source's own folder, if not given. */
  readonly outputFolder?: string | undefined;
  /** Lowers the limit of 5 million lines, counted after expansion. */
  readonly lineLimit?: number | undefined;
  /** Gives up at the first line that cannot be read or name that is undefined, for a caller that only asks whether the source assembles. */
  readonly stopsEarly?: boolean | undefined;
  /** Also reports each use of a name, as the result's `crossReference`. */
  readonly crossReference?: boolean | undefined;
}

interface Layout {
  readonly runs: readonly SectionRun[];
  readonly segments: readonly Segment[];
  readonly raw: Segment;
  readonly loadOrder?: readonly Segment[] | undefined;
}

const noLayout: Layout = { runs: [], segments: [], raw: { address: 0, bytes: new Uint8Array(0) } };

/** Assembles a source. Whatever is wrong with it comes back as diagnostics. Only a faulty backend or dialect throws. */
export function assemble(source: string | Uint8Array | Source, options: AssembleOptions): AssemblyResult {
  const { backend, dialect = backend.dialects[0], file = "source", relocatable = false } = options;
  if (typeof dialect !== "object")
    throw new AssemblerError("the dialect must be an object, such as one of the backend's dialects");
  const { time } = options;
  if (time !== undefined && new Date(`${time}Z`).toJSON() !== `${time}.000Z`)
    throw new AssemblerError("the time must be written as 2024-01-31T12:00:00");
  const files = new SourceFiles(
    { path: file, source: sourceOf(source) },
    options.files,
    options.includePaths ?? [],
    dialect.lines,
    options.outputFolder,
    options.builtInFiles,
  );
  const job: Job = {
    firstLanguage: Language.first(new Grammar(dialect, backend)),
    files,
    symbols: new WordTable(),
    otherBackends: () => options.otherBackends ?? [],
    howToChoose: options.howToChoose ?? ((setting, name) => `${setting} ${name}`),
    relocatable,
    time,
    layout: options.layout,
    variants: 0,
    stopsEarly: options.stopsEarly ?? false,
    recordsUses: options.crossReference ?? false,
    lineLimit: Math.min(options.lineLimit ?? limits.expandedLines, limits.expandedLines),
  };

  let assembly = new Assembly(job, 0, [], undefined);
  try {
    const lines = files.linesOf(files.main);
    if (options.moreSources?.length && dialect.linking?.sourcesAreModules)
      throw new FatalFault(`to ${dialect.name} each source is a module of its own, so they must be linked`);
    const later = (options.moreSources ?? []).map(({ file, content }) => files.linesOf(files.add(file, content)));
    for (;;) {
      assembly = new Assembly(job, assembly.pass + 1, lines, assembly);
      dialect.prepare?.(assembly, options.format);
      applyPragmas(assembly, options.pragmas ?? []);
      predefine(assembly, options.defines ?? {});
      assembly.input.queue(later);
      assembly.run();
      const runs = assembly.output.finish();
      assembly.linkage.finish();
      const unsettled = assembly.symbols.wrongGuess();
      const isFinal = assembly.records.kept && !unsettled;
      if (assembly.sizing.finish(isFinal) && isFinal) return resultOf(assembly, layOut(assembly, runs));
      if (assembly.pass === dialect.layout.passes) refuseLongChain(assembly);
      if (assembly.pass === limits.passes) throw neverSettles(assembly, unsettled);
      assembly.chains.follow();
    }
  } catch (fault) {
    // The engine has limits of its own, on the depth of calls and the length of strings.
    const limit = fault instanceof RangeError ? new FatalFault("this is too long or too deeply nested") : fault;
    if (!(limit instanceof FatalFault)) throw fault;
    const { line, origin } = assembly.site;
    assembly.reports.abandon(limit, { line: line.number > 0 ? line : new Line("", file, 1), origin });
    return resultOf(assembly, noLayout);
  }
}

function refuseLongChain(assembly: Assembly): void {
  const late = assembly.reports.errors === 0 ? assembly.symbols.stillUnknown() : undefined;
  if (!late) return;
  assembly.line = assembly.records.lineOf(late.record) ?? assembly.line;
  const { name, layout } = assembly.dialect;
  throw new FatalFault(
    `"${late.name}" cannot be worked out in the ${layout.passes} passes that ${name} makes; define what it needs earlier`,
  );
}

function neverSettles(assembly: Assembly, symbol: SymbolEntry | undefined): FatalFault {
  assembly.line = assembly.records.lineOf(symbol?.record ?? -1) ?? assembly.line;
  const cause = symbol && !symbol.hidden ? `: "${symbol.name}" keeps changing` : "";
  return new FatalFault(`the layout does not settle within the limit of ${limits.passes} passes${cause}`);
}

/** Makes the checks that only the last pass needs, and puts the bytes in their places. */
function layOut(assembly: Assembly, runs: readonly SectionRun[]): Layout {
  const { reports, records, symbols, linkage } = assembly;
  const needsValues = reports.errors === 0 && !assembly.dialect.names.checksConstantsOnUse;
  const circular = needsValues ? symbols.defined.find((entry) => entry.value === undefined) : undefined;
  if (circular) {
    const site = circular.record < 0 ? assembly.site : records.site(circular.record);
    reports.add("error", `the value of "${circular.name}" is circular: it depends on itself`, site, circular.record);
  }
  const early = linkage.relocatable ? runs.find(({ address }) => address < 0) : undefined;
  if (early) assembly.error(`there are bytes before the start of ${early.section.name}`);
  if (linkage.linksAlone) return { runs, ...linkAlone(assembly, runs) };
  if (linkage.relocatable) return { ...noLayout, runs };

  // A structure is laid out in a section that is not one of the program's.
  const sections = new Set(linkage.sections);
  const placed = runs.filter((run) => sections.has(run.section));
  return { runs, ...placeRuns(assembly, placed) };
}

function symbolsOf({ symbols, records }: Assembly): AssembledSymbol[] {
  return symbols.defined.flatMap((entry) => {
    const { name, value, kind, local, column } = entry;
    const line = records.lineOf(entry.record);
    if (value === undefined || entry.hidden || entry.base?.kind === "external") return [];
    const loadAddress = line && kind === "label" ? records.loadAddressOf(entry.record, value) : undefined;
    const symbol = { name, value: Math.trunc(value), kind, local, place: line && placeOf(line, column), loadAddress };
    return [entry.base ? { ...symbol, section: entry.base.section } : symbol];
  });
}

function settingsOf({ records, symbols }: Assembly): Setting[] {
  const labels = symbols.defined.filter((entry) => entry.kind === "label" && !entry.hidden);
  const settings: Setting[] = [];
  let next = 0;
  for (let index = 0; index < records.length; index++) {
    const { line } = records.site(index);
    const setting = records.isSkipped(index) ? undefined : settingIn(line.text, line.file, line.number);
    if (!setting) continue;
    while (next < labels.length && labels[next].record < index) next++;
    const { name, value, record } = labels[next] ?? {};
    const follows = value !== undefined && records.offsetOf(record) === records.offsetOf(index);
    settings.push(follows ? { ...setting, label: { name, value } } : setting);
  }
  return settings;
}

function resultOf(assembly: Assembly, { runs, segments, raw, loadOrder }: Layout): AssemblyResult {
  const { reports, records, output, linkage, job } = assembly;
  const moduleName = job.files.main.path.replace(/^.*[\\/]|\.[^.]*$/g, "");
  const outputs = reports.errors === 0 ? assembly.outputFiles.list() : [];
  const isModule = linkage.relocatable && !linkage.linksAlone;
  let diagnostics: Diagnostic[] | undefined;
  let symbols: AssembledSymbol[] | undefined;
  let lines: AssembledLine[] | undefined;
  let settings: Setting[] | undefined;
  let crossReference: CrossReference | undefined;
  const { recorder } = assembly;
  assembly.recorder = undefined;
  return {
    ok: reports.errors === 0,
    abandoned: reports.abandoned,
    segments,
    raw,
    ...(loadOrder && { loadOrder }),
    entry: linkage.entry?.offset,
    files: [...job.files.found.keys()],
    missingFiles: [...job.files.missing],
    outputs: outputs.length > 0 ? outputs : undefined,
    object: isModule ? linkage.toObject(runs, moduleName) : undefined,
    get diagnostics() {
      diagnostics ??= reports.diagnostics();
      return diagnostics;
    },
    get symbols() {
      symbols ??= symbolsOf(assembly);
      return symbols;
    },
    get lines() {
      lines ??= records.toLines(output.buffer.subarray(0, output.length), isModule ? linkage.switches : undefined);
      return lines;
    },
    get settings() {
      settings ??= settingsOf(assembly);
      return settings;
    },
    get crossReference() {
      crossReference ??= recorder && new CrossReferenceBuilder(assembly, recorder);
      return crossReference;
    },
  };
}
