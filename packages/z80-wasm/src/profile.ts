import type { Z80Interpreter } from "@wyvern8/z80";
import { findBlocks } from "./blocks.js";
import type { CodeCache } from "./code-cache.js";
import type { Memory } from "./memory.js";

/** In instructions. The engine's time to compile one grows faster than its size. */
const LARGEST_REGION = 500;
/** Hot code waits for this many thresholds' worth of interpreting, so that what runs together is translated together. */
const BATCH = 25;
/** What hot code leads to is translated with it, if it has this share of the threshold. */
const WARM = 1 / 16;

/** Finds where the interpreter spends its time, and has that code translated. */
export class Profile {
  readonly #memory: Memory;
  readonly #cache: CodeCache;
  readonly #threshold: number;
  /** The T-states spent on the instruction at each location, as the samples show them. */
  readonly #heat: Float32Array;
  /** The addresses that have passed the threshold, and the T-states spent anywhere, since the last translation. */
  readonly #hot = new Set<number>();
  #spent = 0;

  constructor(memory: Memory, cache: CodeCache, threshold: number) {
    this.#memory = memory;
    this.#cache = cache;
    this.#threshold = threshold;
    this.#heat = new Float32Array(memory.bytes.length);
  }

  /** The instruction at `pc` is about to be interpreted. Returns true if it has been translated instead. */
  sample(interpreter: Z80Interpreter, pc: number, cycles: number): boolean {
    const base = this.#memory.codeBase(pc);
    if (base === 0 || this.#memory.isGuarded(pc)) return false;
    this.#spent += cycles;
    this.#heat[base + pc] += cycles;
    if (this.#heat[base + pc] < this.#threshold) return false;
    this.#hot.add(pc);
    if (this.#spent < BATCH * this.#threshold) return false;
    this.#translate(interpreter, pc);
    return this.#memory.hasEntry(pc);
  }

  #translate(interpreter: Z80Interpreter, pc: number): void {
    const memory = this.#memory;
    const source = this.#cache.prepare(interpreter);
    const locate = (address: number) => source.baseAt(address) + address;
    const hasHeat = (share: number) => (address: number) =>
      this.#heat[locate(address)] >= share * this.#threshold && !memory.hasEntry(address) && !memory.isGuarded(address);
    const starts = [pc, ...this.#hot].filter(hasHeat(1));
    // With no threshold, a single step translates a single instruction.
    const limit = this.#threshold === 0 ? Math.min(interpreter.remaining, LARGEST_REGION) : LARGEST_REGION;
    const blocks = findBlocks(source, starts, hasHeat(WARM), limit);
    if (blocks.length > 0) this.#cache.add(source, blocks);
    for (const { address } of blocks.flat()) this.#heat[locate(address)] = 0;
    this.#heat[locate(pc)] = 0;
    this.#hot.clear();
    this.#spent = 0;
  }
}
