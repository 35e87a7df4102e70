// Searching, completion, hovers, definitions, references and renaming. It is fetched when the user first comes to the editor.
import { acceptCompletion, autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { highlightSelectionMatches, search, searchKeymap } from "@codemirror/search";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { Place, SourceRange } from "@wyvern8/asm";
import { LanguageService } from "../language/language-service.js";
import { sentence } from "../problem.js";
import { textOf } from "../project/file-text.js";
import type { Library } from "../project/library.js";
import { findFile } from "../project/project.js";
import { askName, showDialog } from "../ui/dialog.js";
import { countOf, h } from "../ui/dom.js";
import { inform } from "../ui/notices.js";
import type { Editor } from "./editor.js";

const MOST_REFERENCES = 200;
const NO_NAME = "There is no name here that the program defines.";

export const searching = [highlightSelectionMatches(), search({ top: true }), keymap.of(searchKeymap)];

/** What the language package can tell of assembly source. */
export class Assistance {
  readonly extension: Extension;

  readonly #editor: Editor;
  readonly #library: Library;
  readonly #service: LanguageService;

  constructor(editor: Editor, library: Library) {
    this.#editor = editor;
    this.#library = library;
    this.#service = new LanguageService(library);
    const atCursor = (act: (at: Place) => unknown) => (view: EditorView) => {
      act(this.#placeOf(view.state, view.state.selection.main.head));
      return true;
    };
    this.extension = [
      this.#hovers(),
      // Most lines end in a whole word, so Enter takes a choice only once the arrows have picked one.
      autocompletion({ override: [this.#completions], icons: false, selectOnOpen: false, interactionDelay: 0 }),
      Prec.high(
        keymap.of([
          { key: "Tab", run: acceptCompletion },
          {
            key: "F12",
            run: atCursor((at) => this.#goToDefinition(at)),
            shift: atCursor((at) => this.#showReferences(at)),
          },
          { key: "F2", run: atCursor((at) => this.#rename(at)) },
        ]),
      ),
      EditorView.domEventHandlers({
        mousedown: (event, view) => {
          const position = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
          if (position !== null) void this.#goToDefinition(this.#placeOf(view.state, position));
        },
      }),
    ];
  }

  #placeOf({ doc }: EditorState, position: number): Place {
    const { number, from } = doc.lineAt(position);
    return { file: this.#editor.file.value, line: number, column: position - from + 1 };
  }

  #hovers(): Extension {
    return hoverTooltip(
      async ({ state }, position) => {
        const hover = await this.#service.ask("hover", this.#placeOf(state, position));
        if (!hover) return null;
        const { range, code, paragraphs } = hover;
        const pos = state.doc.line(range.line).from + range.column - 1;
        const parts = [...code.map((text) => h("code", {}, text)), ...paragraphs.map((text) => h("p", {}, text))];
        return {
          pos,
          end: pos + range.length,
          above: true,
          create: () => ({ dom: h("div", { class: "hover" }, ...parts) }),
        };
      },
      { hideOnChange: true },
    );
  }

  readonly #completions: CompletionSource = async ({ state, pos, explicit }) => {
    const line = state.doc.lineAt(pos);
    // Unasked, only a word that has been begun is completed, and a number is not.
    if (!explicit && !/(?:^|[^\w$&%])[a-z_.@][\w.@]*$/i.test(line.text.slice(0, pos - line.from))) return null;
    const found = await this.#service.ask("completions", this.#placeOf(state, pos), line.text);
    if (!found) return null;
    return {
      from: line.from + found.column - 1,
      options: found.choices.map(({ text, kind, detail = kind }) => ({ label: text, detail })),
      validFor: /^[\w.@]+$/,
    };
  };

  async #goToDefinition(at: Place): Promise<void> {
    const [place] = (await this.#service.ask("definitions", at)) ?? [];
    if (place) this.#editor.goTo(place);
  }

  #linesOf(name: string): string[] {
    const file = findFile(this.#library.project, name);
    return file ? textOf(file).split(/\r\n?|\n/) : [];
  }

  async #showReferences(at: Place): Promise<void> {
    const places = (await this.#service.ask("references", at)) ?? [];
    if (places.length === 0) return inform(NO_NAME);
    const row = (place: SourceRange) => {
      const { file, line } = place;
      const onclick = () => {
        list.closest("dialog")?.close();
        this.#editor.goTo(place);
      };
      const text = this.#linesOf(file)[line - 1]?.trim().replace(/\s+/g, " ");
      return h(
        "button",
        { type: "button", onclick },
        h("span", {}, text),
        h("span", { class: "faint" }, `${file}:${line}`),
      );
    };
    const list = h("div", { class: "references" }, ...places.slice(0, MOST_REFERENCES).map(row));
    await showDialog(countOf(places.length, "reference"), [list]);
  }

  async #rename(at: Place): Promise<void> {
    const places = (await this.#service.ask("references", at)) ?? [];
    const here = places.find(
      ({ file, line, column, length }) =>
        file === at.file && line === at.line && at.column >= column && at.column <= column + length,
    );
    if (!here) return inform(NO_NAME);
    const name = this.#linesOf(at.file)[at.line - 1].slice(here.column - 1, here.column - 1 + here.length);
    const { project } = this.#library;
    askName(`Rename ${name}`, name, async (newName) => {
      const edits = await this.#service.ask("rename", at, newName);
      if (typeof edits === "string") return sentence(edits);
      if (!edits || project !== this.#library.project) return "The source has changed meanwhile.";
      this.#editor.apply(edits);
      return undefined;
    });
  }
}
