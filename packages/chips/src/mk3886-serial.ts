import { hex, type Scheduler } from "@wyvern8/machine";
import type { ClockLine } from "./clock-line.js";
import { PulseCounter, type PulseCounterState } from "./pulse-counter.js";
import { cyclesOfPulses, type SerialPeer, type SerialPort } from "./serial.js";

// Serial control
const DIVIDE_BY_1 = 0x80;
const TRANSMIT = 0x40;
const EDGE_TRIGGER = 0x20;
const INTERRUPT_ENABLE = 0x08;
const WORD_LENGTHS = [4, 7, 8, 9, 10, 11, 12, 16];
// Status
const BIT_COUNTER_ZERO = 0x80;
const END_OF_WORD_SYNC = 0x40;

/** A start bit, eight data bits and a stop bit, as the terminal at the far end has them. */
const TERMINAL_BITS = 10;

type Shifter = {
  control: number;
  register: number;
  bitCount: number;
  /** The level of the SHIFT clock. */
  shift: boolean;
  /** The edge detector has seen SRIN fall, and SHIFT has yet to rise. */
  starting: boolean;
  srin: boolean;
  srout: boolean;
  /** End of word: receive in bit 0 and transmit in bit 1. */
  pending: number;
  /** The terminal's last character, and the pulse of SRCLK at which it began. */
  incoming: { byte: number; start: number } | null;
  unread: boolean;
  /** What the terminal has heard from a start bit on, the first in bit 0, and how many bits that is. */
  heard: number;
  heardCount: number;
};

export type ComboSerialState = Shifter & { srclk: PulseCounterState };

const AFTER_RESET: Shifter = {
  ...{ control: 0, register: 0, bitCount: 0, shift: false, starting: false, srin: true, srout: true },
  ...{ pending: 0, incoming: null, unread: false, heard: 0, heardCount: 0 },
};

/** The MK3886's shift register. As a `SerialPort`, it has a terminal for eight data bits that runs at its shift rate. */
export class ComboSerial implements SerialPort {
  readonly requestToSend = true;
  state = { ...AFTER_RESET };
  readonly #line: ClockLine;
  readonly #peer: SerialPeer | undefined;
  /** Its alarm is SHIFT's next edge, and is off while the edge detector holds SHIFT low. */
  readonly #srclk: PulseCounter;

