import { AssemblerError } from "../error.js";
import type { SymbolValue } from "../result.js";
import { Source } from "../text/source.js";
import { hex } from "./hex.js";

/** One `name EQU $value` a line, which every dialect that has `$` can include. Names made for macros are left out. */
export function writeSymbols(symbols: readonly SymbolValue[]): string {
  return symbols
    .filter(({ name }) => !name.includes("#"))
    .map(({ name, value }) => `${name.padEnd(23)} EQU ${value < 0 ? "-" : ""}$${hex(Math.abs(value), 4)}\n`)
    .join("");
}

function numberOf(text: string): number {
  const [, sign, prefixed, suffixed, decimal] =
    /^(-?)(?:(?:\$|#|0x|&h?)([\da-f]+)|([\da-f]+)h|(\d+))$/i.exec(text) ?? [];
  const value = decimal ? Number(decimal) : Number.parseInt(prefixed ?? suffixed, 16);
  return sign ? -value : value;
}

function symbolsIn(line: string): SymbolValue[] | undefined {
  const [, name, text] =
    /^([^\s:=]+)(?::?\s*=\s*|:\s*\.?(?:equ|set|defl)\s+|\s+\.?(?:equ|set|defl)\s+)(\S+)$/i.exec(line) ??
    /^Symbol: (\S+) \(.*\) = (\S+)$/.exec(line.replace(/= (?=[\dA-F]+$)/, "= $$")) ??
    /^DEF (\S+) (\S+)$/.exec(line) ??
    [];
  if (name) return Number.isNaN(numberOf(text)) ? undefined : [{ name, value: numberOf(text) }];

  // A CP/M .SYM file has several pairs of address and name on a line.
  const words = line.split(/\s+/);
  const pairs: SymbolValue[] = [];
  for (let index = 0; index < words.length; index += 2) {
    if (!/^[\da-f]{4,8}['"]?$/i.test(words[index]) || !words[index + 1]) return undefined;
    pairs.push({ name: words[index + 1], value: Number.parseInt(words[index], 16) });
  }
  return pairs;
}

/** Reads lines of `name EQU value` or `name = value`, a CP/M .SYM file, an lwasm map or an SDCC .noi file. */
export function readSymbols(source: string | Uint8Array): SymbolValue[] {
  return new Source(source).text.split("\n").flatMap((text, index) => {
    const line = text
      .replace(/;.*|^\s*(?:[*#]|LOAD ).*/s, "")
      .trim()
      .replace(/\s+/g, " ");
    const symbols = line === "" ? [] : symbolsIn(line);
    if (!symbols) throw new AssemblerError('expected "name EQU value", "name = value" or "address name"', index + 1);
    return symbols;
  });
}
