// The protocol's nearest words for each kind of thing in assembly source.
import type { Definition } from "@wyvern8/asm";
import type { Colour, Completion } from "@wyvern8/language";
import { CompletionItemKind, SymbolKind } from "./protocol.js";

export const SYMBOL_KINDS: Record<Definition["kind"], SymbolKind> = {
  label: SymbolKind.Function,
  constant: SymbolKind.Constant,
  variable: SymbolKind.Variable,
  external: SymbolKind.Interface,
  macro: SymbolKind.Operator,
  parameter: SymbolKind.TypeParameter,
  structure: SymbolKind.Struct,
  module: SymbolKind.Namespace,
  text: SymbolKind.String,
};

export const COMPLETION_KINDS: Record<Completion["kind"], CompletionItemKind> = {
  label: CompletionItemKind.Function,
  constant: CompletionItemKind.Constant,
  variable: CompletionItemKind.Variable,
  external: CompletionItemKind.Interface,
  macro: CompletionItemKind.Operator,
  parameter: CompletionItemKind.TypeParameter,
  structure: CompletionItemKind.Struct,
  module: CompletionItemKind.Module,
  text: CompletionItemKind.Text,
  mnemonic: CompletionItemKind.Keyword,
  directive: CompletionItemKind.Keyword,
  register: CompletionItemKind.Field,
  setting: CompletionItemKind.EnumMember,
};

const TOKEN_TYPES: Record<Colour["kind"], string> = {
  label: "function",
  constant: "variable",
  variable: "variable",
  external: "function",
  macro: "macro",
  parameter: "parameter",
  structure: "struct",
  module: "namespace",
  text: "macro",
  mnemonic: "keyword",
  directive: "modifier",
  register: "type",
  setting: "decorator",
  comment: "comment",
  number: "number",
  string: "string",
};

export const TOKEN_LEGEND = {
  tokenTypes: [...new Set(Object.values(TOKEN_TYPES))],
  tokenModifiers: ["declaration", "readonly"],
};

export const tokenTypeOf = (kind: Colour["kind"]) => TOKEN_LEGEND.tokenTypes.indexOf(TOKEN_TYPES[kind]);
export const tokenModifiersOf = ({ kind, defines }: Colour) => (defines ? 1 : 0) | (kind === "constant" ? 2 : 0);
