import { ensureSyntaxTree } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { expect, test } from "vitest";
import { assemblyLanguage } from "../src/editor/highlighting.js";

test.each([
  ["go lda #1", "labelName keyword number"],
  [".byte lda #1", "labelName keyword number"],
  [".byte 1", "macroName number"],
  ["rts ; done", "keyword comment"],
])("%j is coloured as %s", (doc, kinds) => {
  const state = EditorState.create({ doc, extensions: assemblyLanguage("6809", "wyvern") });
  const found = [];
  ensureSyntaxTree(state, doc.length, 60_000).iterate({ enter: ({ name }) => void found.push(name) });
  expect(found.slice(1).join(" ")).toBe(kinds);
});
