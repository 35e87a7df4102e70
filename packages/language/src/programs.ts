import { type Diagnostic, type FileReader, readSettings } from "@wyvern8/asm";
import {
  type AssemblyUnit,
  type CpuChoice,
  isSourceName,
  PROJECT_FILE,
  type Project,
  ProjectError,
  parseProject,
  unitsOf,
} from "@wyvern8/toolchain";
import { Analysis } from "./analysis.js";
import { FolderIndex } from "./folder-index.js";
import { baseName, folderOf, normalized } from "./paths.js";

export interface ProgramName {
  /** Its main source, or that of the module. */
  readonly source: string;
  /** The project file, and the program's name there. */
  readonly project?: string;
  readonly name?: string;
  /** Present if nothing names its dialect, and this was found by trial. A build must then be told it. */
  readonly dialect?: string;
}

/** One source to assemble: a program, or a module of one. */
interface Unit extends AssemblyUnit {
  readonly key: string;
  readonly program: ProgramName;
  /** The modules that are linked together, with this one. Empty for a source that no project names. */
  readonly modules: readonly Unit[];
}

/** What a file is a part of. */
export interface Home {
  readonly analysis: Analysis;
  readonly program: ProgramName;
  /** Set when the main source seems to be no program by itself, to the reason for thinking so. */
  readonly stray?: string | undefined;
}

/** A file that a hundred programs include would otherwise keep them all in memory. */
const MOST_KEPT = 40;

/** Guessing the CPU may take several assemblies. For a program of this many characters, the guess stands until the next refresh. */
const LARGE_PROGRAM = 100_000;

/** Whether errors show another tool's language. A slip or two would also pass in a dialect that takes any word for a label. */
function isForeign(diagnostics: readonly Diagnostic[]): boolean {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return errors.length >= 5 || errors.some(({ hints }) => hints.some((hint) => hint.includes(" of ;@dialect ")));
}

const loneUnit = (file: string): Unit => ({
  key: file,
  program: { source: file },
  options: { file },
  others: [],
  modules: [],
});

/** Finds the programs that read a file, and keeps their analyses until something that they read changes. */
export class Programs {
  readonly #files: FileReader;
  readonly #folders: () => Iterable<string>;
  readonly #projects = new Map<string, Project | ProjectError | undefined>();
  /** A project that is being retyped goes on as it last was. */
  readonly #soundProjects = new Map<string, Project>();
  readonly #analyses = new Map<string, Analysis>();
  /** For a source with no project: the dialect in which it assembled, or undefined if no other was better. */
  readonly #dialects = new Map<string, string | undefined>();
  readonly #cpus = new Map<string, string>();
  #index: FolderIndex | undefined;

  constructor(files: FileReader, folders: () => Iterable<string>) {
    this.#files = files;
    this.#folders = folders;
  }

  get index(): FolderIndex {
    this.#index ??= new FolderIndex(this.#files, this.#folders());
    return this.#index;
  }

  changed(path: string): void {
    const isProject = baseName(path) === PROJECT_FILE;
    this.#projects.delete(path);
    this.#index?.update(path);
    for (const [key, analysis] of this.#analyses) {
      const isMissed = analysis.assembled.result.missingFiles.some((each) => baseName(each) === baseName(path));
      if (isProject || isMissed || analysis.reads(path)) this.#analyses.delete(key);
    }
  }

