import type { Core } from "./core.js";
import { rehearse } from "./rehearsal.js";

/** Stays in the inner loop begin short, so that a rehearsal comes before V8 first compiles it, and then grow. */
const SHORTEST_STAY = 1 << 8;
const LONGEST_STAY = 1 << 17;
/** A program that ends sooner is not worth a rehearsal. */
const FIRST_LOOK = 1 << 12;
/**
 * A program that spends its time in fewer pages has few opcodes to come to. It is better off without the rehearsal,
 * since the whole interpreter takes longer to compile than a part.
 */
const PAGES_BEFORE_REHEARSAL = 3;
/**
 * V8 can keep for good to the slower code that it made for a loop under way, as it counts only the calls that return
 * without looping. So one instruction is run by itself for about this many T-states in the loop.
 */
const CYCLES_FOR_EACH_SINGLE = 1 << 13;

/** Once serves every processor of a kind, as they share their code. */
let rehearsed = false;

/** Gets V8 to give the inner loop its best code soon. It cuts a run into bursts, which changes nothing in the run. */
export class Coach {
  readonly #cpu: Core;
  #stay = SHORTEST_STAY;
  #nextLook = FIRST_LOOK;
  #singlesDue = 0;
  /** The pages in which the program has been found, at each look. */
  readonly #busyPages = new Set<number>();

  constructor(cpu: Core) {
    this.#cpu = cpu;
  }

  /** The most T-states that a burst may last, if it begins `now`. */
  nextStay(now: number): number {
    if (now >= this.#nextLook) this.#look(now);
    if (this.#singlesDue === 0) return this.#stay;
    this.#singlesDue--;
    return 1;
  }

  /** The clock has been set. */
  restart(now: number): void {
    this.#nextLook = now + Math.max(this.#stay, FIRST_LOOK);
  }

  #look(now: number): void {
    this.#stay = Math.min(this.#stay + (this.#stay >> 3), LONGEST_STAY);
    this.#nextLook = now + this.#stay;
    this.#singlesDue = Math.floor(this.#stay / CYCLES_FOR_EACH_SINGLE);

    // The paths that lead to the callbacks cannot be rehearsed, and having the others compiled would slow them.
    if (rehearsed || this.#cpu.busOnly) return;
    if (this.#busyPages.add(this.#cpu.pc >> 8).size < PAGES_BEFORE_REHEARSAL) return;
    rehearsed = true;
    rehearse(this.#cpu);
  }
}
