import type { AssembledLine, AssemblyResult, SymbolValue } from "@wyvern8/asm";
import type { Machine } from "@wyvern8/machine";
import { cpuNames, type Disassembly, disassemblerFor } from "@wyvern8/toolchain";
import type { CpuModel } from "../cpu/model.js";
import { modelOf } from "../cpu/models.js";
import { checkChoice, DebuggerError } from "../error.js";
import { evaluate } from "../language/expression.js";
import { checkAddress, dollarHex } from "../language/numbers.js";
import { SourceMap } from "./source-map.js";
import { Symbols } from "./symbols.js";

/** A machine with a program loaded, and what is known of that program. A toolchain's session is one. */
export interface Target {
  readonly machine: Machine;
  readonly assembly?: AssemblyResult | undefined;
  /** Names for a binary, or more names for a program with source. */
  readonly symbols?: ReadonlyMap<string, number> | undefined;
}

function notIn(assembly: AssemblyResult | undefined, symbols: readonly SymbolValue[]): SymbolValue[] {
  const names = new Set(assembly?.symbols.map(({ name }) => name.toLowerCase()));
  return symbols.filter(({ name }) => !names.has(name.toLowerCase()));
}

/** The program in a machine, by name and by line. It is also the scope of expressions. */
export class Program {
  readonly machine: Machine;
  readonly model: CpuModel;
  symbols = new Symbols([]);
  source = new SourceMap([]);
  readonly peek = (address: number) => this.machine.peek(address & 0xffff);

  readonly #startCycle: number;
  /** The names that do not come from the source. */
  readonly #otherSymbols: readonly SymbolValue[];
  #callees: Map<number, string> | undefined = undefined;

  constructor(target: Target) {
    this.machine = target.machine;
    const { cpu, cpuName } = target.machine;
    checkChoice("the machine's cpuName", cpuName, cpuNames);
    this.model = modelOf(cpuName);
    if (!Number.isInteger(this.model.stackPointer.read(cpu))) {
      throw new DebuggerError(`the machine's CPU does not have the registers of a ${cpuName}`);
    }
    this.#startCycle = cpu.cycles;
    const given = Array.from(target.symbols ?? [], ([name, value]) => ({ name, value }));
    this.#otherSymbols = notIn(target.assembly, given);
    this.setSource(target.assembly);
  }

  setSource(assembly: AssemblyResult | undefined): void {
    // Of two labels at one address the later is preferred.
    this.symbols = new Symbols([...notIn(assembly, this.#otherSymbols), ...(assembly?.symbols ?? [])]);
    this.source = new SourceMap(assembly?.lines ?? []);
    this.#callees = undefined;
  }

  /** The cycles since the program was loaded. A machine that had to boot first has counted more. */
  get cycles(): number {
    return this.machine.cpu.cycles - this.#startCycle;
  }

  lineAt(address: number): AssembledLine | undefined {
    return this.source.lineAt(address, this.peek);
  }

  /** What the source calls the routine at `entry`, which may be a constant such as `BDOS`; or else its label. */
  routineAt(entry: number): string | undefined {
    this.#callees ??= this.#findCallees();
    return this.#callees.get(entry) ?? this.symbols.labelAt(entry);
  }

  /** The instruction that a line assembled to, whatever memory now holds. */
  decode({ address, bytes }: AssembledLine): Disassembly {
    return disassemblerFor(this.machine.cpuName)((at) => bytes[(at - address) & 0xffff] ?? 0, address);
  }

  /** `$8003 (multiply+3)`, or just the number. */
  describe(address: number): string {
    const name = this.symbols.near(address);
    return `${dollarHex(address, 16)}${name ? ` (${name})` : ""}`;
  }

  /** `buffer+3` for an address that the source accounts for. The stack, which may lie just past a label, is not one. */
  nameOfData(address: number): string | undefined {
    return this.source.covers(address) ? this.symbols.near(address) : this.symbols.labelAt(address);
  }

  address(text: string): number {
    return checkAddress(evaluate(text, this));
  }

  /** The addresses of `file:line`, of `:line` in the current file, or of a label or other expression. */
  locate(location: string): number[] {
    const [, file, line] = /^(.*):(\d+)$/.exec(location.trim()) ?? [];
    if (line === undefined) {
      const text = location.trim().replace(/^\*/, "");
      // Here a label comes ahead of a register of the same name.
      return [checkAddress(this.symbols.get(text, this.machine.cpu.pc) ?? evaluate(text, this))];
    }
    if (Number(line) === 0) throw new DebuggerError("lines are numbered from 1");
    return this.source.addressesOf(this.fileNamed(file), Number(line));
  }

  /** The file of this name or, with none, the one that PC is in. */
  fileNamed(name = ""): string {
    const current = this.lineAt(this.machine.cpu.pc)?.file ?? this.source.files[0] ?? "";
    return this.source.findFile(name.replace(/^"(.*)"$/, "$1") || current);
  }

  /** How many bytes of data or reserved space the line of this label has, if it is such a label. */
  sizeOfVariable(name: string): number | undefined {
    const address = this.model.registers.has(name.toLowerCase())
      ? undefined
      : this.symbols.get(name, this.machine.cpu.pc);
    return address !== undefined && this.symbols.labelAt(address) ? this.source.sizeOfDataAt(address) : undefined;
  }

  #findCallees(): Map<number, string> {
    const callees = new Map<number, string>();
    for (const line of this.source.lines) {
      const { flow, target } = line.kind === "instruction" ? this.decode(line) : { flow: "data", target: undefined };
      if (flow !== "call" || target === undefined || callees.has(target)) continue;
      const name = this.symbols.usedIn(line.text, target);
      if (name) callees.set(target, name);
    }
    return callees;
  }
}
