import { Pia, type PiaState } from "@wyvern8/chips";
import type { ChipReport, Scheduler, SoundListener, Timer } from "@wyvern8/machine";
import { Joysticks, type JoysticksState } from "./chips/joysticks.js";
import { Keyboard } from "./chips/keyboard.js";
import { Printer, type PrinterState } from "./chips/printer.js";
import { SerialPrinter, type SerialPrinterState } from "./chips/serial-printer.js";
import { SOUND_SOURCES, type SoundBit, SoundLine, type SoundSource } from "./chips/sound.js";
import type { Model } from "./model.js";
import type { Cassette } from "./plug-ins.js";
import { SerialSocket, type SerialSocketState } from "./serial-socket.js";
import { Speaker, type SpeakerState } from "./speaker.js";
import { fieldSync, horizontalSync, SyncPulse } from "./sync-pulse.js";
import { type KeyboardReader, Typist, type TypistState } from "./typist.js";

/** The rest of the board, as the PIAs see it. */
export interface PeripheralWiring {
  readonly cassette: Cassette | undefined;
  readonly scheduler: Scheduler;
  now(): number;
  setInterrupts(irq: boolean, firq: boolean, tick: number): void;
  setVdgPins(pins: number): void;
  selectRom(second: boolean): void;
  keyboardReader(): KeyboardReader;
}

export type PeripheralsState = {
  readonly pia0: PiaState;
  readonly pia1: PiaState;
  readonly keyboard: Uint8Array;
  readonly typist: TypistState;
  readonly joysticks: JoysticksState;
  readonly printer: PrinterState;
  readonly soundLine: number;
  readonly speaker: SpeakerState;
  readonly cartOnQ: boolean;
  /** Each only on a machine that has one. */
  readonly serialSocket?: SerialSocketState | undefined;
  readonly serialPrinter?: SerialPrinterState | undefined;
};

const PRINTER_PIN = 0x02;
const SOUND_BIT = 0x02;
const PB2 = 0x04;
const PB6 = 0x40;
/** How loud a tape is beside the DAC, and how often it is sampled while it is heard. */
const TAPE_VOLTS = 0.5;
const TAPE_SAMPLE_TICKS = 256;

/** Moves the keyboard's first six rows round by `places`. */
const rotateRows = (rows: number, places: number) => (rows & 0x40) | ((((rows & 0x3f) * 0x41) >> (6 - places)) & 0x3f);

/**
 * The two PIAs and all that hangs on them.
 *
 *     PIA0  PA0-6 keyboard rows; PA0-1 fire    PIA1  PA0 cassette in; PA1 printer strobe
 *           PA7 joystick comparator                  PA2-7 DAC
 *           PB0-7 keyboard columns; printer          PB0 printer BUSY; PB1 sound bit; PB2 RAM type
 *           CA1 HS; CB1 FS                           PB3-7 VDG mode
 *           CA2, CB2 multiplexer select              CA1 printer ACK; CB1 CART
 *           IRQ                                      CA2 cassette motor; CB2 sound enable; FIRQ
 *
 * On a Dragon 64, PIA1's PB2 selects the ROM, and a 6551 shares IRQ. On a CoCo, PB2 follows PIA0's PB6, the keyboard's
 * rows are in another order, and PA1 is a serial line to the printer.
 */
