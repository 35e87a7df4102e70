import type { Scheduler, Timer } from "@wyvern8/machine";
import type { ClockLine } from "./clock-line.js";

/** Whatever is at the far end of a serial port's cable. */
export interface SerialPeer {
  /** Gets each character as soon as a working transmitter accepts it, so none is left in flight when a run ends. */
  transmit(byte: number): void;
  /** The guest has read the port's status, or its empty receive register. */
  polled?(): void;
  /** The guest has read a character. */
  taken?(): void;
}

/** A serial port, seen from its cable. */
export interface SerialPort {
  /** CPU cycles that one character takes; 0 if the port has no clock to wait for, and undefined if its clock is still. */
  readonly characterCycles: number | undefined;
  readonly receiverEnabled: boolean;
  readonly interruptsOnReceive: boolean;
  /** A character has arrived that the guest has not read. */
  readonly unread: boolean;
  readonly requestToSend: boolean;
  readonly transmitting: boolean;
  /** A whole character arrives, now. */
  receive(byte: number): void;
}

/** The CPU cycles that `pulses` of a baud clock take, as `SerialPort.characterCycles` gives them. */
export function cyclesOfPulses(clock: ClockLine | undefined, pulses: number): number | undefined {
  if (!clock) return 0;
  return clock.train ? Math.ceil(clock.train.period * pulses) : undefined;
}

export function describeCharacterTime(cycles: number | undefined): string {
  if (cycles === undefined) return "no clock";
  return cycles === 0 ? "instant" : `${cycles} cycles`;
}

export type TransmitterState = {
  /** The holding register, or null while it is empty. */
  held: number | null;
  /** The peer has been given the held character. */
  announced: boolean;
  /** When the shift register runs empty. */
  shiftEnds: number | null;
  /** What it holds until then, if anything is to be told. */
  shifted?: number;
};

interface TransmitterWiring {
  readonly clock: ClockLine | undefined;
  /** Undefined while the transmitter cannot run. */
  characterCycles(): number | undefined;
  transmit(byte: number): void;
  /** The holding register has passed its character to the shift register. */
  emptied?(): void;
  /** The shift register has sent its last bit. */
  sent?(byte: number): void;
}

/** The holding register and shift register that every UART has. */
export class Transmitter {
  readonly #scheduler: Scheduler;
  readonly #wiring: TransmitterWiring;
  readonly #shifter: Timer;
  #held: number | null = null;
  #announced = false;
  #shifted = 0;

  constructor(scheduler: Scheduler, wiring: TransmitterWiring) {
    this.#scheduler = scheduler;
    this.#wiring = wiring;
    this.#shifter = scheduler.createTimer((due) => {
      wiring.sent?.(this.#shifted);
      this.#advance(due);
    });
    wiring.clock?.listen({ changed: () => this.resume() });
  }

  get empty(): boolean {
    return this.#held === null;
  }

  get shifting(): boolean {
    return this.#shifter.due !== null;
  }

  write(byte: number): void {
    this.#held = byte;
    this.#announced = false;
    this.resume();
  }

  /** Empties the holding register into some other shift register. */
  take(): number | null {
    const held = this.#held;
    this.#held = null;
    if (held !== null) this.#wiring.emptied?.();
    return held;
  }

  /** Call it when the transmitter may have become able to run. */
  resume(): void {
    this.#advance(this.#scheduler.now);
  }

  reset(): void {
    this.restore({ held: null, announced: false, shiftEnds: null });
  }

  snapshot(): TransmitterState {
    const shifted = this.#wiring.sent && { shifted: this.#shifted };
    return { held: this.#held, announced: this.#announced, shiftEnds: this.#shifter.due, ...shifted };
  }

  restore(state: TransmitterState): void {
    this.#held = state.held;
    this.#announced = state.announced;
    this.#shifted = state.shifted ?? 0;
    this.#shifter.set(state.shiftEnds);
  }

  #advance(now: number): void {
    const cycles = this.#wiring.characterCycles();
    if (this.#held === null || cycles === undefined) return;
    if (!this.#announced) this.#wiring.transmit(this.#held);
    this.#announced = true;
    if (this.shifting) return;
    this.#shifted = this.#held;
    this.#held = null;
    if (cycles > 0) this.#shifter.set(now + cycles);
    else this.#wiring.sent?.(this.#shifted);
    this.#wiring.emptied?.();
  }
}