  /** Forgets all that was read. */
  refresh(): void {
    this.#index = undefined;
    this.#projects.clear();
    this.#analyses.clear();
    this.#cpus.clear();
    for (const [file, dialect] of this.#dialects) if (dialect === undefined) this.#dialects.delete(file);
  }

  projectAt(path: string): Project | ProjectError | undefined {
    if (!this.#projects.has(path)) {
      const content = this.#files.read(path);
      try {
        const project = content === undefined ? undefined : parseProject(content, path);
        this.#projects.set(path, project);
        if (project) this.#soundProjects.set(path, project);
        else this.#soundProjects.delete(path);
      } catch (error) {
        if (!(error instanceof ProjectError)) throw error;
        this.#projects.set(path, error);
      }
    }
    return this.#projects.get(path);
  }

  /** The nearest project file in the file's folder or above it. */
  projectFileOver(file: string): string | undefined {
    const parts = file.split("/");
    const paths = parts.map((_, depth) => [...parts.slice(0, depth), PROJECT_FILE].join("/"));
    return paths.slice(1).findLast((path) => this.projectAt(path));
  }

  /** The program by which a file is judged. */
  homeOf(file: string): Home {
    const [unit = loneUnit(file)] = this.#unitsReading(file);
    const analysis = this.#analyse(unit);
    if (unit.modules.length > 0) return { analysis, program: unit.program };
    const dialect = this.#dialects.get(unit.key);
    const program = dialect ? { ...unit.program, dialect } : unit.program;
    return { analysis, program, stray: this.#whyStray(analysis.file) };
  }

  /** Every program that reads a file, and the modules that those are linked with. `kept` holds them between calls. */
  allReading(file: string, kept: Map<string, Analysis>): Analysis[] {
    const units = [...this.#unitsReading(file)].flatMap((unit) => [unit, ...unit.modules]);
    const distinct = new Map((units.length > 0 ? units : [loneUnit(file)]).map((unit) => [unit.key, unit]));
    return Array.from(distinct.values(), (unit) => {
      const analysis = kept.get(unit.key) ?? this.#analyse(unit);
      kept.set(unit.key, analysis);
      return analysis;
    });
  }

  /** Those that the projects in the folders name. */
  inProjects(): Analysis[] {
    return [...this.index.projectFiles].flatMap((path) => this.#unitsIn(path)).map((unit) => this.#analyse(unit));
  }

  #whyStray(file: string): string | undefined {
    const name = file.slice(folderOf(file).length + 1);
    const project = this.projectFileOver(file);
    if (project) return `no program in ${project} reads ${name}`;
    const isNamesake = (path: string) => baseName(path) === baseName(file);
    const includer = this.index.includersOf(file).find((each) => {
      const [unit = loneUnit(each)] = this.#unitsReading(each);
      const { files, missingFiles } = this.#analyse(unit).assembled.result;
      // One that reads another file of this name did not mean this one.
      return !files.some(isNamesake) && (file.startsWith(`${folderOf(each)}/`) || missingFiles.some(isNamesake));
    });
    if (includer) return `${includer} includes ${name}, but does not find or reach it`;
    return isSourceName(file) || !baseName(file).includes(".")
      ? undefined
      : `no source was found that includes ${name}`;
  }

  #unitsIn(projectFile: string): Unit[] {
    this.projectAt(projectFile);
    return (this.#soundProjects.get(projectFile)?.programs ?? []).flatMap((program) => {
      const modules: Unit[] = [];
      for (const { options, others } of unitsOf(program)) {
        const file = normalized(options.file);
        const key = `${projectFile}\n${program.name}\n${file}`;
        modules.push({
          key,
          program: { source: file, project: projectFile, name: program.name },
          options: { ...options, file },
          others: others.map(normalized),
          modules,
        });
      }
      return modules;
    });
  }

  /** It is lazy, since each candidate must be assembled. A project's programs come before any others. */
  *#unitsReading(file: string): Generator<Unit> {
    const nearest = this.projectFileOver(file);
    const projects = new Set([...(nearest ? [nearest] : []), ...this.index.projectFiles]);
    const names = ({ options, others }: Unit) => Number(options.file === file || others.includes(file));
    const units = [...projects].flatMap((path) => this.#unitsIn(path)).sort((a, b) => names(b) - names(a));
    let isInProject = false;
    for (const unit of units) {
      if (!this.#analyse(unit).reads(file)) continue;
      isInProject = true;
      yield unit;
    }
    if (isInProject) return;

    // A source is a program if no other reads it. That is likeliest for those that nothing seems to include.
    const above = new Set([file]);
    const [tops, between]: string[][] = [[], []];
    for (const source of above) {
      const includers = this.index.includersOf(source);
      for (const includer of includers) above.add(includer);
      if (source === file || this.projectFileOver(source)) continue;
      if (includers.length === 0) tops.push(source);
      else between.unshift(source);
    }
    const read = new Set<string>();
    for (const source of [...tops, ...between]) {
      if (read.has(source)) continue;
      const analysis = this.#analyse(loneUnit(source));
      for (const path of analysis.contents.keys()) read.add(path);
      if (analysis.reads(file)) yield loneUnit(source);
    }
  }

  #analyse(unit: Unit): Analysis {
    const analysis =
      this.#analyses.get(unit.key) ?? (unit.modules.length > 0 ? this.#assemble(unit) : this.#assembleAlone(unit));
    this.#analyses.delete(unit.key);
    this.#analyses.set(unit.key, analysis);
    const [oldest] = this.#analyses.keys();
    if (this.#analyses.size > MOST_KEPT) this.#analyses.delete(oldest);
    return analysis;
  }

  #assemble({ key, options, others }: Unit): Analysis {
    const files = this.#files;
    const moreSources = others.map((file) => ({ file, content: files.read(file) ?? "" }));
    const attempt = (defaultCpu: CpuChoice | undefined) =>
      new Analysis(files.read(options.file) ?? "", {
        triesOtherDialects: false,
        ...options,
        defaultCpu,
        files,
        moreSources,
      });
    const known = options.defaultCpu === undefined ? this.#cpus.get(key) : undefined;
    const quick = known === undefined ? undefined : attempt(known);
    const analysis = quick && !quick.refusal ? quick : attempt(options.defaultCpu);
    const size = [...analysis.contents.values()].reduce((total, { length }) => total + length, 0);
    if (analysis.assembled.result.ok && size > LARGE_PROGRAM) this.#cpus.set(key, analysis.assembled.cpu);
    return analysis;
  }

  /** Other dialects are tried once, and not at each keystroke, when a source that names none fails in the default one. */
  #assembleAlone(unit: Unit): Analysis {
    const { file } = unit.options;
    const attempt = (dialect: string | undefined, triesOtherDialects = false) =>
      this.#assemble({ ...unit, options: { file, dialect, triesOtherDialects } });
    if (readSettings(this.#files.read(file) ?? "").some(({ name }) => name === "dialect"))
      this.#dialects.set(file, undefined);
    if (this.#dialects.has(file)) return attempt(this.#dialects.get(file));
    const first = attempt(undefined, true);
    const { betterDialects, diagnostics } = first.assembled;
    const better = isForeign(diagnostics) ? betterDialects?.[0] : undefined;
    this.#dialects.set(file, better);
    return better ? attempt(better) : first;
  }
}
