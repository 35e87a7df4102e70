import type { FileReader, LineRange, Place, SourceRange } from "@wyvern8/asm";
import { isSourceName, PROJECT_FILE, ProjectError } from "@wyvern8/toolchain";
import { Analysis } from "./analysis.js";
import { type Edit, settingFix } from "./fixes.js";
import { grouped } from "./grouped.js";
import { definitionsAt, distinct, placeKey } from "./navigation.js";
import { baseName, folderOf, normalized } from "./paths.js";
import { type Problem, plainProblem, problemsOf } from "./problems.js";
import { type ProgramName, Programs } from "./programs.js";
import { findReferences, type References } from "./references.js";
import { checkRenamable, RenameError, rename } from "./rename.js";
import { asSaved } from "./saved-text.js";
import { type OutlineItem, outlineOf } from "./structure.js";

export interface Reference extends SourceRange {
  readonly defines: boolean;
}

/** A search for symbols assembles no more sources than this, besides those that are open or in a project. */
const MOST_SEARCHED = 30;

/**
 * The files in an editor, and the programs that they are parts of. Paths are absolute, and have `/` between their parts.
 * Nothing is assembled until a question needs it.
 */
export class Workspace {
  readonly #stored: FileReader;
  readonly #texts = new Map<string, string | Uint8Array>();
  readonly #programs: Programs;
  #folders: readonly string[];

  /** `folders` are searched for project files, and for the sources that include an open file. */
  constructor(stored: FileReader, folders: readonly string[] = []) {
    this.#stored = stored;
    this.#folders = folders;
    const files: FileReader = { ...stored, read: (path) => this.#texts.get(path) ?? stored.read(path) };
    this.#programs = new Programs(files, () => [
      ...this.#folders,
      ...[...this.#texts.keys()].filter((path) => this.#isOutside(path)).map(folderOf),
    ]);
  }

  /** Opens a file, or changes its text. This stands in for what is stored until the file is closed. */
  edit(path: string, text: string): void {
    const isNewFolder = !this.#texts.has(path) && this.#isOutside(path);
    this.#texts.set(path, asSaved(text, /[^\0-\x7f]/.test(text) ? this.#stored.read(path) : undefined));
    if (isNewFolder) this.#programs.refresh();
    this.#programs.changed(path);
  }

  close(path: string): void {
    this.#texts.delete(path);
    this.#programs.changed(path);
  }

  /** A stored file has been changed, made or removed. */
  changed(path: string): void {
    this.#programs.changed(path);
  }

  /** Any stored file may have changed, and perhaps the folders too. */
  refresh(folders = this.#folders): void {
    this.#folders = folders;
    this.#programs.refresh();
  }

  /** That of the program by which a file is judged: the first that reads it, or else the file alone. A project file has no source. */
  analysisOf(file: string): Analysis {
    return baseName(file) === PROJECT_FILE
      ? new Analysis("", { file, cpu: "z80" })
      : this.#programs.homeOf(file).analysis;
  }

  /** That same program, as a build would name it. */
  programOf(file: string): ProgramName {
    return this.#programs.homeOf(file).program;
  }

