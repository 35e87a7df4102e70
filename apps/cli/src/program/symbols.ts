import { readSymbols, type SymbolValue } from "@wyvern8/asm";
import { type Program, parseNumber } from "@wyvern8/toolchain";
import { blame, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import type { MachineFlags } from "./options.js";

export function readSymbolFile(path: string | undefined): SymbolValue[] {
  return path === undefined ? [] : blame(path, () => readSymbols(readInput(path)));
}

/** An option's address: a symbol, in another letter case if need be, or a number. */
export function resolveAddress(option: string, text: string, symbols: readonly SymbolValue[]): number {
  const symbol =
    symbols.find(({ name }) => name === text) ?? symbols.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  const address = symbol?.value ?? parseNumber(text);
  if (address === undefined) throw new UsageError(`${option}: "${text}" is neither a number nor a known symbol`);
  if (address < 0 || address > 0xffff) throw new UsageError(`${option}: ${text} is outside the 64K of addresses`);
  return address;
}

/** `--entry` may name a symbol of the program's own source, or one of `symbols`. */
export function entryAddress(
  { entry }: MachineFlags,
  program: Program | undefined,
  symbols: readonly SymbolValue[],
): number | undefined {
  if (entry === undefined) return undefined;
  return resolveAddress("--entry", entry, [...(program?.kind === "source" ? program.result.symbols : []), ...symbols]);
}