export class Peripherals {
  readonly pia0 = new Pia({ a: { input: () => this.#pia0PortA() }, b: { input: () => this.#pia0PortB() } });
  readonly pia1 = new Pia({ a: { input: () => this.#pia1PortA() }, b: { input: () => this.#pia1PortB() } });
  readonly keyboard = new Keyboard();
  readonly typist = new Typist();
  readonly joysticks = new Joysticks();
  readonly speaker: Speaker;
  readonly serialSocket: SerialSocket | undefined;
  onPrint: ((byte: number) => void) | undefined = undefined;
  readonly #printer: Printer;
  readonly #serialPrinter: SerialPrinter | undefined;
  readonly #model: Model;
  /** A key in the Dragon's row n is in this machine's row n + this, modulo 6. */
  readonly #rowShift: number;
  readonly #soundLine = new SoundLine();
  readonly #wiring: PeripheralWiring;
  readonly #hs: SyncPulse;
  readonly #fs: SyncPulse;
  readonly #tapeSample: Timer;
  /** The guest has read the keyboard's rows. Only for a warning, so no part of a snapshot. */
  keyboardWasRead = false;
  #cartOnQ = false;
  // What the cassette was last told.
  #tapeMotor = false;
  #tapeOutput = -1;

  constructor(model: Model, wiring: PeripheralWiring) {
    const { field } = model;
    const isCoco = model.platform === "coco";
    const createTimer = (fire: (due: number) => void) => wiring.scheduler.createTimer(fire);
    const print = (byte: number) => this.onPrint?.(byte);
    this.#model = model;
    this.#rowShift = isCoco ? 4 : 0;
    this.speaker = new Speaker(field.ticksPerSecond);
    this.#wiring = wiring;
    const onSyncEdge = (due: number) => {
      this.#catchUp(due);
      this.#driveOutputs(due);
      this.#driveInterrupts(due);
    };
    this.#hs = new SyncPulse(horizontalSync(field), this.pia0.a, createTimer(onSyncEdge));
    this.#fs = new SyncPulse(fieldSync(field), this.pia0.b, createTimer(onSyncEdge));
    this.#tapeSample = createTimer((due) => this.#driveSpeaker(due));
    this.pia1.a.setC1(true);
    this.#printer = new Printer({
      createTimer,
      print,
      setAcknowledge: (high, tick) => {
        this.pia1.a.setC1(high);
        this.#driveOutputs(tick);
        this.#driveInterrupts(tick);
      },
    });
    if (isCoco) this.#serialPrinter = new SerialPrinter(field.ticksPerSecond, createTimer, print);
    if (model.hasAcia) {
      this.serialSocket = new SerialSocket(wiring.scheduler, field.ticksPerSecond, () =>
        this.#driveInterrupts(wiring.now()),
      );
    }
  }

  get #dac(): number {
    return (~this.pia1.a.drivenLow & 0xff) >> 2;
  }

  /** What the multiplexer passes to the speaker, or null while it is off. */
  get #soundSource(): SoundSource | null {
    return this.pia1.b.c2 ? SOUND_SOURCES[this.#multiplexerSelect] : null;
  }

  get #soundBit(): SoundBit {
    const { drivenHigh, drivenLow } = this.pia1.b;
    return drivenHigh & SOUND_BIT ? "high" : drivenLow & SOUND_BIT ? "low" : "input";
  }

  get #multiplexerSelect(): number {
    return (this.pia0.b.c2 ? 2 : 0) | (this.pia0.a.c2 ? 1 : 0);
  }

  reset(): void {
    const now = this.#wiring.now();
    this.#catchUp(now);
    this.pia0.reset();
    this.pia1.reset();
    this.serialSocket?.acia.reset();
    this.#printer.reset();
    this.typist.restart();
    this.#settle(now);
    this.#driveInterrupts(now);
  }

  /** Passes on the sync edges that no timer was set for. */
  #catchUp(now: number): void {
    this.#hs.catchUp(now);
    this.#fs.catchUp(now);
  }

  peek(pia: Pia, register: number, now: number): number {
    this.#catchUp(now);
    return pia.peek(register);
  }

