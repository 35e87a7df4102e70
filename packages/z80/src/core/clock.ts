import { Registers } from "./registers.js";

/** Keeps the count within the integers that every JavaScript engine holds unboxed. */
export const LONGEST_BURST = 1 << 28;

/** Something that takes bus cycles from the processor at fixed intervals, as the Z180's refresh controller does. */
export interface CycleStealer {
  /** The cycle at which `work` T-states, begun at `start`, are done. */
  finish(start: number, work: number): number;
  /** The least work, begun at `start`, that lasts until `end`. */
  workUntil(start: number, end: number): number;
}

/**
 * The processor's time. Instructions run in bursts that count `remaining` down, so the inner loop has a single test.
 * Whatever needs attention at the next instruction boundary, such as an interrupt, ends the burst.
 */
export class Clock extends Registers {
  /** @internal T-states left in this burst. The last instruction may overdraw it. */
  remaining = 0;
  #granted = 0;
  /** T-states of this burst that `shortenBurst` has set aside. */
  #reserve = 0;
  #burstStart = 0;
  #stealer: CycleStealer | undefined = undefined;

  /** T-states so far. Inside a bus callback, the first T-state of that machine cycle. */
  get cycles(): number {
    const work = this.workInBurst;
    return this.#stealer === undefined ? this.#burstStart + work : this.#stealer.finish(this.#burstStart, work);
  }

  /** Another bus master, such as a DMA chip, takes the bus: `cycles` pass at once, and the processor does nothing. */
  holdBus(cycles: number): void {
    this.setCycles(this.cycles + cycles);
  }

  /** @internal */
  protected get workInBurst(): number {
    return this.#granted - this.remaining;
  }

  /** @internal */
  endBurst(): void {
    this.#granted -= this.remaining;
    this.remaining = this.#reserve = 0;
  }

  /** @internal Leaves at most `cycles` in the burst, until `resumeBurst`. */
  protected shortenBurst(cycles: number): void {
    this.#reserve = Math.max(this.remaining - cycles, 0);
    this.#granted -= this.#reserve;
    this.remaining -= this.#reserve;
  }

  /** @internal Gives the rest back, unless the burst has been ended meanwhile. */
  protected resumeBurst(): void {
    this.#granted += this.#reserve;
    this.remaining += this.#reserve;
  }

  /** @internal Grants the work that lasts from `now` until `end`, or for the longest burst if that is less. */
  protected beginBurst(now: number, end: number): void {
    const length = Math.min(end - now, LONGEST_BURST);
    if (this.fetches > LONGEST_BURST) this.trimFetches();
    this.#burstStart = now;
    this.#granted = this.remaining = (this.#stealer?.workUntil(now, now + length) ?? length) | 0;
  }

  /** @internal Also ends the burst. */
  protected setCycles(cycles: number): void {
    this.#burstStart = cycles;
    this.#granted = this.remaining = this.#reserve = 0;
  }

  /** @internal */
  protected setCycleStealer(stealer: CycleStealer | undefined): void {
    this.setCycles(this.cycles);
    this.#stealer = stealer;
  }
}

/** Lets T-states pass. */
export function spend(cpu: Clock, cycles: number): void {
  cpu.remaining -= cycles;
}

/** Takes back T-states that were spent ahead of time. */
export function refund(cpu: Clock, cycles: number): void {
  cpu.remaining += cycles;
}