  constructor(scheduler: Scheduler, srclk: ClockLine, peer: SerialPeer | undefined) {
    this.#line = srclk;
    this.#peer = peer;
    this.#srclk = new PulseCounter(scheduler, srclk, (pulse) =>
      this.state.shift ? this.#fall(pulse) : this.#rise(pulse),
    );
    this.reset();
  }

  get characterCycles(): number | undefined {
    return cyclesOfPulses(this.#line, Math.max(TERMINAL_BITS, this.#wordLength) * this.#divisor);
  }

  get receiverEnabled(): boolean {
    return this.#isHeld && !(this.state.control & TRANSMIT);
  }

  get interruptsOnReceive(): boolean {
    return (this.state.control & (TRANSMIT | INTERRUPT_ENABLE)) === INTERRUPT_ENABLE;
  }

  get unread(): boolean {
    return this.state.unread;
  }

  get transmitting(): boolean {
    return this.state.heardCount > 0 && this.state.heardCount < TERMINAL_BITS - 1;
  }

  get status(): number {
    return this.state.bitCount > 0 ? 0 : BIT_COUNTER_ZERO | (this.state.shift ? END_OF_WORD_SYNC : 0);
  }

  receive(byte: number): void {
    Object.assign(this.state, { incoming: { byte, start: this.#srclk.now }, unread: this.receiverEnabled });
    if (this.#isHeld) this.#start(this.#srclk.now);
  }

  setSrin(high: boolean): void {
    const { state } = this;
    const { now, alarm } = this.#srclk;
    if (state.srin && !high && alarm === null) this.#start(now);
    // A start bit must last until the seventh pulse, which is the one before SHIFT rises.
    else if (high && state.starting && alarm !== null && now < alarm - 1) this.#hold();
    state.srin = high;
  }

  statusRead(): void {
    if (this.receiverEnabled) this.#peer?.polled?.();
  }

  registerRead(): void {
    const { state } = this;
    if (!state.unread || state.starting || state.bitCount > 0) return;
    state.unread = false;
    this.#peer?.taken?.();
  }

  writeRegister(value: number): void {
    this.state.register = value;
    this.#latchOutput();
  }

  writeControl(control: number): void {
    const { state } = this;
    const restarts = this.#isHeld || (control ^ state.control) & DIVIDE_BY_1;
    Object.assign(state, { control, bitCount: 0, starting: false, unread: false });
    if (!(control & INTERRUPT_ENABLE)) state.pending = 0;
    if (control & EDGE_TRIGGER) this.#hold();
    else if (restarts) this.#run(this.#srclk.now);
    this.#latchOutput();
  }

  reset(): void {
    this.state = { ...AFTER_RESET, srin: this.state.srin };
    this.#run(this.#srclk.now);
  }

  describe(): string {
    const { control, register, bitCount } = this.state;
    const mode = `${control & TRANSMIT ? "transmit" : "receive"} / ${this.#divisor}`;
    const progress = this.#isHeld ? "waiting for an edge" : `at bit ${bitCount} of ${this.#wordLength}`;
    return `${mode}, ${progress}; holds ${hex(register, 4)}`;
  }

  snapshot(): ComboSerialState {
    return { ...this.state, srclk: this.#srclk.snapshot() };
  }

  restore({ srclk, ...state }: ComboSerialState): void {
    this.state = state;
    this.#srclk.restore(srclk);
  }

  get #divisor(): number {
    return this.state.control & DIVIDE_BY_1 ? 1 : 16;
  }

  get #wordLength(): number {
    return WORD_LENGTHS[this.state.control & 7];
  }

  get #isHeld(): boolean {
    return this.#srclk.alarm === null;
  }

  #hold(): void {
    Object.assign(this.state, { shift: false, starting: false, heard: 0, heardCount: 0 });
    this.#srclk.setAlarm(null);
  }

  /** SHIFT is low from this moment, and rises with SRCLK half a bit later. */
  #run(pulse: number): void {
    this.state.shift = false;
    this.#srclk.setAlarm(Math.ceil(pulse + this.#divisor / 2));
  }

  #start(pulse: number): void {
    this.state.starting = true;
    this.#run(pulse);
  }

  #rise(pulse: number): void {
    const { state } = this;
    if (state.control & TRANSMIT) this.#hear();
    state.register = (state.register >> 1) | (this.#srinAt(pulse) ? 0x8000 : 0);
    Object.assign(state, { shift: true, starting: false, bitCount: (state.bitCount + 1) % this.#wordLength });
    if (state.bitCount === 0 && state.control & INTERRUPT_ENABLE) state.pending |= state.control & TRANSMIT ? 2 : 1;
    this.#srclk.setAlarm(pulse + this.#divisor / 2);
  }

  #fall(pulse: number): void {
    const { control, bitCount } = this.state;
    if (!(control & EDGE_TRIGGER) || bitCount > 0) this.#run(pulse);
    else if (this.#srinAt(Math.floor(pulse) + 1)) this.#hold();
    else this.#start(pulse);
    this.#latchOutput();
  }

  #latchOutput(): void {
    const { state } = this;
    if (state.control & TRANSMIT && !state.shift) state.srout = (state.register & 1) === 1;
  }

  #srinAt(pulse: number): boolean {
    const { incoming, srin } = this.state;
    const bit = incoming ? Math.floor((pulse - incoming.start - 1) / this.#divisor) : TERMINAL_BITS;
    return incoming && bit < TERMINAL_BITS - 1 ? (((incoming.byte << 1) >> bit) & 1) === 1 : srin;
  }

  /** The terminal samples SROUT in the middle of each bit, and after a character waits for a mark. */
  #hear(): void {
    const { state } = this;
    const isBetween = state.heardCount === 0 || state.heardCount === TERMINAL_BITS - 1;
    if (isBetween && state.srout) {
      Object.assign(state, { heard: 0, heardCount: 0 });
    } else if (state.heardCount < TERMINAL_BITS - 1) {
      state.heard |= Number(state.srout) << state.heardCount++;
      if (state.heardCount === TERMINAL_BITS - 1) this.#peer?.transmit(state.heard >> 1);
    }
  }
}
