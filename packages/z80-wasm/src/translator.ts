import type { Z80, Z80Accelerator, Z80Interpreter, Z180 } from "@wyvern8/z80";
import { CodeCache } from "./code-cache.js";
import { Field, PageTable } from "./layout.js";
import { Memory } from "./memory.js";
import { Profile } from "./profile.js";

export interface TranslatorOptions {
  /**
   * An instruction is translated once the interpreter has spent about this many T-states on it. With 0, everything is
   * translated before it first runs, which is slow, and only for tests.
   */
  readonly threshold?: number | undefined;
}

export interface Translator {
  /** Translated code runs in and reaches only this memory, so map the processor's pages from it. */
  readonly memory: Uint8Array;
  /** How many T-states have run as WebAssembly. */
  readonly translatedCycles: number;
}

/**
 * Makes the processor translate its hot code, and gives it `size` bytes of memory. Returns undefined, with nothing
 * changed, where WebAssembly is missing or not allowed.
 */
export function attachTranslator(
  cpu: Z80 | Z180,
  size: number,
  { threshold = THRESHOLD }: TranslatorOptions = {},
): Translator | undefined {
  if (!Number.isInteger(size) || size < 0 || size > LARGEST_MEMORY) {
    throw new RangeError(`a translator's memory has from 0 to ${LARGEST_MEMORY} bytes, not ${size}`);
  }
  try {
    const accelerator = new Accelerator(cpu, new Memory(size), threshold);
    cpu.accelerate(accelerator);
    return accelerator;
  } catch {
    return undefined;
  }
}

const LARGEST_MEMORY = 16 << 20;

// Costs are in the time that the interpreter takes over one T-state.
/** About twice what it costs to translate an instruction. */
const THRESHOLD = 250_000;
/** To enter translated code and come back, and to interpret one instruction by itself. */
const [VISIT_COST, STEP_COST] = [120, 25];
const MOST_CREDIT = 10_000;

/** How many steps follow a stretch of plain interpreting, and the T-states of the shortest and the longest stretch. */
const STEPS = 32;
const [SHORTEST_STRETCH, LONGEST_STRETCH] = [2_000, 64_000];

/** The engine replaces a function by better code only between calls. */
const LONGEST_VISIT = 1 << 20;

/**
 * Shares each burst between translated code and the interpreter. Where there is no translation, it steps one instruction
 * at a time, which both looks for a way back in and samples the profile. Steps and short visits are slower than plain
 * interpreting, so they are paid for from a credit that translated code earns. When that runs out, the interpreter is
 * left alone for a stretch, which is longer each time.
 */
class Accelerator implements Z80Accelerator, Translator {
  readonly memory: Uint8Array;
  translatedCycles = 0;

  readonly #cpu: Z80 | Z180;
  readonly #memory: Memory;
  readonly #cache: CodeCache;
  readonly #profile: Profile;
  readonly #isForced: boolean;
  #credit = 0;
  #stretch = SHORTEST_STRETCH;
  #stretchLeft = 0;
  /** The T-states of interpreting that a step stands for. */
  #weight = STEP_COST;

  constructor(cpu: Z80 | Z180, memory: Memory, threshold: number) {
    this.memory = memory.guest;
    this.#cpu = cpu;
    this.#memory = memory;
    this.#cache = new CodeCache(memory);
    this.#profile = new Profile(memory, this.#cache, threshold);
    this.#isForced = threshold === 0;
  }

  setPage(page: number, guardedLines: number, readable?: Uint8Array, writable?: Uint8Array, code?: Uint8Array): void {
    this.#memory.setPage(PageTable.Read, page, readable);
    this.#memory.setPage(PageTable.Write, page, writable);
    this.#memory.setPage(PageTable.Execute, page, code);
    this.#memory.setGuards(page, guardedLines);
  }

  runBurst(interpreter: Z80Interpreter): void {
    this.#cache.followTiming(interpreter.memoryCycles);
    while (interpreter.remaining > 0) {
      if (this.#stretchLeft > 0) this.#stretchLeft -= interpreter.interpret(this.#stretchLeft);
      else if (this.#credit < 0 && !this.#isForced) this.#beginStretch();
      else this.#advance(interpreter, this.#cpu.pc & 0xffff);
    }
  }

  #beginStretch(): void {
    this.#stretchLeft = this.#stretch;
    this.#weight = (this.#stretch / STEPS) | 0;
    this.#stretch = Math.min(2 * this.#stretch, LONGEST_STRETCH);
    this.#credit = STEPS * STEP_COST;
  }

  #advance(interpreter: Z80Interpreter, pc: number): void {
    interpreter.cachePage(pc >> 8);
    if (this.#memory.hasEntry(pc) || this.#profile.sample(interpreter, pc, this.#weight)) {
      this.#visit(interpreter, pc);
    } else {
      this.#credit -= STEP_COST;
      interpreter.interpret(1);
    }
  }

  #visit(interpreter: Z80Interpreter, pc: number): void {
    const { words } = this.#memory;
    const granted = Math.min(interpreter.remaining, LONGEST_VISIT);
    words[Field.Remaining] = granted;
    words[Field.Observed] = interpreter.observer === undefined ? 0 : 1;
    this.#memory.storeRegisters(this.#cpu);
    const needsInterpreter = this.#cache.run(pc);
    this.#memory.loadRegisters(this.#cpu);

    const cycles = granted - words[Field.Remaining];
    interpreter.remaining -= cycles;
    this.translatedCycles += cycles;
    this.#credit = Math.min(this.#credit + cycles - VISIT_COST, MOST_CREDIT);
    if (this.#credit === MOST_CREDIT) this.#stretch = SHORTEST_STRETCH;
    if (this.#credit > STEPS * STEP_COST) this.#weight = STEP_COST;
    if (needsInterpreter && interpreter.remaining > 0) interpreter.interpret(1);
  }
}