  /** By file: those of the open files' programs, in all the files of those, and of their projects. */
  problems(): Map<string, Problem[]> {
    const projects = new Set([...this.#texts.keys()].flatMap((file) => this.#programs.projectFileOver(file) ?? []));
    const found = new Map<Analysis, Problem[]>();
    const notes: Problem[] = [];
    for (const file of this.openSources()) {
      const { analysis, stray, program } = this.#programs.homeOf(file);
      const startOf = (path: string) => ({ file: path, line: 1, column: 1, length: analysis.linesOf(path)[0].length });
      if (stray && (analysis.refusal || !analysis.assembled.result.ok)) {
        notes.push(plainProblem("note", `this file is not checked, since ${stray}`, startOf(file)));
        continue;
      }
      if (!found.has(analysis)) found.set(analysis, problemsOf(analysis));
      if (stray || !program.dialect) continue;
      const message = `this is read as ${program.dialect} source, which a build must be told`;
      const fixes = [settingFix(analysis, "dialect", program.dialect)];
      notes.push({ ...plainProblem("warning", message, startOf(analysis.file)), fixes });
    }
    const problems = [...[...projects].map((file) => this.#problemsOfProject(file)), notes, ...found.values()].flat();
    const once = new Map(problems.map((problem) => [`${placeKey(problem)} ${problem.message}`, problem]));
    return grouped(once.values(), ({ file }) => file);
  }

  /** As `definitionsAt`, but an external name leads on to the module that defines it. */
  definitions(at: Place): SourceRange[] {
    const analysis = this.analysisOf(at.file);
    const own = definitionsAt(analysis, at);
    if (analysis.names.at(at)?.definitions[0].kind !== "external") return own;
    const all = [...this.#references(at).definitions.values()].flatMap((definitions) => [...definitions]);
    const places = all.flatMap(({ kind, places }) => (kind === "external" ? [] : places));
    return places.length > 0 ? distinct(places) : own;
  }

  /** In every program that shares the name. With `inFile`, only those in its own file, which needs no other program. */
  references(at: Place, { inFile = false } = {}): Reference[] {
    const found = inFile ? findReferences(at, () => [this.analysisOf(at.file)]) : this.#references(at);
    return found.occurrences
      .filter(({ file }) => !inFile || file === at.file)
      .map(({ file, line, column, length, defines }) => ({ file, line, column, length, defines }));
  }

  /** The name that `rename` would change. Throws `RenameError` if it would refuse whatever the new one. */
  nameToRename(at: Place): SourceRange {
    checkRenamable(this.#referencesToRename(at));
    const { column, length } = this.#nameAt(at);
    return { ...at, column, length };
  }

  /** Throws `RenameError` unless every program that shares the name assembles to the same bytes with the new one. */
  rename(at: Place, newName: string): Edit[] {
    return rename(this.#referencesToRename(at), this.#nameAt(at), newName);
  }

  /** The definitions whose names have the query's letters in order, each with the name of what holds it. */
  symbols(query: string): (OutlineItem & { readonly container: string | undefined })[] {
    const { index } = this.#programs;
    const roots = index.sources.filter((file) => isSourceName(file) && !this.#programs.projectFileOver(file));
    const lone = roots.filter((file) => index.includersOf(file).length === 0).slice(0, MOST_SEARCHED);
    const analyses = [
      ...this.#programs.inProjects(),
      ...[...this.openSources(), ...lone].map((file) => this.analysisOf(file)),
    ];
    const letters = [...query.toLowerCase()];
    const matches = (name: string) =>
      letters.reduce((from, letter) => (from < 0 ? from : name.indexOf(letter, from) + 1 || -1), 0) >= 0;
    const flat = (items: readonly OutlineItem[], container?: string): ReturnType<Workspace["symbols"]> =>
      items.flatMap((item) => [{ ...item, container }, ...flat(item.children, item.name)]);
    const outlines = [...new Set(analyses)].flatMap((analysis) =>
      analysis.crossReference.sources
        .filter((file) => analysis.reads(file))
        .flatMap((file) => outlineOf(analysis, file)),
    );
    return distinct(flat(outlines).filter(({ name }) => matches(name.toLowerCase())));
  }

  /** The lines of a file that its program never assembles, because of a false condition. */
  skippedLines(file: string): LineRange[] {
    return this.analysisOf(file).crossReference.skipped.filter((range) => range.file === file);
  }

  /** The open files, but for project files. */
  openSources(): string[] {
    return [...this.#texts.keys()].filter((file) => baseName(file) !== PROJECT_FILE);
  }

  #isOutside(path: string): boolean {
    return !this.#folders.some((folder) => path.startsWith(`${folder}/`));
  }

  #references(at: Place): References {
    // Analyses are told apart by identity, so each must be the same one for as long as the search lasts.
    const kept = new Map<string, Analysis>();
    return findReferences(at, (file) => this.#programs.allReading(file, kept));
  }

  #referencesToRename(at: Place): References {
    const references = this.#references(at);
    const names = [...references.definitions.values()].flatMap((own) => [...own].map(({ name }) => name.toLowerCase()));
    const { project: file } = this.programOf(at.file);
    const project = file === undefined ? undefined : this.#programs.projectAt(file);
    const programs = project instanceof ProjectError ? [] : (project?.programs ?? []);
    if (programs.some(({ entry }) => typeof entry === "string" && names.includes(entry.toLowerCase())))
      throw new RenameError(`${file} names it as an entry point`);
    return references;
  }

  #nameAt(at: Place) {
    const name = this.analysisOf(at.file).names.at(at);
    if (!name) throw new RenameError("there is no name here that the program defines");
    return name;
  }

  #problemsOfProject(file: string): Problem[] {
    const project = this.#programs.projectAt(file);
    const error = (message: string, { line, column }: Place) =>
      plainProblem("error", message, { file, line, column, length: 1 });
    if (project instanceof ProjectError) return project.problems.map((problem) => error(problem.message, problem));
    return (project?.programs ?? []).flatMap(({ sources, places }) =>
      sources.flatMap((source) => {
        const place = places.get(source);
        const isMissing = !this.#texts.has(normalized(source)) && this.#stored.read(source) === undefined;
        return place && isMissing ? [error(`there is no file ${source}`, place)] : [];
      }),
    );
  }
}
