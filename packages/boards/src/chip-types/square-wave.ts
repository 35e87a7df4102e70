import type { Chip } from "@wyvern8/chips";
import type { JsonSchema } from "@wyvern8/formats/json";
import type { Timer } from "@wyvern8/machine";
import { type BoardWiring, FREQUENCY } from "./chip-type.js";

export const squareWaveOn = (pin: string): JsonSchema => ({
  title: "a frequency in Hz",
  description: `The frequency of a square wave on ${pin}.`,
  type: "number",
  ...FREQUENCY,
});

interface Pin {
  set(high: boolean, cycle: number): void;
  /** Whether the chip would act on the next edge. If not, after one edge of each kind, more make no difference to it. */
  isAwaited(): boolean;
}

/**
 * An oscillator on a pin, which is low for the first half of each period. Its level follows from the time alone, so it
 * has no state to save, and needs a timer only for an edge that the chip would act on.
 */
export class SquareWave {
  readonly #pin: Pin;
  /** In cycles of the crystal. */
  readonly #halfPeriod: number;
  readonly #board: BoardWiring;
  readonly #timer: Timer;
  #edges = 0;

  constructor(pin: Pin, hz: number, board: BoardWiring) {
    const follow = () => {
      this.catchUp();
      this.schedule();
    };
    this.#pin = pin;
    this.#halfPeriod = board.time.crystalHz / hz / 2;
    this.#board = board;
    this.#timer = board.scheduler.createTimer(follow);
    board.time.onChange(follow);
  }

  catchUp(): void {
    const next = this.#edges + 1;
    this.skip();
    const edges = this.#edges;
    // Edges less than a cycle apart are more than a chip could count.
    const first = this.#pin.isAwaited() && this.#halfPeriod >= 1 ? next : Math.max(next, edges - 2);
    for (let edge = first; edge <= edges; edge++) {
      this.#pin.set(edge % 2 === 1, this.#cycleOf(edge));
    }
  }

  /** Passes over the edges up to now. */
  skip(): void {
    this.#edges = Math.floor(this.#board.time.ticks / this.#halfPeriod);
  }

  schedule(): void {
    const nextEdge = Math.max(this.#cycleOf(this.#edges + 1), this.#board.scheduler.now + 1);
    this.#timer.set(this.#pin.isAwaited() ? nextEdge : null);
  }

  #cycleOf(edge: number): number {
    return Math.ceil(this.#board.time.cycleAt(edge * this.#halfPeriod));
  }
}

/** The chip, with the waves on its pins brought up to date whenever it is touched. */
export function withWaves<State>(chip: Chip<State>, waves: readonly SquareWave[]): Chip<State> {
  const inStep = <Result>(access: () => Result): Result => {
    for (const wave of waves) wave.catchUp();
    const result = access();
    for (const wave of waves) wave.schedule();
    return result;
  };
  return {
    reset: () => inStep(() => chip.reset()),
    read: (register) => inStep(() => chip.read(register)),
    peek: (register) => inStep(() => chip.peek(register)),
    write: (register, value) => inStep(() => chip.write(register, value)),
    describe: () => inStep(() => chip.describe()),
    snapshot: () => inStep(() => chip.snapshot()),
    restore(state) {
      for (const wave of waves) wave.skip();
      inStep(() => chip.restore(state));
    },
  };
}
