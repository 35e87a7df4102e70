import type { Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Place } from "@wyvern8/asm";
import type { Edit } from "@wyvern8/language";
import { sourceOf } from "../build/build.js";
import type { Problem } from "../problem.js";
import { holdsText, textOf, withText } from "../project/file-text.js";
import type { OpenProject } from "../project/library.js";
import { isListing } from "../project/listing.js";
import { findFile, isJson, type ProjectFile, withFile } from "../project/project.js";
import { Signal } from "../signal.js";
import { countOf, h } from "../ui/dom.js";
import type { SourceLine, Workbench } from "../workbench.js";
import { basicLanguage } from "./basic-highlighting.js";
import { breakpointField, breakpointGutter, breakpointLines, currentLine, setCurrentLine } from "./breakpoints.js";
import { differenceBetween, editing } from "./editing.js";
import { factMarks } from "./fact-marks.js";
import { assemblyLanguage, colours } from "./highlighting.js";
import { factsLayer, type Layer, type Marks, margin } from "./margin.js";

/** A file that has been looked at, with its undo history and breakpoints. */
interface Buffer {
  file: ProjectFile;
  state: EditorState;
  /** The CPU and dialect that it is coloured for. */
  language?: string;
}

/** Edits the files of the open project, one at a time, and shows what the assembler and the debugger say of them. */
export class Editor {
  readonly element = h("div", { class: "editor" });
  /** The name of the file on show. */
  readonly file = new Signal("");

  readonly #workbench: Workbench;
  readonly #view = new EditorView({ parent: this.element });
  readonly #binaryNote = h("p", { class: "placeholder" });
  readonly #language = new Compartment();
  readonly #assistance = new Compartment();
  readonly #extensions: Extension;
  readonly #buffers = new Map<string, Buffer>();
  /** What the margin shows besides the facts of the build, by file. */
  readonly #annotations = new Map<Layer, (file: string) => Marks>();
  /** For any text, and for assembly source. */
  #assistants: readonly [Extension, Extension] = [[], []];
  #lineage: string | undefined = undefined;
  #problems: readonly Problem[] = [];
  /** Fetched at the first problem. */
  #underline: typeof setDiagnostics | undefined = undefined;
  #nextToRun: SourceLine | undefined = undefined;

