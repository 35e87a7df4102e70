import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { grammar } from "../scripts/grammar.mjs";

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => grammar });
const tokenizer = await registry.loadGrammar(grammar.scopeName);

const KINDS = /comment|label|mnemonic|directive|macro|register|string|numeric|setting|operator|symbol/;

/** The line with each coloured part as `kind(text)`. */
function coloured(line) {
  const { tokens, ruleStack } = tokenizer.tokenizeLine(line, textmate.INITIAL);
  expect(ruleStack.depth, "nothing is left open for the next line").toBe(1);
  const parts = tokens.map(({ startIndex, endIndex, scopes }) => {
    const [kind] = KINDS.exec(scopes.at(-1)) ?? [];
    return kind ? ` ${kind}(${line.slice(startIndex, endIndex).trim()})` : "";
  });
  return parts.join("").trim();
}

test.each([
  ["start: ld a,(ix+$1F) ; go", "label(start:) mnemonic(ld) register(a) register(ix) numeric($1F) comment(; go)"],
  ["LD HL,0FFH", "mnemonic(LD) register(HL) numeric(0FFH)"],
  [" ex af,af' ; it's", "mnemonic(ex) register(af) register(af') comment(; it's)"],
  [" cp ';' ; end", "mnemonic(cp) string(';') comment(; end)"],
  [" inc a : jr z,.out", "mnemonic(inc) register(a) mnemonic(jr) register(z) symbol(.out)"],
  [" ld a,size shl 2", "mnemonic(ld) register(a) symbol(size) operator(shl) numeric(2)"],
  [" ld a,high table", "mnemonic(ld) register(a) operator(high) symbol(table)"],
  [" ld a,2 * size", "mnemonic(ld) register(a) numeric(2) symbol(size)"],
  [' .db "a;b",%101', 'directive(.db) string("a;b") numeric(%101)'],
  ["  size = 4", "label(size) directive(=) numeric(4)"],
  [" draw_box 1", "macro(draw_box) numeric(1)"],
  ["loop lda ,x+ get the next", "label(loop) mnemonic(lda) register(x) comment(get the next)"],
  [" lda #'A the letter", "mnemonic(lda) string('A) comment(the letter)"],
  [" lda #10", "mnemonic(lda) numeric(#10)"],
  [" ldx #face", "mnemonic(ldx) symbol(face)"],
  [" rts and that's all", "mnemonic(rts) comment(and that's all)"],
  [" bra *+2", "mnemonic(bra) numeric(2)"],
  ["* lda #1", "comment(* lda #1)"],
  ["text fcc /a;b/ why", "label(text) directive(fcc) string(/a;b/) comment(why)"],
  ["end rts", "label(end) mnemonic(rts)"],
  [";@test a=1 -> a=2", "setting(;@test) comment(a=1 -> a=2)"],
])("%s", (line, expected) => expect(coloured(line)).toBe(expected));
