import { checkState } from "@wyvern8/machine";

export interface JoysticksState {
  /** Right X, right Y, left X, left Y: the order in which the multiplexer selects them. */
  readonly axes: Uint8Array;
  readonly buttons: number;
}

const CENTRE = 32;

/** Two analogue joysticks, read by comparing one axis at a time with the DAC. */
export class Joysticks {
  readonly #axes = new Uint8Array(4).fill(CENTRE);
  #buttons = 0;

  /** The keyboard rows that the fire buttons pull low: bit 0 for the right stick, bit 1 for the left. */
  get buttons(): number {
    return this.#buttons;
  }

  /** Axes run from 0 (left, up) to 63. */
  set(side: "left" | "right", x: number, y: number, fire: boolean): void {
    const stick = side === "right" ? 0 : 1;
    const positions = [x, y].map((position) => Math.min(Math.max(Math.round(position), 0), 63));
    this.#axes.set(positions, 2 * stick);
    this.#buttons = fire ? this.#buttons | (1 << stick) : this.#buttons & ~(1 << stick);
  }

  /** The comparator's output: whether the selected axis stands above the DAC's level. */
  compare(select: number, dac: number): boolean {
    return this.#axes[select] >= dac;
  }

  snapshot(): JoysticksState {
    return { axes: this.#axes.slice(), buttons: this.#buttons };
  }

  restore(state: JoysticksState): void {
    checkState(state, this.snapshot());
    this.#axes.set(state.axes);
    this.#buttons = state.buttons;
  }
}
