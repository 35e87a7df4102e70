import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { CpuName } from "@wyvern8/machine";
import { backendFor } from "@wyvern8/toolchain";

interface LineState {
  field: "label" | "operation" | "operand" | "after-operand";
}

export const NAME = /[a-z_.?@][\w.?@$]*/i;
const NAME_HERE = new RegExp(`^${NAME.source}`, "i");
const NUMBER = /^(?:[$#&]\$?[\da-f]+\b|%[01]+\b|#?\d\w*)/i;
const STRING = /^(?:"(?:[^"\\]|\\.)*"?|'[^']*'|'.)/;

export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, class: "syntax-comment" },
    { tag: tags.meta, class: "syntax-setting" },
    { tag: tags.labelName, class: "syntax-label" },
    { tag: tags.keyword, class: "syntax-mnemonic" },
    { tag: tags.macroName, class: "syntax-directive" },
    { tag: tags.atom, class: "syntax-register" },
    { tag: tags.number, class: "syntax-number" },
    { tag: tags.string, class: "syntax-string" },
  ]),
);

/** Colours source by the assembler's own lists of mnemonics, registers and directives, and its rules for comments. */
export function assemblyLanguage(cpu: CpuName, dialectName: string): Extension {
  const backend = backendFor(cpu);
  const { lines, directives } = backend.dialects.find(({ name }) => name === dialectName) ?? backend.dialects[0];
  const [mnemonics, registers] = [new Set(backend.mnemonics), new Set(backend.registers)];
  const isDirective = (word: string) => [word, word.replace(/^\./, "")].some((name) => Object.hasOwn(directives, name));

  function word(stream: StringStream, state: LineState): string | null {
    const text = stream.current().toLowerCase();
    if (state.field === "operand" || state.field === "after-operand") {
      if (text === "af") stream.eat("'");
      return registers.has(text) ? "atom" : null;
    }
    // A local label may be spelt like a directive, as in `.byte lda #0`.
    const [, next = ""] = /^\s+(\w+)/.exec(stream.string.slice(stream.pos)) ?? [];
    const isLocalLabel = text.startsWith(".") && !Object.hasOwn(directives, text) && mnemonics.has(next.toLowerCase());
    const isOperation = !isLocalLabel && (mnemonics.has(text) || isDirective(text));
    const isLabel = stream.match(/^:+/) || (stream.start === 0 && !(isOperation && lines.labels !== "column"));
    state.field = isLabel ? "operation" : "operand";
    return isLabel ? "labelName" : mnemonics.has(text) ? "keyword" : "macroName";
  }

  function startsComment(stream: StringStream, { field }: LineState): boolean {
    if (lines.comments.some((mark) => stream.match(mark, false))) return true;
    if (field === "label" || field === "operation") return lines.fieldComments.includes(stream.peek() ?? " ");
    return field === "after-operand" && lines.operandEnd === "space" && /\s/.test(stream.string[stream.pos - 1]);
  }

  return StreamLanguage.define<LineState>({
    languageData: { commentTokens: { line: ";" } },
    startState: () => ({ field: "label" }),
    token(stream, state) {
      if (stream.sol()) state.field = "label";
      if (stream.eatSpace()) return null;
      if (startsComment(stream, state)) {
        stream.skipToEnd();
        return stream.current().startsWith(";@") ? "meta" : "comment";
      }
      if (state.field === "operand") state.field = "after-operand";
      if (stream.match(NAME_HERE)) return word(stream, state);
      if (stream.match(NUMBER)) return "number";
      if (stream.match(STRING)) return "string";
      stream.next();
      return null;
    },
  });
}
