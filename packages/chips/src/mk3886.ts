import { type ChipReport, checkState, hex, type Scheduler } from "@wyvern8/machine";
import { type Chip, listFlags } from "./chip.js";
import { ClockLine } from "./clock-line.js";
import type { DaisyDevice } from "./daisy-chain.js";
import { ComboSerial, type ComboSerialState } from "./mk3886-serial.js";
import { ComboTimer, type ComboTimerState, STOPPED_TIMER } from "./mk3886-timer.js";
import type { SerialPeer, SerialPort } from "./serial.js";

// Ports
const [A_CONTROL, A_COUNTER, B_CONTROL, B_COUNTER, B_CONSTANT] = [0, 1, 2, 3, 4];
const [SERIAL, SHIFT_HIGH, SHIFT_LOW, VECTOR, MASK, PROTECTION] = [5, 6, 7, 8, 9, 10];

// Timer A control
const [A_START, PULSE_WIDTH, INT0_ACTIVE_HIGH, INT0_ENABLE, A_INTERRUPT] = [0x01, 0x02, 0x04, 0x08, 0x10];
const A_PRESCALES = [0, 2, 5, 10, 20, 40, 100, 200];
// Timer B control
const [B_INTERRUPT, B_START] = [0x04, 0x08];
const B_PRESCALES = [2, 5, 10, 20];
// Interrupt control
const [INT2_ENABLE, INT1_ENABLE, RESTART_MODE] = [0x02, 0x04, 0x08];
// Write protection, and its bit of the status
const [WRITE_ONCE, WRITE_FREELY, RAM_PROTECTED] = [0x55, 0x66, 0x20];
const PROTECTED_BYTES = 64;

/** The sources of interrupts, highest priority first, with their bits of the mask register. */
const MASK_BITS = {
  INT0: 0x08,
  "timer A": 0x10,
  "timer B": 0x20,
  receive: 0x40,
  transmit: 0x40,
  INT1: 0x04,
  INT2: 0x02,
};
const MASKS = Object.values(MASK_BITS);
/** Their bits of `interruptsPending`. The serial port has the two between. */
const [INT0, TIMER_A, TIMER_B, INT1, INT2] = [0x01, 0x02, 0x04, 0x20, 0x40];
const FIRST_SERIAL_SOURCE = 3;
/** In the status. */
const PINS = { int0: 1, int1: 2, int2: 4 };

type Registers = {
  controlA: number;
  controlB: number;
  vector: number;
  mask: number;
  protection: number;
  pins: number;
  /** The request latches of INT0, INT1 and INT2. */
  requests: number;
};

export type Mk3886State = Registers & {
  ram: Uint8Array;
  a: ComboTimerState;
  b: ComboTimerState;
  serial: ComboSerialState;
};

export interface Mk3886Wiring {
  readonly scheduler: Scheduler;
  /** By default the CPU's clock. */
  readonly tclk?: ClockLine | undefined;
  /** By default ZCB. */
  readonly srclk?: ClockLine | undefined;
  /** The lines that the timers drive. */
  readonly zca?: ClockLine | undefined;
  readonly zcb?: ClockLine | undefined;
  /** A terminal on SRIN and SROUT, for a start bit, eight data bits and a stop bit at the shift rate. */
  readonly peer?: SerialPeer | undefined;
}

/** ZCB toggles at each reload, and is high after none. */
const ZCB_LOW = { reloads: 1 };
const AFTER_RESET = { controlA: 0, controlB: 0, vector: 0, mask: 0, protection: 0, requests: 0 };

/**
 * Mostek's MK3886 combo chip, at ports 0 to 10 of 16. It has no in-service state, so its handlers end in RET.
 *
 * Modelled: the RAM and its write protection; timer A in its three modes, and timer B; the serial port, bit by bit, with
 * its edge detector; and all seven interrupts, as vectors or restarts. Not modelled: standby power, the delay of TCLK in
 * sensing INT0, and revision C's effect on RETI. As a clock, ZCA or ZCB has no pulses while TCLK is pulsed by hand.
 */
export class Mk3886 implements Chip<Mk3886State>, DaisyDevice {
  readonly interruptsInService = 0;
  /** Read it freely, but write it through `writeRam`. */
  readonly ram = new Uint8Array(256);
  /** The port as its terminal sees it. */
  readonly serial: SerialPort;
  readonly #serial: ComboSerial;
  readonly #a: ComboTimer;
  readonly #b: ComboTimer;
  #state: Registers = { ...AFTER_RESET, pins: 7 };

