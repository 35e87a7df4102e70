import { assemble, type Backend, type Dialect, type Operation, type Role } from "@wyvern8/asm";
import { backendFor, type CpuChoice } from "@wyvern8/toolchain";

/** A "call" is any other word in the operation field, such as a macro's name. A "name" is any other among the operands. */
export type TokenKind =
  "comment" | "setting" | "label" | "mnemonic" | "directive" | "call" | "register" | "name" | "number" | "string";

/** Its ends are indexes in the line. Punctuation makes no token. */
export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

export const isOperation = ({ kind }: Token) => kind === "mnemonic" || kind === "directive" || kind === "call";

type Field = "label" | "operation" | "operands";

const escaped = (characters: string) => characters.replace(/[^\w]/g, "\\$&");
const matchAt = (pattern: RegExp, text: string, index: number) => {
  pattern.lastIndex = index;
  return pattern.exec(text)?.[0];
};

const skipSpaces = (line: string, from: number) => from + (matchAt(/\s*/y, line, from)?.length ?? 0);
export const tokenOf = (kind: TokenKind, text: string, from: number): Token => ({
  kind,
  text,
  from,
  to: from + text.length,
});

/** Motorola's directives whose text stands between any two like characters. */
const DELIMITED_TEXT = /^fc[cnsz]$/i;

/** The words of a CPU and a dialect. It reads any line by itself and leniently, so it serves for source that is half typed. */
export class Syntax {
  readonly backend: Backend;
  readonly dialect: Dialect;
  /** In lower case, as are the registers. */
  readonly mnemonics: ReadonlySet<string>;
  readonly registers: ReadonlySet<string>;
  readonly #name: RegExp;
  readonly #number: RegExp;
  readonly #string: RegExp;
  readonly #inherent = new Map<string, boolean>();

  /** With a dialect that the CPU lacks, it has its default one. */
  constructor(cpu: CpuChoice, dialect?: string) {
    this.backend = backendFor(cpu);
    this.dialect = this.backend.dialects.find(({ name }) => name === dialect) ?? this.backend.dialects[0];
    const { names, numbers, strings, instructions } = this.dialect;
    this.mnemonics = new Set(instructions ? Object.keys(instructions(this.backend)) : this.backend.mnemonics);
    this.registers = new Set(this.backend.registers);
    this.#name = new RegExp(`[a-z${escaped(names.first)}][a-z\\d${escaped(names.rest)}]*`, "iy");
    const marked = Object.entries(numbers.prefixes)
      .filter(([mark]) => !/^\d/.test(mark))
      .map(([mark, radix]) => `${escaped(mark)}[${radix > 10 ? "\\da-f" : "\\d"}][\\da-f_]*(?!\\w)`);
    this.#number = new RegExp([...marked, "\\d[\\w$]*"].join("|"), "iy");
    const quoted = [...strings.quotes].map((quote) =>
      strings.escapes?.quotes.includes(quote)
        ? `${quote}(?:[^${quote}\\\\]|\\\\.)*${quote}`
        : `${quote}[^${quote}]*${quote}`,
    );
    const character = strings.openCharacters ? ["'.'?"] : [];
    this.#string = new RegExp([...character, ...quoted, '".*', "'.'?"].join("|"), "y");
  }

