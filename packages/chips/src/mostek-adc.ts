import { type ChipReport, checkState, hex, MachineError, type Scheduler } from "@wyvern8/machine";
import type { ClockLine } from "./clock-line.js";
import { PulseCounter, type PulseCounterState } from "./pulse-counter.js";

/** The data sheets give 108 µs at 640 kHz, and 58 µs at 1.2 MHz. */
const CONVERSION_CLOCKS = 69;

export interface AdcWiring {
  readonly scheduler: Scheduler;
  /** The oscillator inside an MK5168 or an MK50816 is like a clock of 460 kHz. */
  readonly clock: ClockLine;
  /** REF(+) and REF(-), in volts. By default 5 and 0. */
  readonly refHigh?: number | undefined;
  readonly refLow?: number | undefined;
  /** EOC is tied to START, so that each conversion begins the next. */
  readonly continuous?: boolean | undefined;
  /** Called as each conversion ends. */
  readonly converted?: (() => void) | undefined;
}

export interface AdcState {
  volts: number[];
  channel: number;
  output: number;
  clock: PulseCounterState;
}

/**
 * Mostek's 8-bit A/D converters, at their pins. Modelled: the multiplexer, the conversion time, restarting, continuous
 * conversion, the output latch and an ideal transfer curve. Not modelled: errors, the delay of EOC, the MK50816's
 * expansion control, and an input that moves during a conversion: it is taken as that ends.
 */
export class MostekAdc {
  readonly channels: number;
  readonly #name: string;
  readonly #wiring: AdcWiring;
  readonly #clock: PulseCounter;
  #state: Omit<AdcState, "clock">;

  protected constructor(name: string, channels: number, wiring: AdcWiring) {
    this.channels = channels;
    this.#name = name;
    this.#wiring = wiring;
    this.#clock = new PulseCounter(wiring.scheduler, wiring.clock, (pulse) => this.#finish(pulse));
    this.#state = { volts: new Array(channels).fill(0), channel: 0, output: 0 };
  }

  /** The MK5168's BUSY pin. On the others, EOC is its opposite. */
  get busy(): boolean {
    return this.#clock.alarm !== null;
  }

  /** The last result, which stays during the next conversion. */
  get output(): number {
    return this.#state.output;
  }

  /** Every input is at 0 V until this is called. */
  setVoltage(channel: number, volts: number): void {
    if (!(channel in this.#state.volts)) throw new MachineError(`the ${this.#name} has no input ${channel}`);
    if (!Number.isFinite(volts)) throw new MachineError(`${volts} is not a voltage`);
    this.#state.volts[channel] = volts;
  }

  /** A pulse on ALE, with that on the address lines. */
  select(address: number): void {
    this.#state.channel = address & (this.channels - 1);
  }

  /** A pulse on START, which abandons any conversion under way. */
  start(): void {
    this.#clock.setAlarm(this.#clock.now + CONVERSION_CLOCKS);
  }

  describe(): ChipReport {
    const { volts, channel, output } = this.#state;
    return {
      name: this.#name,
      facts: [
        ["channel", `${channel}, ${this.busy ? "converting" : "idle"}`],
        ["result", `${hex(output, 2)} (${output})`],
        ["volts", volts.join(", ")],
      ],
    };
  }

  snapshot(): AdcState {
    return { ...this.#state, volts: [...this.#state.volts], clock: this.#clock.snapshot() };
  }

  restore(state: AdcState): void {
    checkState(state, this.snapshot());
    this.#state = { volts: [...state.volts], channel: state.channel, output: state.output };
    this.#clock.restore(state.clock);
  }

  /** The first step comes at half a bit. */
  #finish(pulse: number): void {
    const state = this.#state;
    const { refHigh = 5, refLow = 0, continuous, converted } = this.#wiring;
    const steps = Math.round((256 * (state.volts[state.channel] - refLow)) / (refHigh - refLow));
    state.output = Math.max(0, Math.min(255, steps));
    if (continuous) this.#clock.setAlarm(pulse + 1 + CONVERSION_CLOCKS);
    converted?.();
  }
}

/** With one input. */
export class Mk5168 extends MostekAdc {
  constructor(wiring: AdcWiring) {
    super("MK5168", 1, wiring);
  }
}

/** With eight inputs. */
export class Mk50808 extends MostekAdc {
  constructor(wiring: AdcWiring) {
    super("MK50808", 8, wiring);
  }
}

/** With sixteen inputs. */
export class Mk50816 extends MostekAdc {
  constructor(wiring: AdcWiring) {
    super("MK50816", 16, wiring);
  }
}