  constructor({ scheduler, tclk = new ClockLine(1), zca, zcb = new ClockLine(), srclk, peer }: Mk3886Wiring) {
    this.#a = new ComboTimer(scheduler, tclk, zca ?? new ClockLine(), 1);
    this.#b = new ComboTimer(scheduler, tclk, zcb, 2);
    this.serial = this.#serial = new ComboSerial(scheduler, srclk ?? zcb, peer);
    this.reset();
  }

  get interruptsPending(): number {
    const { mask } = this.#state;
    return this.#requests & MASKS.reduce((unmasked, bit, source) => unmasked | (mask & bit ? 1 << source : 0), 0);
  }

  /** The levels of its output pins. ZCA is low for the first count after each reload. */
  get outputs(): { readonly zca: boolean; readonly zcb: boolean; readonly srout: boolean } {
    const { count, constant, reloads } = this.#a.present;
    const zca = !(this.#state.controlA & A_START && reloads > 0 && count === constant);
    return { zca, zcb: this.#b.present.reloads % 2 === 0, srout: this.#serial.state.srout };
  }

  /** The protected RAM is open until the next pulse on WR, wherever that write goes. */
  get awaitsWrite(): boolean {
    return this.#state.protection === WRITE_ONCE;
  }

  /** Tells it of a write that does not come through it, which matters only while it `awaitsWrite`. */
  noteWrite(): void {
    if (this.awaitsWrite) this.#state.protection = 0;
  }

  /** Whether a write to that byte of the RAM would be lost. */
  protects(address: number): boolean {
    return (address & 0xff) < PROTECTED_BYTES && this.#isProtected;
  }

  writeRam(address: number, value: number): void {
    if (!this.protects(address)) this.ram[address & 0xff] = value;
    this.noteWrite();
  }

  /** Sets the level of a pin. All are high at first. `cycle` is when it changed, if that was a moment before now. */
  setInput(pin: "int0" | "int1" | "int2" | "srin", high: boolean, cycle?: number): void {
    const state = this.#state;
    if (pin === "srin") {
      this.#serial.setSrin(high);
    } else if (high !== ((state.pins & PINS[pin]) !== 0)) {
      state.pins ^= PINS[pin];
      if (pin === "int0") this.#followInt0(cycle);
      if (pin === "int1" && !high) this.#request(INT1);
      if (pin === "int2" && high) this.#request(INT2);
    }
  }

  acknowledge(source: number): number {
    const { vector } = this.#state;
    const bit = 1 << source;
    this.#state.requests &= ~bit;
    this.#serial.state.pending &= ~(bit >> FIRST_SERIAL_SOURCE);
    if (bit === TIMER_A) this.#a.change({ pending: false });
    if (bit === TIMER_B) this.#b.change({ pending: false });
    const code = 7 - source;
    return vector & RESTART_MODE ? 0xc7 | (code << 3) : (vector & 0xf0) | (code << 1);
  }

  returnFromInterrupt(): void {}

  /** The RAM keeps its contents. */
  reset(): void {
    Object.assign(this.#state, AFTER_RESET);
    this.#a.change(STOPPED_TIMER);
    this.#b.change({ ...STOPPED_TIMER, ...ZCB_LOW });
    this.#serial.reset();
  }

  peek(register: number): number {
    const serial = this.#serial;
    switch (register & 15) {
      case A_COUNTER:
        return this.#a.present.count & 0xff;
      case B_COUNTER:
        return this.#b.present.count & 0xff;
      case SERIAL:
        return serial.status | (this.#isProtected ? RAM_PROTECTED : 0) | this.#state.pins;
      case SHIFT_HIGH:
        return serial.state.register >> 8;
      case SHIFT_LOW:
        return serial.state.register & 0xff;
      default:
        return 0xff;
    }
  }

  read(register: number): number {
    const port = register & 15;
    if (port === SERIAL) this.#serial.statusRead();
    if (port === SHIFT_HIGH || port === SHIFT_LOW) this.#serial.registerRead();
    return this.peek(port);
  }

  write(register: number, value: number): void {
    const state = this.#state;
    const serial = this.#serial;
    const constant = value || 256;
    this.noteWrite();
    switch (register & 15) {
      case A_CONTROL:
        state.controlA = value;
        this.#a.change({ prescale: this.#prescaleA, interrupts: (value & A_INTERRUPT) !== 0 });
        break;
      case A_COUNTER:
        this.#a.change({ constant, count: constant, reloads: 0 });
        break;
      case B_COUNTER:
        this.#b.change({ constant, count: constant, reloads: 0 });
        break;
      case B_CONTROL:
        state.controlB = value;
        this.#b.change({
          ...(value & B_START ? { prescale: B_PRESCALES[value >> 6] } : { prescale: 0, ...ZCB_LOW }),
          interrupts: (value & B_INTERRUPT) !== 0,
        });
        break;
      case B_CONSTANT:
        this.#b.change({ constant });
        break;
      case SERIAL:
        serial.writeControl(value);
        break;
      case SHIFT_HIGH:
        serial.writeRegister((value << 8) | (serial.state.register & 0xff));
        break;
      case SHIFT_LOW:
        serial.writeRegister((serial.state.register & 0xff00) | value);
        break;
      case VECTOR:
        state.vector = value;
        break;
      case MASK:
        state.mask = value;
        break;
      case PROTECTION:
        state.protection = value;
        break;
    }
    state.requests &= this.#enabledPins;
  }

  describe(): ChipReport {
    const { controlA, controlB, vector, mask, pins } = this.#state;
    const sources = (has: (source: number) => number) =>
      listFlags(Object.fromEntries(Object.keys(MASK_BITS).map((name, source) => [name, has(source)])));
    const timer = ({ present }: ComboTimer, mode: string, isOn: number) =>
      `${mode}, ${isOn ? "running" : "stopped"}, at ${present.count} of ${present.constant}${present.interrupts ? ", interrupts" : ""}`;
    const prescaleA = A_PRESCALES[controlA >> 5];
    const modeA =
      controlA & PULSE_WIDTH ? `pulse width / ${prescaleA}` : prescaleA ? `timer / ${prescaleA}` : "counter";
    return {
      name: "MK3886",
      facts: [
        ["timer A", timer(this.#a, modeA, controlA & A_START)],
        ["timer B", timer(this.#b, `timer / ${B_PRESCALES[controlB >> 6]}`, controlB & B_START)],
        ["serial", this.#serial.describe()],
        ["low RAM", this.awaitsWrite ? "open for one write" : this.#isProtected ? "protected" : "open"],
        ["pins high", listFlags({ INT0: pins & PINS.int0, INT1: pins & PINS.int1, INT2: pins & PINS.int2 })],
        ["vector", vector & RESTART_MODE ? "restarts" : hex(vector & 0xf0, 2)],
        ["unmasked", sources((source) => mask & MASKS[source])],
        ["pending", sources((source) => this.#requests & (1 << source))],
      ],
    };
  }

  snapshot(): Mk3886State {
    const [a, b, serial] = [this.#a.snapshot(), this.#b.snapshot(), this.#serial.snapshot()];
    return { ...this.#state, ram: this.ram.slice(), a, b, serial };
  }

  restore(state: Mk3886State): void {
    checkState(state, this.snapshot());
    const { ram, a, b, serial, ...registers } = state;
    this.#state = registers;
    this.ram.set(ram);
    this.#a.restore(a);
    this.#b.restore(b);
    this.#serial.restore(serial);
  }

  get #isProtected(): boolean {
    return this.#state.protection !== WRITE_FREELY && !this.awaitsWrite;
  }

  /** Masked or not. */
  get #requests(): number {
    const timers = (this.#a.pending ? TIMER_A : 0) | (this.#b.pending ? TIMER_B : 0);
    return this.#state.requests | timers | (this.#serial.state.pending << FIRST_SERIAL_SOURCE);
  }

  get #isInt0Active(): boolean {
    return !(this.#state.pins & PINS.int0) === !(this.#state.controlA & INT0_ACTIVE_HIGH);
  }

  get #prescaleA(): number {
    const { controlA } = this.#state;
    return controlA & A_START && (this.#isInt0Active || !(controlA & PULSE_WIDTH)) ? A_PRESCALES[controlA >> 5] : 0;
  }

  #followInt0(cycle: number | undefined): void {
    const { controlA } = this.#state;
    const measures = (controlA & PULSE_WIDTH) !== 0;
    if (measures) this.#a.change({ prescale: this.#prescaleA }, cycle);
    else if (this.#isInt0Active && controlA & A_START && controlA >> 5 === 0) this.#a.countEvent();
    // A pulse that is being measured interrupts as it ends.
    if (this.#isInt0Active !== measures) this.#request(INT0);
  }

  get #enabledPins(): number {
    const { controlA, vector } = this.#state;
    return (controlA & INT0_ENABLE ? INT0 : 0) | (vector & INT1_ENABLE ? INT1 : 0) | (vector & INT2_ENABLE ? INT2 : 0);
  }

  #request(pin: number): void {
    this.#state.requests |= pin & this.#enabledPins;
  }
}
