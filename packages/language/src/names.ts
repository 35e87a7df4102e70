import type { Definition, FileUse, NameUse, Place, SourceRange } from "@wyvern8/asm";
import type { Analysis } from "./analysis.js";
import { grouped } from "./grouped.js";
import { type Token, tokenOf } from "./syntax.js";

/** A name in the text, or one part of a qualified name. */
export interface Occurrence extends SourceRange {
  readonly text: string;
  /** There are several if the line is in a macro. */
  readonly definitions: readonly Definition[];
  readonly defines: boolean;
}

/** What may stand before a name to give its scope, and is not part of it. */
export const SCOPE_MARKS = /^[.@!]*/;

export const covers = (range: SourceRange, { column }: Place) =>
  column >= range.column && column <= range.column + range.length;

export const leftToRight = (a: Place, b: Place) => a.column - b.column;

/** The tokens that have no character of any of the names. Both are in order. */
export function apartFrom(names: readonly SourceRange[], tokens: readonly Token[]): Token[] {
  let next = 0;
  return tokens.filter(({ from, to }) => {
    while (next < names.length && names[next].column + names[next].length <= from + 1) next++;
    return next === names.length || names[next].column > to;
  });
}

/** After a test's own name, the words of its terms that are not on the left of one. Group 1 is such a word. */
const TEST_WORDS = /^;@\w+(?:[^:=["]*:)?|"[^"]*"|;.*|[$%\d]\w*|(?<=\s)[\w']+(?=\s*[=<>!]|\[)|([a-z_.][\w.]*)/gi;

/** The parts of a token that could be names. A string may hold `&parameter`, and a test line has expressions. */
function wordsIn(token: Token): Token[] {
  const { kind, text, from } = token;
  if (kind === "comment" || kind === "number" || (kind === "setting" && !/^;@test\b/i.test(text))) return [];
  if (kind !== "string" && kind !== "setting") return [token];
  return [...text.matchAll(kind === "string" ? /(?<=&)([\w?@$]+)/g : TEST_WORDS)].flatMap(({ 1: word, index }) =>
    word ? [tokenOf(kind === "string" ? kind : "name", word, from + index)] : [],
  );
}

/** The names of a program, line by line: those that the assembler resolved, and the other words as it would have. */
export class Names {
  readonly #analysis: Analysis;
  readonly #uses: Map<string, Map<number, NameUse[]>>;
  readonly #files: Map<string, FileUse[]>;
  /** By file and line, once they are needed. */
  readonly #skippedOwners = new Map<string, Map<number, string>>();
  readonly #byName: Map<string, Definition>;

  constructor(analysis: Analysis) {
    const { uses, definitions, files } = analysis.crossReference;
    this.#analysis = analysis;
    const byFile = grouped(uses, ({ file }) => file);
    this.#uses = new Map(Array.from(byFile, ([file, own]) => [file, grouped(own, ({ line }) => line)]));
    this.#files = grouped(files, ({ file }) => file);
    this.#byName = new Map(definitions.map((definition) => [definition.name, definition]));
  }

  at(place: Place): Occurrence | undefined {
    return this.onLine(place.file, place.line).findLast((occurrence) => covers(occurrence, place));
  }

  /** From left to right. */
  onLine(file: string, line: number, tokens = this.#analysis.tokensAt({ file, line })): Occurrence[] {
    const text = this.#analysis.lineAt({ file, line });
    const uses = grouped(this.#uses.get(file)?.get(line) ?? [], ({ column }) => column);
    const resolved = Array.from(uses, ([column, own]): Occurrence => {
      const [{ length }] = own;
      const definitions = own.map(({ definition }) => definition);
      const defines = own.some((use) => use.defines);
      return { file, line, column, length, text: text.slice(column - 1, column - 1 + length), definitions, defines };
    }).sort(leftToRight);
    const others = apartFrom(resolved, tokens.flatMap(wordsIn)).flatMap((token) => {
      const column = token.from + 1;
      const definitions = this.#meanings(token, { file, line, column });
      const { text } = token;
      return definitions.length > 0
        ? { file, line, column, length: text.length, text, definitions, defines: false }
        : [];
    });
    return [...resolved, ...others].sort(leftToRight).flatMap((whole) => this.#parts(whole));
  }

  /** As it was typed where it is defined. */
  spellingOf({ name, places: [place] }: Definition): string {
    return place ? this.#analysis.lineAt(place).slice(place.column - 1, place.column - 1 + place.length) : name;
  }

  /** What a word that the assembler did not resolve would mean. */
  #meanings({ kind, text }: Token, at: Place): Definition[] {
    const { crossReference } = this.#analysis;
    const definition = crossReference.lookUp(text, at, this.#skippedOwnersIn(at.file).get(at.line));
    if (definition?.kind === "parameter" || (definition?.kind === "text" && kind !== "string")) return [definition];
    if (kind === "call") return definition?.kind === "macro" || definition?.kind === "structure" ? [definition] : [];
    if (kind !== "name" && kind !== "label") return [];
    const isFileName = this.#files.get(at.file)?.some((name) => name.line === at.line && covers(name, at));
    return definition && !isFileName ? [definition] : [];
  }

  /** For each line of a false branch, the last label in that branch that would own the local ones. */
  #skippedOwnersIn(file: string): Map<number, string> {
    const known = this.#skippedOwners.get(file);
    if (known) return known;
    const owners = new Map<number, string>();
    const { crossReference, syntax } = this.#analysis;
    const { isLocal } = syntax.dialect.names;
    for (const { first, last } of isLocal ? crossReference.skipped.filter((each) => each.file === file) : []) {
      let owner: string | undefined;
      for (let line = first; line <= last; line++) {
        const [label, operation] = this.#analysis.tokensAt({ file, line });
        const isAssignment = /^(equ|set|defl|:?=)$/i.test(operation?.text ?? "");
        if (label?.kind === "label" && !isLocal?.(label.text) && !isAssignment) owner = label.text;
        if (owner) owners.set(line, owner);
      }
    }
    this.#skippedOwners.set(file, owners);
    return owners;
  }

  /** Cuts a name such as `module.routine.loop` into the names that it is made of. */
  #parts(whole: Occurrence): Occurrence[] {
    const { text, column, definitions } = whole;
    if (!/.[.@]./.test(text)) return [whole];
    const [definition] = definitions;
    const tail = this.spellingOf(originalOf(definition)).replace(SCOPE_MARKS, "");
    const head = text.slice(0, -tail.length - 1);
    const owner = this.#byName.get(definition.name.slice(0, -tail.length - 1));
    if (!owner || !/\w/.test(head) || !text.toLowerCase().endsWith(tail.toLowerCase())) return [whole];
    const start = head.length + 1;
    return [
      ...this.#parts({ ...whole, text: head, length: head.length, definitions: [owner], defines: false }),
      { ...whole, column: column + start, text: text.slice(start), length: tail.length, definitions: [definition] },
    ];
  }
}

/** The field of a structure that the field of an instance stands for. Any other definition stands for itself. */
export const originalOf = (definition: Definition): Definition =>
  definition.field ? originalOf(definition.field) : definition;
