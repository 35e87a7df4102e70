import type { Timing, Z80Interpreter } from "@wyvern8/z80";
import { Field, PageTable } from "./layout.js";
import { F, FIRST_TEMPORARY, field, toWord } from "./registers.js";
import { type Code, when } from "./wasm/code.js";
import {
  add,
  bitsOf,
  codeOf,
  differs,
  isZero,
  local,
  memoryAt,
  shiftLeft,
  shiftRight,
  type Value,
  type Variable,
} from "./wasm/values.js";

/** The code that an instruction is read from. */
export interface Source {
  readonly processor: Z80Interpreter;
  readonly bytes: Uint8Array;
  /** Of a page that is mapped from the translator's memory. Otherwise 0. */
  baseAt(address: number): number;
  /** Whether the program has been seen to change the byte at this location. */
  isPatched(location: number): boolean;
}

/** What an instruction needs of the block that it is placed in. */
export interface Site {
  /** Leaves this instruction, with nothing changed, to the interpreter. */
  exitIf(condition: Value): Code;
  /** The same, if a write at this location would change a later instruction of the block. */
  exitIfOverwritten(location: Value, size: number): Code;
  jump(target: Value, cycles: number): Code;
}

type Step = Code | ((site: Site) => Code);

export type Access = "read" | "write" | "modify";

export function pageWord(table: PageTable, address: Value): Variable {
  return memoryAt(4, table, shiftLeft(shiftRight(address, 8), 2));
}

/**
 * One instruction, as its description builds it up. Whatever could leave it to the interpreter is checked before any of
 * its effects, so an address that is given to `memory` stands for its value at the start.
 */
export class Instruction {
  readonly address: number;
  readonly base: number;
  readonly processor: Z80Interpreter;
  readonly timing: Timing;
  length = 0;
  /** If it does not jump. */
  cycles = 0;
  fetches = 0;
  computesFlags = false;
  readsQ = false;
  isTranslatable = true;
  hasPatchedOperand = false;
  writesMemory = false;
  /** Where it may jump, if it may. */
  target: Value | undefined = undefined;
  fallsThrough = true;
  isCall = false;

  readonly #source: Source;
  #checks: Step[] = [];
  #effects: Step[] = [];
  #temporaries = FIRST_TEMPORARY;

  constructor(source: Source, address: number) {
    this.#source = source;
    this.address = address;
    this.base = source.baseAt(address);
    this.processor = source.processor;
    this.timing = source.processor.timing;
  }

  get location(): number {
    return this.base + this.address;
  }

  /** The location after the bytes that have been read so far. */
  get end(): number {
    return this.location + this.length;
  }

  /** The same as an address. */
  get next(): number {
    return (this.address + this.length) & 0xffff;
  }

  get isZ180(): boolean {
    return this.timing.multiply !== undefined;
  }

  place(site: Site): Code {
    return placeSteps([...this.#checks, ...this.#effects], site);
  }

  leaveToInterpreter(): void {
    this.isTranslatable = false;
  }

  fetchOpcode(): number {
    this.fetches++;
    return this.#opcode(this.processor.fetchCycles);
  }

  /** After DD CB or FD CB, the opcode is read as an operand is. */
  readOpcode(): number {
    return this.#opcode(this.processor.memoryCycles);
  }

  /** An operand that the program patches is read each time. */
  operand(size: 1 | 2 = 1): Value {
    const first = this.#nextLocation();
    const last = size === 2 ? this.#nextLocation() : first;
    const { bytes } = this.#source;
    this.spend(size * this.processor.memoryCycles);
    if (!this.#source.isPatched(first) && !this.#source.isPatched(last)) {
      return size === 2 ? bytes[first] | (bytes[last] << 8) : bytes[first];
    }
    this.hasPatchedOperand = true;
    return this.#keepIn(this.#checks, memoryAt(size, first));
  }

  spend(cycles: number): void {
    this.cycles += cycles;
  }

  /** The value as it is now, whatever changes later. */
  keep(value: Value): Value {
    return this.#keepIn(this.#effects, value);
  }

  set(variable: Variable, value: Value): void {
    this.#effects.push(variable.assign(value));
  }

  /** For flags that are computed, which go to Q as well as to F. */
  setFlags(flags: Value): void {
    this.set(F, flags);
    this.computesFlags = true;
  }

  /** Bytes of memory, with the time that it takes to read them, to write them, or to do both. */
  memory(access: Access, address: Value, size: 1 | 2 = 1): Variable {
    const wrapped = toWord(address);
    if (access === "read") return memoryAt(size, 0, this.#locate(PageTable.Read, wrapped, size));
    const location = this.#locate(PageTable.Write, wrapped, size);
    this.#checks.push((site) => site.exitIfOverwritten(location, size));
    this.writesMemory = true;
    const written = memoryAt(size, 0, location);
    return access === "write" ? written : { ...this.memory("read", wrapped, size), assign: written.assign };
  }

  /** An observer hears of calls and returns from the interpreter. */
  exitIfObserved(): void {
    this.#exitIf(field(Field.Observed));
  }

  jump(target: Value): void {
    const { cycles } = this;
    this.#effects.push((site) => site.jump(target, cycles));
    this.target = target;
    this.fallsThrough = false;
  }

  /** `describeJump` must end in a jump. Its checks are made only if it is taken. */
  branch(condition: Value, describeJump: () => void): void {
    const [checks, effects, cycles] = [this.#checks, this.#effects, this.cycles];
    [this.#checks, this.#effects] = [[], []];
    describeJump();
    const taken = [...this.#checks, ...this.#effects];
    effects.push((site) => when(codeOf(condition), placeSteps(taken, site)));
    [this.#checks, this.#effects, this.cycles] = [checks, effects, cycles];
    this.fallsThrough = true;
  }

  #opcode(cycles: number): number {
    const location = this.#nextLocation();
    if (this.#source.isPatched(location)) this.leaveToInterpreter();
    this.spend(cycles);
    return this.#source.bytes[location];
  }

  /** For a byte that is out of reach any location will do, since the instruction is then thrown away. */
  #nextLocation(): number {
    const isInReach = this.base !== 0 && this.next >= this.address && this.#source.baseAt(this.next) === this.base;
    if (!isInReach) this.leaveToInterpreter();
    return isInReach ? this.location + this.length++ : 0;
  }

  #locate(table: PageTable, address: Value, size: number): Value {
    const base = this.#keepIn(this.#checks, pageWord(table, address));
    this.#exitIf(isZero(base));
    const mayCrossPages = size === 2 && (bitsOf(address) & 0xff) === 0xff;
    if (mayCrossPages) this.#exitIf(differs(base, pageWord(table, add(address, 1))));
    this.spend(size * this.processor.memoryCycles);
    return this.#keepIn(this.#checks, add(base, address));
  }

  #exitIf(condition: Value): void {
    this.#checks.push((site) => site.exitIf(condition));
  }

  #keepIn(steps: Step[], value: Value): Value {
    if (typeof value === "number") return value;
    const temporary = local(this.#temporaries++, value.bits);
    steps.push(temporary.assign(value));
    return temporary;
  }
}

function placeSteps(steps: readonly Step[], site: Site): Code {
  return steps.map((step) => (typeof step === "function" ? step(site) : step));
}
