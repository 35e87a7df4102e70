import { checkState, type Timer } from "@wyvern8/machine";

export interface PrinterWiring {
  createTimer(fire: (due: number) => void): Timer;
  print(byte: number): void;
  /** Drives /ACK, which rests high. */
  setAcknowledge(high: boolean, tick: number): void;
}

export interface PrinterState {
  readonly strobe: boolean;
  readonly acknowledgeEnds: number | null;
}

/** Seven microseconds. */
const ACKNOWLEDGE_TICKS = 100;

/** A Centronics printer that takes each byte at once, and so is never busy. */
export class Printer {
  readonly #wiring: PrinterWiring;
  readonly #acknowledgeEnds: Timer;
  #strobe = true;

  constructor(wiring: PrinterWiring) {
    this.#wiring = wiring;
    this.#acknowledgeEnds = wiring.createTimer((due) => wiring.setAcknowledge(true, due));
  }

  /** The PIA lets the strobe pin rise when it is reset. That prints nothing. */
  reset(): void {
    this.#strobe = true;
  }

  /** `high` is the level at the PIA, which is inverted before the socket. The byte is taken as it rises. */
  setStrobe(high: boolean, data: number, tick: number): void {
    const rose = high && !this.#strobe;
    this.#strobe = high;
    if (!rose) return;
    this.#wiring.print(data);
    this.#wiring.setAcknowledge(false, tick);
    this.#acknowledgeEnds.set(tick + ACKNOWLEDGE_TICKS);
  }

  snapshot(): PrinterState {
    return { strobe: this.#strobe, acknowledgeEnds: this.#acknowledgeEnds.due };
  }

  restore(state: PrinterState): void {
    checkState(state, this.snapshot());
    this.#strobe = state.strobe;
    this.#acknowledgeEnds.set(state.acknowledgeEnds);
  }
}
