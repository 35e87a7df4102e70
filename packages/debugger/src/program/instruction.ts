import { assembleSource, disassemblerFor } from "@wyvern8/toolchain";
import { DebuggerError } from "../error.js";
import { dollarHex } from "../language/numbers.js";
import { peekBytes } from "../language/place.js";
import type { Program } from "./program.js";

/** What is in memory at an address, read as code. */
export interface Instruction {
  readonly address: number;
  readonly bytes: Uint8Array;
  /** With the program's names in place of addresses. */
  readonly text: string;
  /** The name of its address. */
  readonly label?: string | undefined;
}

/** A small number in an operand is seldom the address that a symbol of that value names. */
const LOWEST_NAMED_VALUE = 0x100;

export function instructionAt(program: Program, address: number): Instruction {
  const { machine, symbols, peek } = program;
  const disassemble = disassemblerFor(machine.cpuName);
  const { length, target } = disassemble(peek, address);
  const nameOf = (value: number) =>
    symbols.usedIn(program.lineAt(address)?.text ?? "", value) ??
    (value === target || value >= LOWEST_NAMED_VALUE ? symbols.labelAt(value) : undefined);
  const { text } = disassemble(peek, address, { label: nameOf });
  return { address, bytes: peekBytes(machine, address, length), text, label: symbols.labelAt(address) };
}

/** The start of the source's instruction that `address` falls inside, if it is not itself a start. */
export function enclosingInstruction(program: Program, address: number): number | undefined {
  const line = program.lineAt(address);
  if (line?.kind !== "instruction" || program.symbols.labelAt(address)) return undefined;
  for (let start = line.address; start < address; ) {
    const next = start + instructionAt(program, start).bytes.length;
    if (next > address) return start;
    start = next;
  }
  return undefined;
}

/** Assembles one line in the default dialect, with the program's symbols. */
export function assembleAt({ machine, model, symbols }: Program, address: number, text: string): Uint8Array {
  const defines: Record<string, number> = {};
  // Each name is passed under a spelling that is sure to be legal, whatever dialect or scope it came from.
  const [mnemonic] = /^\s*\S*/.exec(text) as RegExpExecArray;
  const operands = text.slice(mnemonic.length).replace(/"[^"]*"|'.'|[$%&]?[\w.?@]+'?/g, (word) => {
    const value = model.registers.has(word.toLowerCase()) ? undefined : symbols.get(word, address);
    if (value === undefined) return word;
    const name = `symbol_${Object.keys(defines).length}`;
    defines[name] = value;
    return name;
  });
  const source = ` org ${dollarHex(address, 16)}\n ${mnemonic}${operands}\n`;
  const { diagnostics, segments } = assembleSource(source, { cpu: machine.cpuName, defines }).result;
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) throw new DebuggerError([error.message, ...error.hints].join("; "));
  if (segments.length !== 1 || segments[0].address !== address) throw new DebuggerError(`"${text}" makes no code`);
  return segments[0].bytes;
}
