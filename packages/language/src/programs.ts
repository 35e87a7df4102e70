import { type FileReader, readSettings } from "@wyvern8/asm";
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
import { baseName, FolderIndex, folderOf } from "./folder-index.js";

export interface ProgramName {
  /** Its main source, or that of the module. */
  readonly source: string;
  /** The project file, and the program's name there. */
  readonly project?: string;
  readonly name?: string;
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
  /** Set when nothing reads the file but it seems to be no program by itself either, to the reason for thinking so. */
  readonly stray?: string | undefined;
}

/** A file that a hundred programs include would otherwise keep them all in memory. */
const MOST_KEPT = 40;

/** Guessing the CPU may take several assemblies. For a program of this many characters, the guess stands until the next refresh. */
const LARGE_PROGRAM = 100_000;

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
    for (const unit of this.#unitsReading(file)) return { analysis: this.#analyse(unit) };
    const analysis = this.#analyse(loneUnit(file));
    const project = this.projectFileOver(file);
    if (project) return { analysis, stray: `no program in ${project} reads it` };
    // An includer that reads another file of this name did not mean this one.
    const includer = this.index.includersOf(file).find((each) => {
      const [unit = loneUnit(each)] = this.#unitsReading(each);
      return (
        folderOf(file).startsWith(folderOf(each)) &&
        ![...this.#analyse(unit).contents.keys()].some((path) => baseName(path) === baseName(file))
      );
    });
    if (includer) return { analysis, stray: `${includer} does not reach the line that includes it` };
    return {
      analysis,
      stray: isSourceName(file) || !file.includes(".") ? undefined : "no source was found that includes it",
    };
  }

  nameOf(file: string): ProgramName | undefined {
    const [unit] = this.#unitsReading(file);
    return unit?.program;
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

  /** Whether the dialect was found by trial, so that a build would have to be told it. */
  hasGuessedDialect({ file, options }: Analysis): boolean {
    return (
      options.dialect !== undefined &&
      options.includePaths === undefined &&
      this.#dialects.get(file) === options.dialect
    );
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
  *#unitsReading(file: string, below: readonly string[] = []): Generator<Unit> {
    const nearest = this.projectFileOver(file);
    const projects = new Set([...(nearest ? [nearest] : []), ...this.index.projectFiles]);
    const names = ({ options, others }: Unit) => Number(options.file === file || others.includes(file));
    const units = [...projects].flatMap((path) => this.#unitsIn(path)).sort((a, b) => names(b) - names(a));
    const seen = new Set<string>();
    const reads = (unit: Unit) => !seen.has(unit.key) && this.#analyse(unit).reads(file) && seen.add(unit.key);
    for (const unit of units) if (reads(unit)) yield unit;
    if (seen.size > 0) return;
    for (const includer of this.index.includersOf(file)) {
      if (below.includes(includer)) continue;
      let isIncluded = false;
      for (const unit of this.#unitsReading(includer, [...below, file])) {
        isIncluded = true;
        if (reads(unit)) yield unit;
      }
      if (!isIncluded && !this.projectFileOver(includer) && reads(loneUnit(includer))) yield loneUnit(includer);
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
    const [better] = first.assembled.betterDialects ?? [];
    this.#dialects.set(file, better);
    return better ? attempt(better) : first;
  }
}

/** Without `.` and `..`, as an editor names a file. */
function normalized(path: string): string {
  const shorter = path.replace(/\/\.(?=\/)|\/(?!\.\.\/)[^/]+\/\.\.(?=\/)/, "");
  return shorter === path ? path : normalized(shorter);
}
