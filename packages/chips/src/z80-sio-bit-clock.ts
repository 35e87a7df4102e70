import type { Scheduler } from "@wyvern8/machine";
import { ClockLine } from "./clock-line.js";
import { PulseCounter, type PulseCounterState } from "./pulse-counter.js";

/** An idle line repeats after so many bits. */
const IDLE_PERIOD = 16;
/** A receiver that has found nothing in so many of them never will. */
const BITS_BEFORE_REST = 4 * IDLE_PERIOD;

export type BitClockState = {
  readonly pulses: PulseCounterState;
  readonly idleBits: number;
  /** The pulse of the first bit that it has left out. */
  readonly restingFrom: number | null;
};

interface Channel {
  /** Whether it has any bits to move. */
  isRunning(): boolean;
  /** Moves one, and returns whether the line was idle in both directions. */
  shift(): boolean;
}

/**
 * Steps a synchronous channel once for each pulse of its clock. While the line is idle it rests, with the channel at the
 * far end, and on waking they make up only what is left over from whole repeats.
 */
export class BitClock {
  partner: BitClock = this;
  readonly #scheduler: Scheduler;
  readonly #line: ClockLine;
  readonly #channel: Channel;
  readonly #pulses: PulseCounter;
  #idleBits = 0;
  #restingFrom: number | null = null;

  constructor(scheduler: Scheduler, line: ClockLine | undefined, channel: Channel) {
    this.#scheduler = scheduler;
    this.#line = line ?? new ClockLine();
    this.#channel = channel;
    // This comes before the counter hears of a new rate, so bits are made up at the old one.
    this.#line.listen({ changed: () => this.wake(), pulsed: () => this.wake() });
    this.#pulses = new PulseCounter(scheduler, this.#line, (pulse) => this.#step(pulse));
  }

  /** Call it when the channel may have begun to run. */
  start(): void {
    if (!this.#isStopped || !this.#channel.isRunning()) return;
    this.#pulses.restore({ count: 0, since: this.#scheduler.now, train: this.#line.train, alarm: 1 });
  }

  /** Call it before either channel is changed, or its pins are looked at. */
  wake(): void {
    this.#idleBits = this.partner.#idleBits = 0;
    if (this.#restingFrom === null && this.partner.#restingFrom === null) return;
    const missed = Math.max(0, Math.min(this.#missed, this.partner.#missed));
    for (const clock of [this, this.partner]) {
      if (clock.#restingFrom !== null) clock.#pulses.setAlarm(clock.#restingFrom + missed - (missed % IDLE_PERIOD));
      clock.#restingFrom = null;
    }
    this.#scheduler.catchUp();
  }

  snapshot(): BitClockState | null {
    if (this.#isStopped) return null;
    return { pulses: this.#pulses.snapshot(), idleBits: this.#idleBits, restingFrom: this.#restingFrom };
  }

  restore(state: BitClockState | null): void {
    this.#pulses.restore(state?.pulses ?? { ...this.#pulses.snapshot(), alarm: null });
    this.#idleBits = state?.idleBits ?? 0;
    this.#restingFrom = state?.restingFrom ?? null;
  }

  get #isStopped(): boolean {
    return this.#pulses.alarm === null && this.#restingFrom === null;
  }

  get #missed(): number {
    return this.#pulses.now - (this.#restingFrom ?? Number.NEGATIVE_INFINITY);
  }

  #step(pulse: number): void {
    const { partner } = this;
    const isIdle = this.#channel.shift();
    const isRunning = this.#channel.isRunning();
    this.#idleBits = isIdle && isRunning ? this.#idleBits + 1 : 0;
    if (isRunning) this.#pulses.setAlarm(pulse + 1);
    if (this.#idleBits < BITS_BEFORE_REST || !this.#line.train) return;
    const isInStep = partner.#idleBits >= BITS_BEFORE_REST && partner.#line.train?.period === this.#line.train.period;
    if (!isInStep && !partner.#isStopped) return;
    for (const clock of [this, partner]) {
      clock.#restingFrom ??= clock.#pulses.alarm;
      clock.#pulses.setAlarm(null);
    }
  }
}