  isName(text: string): boolean {
    return matchAt(this.#name, text, 0) === text;
  }

  /** Whether a word opens, divides or ends a conditional or a block. */
  roleOf(word: string): Role | undefined {
    return this.#directive(word.toLowerCase())?.role;
  }

  tokens(line: string): Token[] {
    const tokens: Token[] = [];
    const margin = (this.dialect.lines.lineNumbers && /^\d+\s/.exec(line)?.[0].length) || 0;
    let field: Field = "label";
    let operation: Token | undefined;
    for (let end = margin, from = skipSpaces(line, end); from < line.length; from = skipSpaces(line, end)) {
      let token: Token | undefined;
      if (this.#startsComment(line, from, field) || (operation && this.#endsOperands(line, operation, end, from))) {
        token = tokenOf(/^\s*;@/.test(line) ? "setting" : "comment", line.slice(from), from);
      } else if (field !== "operands") {
        token = this.#leadingWord(line, from, field, from === margin);
        if (token?.kind === "label") field = "operation";
        else if (token || line[from] !== ":") [field, operation] = ["operands", token];
      } else if (this.#startsStatement(line, from)) {
        [field, operation] = ["operation", undefined];
      } else {
        token = this.#operand(line, from, operation?.to === end && DELIMITED_TEXT.test(operation.text));
      }
      if (token) tokens.push(token);
      end = token?.to ?? from + 1;
    }
    return tokens;
  }

  /** A line up to the end of its code. */
  withoutComment(line: string): string {
    const comment = this.tokens(line).find(({ kind }) => kind === "comment");
    return line.slice(0, comment?.from).trimEnd();
  }

  /** A label or an operation. */
  #leadingWord(line: string, from: number, field: Field, atMargin: boolean): Token | undefined {
    const other = field === "label" ? /[.#]?\w[\w$@?]*/y : /[.#]\w+|:?=/y;
    const word = matchAt(this.#name, line, from) ?? matchAt(other, line, from);
    if (!word) return undefined;
    const isLabel = field === "label" && this.#isLabel(line, word, from, atMargin);
    return tokenOf(isLabel ? "label" : this.#kindOf(word), word, from);
  }

  #operand(line: string, from: number, isDelimited: boolean): Token | undefined {
    const delimited = isDelimited ? matchAt(/([^\w\s]).*?\1/y, line, from) : undefined;
    if (delimited) return tokenOf("string", delimited, from);
    const number = matchAt(this.#number, line, from);
    if (number) return tokenOf("number", number, from);
    const name = matchAt(/af'/iy, line, from) ?? matchAt(this.#name, line, from);
    if (name) return tokenOf(this.registers.has(name.toLowerCase().replace("'", "")) ? "register" : "name", name, from);
    const string = matchAt(this.#string, line, from);
    return string ? tokenOf("string", string, from) : undefined;
  }

  #directive(word: string): Operation | undefined {
    const { directives, lines } = this.dialect;
    const name = lines.dottedDirectives && !Object.hasOwn(directives, word) ? word.replace(/^\./, "") : word;
    return Object.hasOwn(directives, name) ? directives[name] : undefined;
  }

  #kindOf(word: string): TokenKind {
    const lower = word.toLowerCase();
    return this.mnemonics.has(lower) ? "mnemonic" : this.#directive(lower) ? "directive" : "call";
  }

  #isLabel(line: string, word: string, from: number, atMargin: boolean): boolean {
    const rest = line.slice(from + word.length);
    const [, next = "", more] = /^\s*([.#]?\w+|:?=)(\s*[^\s;,])?/.exec(rest) ?? [];
    const { labels, blocksInColumn } = this.dialect.lines;
    const isBuiltIn = this.#kindOf(word) !== "call";
    const takesLabel = this.#directive(next.toLowerCase())?.ownsLabel;
    if (
      /^:(?!=)/.test(rest) ||
      (takesLabel && (!isBuiltIn || (more !== undefined && (!this.roleOf(word) || /^equ$/i.test(next)))))
    )
      return true;
    if (labels === "colon") return false;
    if (!isBuiltIn) return atMargin || labels === "unless-operation";
    if (!atMargin || (this.roleOf(word) && (blocksInColumn || labels !== "column"))) return false;
    // A local label may be spelt like a directive, as in `.byte lda #0`.
    return /^\w/.test(word) ? labels === "column" : this.mnemonics.has(next.toLowerCase());
  }

  #startsComment(line: string, from: number, field: Field): boolean {
    const { comments, fieldComments } = this.dialect.lines;
    return (
      comments.some((mark) => line.startsWith(mark, from)) ||
      (field !== "operands" && fieldComments.includes(line[from]))
    );
  }

  /** Whether the spaces between `end` and `from` start a comment that has no mark. */
  #endsOperands(line: string, operation: Token, end: number, from: number): boolean {
    const { operandEnd } = this.dialect.lines;
    if (operandEnd === "comment" || from === end) return false;
    if (operation.to === end) return operation.kind === "mnemonic" && this.#isInherent(operation.text.toLowerCase());
    if (operandEnd === "space") return true;
    const followsValue = /[^-+*/&|^,=<>(#!~%[]/.test(line[end - 1]);
    return followsValue && (/[\w("']/.test(line[from]) || (line[from] === "*" && line.slice(end, from) !== " "));
  }

  #isInherent(mnemonic: string): boolean {
    const { backend, dialect } = this;
    const known = this.#inherent.get(mnemonic) ?? assemble(` ${mnemonic}`, { backend, dialect }).ok;
    this.#inherent.set(mnemonic, known);
    return known;
  }

  /** Whether a mark among the operands parts this statement from another. */
  #startsStatement(line: string, from: number): boolean {
    const { separator, split } = this.dialect.lines;
    if (line[from] === separator) return true;
    const word =
      split &&
      matchAt(/[:!\\]\s*\.?\w+/y, line, from)
        ?.slice(1)
        .trim();
    return word !== undefined && this.#kindOf(word) !== "call";
  }
}
