import type { Scheduler } from "@wyvern8/machine";
import type { ClockLine } from "./clock-line.js";
import { PulseCounter, type PulseCounterState } from "./pulse-counter.js";

type Counter = {
  /** From 1 to 256, as is `count`. */
  constant: number;
  /** The down counter, as it was at the pulse `since` of TCLK. */
  count: number;
  since: number;
  /** 0 while it does not count TCLK. */
  prescale: number;
  /** How often it has reloaded since the CPU loaded it. An output that toggles is high while this is even. */
  reloads: number;
  interrupts: boolean;
  pending: boolean;
};

export type ComboTimerState = Counter & { tclk: PulseCounterState };

export const STOPPED_TIMER: Counter = {
  ...{ constant: 256, count: 256, since: 0, prescale: 0 },
  ...{ reloads: 0, interrupts: false, pending: false },
};

function countedDown(counter: Counter, steps: number): Counter {
  const { count, constant, interrupts, pending } = counter;
  const reloads = steps < count ? 0 : 1 + Math.floor((steps - count) / constant);
  return {
    ...counter,
    count: count - steps + reloads * constant,
    reloads: counter.reloads + reloads,
    pending: pending || (interrupts && reloads > 0),
  };
}

/** One of the MK3886's timers. It works out its count when asked, and wakes only to interrupt. */
export class ComboTimer {
  readonly #tclk: PulseCounter;
  readonly #output: ClockLine;
  readonly #reloadsPerPulse: 1 | 2;
  #counter = STOPPED_TIMER;

  /** An output that toggles takes two reloads for each pulse. */
  constructor(scheduler: Scheduler, tclk: ClockLine, output: ClockLine, reloadsPerPulse: 1 | 2) {
    this.#tclk = new PulseCounter(scheduler, tclk, (pulse) => {
      this.#counter = this.#at(pulse);
    });
    this.#output = output;
    this.#reloadsPerPulse = reloadsPerPulse;
    tclk.listen({ changed: () => this.change({}) });
  }

  get present(): Counter {
    return this.#at(this.#tclk.now);
  }

  get pending(): boolean {
    return this.#counter.pending;
  }

  /** A new prescale starts the prescaler afresh. `cycle` is when the change came, if not now. */
  change(changes: Partial<Counter>, cycle?: number): void {
    const pulse = cycle === undefined ? this.#tclk.now : this.#tclk.at(cycle);
    const before = this.#at(pulse);
    const counter = { ...before, ...changes };
    if (counter.prescale !== before.prescale) counter.since = pulse;
    counter.pending &&= counter.interrupts;
    this.#counter = counter;
    this.#tclk.setAlarm(counter.prescale && counter.interrupts && !counter.pending ? this.#nextReload : null);
    this.#output.drive(this.#outputTrain);
  }

  countEvent(): void {
    const { count } = this.#counter;
    this.#counter = countedDown(this.#counter, 1);
    if (count === 1) this.#output.pulse();
  }

  snapshot(): ComboTimerState {
    return { ...this.#counter, tclk: this.#tclk.snapshot() };
  }

  restore({ tclk, ...counter }: ComboTimerState): void {
    this.#counter = counter;
    this.#tclk.restore(tclk);
    this.#output.train = this.#outputTrain;
  }

  get #nextReload(): number {
    const { since, count, prescale } = this.#counter;
    return since + count * prescale;
  }

  get #outputTrain() {
    const { prescale, constant, reloads } = this.#counter;
    const period = prescale * constant;
    const wait = (reloads + 1) % this.#reloadsPerPulse;
    return prescale ? this.#tclk.trainFrom(this.#nextReload + wait * period, period * this.#reloadsPerPulse) : null;
  }

  #at(pulse: number): Counter {
    const { prescale, since } = this.#counter;
    const steps = prescale && Math.max(0, Math.floor((pulse - since) / prescale));
    return countedDown({ ...this.#counter, since: since + steps * prescale }, steps);
  }
}