  constructor(workbench: Workbench) {
    this.#workbench = workbench;
    this.element.append(this.#binaryNote);
    this.#extensions = [
      [breakpointGutter, margin, currentLine, colours, this.#language.of([]), this.#assistance.of([]), editing],
      EditorView.contentAttributes.of({ "aria-label": "Source code" }),
      EditorView.updateListener.of((update) => this.#noteUpdate(update)),
    ];
    workbench.library.current.watch((open) => this.#follow(open));
    workbench.build.watch(() => this.#showBuild());
    let isSought = false;
    for (const type of ["pointermove", "focusin"]) {
      this.element.addEventListener(type, () => {
        if (!isSought) void this.#fetchAssistance();
        isSought = true;
      });
    }
  }

  show(name: string): void {
    const file = findFile(this.#workbench.library.project, name);
    if (!file) return;
    const isEditable = name === this.#workbench.library.project.main || holdsText(file);
    this.element.classList.toggle("binary", !isEditable);
    this.#binaryNote.textContent = `${name} holds ${countOf(file.content.length, "byte")} of binary data.`;
    const buffer = this.#buffers.get(name) ?? {
      file,
      state: EditorState.create({
        doc: isEditable ? textOf(file) : "",
        extensions: [this.#extensions, isListing(file) ? basicLanguage : []],
      }),
    };
    this.#buffers.set(name, buffer);
    this.file.value = name;
    if (buffer.state === this.#view.state) return;

    this.#view.setState(buffer.state);
    this.#view.dispatch({ effects: EditorView.scrollIntoView(buffer.state.selection.main.head, { y: "center" }) });
    this.#showBuild();
    this.showProblems(this.#problems);
    this.#markNextToRun();
    for (const [layer, marksOf] of this.#annotations) this.annotate(layer, marksOf);
  }

  goTo(place: Place): void {
    this.show(place.file);
    if (this.file.value !== place.file) return;
    const anchor = positionOf(this.#view.state.doc, place);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.#view.focus();
  }

  /** Makes the edits as the user would, so that each file's can be undone. */
  apply(edits: readonly Edit[]): void {
    const shown = this.file.value;
    for (const file of new Set(edits.map((edit) => edit.file))) {
      this.show(file);
      const { doc } = this.#view.state;
      const own = edits.filter((edit) => edit.file === file && file === this.file.value);
      const changes = own.map((edit) => {
        const from = positionOf(doc, edit);
        return { from, to: from + edit.length, insert: edit.text };
      });
      this.#view.dispatch({ changes });
    }
    this.show(shown);
  }

  annotate(layer: Layer, marksOf: (file: string) => Marks): void {
    this.#annotations.set(layer, marksOf);
    this.#view.dispatch({ effects: layer.show(this.#view.state, marksOf(this.file.value)) });
  }

  showProblems(problems: readonly Problem[]): void {
    this.#problems = problems;
    if (!this.#underline) {
      if (problems.length > 0) void this.#fetchUnderlining();
      return;
    }
    const { state } = this.#view;
    const diagnostics = problems.flatMap((problem): Diagnostic[] => {
      const { severity, message, place, length = 1, fixes = [] } = problem;
      if (place?.file !== this.file.value) return [];
      const from = positionOf(state.doc, place);
      const to = Math.min(from + length, state.doc.lineAt(from).to);
      // Its places hold only until the next edit.
      const actions = fixes.map(({ title, edits }) => ({
        name: title,
        apply: () => this.#isCurrent(problem) && this.apply(edits),
      }));
      return [{ from, to, message, actions, severity: severity === "note" ? "info" : severity }];
    });
    this.#view.dispatch(this.#underline(state, diagnostics));
  }

  /** Marks the line that runs next, and can bring it into view. */
  showNextToRun(line: SourceLine | undefined, reveal: boolean): void {
    if (line === this.#nextToRun && !reveal) return;
    this.#nextToRun = line;
    if (line && reveal) this.show(line.file);
    const start = this.#markNextToRun();
    if (start !== undefined && reveal)
      this.#view.dispatch({ effects: EditorView.scrollIntoView(start, { yMargin: 100 }) });
  }

  #isCurrent(problem: Problem): boolean {
    const { building, build } = this.#workbench;
    return !building.value && (build.value?.problems.includes(problem) ?? false);
  }

  #markNextToRun(): number | undefined {
    const line = this.#nextToRun;
    const start = line?.file === this.file.value ? positionOf(this.#view.state.doc, { ...line, column: 1 }) : undefined;
    this.#view.dispatch({ effects: setCurrentLine.of(start) });
    return start;
  }

  #follow({ project, lineage }: OpenProject): void {
    const isAnother = lineage !== this.#lineage;
    this.#lineage = lineage;
    if (isAnother) this.#problems = [];
    for (const [name, buffer] of this.#buffers) {
      const file = isAnother ? undefined : findFile(project, name);
      if (!file || (file !== buffer.file && !holdsText(file))) this.#buffers.delete(name);
      else if (file !== buffer.file) this.#reload(buffer, file);
    }
    const { value: name } = this.file;
    if (!this.#buffers.has(name)) this.show(!isAnother && findFile(project, name) ? name : (project.main ?? ""));
    this.#reportBreakpoints();
  }

  /** The file has been changed from outside the editor. */
  #reload(buffer: Buffer, file: ProjectFile): void {
    const isShown = buffer.state === this.#view.state;
    const changes = differenceBetween(buffer.state.doc.toString(), textOf(file).replace(/\r\n?/g, "\n"));
    const transaction = buffer.state.update({ changes, userEvent: "reload" });
    Object.assign(buffer, { file, state: transaction.state });
    if (isShown) this.#view.dispatch(transaction);
  }

  #noteUpdate({ state, startState, docChanged, transactions }: ViewUpdate): void {
    const buffer = this.#buffers.get(this.file.value);
    if (!buffer || transactions.length === 0) return;
    buffer.state = state;
    if (docChanged && !transactions[0].isUserEvent("reload")) {
      const { library } = this.#workbench;
      buffer.file = withText(buffer.file, state.doc.toString());
      library.edit(withFile(library.project, buffer.file));
    } else if (state.field(breakpointField) !== startState.field(breakpointField)) this.#reportBreakpoints();
  }

  #reportBreakpoints(): void {
    const lines = [...this.#buffers].flatMap(([file, { state }]) =>
      breakpointLines(state).map((line) => ({ file, line })),
    );
    this.#workbench.setBreakpoints(lines);
  }

  async #fetchUnderlining(): Promise<void> {
    this.#underline = (await import("@codemirror/lint")).setDiagnostics;
    this.showProblems(this.#problems);
  }

  async #fetchAssistance(): Promise<void> {
    const { Assistance, searching } = await import("./assistance.js");
    this.#assistants = [searching, [searching, new Assistance(this, this.#workbench.library).extension]];
    this.#showBuild();
  }

  #showBuild(): void {
    const source = sourceOf(this.#workbench.build.value);
    const buffer = this.#buffers.get(this.file.value);
    if (!buffer) return;
    const isAssembly = !isJson(buffer.file.name) && !isListing(buffer.file);
    const assistant = this.#assistants[Number(isAssembly)];
    if (this.#assistance.get(this.#view.state) !== assistant)
      this.#view.dispatch({ effects: this.#assistance.reconfigure(assistant) });
    if (!source || !isAssembly) return;
    const effects = [factsLayer.show(this.#view.state, factMarks(source.result.lines, buffer.file.name))];
    const language = `${source.cpu} ${source.dialect}`;
    if (language !== buffer.language)
      effects.push(this.#language.reconfigure(assemblyLanguage(source.cpu, source.dialect)));
    buffer.language = language;
    this.#view.dispatch({ effects });
  }
}

/** A place from an earlier form of the text, or from inside a macro, may be beyond the end. */
function positionOf(doc: Text, { line, column }: Omit<Place, "file">): number {
  const { from, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  return from + Math.max(0, Math.min(column - 1, text.length));
}
