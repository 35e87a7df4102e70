import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { Syntax, type Token, type TokenKind } from "@wyvern8/language";
import type { CpuName } from "@wyvern8/machine";

const TAGS: Record<TokenKind, string | null> = {
  comment: "comment",
  setting: "meta",
  label: "labelName",
  mnemonic: "keyword",
  directive: "macroName",
  call: "macroName",
  register: "atom",
  name: null,
  number: "number",
  string: "string",
};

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

export function assemblyLanguage(cpu: CpuName, dialect: string): Extension {
  const syntax = new Syntax(cpu, dialect);
  return StreamLanguage.define<{ tokens: readonly Token[]; next: number }>({
    languageData: { commentTokens: { line: ";" } },
    startState: () => ({ tokens: [], next: 0 }),
    token(stream, state) {
      if (stream.sol()) Object.assign(state, { tokens: syntax.tokens(stream.string), next: 0 });
      const token = state.tokens.at(state.next);
      const isHere = token?.from === stream.pos;
      if (isHere) state.next++;
      stream.pos = isHere ? token.to : (token?.from ?? stream.string.length);
      return isHere ? TAGS[token.kind] : null;
    },
  });
}
