import type { Backend, Operation } from "../backend.js";
import type { Dialect } from "../dialect.js";
import { AssemblerError } from "../error.js";
import { WordTable } from "../text/word-table.js";
import type { Infix, Prefix } from "./operators.js";

// What a character can be, as bits.
export const space = 1;
export const nameStart = 2;
export const namePart = 4;
export const digit = 8;
export const letter = 16;
export const commentStart = 32;
export const quote = 64;

/** Those that a pattern's `\s` matches, which has the wide and the non-breaking ones that come with pasted text; and zero. */
const spaces =
  " \t\f\v\0\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000";
const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

export interface Token<Meaning> {
  readonly text: string;
  readonly meaning: Meaning;
  /** For an operator: higher binds tighter. */
  readonly level: number;
}

/** Tokens by their first character in either case, longest first. */
export type TokenTable<Meaning> = readonly (readonly Token<Meaning>[] | undefined)[];

function tokenTable<Meaning>(levels: readonly (Readonly<Record<string, Meaning>> | undefined)[]): TokenTable<Meaning> {
  const table = new Array<Token<Meaning>[] | undefined>(256).fill(undefined);
  levels.forEach((tokens = {}, index) => {
    for (const [text, meaning] of Object.entries(tokens)) {
      const list = table[text.charCodeAt(0)] ?? [];
      list.push({ text, meaning, level: levels.length - index });
      list.sort((a, b) => b.text.length - a.text.length);
      table[text.charCodeAt(0)] = table[text.toUpperCase().charCodeAt(0)] = list;
    }
  });
  return table;
}

/** A dialect and a backend, arranged for quick look-up. */
export class Grammar {
  /** @internal A character beyond the table is in no class. */
  readonly classes = new Uint8Array(0x3001);
  readonly instructions: ReadonlyMap<string, Operation>;
  /** @internal Instructions and directives. */
  readonly operations: ReadonlyMap<string, Operation>;
  /** @internal */
  readonly prefixes: TokenTable<Prefix>;
  /** @internal */
  readonly infixes: TokenTable<Infix>;
  /** @internal */
  readonly radixPrefixes: TokenTable<number>;
  private readonly lowerCases = new WordTable<string>();

  constructor(
    readonly dialect: Dialect,
    readonly backend: Backend,
  ) {
    const { names, lines, strings, numbers, expressions } = dialect;
    this.mark(spaces, space);
    this.mark(letters, letter | nameStart | namePart);
    this.mark("0123456789", digit | namePart);
    this.mark(names.first, nameStart);
    this.mark(names.rest, namePart);
    this.mark(lines.comments.map((mark) => mark[0]).join("") + (lines.separator ?? ""), commentStart);
    this.mark(strings.quotes + (strings.openCharacters ? "'" : ""), quote);

    this.instructions = new Map(Object.entries(dialect.instructions?.(backend) ?? backend.instructions));
    this.operations = new Map([...this.instructions, ...Object.entries(dialect.directives)]);
    for (const name of this.operations.keys()) {
      if (!this.canSpell(name))
        throw new AssemblerError(
          `no line can reach the operation "${name}": it must be a name in lower case, perhaps after . or #`,
        );
    }
    this.prefixes = tokenTable(expressions.operators.map((level) => level.prefix));
    this.infixes = tokenTable(expressions.operators.map((level) => level.infix));
    this.radixPrefixes = tokenTable([numbers.prefixes]);
  }

  /** The built-in operation of a name in lower case. */
  operation(name: string): Operation | undefined {
    const operation = this.operations.get(name);
    if (operation || name[0] !== "." || !this.dialect.lines.dottedDirectives) return operation;
    const bare = name.slice(1);
    return Object.hasOwn(this.dialect.directives, bare) ? this.dialect.directives[bare] : undefined;
  }

  /** @internal A part of a line in lower case, for words that keep coming back. */
  lowerCase(text: string, from: number, to: number): string {
    const { lowerCases } = this;
    return lowerCases.get(text, from, to) ?? lowerCases.add(text.slice(from, to), text.slice(from, to).toLowerCase());
  }

  /** Whether the operation field, once in lower case, can hold a word. */
  private canSpell(word: string): boolean {
    const isIn = (index: number, bits: number) => (this.classes[word.charCodeAt(index)] & bits) !== 0;
    let end = isIn(0, nameStart) || word[0] === "." || word[0] === "#" ? 1 : 0;
    while (end > 0 && isIn(end, namePart)) end++;
    return word === "=" || word === ":=" || (end === word.length && word === word.toLowerCase());
  }

  private mark(characters: string, bits: number): void {
    for (let index = 0; index < characters.length; index++) this.classes[characters.charCodeAt(index)] |= bits;
  }
}
