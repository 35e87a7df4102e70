import type { PiaSide } from "@wyvern8/chips";
import type { Timer } from "@wyvern8/machine";
import { type Field, HS_LOW_TICKS, lineAt, nextStartOfLine, TICKS_PER_LINE } from "./timing.js";

interface PulseTiming {
  /** When the first pulse after `tick` starts. */
  nextStart(tick: number): number;
  readonly ticks: number;
  /** The level during a pulse. */
  readonly level: boolean;
}

export function horizontalSync(field: Field): PulseTiming {
  const skipsPadding = field.hs === "not in padding";
  return {
    nextStart(tick) {
      let start = (Math.floor(tick / TICKS_PER_LINE) + 1) * TICKS_PER_LINE;
      // A pulse marks the end of the line before it.
      while (skipsPadding && field.lines[lineAt(field, start - 1)] === "PAL padding") start += TICKS_PER_LINE;
      return start;
    },
    ticks: HS_LOW_TICKS,
    level: field.hs === "inverted",
  };
}

export function fieldSync(field: Field): PulseTiming {
  return {
    nextStart: (tick) => nextStartOfLine(field, 0, tick),
    ticks: field.fsRiseLine * TICKS_PER_LINE,
    level: false,
  };
}

/**
 * HS or FS, on its way to a PIA's C1 input. Its level follows from the time alone, so edges are passed on only when the
 * PIA is looked at, and a timer is set only for one that would interrupt.
 */
export class SyncPulse {
  readonly #timing: PulseTiming;
  readonly #input: PiaSide;
  readonly #timer: Timer;
  #inPulse = false;
  #nextEdge = 0;

  constructor(timing: PulseTiming, input: PiaSide, timer: Timer) {
    this.#timing = timing;
    this.#input = input;
    this.#timer = timer;
    this.seek(0);
    input.setC1(this.#high);
  }

  get nextEdge(): number {
    return this.#nextEdge;
  }

  /** Moves to another time without passing on any edge. */
  seek(now: number): void {
    const { ticks } = this.#timing;
    const start = this.#timing.nextStart(now - ticks);
    this.#inPulse = start <= now;
    this.#nextEdge = this.#inPulse ? start + ticks : start;
  }

  catchUp(now: number): void {
    for (let edges = 0; this.#nextEdge <= now; edges++) {
      // After one whole pulse, more make no difference to the PIA.
      if (edges === 2) this.seek(now);
      else {
        this.#nextEdge = this.#edgeAfterNext;
        this.#inPulse = !this.#inPulse;
      }
      this.#input.setC1(this.#high);
    }
  }

  /** Sets or clears the timer, after the PIA's control register has changed. */
  schedule(): void {
    let due: number | null = null;
    if (this.#input.awaitsC1) due = this.#input.c1ActiveLevel === this.#high ? this.#edgeAfterNext : this.#nextEdge;
    if (due !== this.#timer.due) this.#timer.set(due);
  }

  get #high(): boolean {
    return this.#inPulse === this.#timing.level;
  }

  get #edgeAfterNext(): number {
    return this.#inPulse ? this.#timing.nextStart(this.#nextEdge) : this.#nextEdge + this.#timing.ticks;
  }
}
