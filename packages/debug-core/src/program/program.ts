import type { AssembledLine, AssemblyResult, Backend, SymbolValue } from "@wyvern8/asm";
import { type Architecture, type Banks, type Disassembly, hex, type Machine, type SystemCalls } from "@wyvern8/machine";
import type { Contents } from "../debug-info/contents.js";
import type { DebugInfo } from "../debug-info/debug-info.js";
import type { CFunction } from "../debug-info/sdcc-code.js";
import { DebuggerError } from "../error.js";
import { bankOf, banksOf, checkAddress, checkBank, offsetAddress, withBank } from "../language/addresses.js";
import { compile } from "../language/expression.js";
import { parseNumber } from "../language/numbers.js";
import { splitAt } from "../language/words.js";
import type { CallStack } from "../session/call-stack.js";
import { CScope } from "./c-scope.js";
import { type CpuModel, modelOf } from "./cpu-model.js";
import type { Nesting } from "./macro-uses.js";
import { type DataExtent, placeOf, type SourceLine, SourceMap } from "./source-map.js";
import { Symbols } from "./symbols.js";

/** A machine with a program loaded, and what is known of that program. A toolchain's session is one. */
export interface Target {
  readonly machine: Machine;
  /** By default, the machine's `architecture`. With a `backend`, the monitor can also assemble in place. */
  readonly cpu?: (Architecture & { readonly backend?: Backend | undefined }) | undefined;
  readonly assembly?: AssemblyResult | undefined;
  /** For a program with no `assembly`. A function is not called until the names or lines are needed. */
  readonly debugInfo?: DebugInfo | (() => DebugInfo | undefined) | undefined;
  /** Names for a binary, or more names for a program with source. */
  readonly symbols?: ReadonlyMap<string, number> | undefined;
  /** The systems that the program may have been meant for. */
  readonly otherSystems?: readonly SystemCalls[] | undefined;
}

type Source = Pick<Contents, "lines" | "symbols"> & Partial<Contents>;

function notIn(assembly: Source | undefined, symbols: readonly SymbolValue[]): SymbolValue[] {
  const names = new Set(assembly?.symbols.map(({ name }) => name.toLowerCase()));
  return symbols.filter(({ name }) => !names.has(name.toLowerCase()));
}

export function architectureOf({ cpu, machine }: Target): Architecture {
  const architecture = cpu ?? machine.architecture;
  if (architecture) return architecture;
  throw new DebuggerError(`the machine has no architecture to describe its ${machine.cpuName}`);
}

export function wordAt(address: number, peek: (address: number) => number, { byteOrder }: Architecture): number {
  const [first, second] = [peek(address), peek(offsetAddress(address, 1))];
  return byteOrder === "big" ? (first << 8) | second : (second << 8) | first;
}

/** The instruction that a line assembled to, whatever memory now holds. */
export function decode({ address, bytes }: AssembledLine, { disassemble }: Architecture): Disassembly {
  return disassemble((at) => bytes[(at - address) & 0xffff] ?? 0, address);
}

/**
 * The program in a machine, by name and by line. It is also the scope of expressions. Any address that it is given may
 * have a bank.
 */
export class Program {
  readonly machine: Machine;
  readonly banks: Banks | undefined;
  readonly model: CpuModel;
  readonly backend: Backend | undefined;
  symbols!: Symbols;
  source!: SourceMap;
  scope!: CScope;
  functions: readonly CFunction[] = [];
  /** Where the calls in compiled code return to. Many return by a jump, which a CPU does not report. */
  returnSites: readonly number[] = [];
  otherSystems: readonly SystemCalls[] = [];
  /** Where someone follows the calls, for the sake of locals. */
  calls: CallStack | undefined = undefined;

  #startCycle = 0;
  /** The names that do not come from the source. */
  #otherSymbols: readonly SymbolValue[] = [];
  #callees: Map<number, string> | undefined = undefined;

