import type { ChipReport } from "@wyvern8/machine";
import { Calendar } from "./calendar.js";
import { CONTROL, SerialTimekeeper, type TimekeeperState, WRITE_PROTECT } from "./serial-timekeeper.js";

const CHARGER = 8;

export interface Ds1302Wiring {
  /** The machine's time since power-on. */
  seconds(): number;
  /** What the clock shows at power-on, as local time. By default the start of 2000. */
  readonly date?: Date | undefined;
}

export interface Ds1302State extends TimekeeperState {
  charger: number;
}

/**
 * The Dallas DS1302 timekeeping chip, at its three pins. Modelled: the clock in both hour modes, clock halt, write
 * protection, the RAM and both bursts. The trickle charger's register only keeps what is written to it.
 */
export class Ds1302 extends SerialTimekeeper {
  #charger = 0x5c;

  constructor({ seconds, date }: Ds1302Wiring) {
    super(new Calendar(seconds, date), 31, 0);
  }

  /** Sets the levels of CE, SCLK and I/O. */
  drive(ce: boolean, sclk: boolean, io: boolean): void {
    this.shift(ce, sclk, io);
  }

  describe(): ChipReport {
    return { name: "DS1302", facts: this.facts };
  }

  override snapshot(): Ds1302State {
    return { ...super.snapshot(), charger: this.#charger };
  }

  override restore({ charger, ...state }: Ds1302State): void {
    super.restore(state);
    this.#charger = charger;
  }

  protected override readRegister(address: number): number {
    return address === CHARGER ? this.#charger : super.readRegister(address);
  }

  protected override writeRegister(address: number, value: number): void {
    if (address === CONTROL) this.state.control = value & WRITE_PROTECT;
    else if (address === CHARGER && !this.isProtected) this.#charger = value;
    else super.writeRegister(address, value);
  }

  /** The clock is written whole or not at all. */
  protected override writeClockBurst(_index: number, value: number): void {
    const { buffer } = this.state;
    if (buffer.push(value) <= CONTROL || this.isProtected) return;
    for (const [address, byte] of buffer.entries()) this.writeRegister(address, byte);
  }
}
