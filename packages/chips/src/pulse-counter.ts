import type { Scheduler, Timer } from "@wyvern8/machine";
import { type ClockLine, cycleOf, type PulseTrain, pulsesBy, timeOfPulse } from "./clock-line.js";

export type PulseCounterState = {
  /** The pulses up to the cycle `since`, and what the line has carried after it. */
  readonly count: number;
  readonly since: number;
  readonly train: PulseTrain | null;
  readonly alarm: number | null;
};

/** Numbers the pulses on a clock pin, so that a chip can keep time by them however their rate changes. */
export class PulseCounter {
  readonly #scheduler: Scheduler;
  readonly #ring: (pulse: number) => void;
  readonly #timer: Timer;
  #state: PulseCounterState;

  /** `ring` is called at the pulse that `setAlarm` asked for. */
  constructor(scheduler: Scheduler, line: ClockLine, ring: (pulse: number) => void) {
    this.#scheduler = scheduler;
    this.#ring = ring;
    this.#timer = scheduler.createTimer(() => this.#fire());
    this.#state = { count: 0, since: scheduler.now, train: line.train, alarm: null };
    const follow = (pulses: number) => {
      this.restore({ count: this.now + pulses, since: scheduler.now, train: line.train, alarm: this.alarm });
      while (this.alarm !== null && this.alarm <= this.#state.count) this.#fire();
    };
    line.listen({ changed: () => follow(0), pulsed: () => follow(1) });
  }

  get now(): number {
    return this.at(this.#scheduler.now);
  }

  get alarm(): number | null {
    return this.#state.alarm;
  }

  at(cycle: number): number {
    const { count, since, train } = this.#state;
    return count + (train ? pulsesBy(train, cycle) - pulsesBy(train, since) : 0);
  }

  /** That pulse and each `every`th after it, while the rate stays as it is. Null if the line is still. */
  trainFrom(pulse: number, every: number): PulseTrain | null {
    const { count, since, train } = this.#state;
    return train && { origin: timeOfPulse(train, since, pulse - count), period: train.period * every };
  }

  /** A fraction stands for a moment between two pulses. */
  setAlarm(pulse: number | null): void {
    const { count, since, train } = this.#state;
    this.restore({ count, since, train, alarm: pulse });
  }

  snapshot(): PulseCounterState {
    return this.#state;
  }

  restore(state: PulseCounterState): void {
    this.#state = state;
    const train = state.alarm === null ? null : this.trainFrom(state.alarm, 1);
    this.#timer.set(train && cycleOf(train.origin));
  }

  #fire(): void {
    const pulse = this.alarm;
    this.setAlarm(null);
    if (pulse !== null) this.#ring(pulse);
  }
}