  constructor(target: Target, startCycle = target.machine.cpu.cycles) {
    this.machine = target.machine;
    this.banks = banksOf(target.machine);
    this.model = modelOf(architectureOf(target));
    this.backend = target.cpu?.backend;
    if (!Number.isInteger(this.model.stackPointer.read(this.machine.cpu))) {
      throw new DebuggerError(`the machine's CPU does not have the registers of a ${this.model.architecture.name}`);
    }
    this.load(target);
    this.#startCycle = startCycle;
  }

  /** Takes the names and lines of a program that has just been put in the machine. */
  load({ assembly, debugInfo, symbols = new Map(), otherSystems = [] }: Target): void {
    this.otherSystems = otherSystems;
    this.#startCycle = this.machine.cpu.cycles;
    const given = Array.from(symbols, ([name, value]) => ({ name, value }));
    this.#otherSymbols = notIn(assembly, given);
    this.setSource(assembly ?? (typeof debugInfo === "function" ? debugInfo() : debugInfo)?.contents);
  }

  setSource(assembly: Source | undefined): void {
    const source = new SourceMap(assembly?.lines ?? [], this.banks, assembly?.texts);
    const own = (assembly?.symbols ?? []).map((symbol) => ({
      ...symbol,
      address: symbol.kind === "label" ? source.addressOf({ ...symbol, address: symbol.value }) : undefined,
    }));
    // Of two labels at one address the later is preferred.
    this.symbols = new Symbols([...notIn(assembly, this.#otherSymbols), ...own]);
    this.source = source;
    this.scope = new CScope(this, assembly?.variables ?? []);
    this.functions = assembly?.functions ?? [];
    const calls = source.lines.filter((line) => line.compiled && this.decode(line).flow === "call");
    this.returnSites = calls.map(({ address, bytes }) => (address + bytes.length) & 0xffff);
    this.#callees = undefined;
  }

  /** The cycles since the program was loaded. A machine that had to boot first has counted more. */
  get cycles(): number {
    return this.machine.cpu.cycles - this.#startCycle;
  }

  /** PC, with the bank that is there. */
  get pc(): number {
    return this.banked(this.machine.cpu.pc);
  }

  readonly peek = (address: number): number => {
    const bank = bankOf(address);
    const { machine } = this;
    return bank === undefined || !this.banks ? machine.peek(address & 0xffff) : this.banks.peek(bank, address & 0xffff);
  };

  peekBytes(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let offset = 0; offset < length; offset++) bytes[offset] = this.peek(offsetAddress(address, offset));
    return bytes;
  }

  peekWord(address: number): number {
    return wordAt(address, this.peek, this.model.architecture);
  }

  bytesOfWord(word: number): number[] {
    return this.model.architecture.byteOrder === "big" ? [word >> 8, word & 0xff] : [word & 0xff, word >> 8];
  }

  pokeBytes(address: number, bytes: ArrayLike<number>): void {
    for (let offset = 0; offset < bytes.length; offset++) this.machine.poke((address + offset) & 0xffff, bytes[offset]);
  }

  /** An address that has no bank gets the one that the CPU sees there, if the machine has banks. */
  banked(address: number): number {
    const { banks } = this;
    return banks && address <= 0xffff ? withBank(address, banks.bankAt(address)) : address;
  }

  /** Whether the CPU sees the byte at `address` now. */
  isMapped(address: number): boolean {
    return address <= 0xffff || this.banked(address & 0xffff) === address;
  }

  /** Whether the instruction at `address` is next: in its own bank, or as a copy that has been made in another. */
  isAt(address: number): boolean {
    const { pc } = this.machine.cpu;
    if (pc !== (address & 0xffff)) return false;
    if (this.isMapped(address)) return true;
    const line = this.lineAt(pc);
    return line !== undefined && this.source.bankOfLine(line) === bankOf(address);
  }

  /** Refuses what is not an address of this machine. */
  check(address: number): number {
    if (!this.banks || !Number.isInteger(address) || address <= 0xffff) return checkAddress(address);
    checkBank(Math.floor(address / 0x10000) - 1);
    return address;
  }

  lineAt(address: number): SourceLine | undefined {
    return this.source.lineAt(this.banked(address), this.peek);
  }

  nestingAt(address: number): Nesting {
    return this.source.nestingOf(this.lineAt(address));
  }

  labelAt(address: number): string | undefined {
    return this.symbols.labelAt(this.#inSource(address));
  }

  /** The nearest label at or before `address` that is not local. */
  labelOver(address: number): string | undefined {
    return this.symbols.labelOver(this.#inSource(address))?.name;
  }

  /** `label` or `label+3`. */
  near(address: number): string | undefined {
    // A label counts only for so far, but a C function's extent is known.
    const routine = this.functions.length > 0 ? this.lineAt(address)?.compiled?.routine : undefined;
    const offset = routine ? (address - routine.entry) & 0xffff : 0;
    return offset > 0 ? `${routine?.name}+${offset}` : this.symbols.near(this.#inSource(address));
  }

  /** A symbol's value. A bare local name is the one nearest to `address`. */
  symbolValue(name: string, address = this.machine.cpu.pc): number | undefined {
    return this.symbols.find(name, this.#inSource(address))?.value;
  }

  /** What the source calls the routine at `entry`, which may be a constant such as `BDOS`; or else its label. */
  routineAt(entry: number): string | undefined {
    this.#callees ??= this.#findCallees();
    return this.#callees.get(this.#inSource(entry)) ?? this.labelAt(entry);
  }

  /** The routine that `address` is in, given the entry of the call that led there. Compiled code may have jumped on. */
  routineOver(address: number, entry: number | undefined): string | undefined {
    const own = this.lineAt(address)?.compiled?.routine?.name;
    return (
      own ?? (entry === undefined || this.lineAt(entry)?.compiled ? this.labelOver(address) : this.routineAt(entry))
    );
  }

  /** The instruction that memory holds at `address`. */
  disassemble(address: number, label?: (value: number) => string | undefined): Disassembly {
    const read = (at: number) => this.peek(withBank(at, bankOf(address)));
    return this.model.architecture.disassemble(read, address & 0xffff, { label });
  }

  decode(line: AssembledLine): Disassembly {
    return decode(line, this.model.architecture);
  }

  /** `8003`, or `40:8003` in a bank. Bank 0 is left out, unless the source has another at that address. */
  hex(address: number, prefix = ""): string {
    const bank = bankOf(address);
    const isShown = bank !== undefined && (bank > 0 || this.source.hasBankAt(address & 0xffff));
    return `${isShown ? `${prefix}${hex(bank, 2)}:` : ""}${prefix}${hex(address & 0xffff, 4)}`;
  }

  /** `$8003 (multiply+3)`, or just the number. */
  describe(address: number): string {
    const name = this.near(address);
    return `${this.hex(address, "$")}${name ? ` (${name})` : ""}`;
  }

  /** `game.asm:12`, or the address where there is no source. */
  placeOf(address: number): string {
    const line = this.lineAt(address);
    return line ? placeOf(line) : this.describe(address);
  }

  /** `buffer+3` for an address that the source accounts for. The stack, which may lie just past a label, is not one. */
  nameOfData(address: number): string | undefined {
    const isOwn = this.source.covers(address & 0xffff) || this.scope.covers(address & 0xffff);
    return isOwn ? this.near(address) : this.labelAt(address);
  }

  /** The 16-bit value of an expression. A C variable stands for its address, as a label does, unless it is a pointer. */
  address(text: string): number {
    const expression = compile(text, this);
    const { type, address = expression } = expression.typed ?? {};
    return checkAddress(type?.kind === "pointer" ? expression() : address());
  }

  /** The same, with the bank that is written before it, as in `$40:$8000`, or that its first label has. */
  bankedAddress(text: string): number {
    const [before, after = ""] = splitAt(text, /:(?!:)/) ?? [];
    const bank = parseNumber(before ?? "");
    if (bank !== undefined) {
      if (!this.banks) throw new DebuggerError(`the ${this.machine.name} machine has no banks`);
      return withBank(this.address(after), checkBank(bank));
    }
    const [, name = ""] = /^\s*([\p{L}\w.$?@]+)\s*(?:[-+]|$)/u.exec(text) ?? [];
    const label = this.model.registers.has(name.toLowerCase()) ? undefined : this.#labelAddress(name);
    return withBank(this.address(text), bankOf(label ?? 0));
  }

  /** The addresses of `file:line`, of `:line` in the current file, or of a label or other expression. */
  locate(location: string): number[] {
    const place = this.lineNamed(location);
    if (place) return this.source.addressesOf(place.file, place.line);
    const text = location.trim().replace(/^\*/, "");
    // Here a label comes ahead of a register of the same name.
    return [this.#labelAddress(text) ?? this.bankedAddress(text)];
  }

  /** Undefined if the location is not `file:line` or `:line`. */
  lineNamed(location: string): { file: string; line: number } | undefined {
    const [, file, line] = /^(.*):(\d+)$/.exec(location.trim()) ?? [];
    const isBank = this.banks && parseNumber(file ?? "") !== undefined && !this.source.files.includes(file);
    if (line === undefined || isBank) return undefined;
    if (Number(line) === 0) throw new DebuggerError("lines are numbered from 1");
    return { file: this.fileNamed(file), line: Number(line) };
  }

  /** The same, as places to stop at: for a C function, past its prologue. */
  locateStops(location: string): number[] {
    const named = this.functions.filter(({ name }) => name === location.trim());
    return named.length > 0 ? named.map((routine) => this.source.bodyOf(routine)) : this.locate(location);
  }

  /** The file of this name or, with none, the one that PC is in. */
  fileNamed(name = ""): string {
    const current = this.lineAt(this.pc)?.file ?? this.source.files[0] ?? "";
    return this.source.findFile(name.replace(/^"(.*)"$/, "$1") || current);
  }

  /** The data or reserved space of this label, if it is such a label. */
  dataNamed(name: string): DataExtent | undefined {
    if (this.model.registers.has(name.toLowerCase())) return undefined;
    const symbol = name ? this.symbols.find(name, this.#inSource(this.pc)) : undefined;
    return symbol && this.symbols.labelAt(symbol.address) ? this.dataAt(symbol.address) : undefined;
  }

  dataAt(address: number): DataExtent | undefined {
    return this.source.dataAt(address, (at) => this.symbols.labelAt(at) !== undefined);
  }

  #labelAddress(name: string): number | undefined {
    const symbol = name ? this.symbols.find(name, this.#inSource(this.pc)) : undefined;
    if (!symbol) return undefined;
    // Only a label's address can have a bank. A constant above 64K is a mistake.
    const isBanked = symbol.address !== symbol.value;
    if (!isBanked) checkAddress(symbol.value);
    return isBanked || symbol.kind === "label" ? this.source.distinguished(symbol.address) : symbol.value;
  }

  /** The address under which the source knows what is at `address`. */
  #inSource(address: number): number {
    if (!this.source.isBanked) return address & 0xffff;
    const line = this.lineAt(address);
    if (line) return withBank(address, bankOf(this.source.addressOf(line)));
    const banked = this.banked(address);
    return this.symbols.near(banked) === undefined ? address & 0xffff : banked;
  }

  #findCallees(): Map<number, string> {
    const callees = new Map<number, string>();
    for (const line of this.source.lines) {
      const { flow, target } = line.kind === "instruction" ? this.decode(line) : { flow: "data", target: undefined };
      const symbol = flow === "call" && target !== undefined ? this.symbols.usedIn(line.text, target) : undefined;
      if (symbol && !callees.has(symbol.address)) callees.set(symbol.address, symbol.name);
    }
    return callees;
  }
}