  read(pia: Pia, register: number, now: number): number {
    this.#catchUp(now);
    if (register & 1) return pia.read(register);
    const wasInterrupting = pia.irq;
    const value = pia.read(register);
    if (pia === this.pia0 && register === 0 && pia.a.dataSelected) {
      this.keyboardWasRead = true;
      if (this.typist.active) this.typist.observeScan(pia.b.drivenLow, now, this.#wiring.keyboardReader());
    }
    if (pia.a.strobesC2) this.#driveOutputs(now);
    if (wasInterrupting || this.#cartOnQ) this.#driveInterrupts(now);
    return value;
  }

  /** The next tick at which a control register could change without a timer. */
  get nextSyncEdge(): number {
    return Math.min(this.#hs.nextEdge, this.#fs.nextEdge);
  }

  write(pia: Pia, register: number, value: number, now: number): void {
    this.#catchUp(now);
    pia.write(register, value);
    this.#settle(now);
    if (register & 1) this.#driveInterrupts(now);
  }

  setCart(level: boolean | "q-clock", tick: number): void {
    this.#cartOnQ = level === "q-clock";
    if (level !== "q-clock") this.pia1.b.setC1(level);
    this.#driveInterrupts(tick);
  }

  listen(listener: SoundListener | undefined, now: number): void {
    this.speaker.listen(listener, now);
    this.#driveSpeaker(now);
  }

  describe(now: number): ChipReport[] {
    this.#catchUp(now);
    const facts: ChipReport["facts"] = [
      ["DAC", `${this.#dac} of 63`],
      ["source", this.#soundSource ?? "off"],
      ["single bit", this.#soundBit],
      ["cassette motor", this.#tapeMotor ? "on" : "off"],
    ];
    const acia = this.serialSocket ? [this.serialSocket.acia.describe()] : [];
    return [this.pia0.describe("PIA0"), this.pia1.describe("PIA1"), ...acia, { name: "Sound", facts }];
  }

  snapshot(now: number): PeripheralsState {
    this.#catchUp(now);
    return {
      pia0: this.pia0.snapshot(),
      pia1: this.pia1.snapshot(),
      keyboard: this.keyboard.snapshot(),
      typist: this.typist.snapshot(now),
      joysticks: this.joysticks.snapshot(),
      printer: this.#printer.snapshot(),
      soundLine: this.#soundLine.snapshot(),
      speaker: this.speaker.snapshot(),
      cartOnQ: this.#cartOnQ,
      ...(this.serialSocket && { serialSocket: this.serialSocket.snapshot() }),
      ...(this.#serialPrinter && { serialPrinter: this.#serialPrinter.snapshot() }),
    };
  }

  restore(state: PeripheralsState, now: number): void {
    this.pia0.restore(state.pia0);
    this.pia1.restore(state.pia1);
    this.keyboard.restore(state.keyboard);
    this.typist.restore(state.typist);
    this.joysticks.restore(state.joysticks);
    this.#printer.restore(state.printer);
    this.#soundLine.restore(state.soundLine);
    this.speaker.restore(state.speaker, now);
    this.#cartOnQ = state.cartOnQ;
    if (state.serialSocket) this.serialSocket?.restore(state.serialSocket);
    if (state.serialPrinter) this.#serialPrinter?.restore(state.serialPrinter);
    this.#selectRom();
    this.#tapeMotor = this.pia1.a.c2;
    this.#tapeOutput = this.#dac;
    for (const pulse of [this.#hs, this.#fs]) {
      pulse.seek(now);
      pulse.schedule();
    }
    this.#scheduleTapeSample(now);
  }

  #typedKeys() {
    return this.typist.active ? this.typist.keysDown(this.#wiring.now(), this.#wiring.keyboardReader()) : undefined;
  }

  /** The rows that PIA0 and the fire buttons pull low, in the Dragon's order. */
  get #pulledRows(): number {
    return rotateRows(this.pia0.a.drivenLow | this.joysticks.buttons, 6 - this.#rowShift);
  }

  #pia0PortA(): number {
    const rows = this.keyboard.lowRows(this.#pulledRows, this.pia0.b.drivenLow, this.#typedKeys());
    const comparator = this.joysticks.compare(this.#multiplexerSelect, this.#dac) ? 0x80 : 0;
    return (~rotateRows(rows, this.#rowShift) & 0x7f) | comparator;
  }

  #pia0PortB(): number {
    return ~this.keyboard.lowColumns(this.#pulledRows, this.pia0.b.drivenLow, this.#typedKeys()) & 0xff;
  }

  #pia1PortA(): number {
    return this.#wiring.cassette?.inputAt(this.#wiring.now()) ? 0xfe : 0xff;
  }

  /** BUSY stays low. PB2 tells the ROM that the RAM is one bank of 64K chips, or else is pulled up. */
  #pia1PortB(): number {
    const { platform, hasSecondRom } = this.#model;
    const pb2 = platform === "coco" ? !(this.pia0.b.drivenLow & PB6) : hasSecondRom;
    return (this.#soundLine.high ? SOUND_BIT : 0) | (pb2 ? PB2 : 0);
  }

  #settle(now: number): void {
    const { pia0, pia1 } = this;
    this.#wiring.setVdgPins(pia1.b.drivenHigh >> 3);
    this.#selectRom();
    const printerPin = !(pia1.a.drivenLow & PRINTER_PIN);
    if (this.#serialPrinter) this.#serialPrinter.setLine(printerPin, now);
    else this.#printer.setStrobe(printerPin, pia0.b.drivenHigh, now);
    this.#driveOutputs(now);
  }

  #selectRom(): void {
    if (this.#model.hasSecondRom) this.#wiring.selectRom((this.pia1.b.drivenLow & PB2) !== 0);
  }

  #driveOutputs(tick: number): void {
    const dac = this.#dac;
    const { a } = this.pia1;
    if (dac !== this.#tapeOutput) this.#wiring.cassette?.setOutput(dac, tick);
    if (a.c2 !== this.#tapeMotor) this.#wiring.cassette?.setMotor(a.c2, tick);
    this.#tapeOutput = dac;
    this.#tapeMotor = a.c2;
    this.#soundLine.drive(this.#soundSource, dac, this.#soundBit);
    this.#driveSpeaker(tick);
  }

  #driveSpeaker(tick: number): void {
    const tapeHigh = this.#scheduleTapeSample(tick) && this.#wiring.cassette?.inputAt(tick);
    this.speaker.setVolts(this.#soundLine.volts + (tapeHigh ? TAPE_VOLTS : 0), tick);
  }

  /** Returns whether the tape can be heard. */
  #scheduleTapeSample(now: number): boolean {
    const heard = this.#tapeMotor && this.speaker.listener !== undefined && this.#soundSource === "cassette";
    const due = heard ? (Math.floor(now / TAPE_SAMPLE_TICKS) + 1) * TAPE_SAMPLE_TICKS : null;
    if (due !== this.#tapeSample.due) this.#tapeSample.set(due);
    return heard;
  }

  #driveInterrupts(tick: number): void {
    if (this.#cartOnQ) {
      // Q has both edges in every cycle, so the flag is set again as soon as it is cleared.
      this.pia1.b.setC1(true);
      this.pia1.b.setC1(false);
    }
    this.#wiring.setInterrupts(this.pia0.irq || this.serialSocket?.acia.irq === true, this.pia1.irq, tick);
    this.#hs.schedule();
    this.#fs.schedule();
  }
}
