import { CALENDAR_REGISTERS, type Calendar, type CalendarState } from "./calendar.js";
import { listFlags } from "./chip.js";

// In the command byte.
const [VALID, RAM, READ] = [0x80, 0x40, 0x01];
// Addresses.
export const CONTROL = 7;
const BURST = 31;
export const WRITE_PROTECT = 0x80;

export interface TimekeeperState {
  calendar: CalendarState;
  ram: number[];
  control: number;
  sclk: boolean;
  /** How many bits have been clocked since the chip was enabled, or null while it is not. */
  bits: number | null;
  shifter: number;
  command: number;
  /** The bytes of a read, as they were at its command; or those of a write that are being held back. */
  buffer: number[];
  output: boolean;
}

/** What the MK3805 and its descendant the DS1302 have in common: three pins, a command byte, a calendar and RAM. */
export abstract class SerialTimekeeper {
  /** @internal */
  protected readonly calendar: Calendar;
  protected state: Omit<TimekeeperState, "calendar">;

  /** @internal */
  constructor(calendar: Calendar, ramSize: number, control: number) {
    this.calendar = calendar;
    this.state = {
      ...{ ram: new Array(ramSize).fill(0), control },
      ...{ sclk: false, bits: null, shifter: 0, command: 0, buffer: [], output: false },
    };
  }

  /** The level that it drives on I/O, or low while it drives none. */
  get io(): boolean {
    return this.state.output;
  }

  snapshot(): TimekeeperState {
    const { ram, buffer } = this.state;
    return { ...this.state, ram: [...ram], buffer: [...buffer], calendar: this.calendar.snapshot() };
  }

  restore({ calendar, ...state }: TimekeeperState): void {
    this.calendar.restore(calendar);
    this.state = { ...state, ram: [...state.ram], buffer: [...state.buffer] };
  }

  protected get isProtected(): boolean {
    return (this.state.control & WRITE_PROTECT) !== 0;
  }

  protected get facts(): [string, string][] {
    return [
      ["time", this.calendar.describe()],
      ["flags", listFlags({ enabled: this.state.bits !== null, "write-protected": this.isProtected })],
    ];
  }

  protected shift(isEnabled: boolean, sclk: boolean, io: boolean): void {
    const { state } = this;
    const isEdge = sclk !== state.sclk;
    state.sclk = sclk;
    if (!isEnabled) Object.assign(state, { bits: null, command: 0, output: false });
    else if (state.bits === null) state.bits = 0;
    else if (isEdge && sclk) this.#takeBit(io, ++state.bits);
    else if (isEdge && state.command & READ) this.#presentBit(state.bits - 8);
  }

  protected readRegister(address: number): number {
    return [...this.calendar.registers, this.state.control][address] ?? 0;
  }

  /** The control register is left to each chip. */
  protected writeRegister(address: number, value: number): void {
    if (address < CALENDAR_REGISTERS && !this.isProtected) this.calendar.write(address, value);
  }

  protected writeClockBurst(index: number, value: number): void {
    this.writeRegister(index, value);
  }

  get #address(): number {
    return (this.state.command >> 1) & 0x1f;
  }

  #takeBit(high: boolean, count: number): void {
    const { state } = this;
    state.shifter = (state.shifter >> 1) | (high ? 0x80 : 0);
    if (count === 8) {
      state.command = state.shifter & VALID ? state.shifter : 0;
      state.buffer = state.command & READ ? this.#bytesToRead() : [];
    } else if (count % 8 === 0 && (state.command & (VALID | READ)) === VALID) {
      this.#takeByte(state.shifter, count / 8 - 2);
    }
  }

  /** The data repeats for as long as the clock runs. */
  #presentBit(index: number): void {
    const { buffer } = this.state;
    this.state.output = ((buffer[(index >> 3) % buffer.length] >> (index & 7)) & 1) === 1;
  }

  #bytesToRead(): number[] {
    const { command, ram, control } = this.state;
    if (this.#address === BURST) return command & RAM ? [...ram] : [...this.calendar.registers, control];
    return [command & RAM ? (ram[this.#address] ?? 0) : this.readRegister(this.#address)];
  }

  #takeByte(value: number, index: number): void {
    const { command, ram } = this.state;
    const isBurst = this.#address === BURST;
    const address = isBurst ? index : this.#address;
    if (!isBurst && index > 0) return;
    if (command & RAM) {
      if (address < ram.length && !this.isProtected) ram[address] = value;
    } else if (!isBurst) {
      this.writeRegister(address, value);
    } else if (index <= CONTROL) {
      this.writeClockBurst(index, value);
    }
  }
}
