import { hex, type Scheduler } from "@wyvern8/machine";
import { listFlags } from "./chip.js";
import type { ClockLine } from "./clock-line.js";
import {
  cyclesOfPulses,
  describeCharacterTime,
  type SerialPeer,
  type SerialPort,
  Transmitter,
  type TransmitterState,
} from "./serial.js";
import { BitClock, type BitClockState } from "./z80-sio-bit-clock.js";
import { EMPTY_FIFO, SioFifo, type SioFifoState } from "./z80-sio-fifo.js";
import * as sio from "./z80-sio-registers.js";
import { HUNTING_RECEIVER, SyncReceiver, type SyncReceiverState } from "./z80-sio-sync-receiver.js";
import { IDLE_TRANSMITTER, SyncTransmitter, type SyncTransmitterState } from "./z80-sio-sync-transmitter.js";

const INPUTS = { dcd: sio.DCD, cts: sio.CTS, break: sio.BREAK_ABORT, sync: sio.SYNC_HUNT };
/** The external status has the underrun latch upside down, so that it is clear in a state that was stored without one. */
const UNDERRUN_CLEAR = sio.TRANSMIT_UNDERRUN;

type Registers = {
  /** WR0 to WR7. */
  written: number[];
  pointer: number;
  transmitPending: boolean;
  /** DCD, SYNC, CTS and break, in their RR0 bits. */
  inputs: number;
  /** The external status as it was at a change, until the guest resets the external/status interrupt. */
  frozenInputs: number | null;
};

export type SioChannelState = Registers &
  SioFifoState & {
    transmitter: TransmitterState;
    /** Only in a synchronous mode. */
    sync?: { transmitter: SyncTransmitterState; receiver: SyncReceiverState; clock: BitClockState | null };
  };

export interface SioChannelWiring {
  /** In the synchronous modes it hears the data and the CRC, but no sync characters or flags. */
  readonly peer?: SerialPeer | undefined;
  /** Drives both TxC and RxC. Without it, characters take no time, and the channel is asynchronous whatever WR4 says. */
  readonly clock?: ClockLine | undefined;
  /** Gives RxD at each bit of a synchronous mode. It is told the level that a joined channel sends, or else a mark. */
  readonly rxd?: ((level: boolean) => boolean) | undefined;
}

/** An SIO channel's pins. */
export interface SioPort extends SerialPort {
  readonly dataTerminalReady: boolean;
  /** Whether the ready function pulls W/RDY low. */
  readonly ready: boolean;
  setInput(name: "dcd" | "cts" | "break", asserted: boolean): void;
}

/** The same with those for the synchronous modes, in which `receive` brings eight bits of the line, low bit first. */
export interface SioSyncPort extends SioPort {
  /** TxD in those modes. */
  readonly txd: boolean;
  setInput(name: "dcd" | "cts" | "break" | "sync", asserted: boolean): void;
  /**
   * Wires each channel's TxD to the other's RxD, for any mode. In external sync mode, a channel's SYNC is then asserted
   * while the other sends data or a CRC. The modem lines stay as they are.
   */
  join(other: SioSyncPort): void;
}

function afterReset(inputs: number, vector: number): Registers {
  return { written: [0, 0, vector, 0, 0, 0, 0, 0], pointer: 0, transmitPending: false, inputs, frozenInputs: null };
}

/** One half of a Z80 SIO. */
export class SioChannel implements SioSyncPort {
  readonly fifo = new SioFifo(() => this.register(1));
  readonly #wiring: SioChannelWiring;
  readonly #format = new sio.LineFormat((number) => this.register(number));
  /** Its holding register serves the synchronous modes too. */
  readonly #transmitter: Transmitter;
  readonly #syncTransmitter: SyncTransmitter;
  readonly #syncReceiver = new SyncReceiver(this.#format, (character, status) => this.fifo.push(character, status));
  readonly #bitClock: BitClock;
  /** WR4 has been written to say so. Until then it is asynchronous, though WR4 is 0. */
  #isSynchronous = false;
  #joined: SioChannel | undefined = undefined;
  #state = afterReset(sio.DCD | sio.CTS, 0);

  constructor(scheduler: Scheduler, wiring: SioChannelWiring) {
    const { peer, clock } = wiring;
    const masked = (byte: number) => byte & ((1 << this.#format.transmitBits) - 1);
    const emptied = () => {
      if (this.#transmitter.empty && this.register(1) & sio.TRANSMIT_INTERRUPT) this.#state.transmitPending = true;
    };
    this.#wiring = wiring;
    this.#transmitter = new Transmitter(scheduler, {
      clock,
      characterCycles: () =>
        this.#transmitterEnabled && !this.#isSynchronous ? this.#frameCycles(this.#format.transmitBits) : undefined,
      transmit: (byte) => peer?.transmit(masked(byte)),
      emptied,
      sent: (byte) => this.#joined?.receive(masked(byte)),
    });
    this.#syncTransmitter = new SyncTransmitter(this.#format, {
      take: () => this.#transmitter.take(),
      announce: (byte) => peer?.transmit(byte),
      crcSent: emptied,
    });
    this.#bitClock = new BitClock(scheduler, clock, {
      isRunning: () => this.#movesBits,
      shift: () => this.#shiftBit(),
    });
  }

  get characterCycles(): number | undefined {
    return this.#frameCycles(this.#format.receiveBits);
  }

  get receiverEnabled(): boolean {
    return (this.register(3) & sio.RECEIVER_ENABLE) !== 0 && this.#enabledBy(sio.DCD);
  }

  get interruptsOnReceive(): boolean {
    return (this.register(1) & sio.RECEIVE_INTERRUPTS) !== 0;
  }

  get unread(): boolean {
    return this.fifo.length > 0;
  }

  get requestToSend(): boolean {
    return (this.register(5) & sio.RTS) !== 0;
  }

  get dataTerminalReady(): boolean {
    return (this.register(5) & sio.DTR) !== 0;
  }

  get transmitting(): boolean {
    return this.#transmitter.shifting || this.#syncTransmitter.sendsMessage;
  }

  get txd(): boolean {
    this.#bitClock.wake();
    return this.#syncTransmitter.txd;
  }

  get ready(): boolean {
    if ((this.register(1) & sio.READY_FUNCTION) !== sio.READY_FUNCTION) return false;
    return this.register(1) & sio.READY_ON_RECEIVE ? this.unread && !this.fifo.isHeld : this.#bufferEmpty;
  }

  /** The register that the next control access reaches. */
  get pointer(): number {
    return this.#state.pointer;
  }

  /** Receive in bit 0, transmit in bit 1, and external/status in bit 2. */
  get interruptsPending(): number {
    const { transmitPending, frozenInputs } = this.#state;
    const enables = this.register(1);
    return (
      (this.interruptsOnReceive && this.fifo.wantsService ? 1 : 0) |
      (transmitPending && enables & sio.TRANSMIT_INTERRUPT ? 2 : 0) |
      (frozenInputs !== null && enables & sio.EXTERNAL_INTERRUPT ? 4 : 0)
    );
  }

  /** RR0, but for the bit that tells of interrupts in the whole chip. */
  get status(): number {
    const buffers = (this.unread ? sio.CHARACTER_AVAILABLE : 0) | (this.#bufferEmpty ? sio.TRANSMIT_BUFFER_EMPTY : 0);
    const underrun = this.#syncTransmitter.state.underrun ? sio.TRANSMIT_UNDERRUN : 0;
    return buffers | ((this.#state.frozenInputs ?? this.#external) & ~UNDERRUN_CLEAR) | underrun;
  }

  /** RR1. */
  get errors(): number {
    const isAllSent = this.#isSynchronous || (this.#transmitter.empty && !this.transmitting);
    return this.fifo.status | (isAllSent ? sio.ALL_SENT : 0);
  }

  register(number: number): number {
    return this.#state.written[number];
  }

  join(other: SioChannel): void {
    this.#change(() => (this.#joined = other));
    this.#bitClock.partner = other.#bitClock;
    if (other.#joined !== this) other.join(this);
  }

  receive(byte: number): void {
    const format = this.#format;
    if (!this.receiverEnabled) return;
    if (!this.#isSynchronous) this.fifo.push(format.padded(format.withParity(byte, format.receiveBits)));
    else for (let bit = 0; bit < 8; bit++) this.#change(() => this.#syncReceiver.shift((byte >> bit) & 1));
  }

  setInput(name: keyof typeof INPUTS, asserted: boolean): void {
    this.#change(() => this.#setPin(name, asserted));
    this.#transmitter.resume();
  }

  readData(): number {
    if (this.unread) this.#wiring.peer?.taken?.();
    else this.#wiring.peer?.polled?.();
    return this.fifo.read();
  }

  writeData(value: number): void {
    this.#bitClock.wake();
    this.#state.transmitPending = false;
    this.#transmitter.write(value);
  }

  /** The guest has read a control register. */
  finishControlRead(): void {
    if (this.#state.pointer === 0) this.#wiring.peer?.polled?.();
    this.#state.pointer = 0;
  }

  writeControl(value: number): void {
    const state = this.#state;
    const { pointer } = state;
    const wasFirstOnly = this.fifo.interruptsOnFirstOnly;
    this.#change(() => {
      state.written[pointer] = value;
      state.pointer = pointer === 0 ? value & 7 : 0;
      if (pointer === 0) this.#command((value >> 3) & 7);
      if (pointer === 0 && this.#isSynchronous) this.#resetCode(value >> 6);
      if (pointer === 4) this.#selectMode();
      if (pointer === 3 && value & sio.ENTER_HUNT) this.#syncReceiver.hunt();
      if (pointer === 5 && value & sio.SEND_BREAK && this.#isSynchronous) this.#cutShort("mark");
    });
    if (this.fifo.interruptsOnFirstOnly && !wasFirstOnly) this.fifo.awaitFirstCharacter();
    this.#transmitter.resume();
  }

  reset(): void {
    this.#bitClock.wake();
    const registers = afterReset(this.#state.inputs, this.register(2));
    this.restore({ ...registers, ...EMPTY_FIFO, transmitter: { held: null, announced: false, shiftEnds: null } });
  }

  describe(): string {
    const on = listFlags({
      receiver: this.receiverEnabled,
      transmitter: this.#transmitterEnabled,
      RTS: this.requestToSend,
    });
    const time = describeCharacterTime(this.characterCycles);
    const facts = `${this.#format.describe(this.#isSynchronous)}, ${time}; on: ${on}; ${this.fifo.length} unread`;
    if (!this.#isSynchronous) return facts;
    const [{ sending, crc }, receiver] = [this.#syncTransmitter.state, this.#syncReceiver.state];
    return `${facts}; sending ${sending}, CRC ${hex(crc, 4)}; receiving ${receiver.phase}, CRC ${hex(receiver.crc, 4)}`;
  }

  snapshot(): SioChannelState {
    const [transmitter, receiver] = [{ ...this.#syncTransmitter.state }, { ...this.#syncReceiver.state }];
    return {
      ...{ ...this.#state, written: [...this.#state.written], ...this.fifo.snapshot() },
      transmitter: this.#transmitter.snapshot(),
      ...(this.#isSynchronous && { sync: { transmitter, receiver, clock: this.#bitClock.snapshot() } }),
    };
  }

  restore(state: SioChannelState): void {
    const { written, pointer, transmitPending, inputs, frozenInputs, sync } = state;
    this.#state = { written: [...written], pointer, transmitPending, inputs, frozenInputs };
    this.fifo.restore(state);
    this.#transmitter.restore(state.transmitter);
    this.#restoreSync(sync);
  }

  #restoreSync(sync: SioChannelState["sync"]): void {
    this.#isSynchronous = sync !== undefined;
    this.#syncTransmitter.state = { ...(sync?.transmitter ?? IDLE_TRANSMITTER) };
    this.#syncReceiver.state = { ...(sync?.receiver ?? HUNTING_RECEIVER) };
    this.#bitClock.restore(sync?.clock ?? null);
  }

  #selectMode(): void {
    if (this.#format.selectsSync && this.#wiring.clock) this.#isSynchronous = true;
    else this.#restoreSync(undefined);
  }

  get #movesBits(): boolean {
    const sends = this.#transmitterEnabled || this.#syncTransmitter.state.sending !== "mark";
    return this.#isSynchronous && (sends || this.#samplesLine);
  }

  /** It has only sync characters, flags or marks to send. */
  get #sendsIdle(): boolean {
    return this.#syncTransmitter.isIdle && this.#transmitter.empty && !this.#transmitter.shifting;
  }

  get #samplesLine(): boolean {
    return this.receiverEnabled && (this.#joined ?? this.#wiring.rxd) !== undefined;
  }

  get #transmitterEnabled(): boolean {
    return (this.register(5) & sio.TRANSMITTER_ENABLE) !== 0 && this.#enabledBy(sio.CTS);
  }

  get #bufferEmpty(): boolean {
    return this.#transmitter.empty && this.#syncTransmitter.state.sending !== "crc";
  }

  /** Bits 3 to 7 of RR0 as they are now. */
  get #external(): number {
    const receiver = this.#syncReceiver;
    const pins = this.#state.inputs | (this.#syncTransmitter.state.underrun ? 0 : UNDERRUN_CLEAR);
    if (!this.#isSynchronous || this.#format.syncMode === "external sync") return pins;
    const found = (receiver.isHunting ? sio.SYNC_HUNT : 0) | (receiver.seesAbort ? sio.BREAK_ABORT : 0);
    return (pins & ~(sio.SYNC_HUNT | sio.BREAK_ABORT)) | found;
  }

  #enabledBy(input: number): boolean {
    return !(this.register(3) & sio.AUTO_ENABLES) || (this.#state.inputs & input) !== 0;
  }

  #frameCycles(dataBits: number): number | undefined {
    const { parityBits, stopBits, clockDivisor } = this.#format;
    const framing = this.#isSynchronous ? 0 : 1 + stopBits;
    return cyclesOfPulses(this.#wiring.clock, (dataBits + parityBits + framing) * clockDivisor);
  }

  /** Makes a change, which may alter the external status or start the bits moving. */
  #change(change: () => void): void {
    this.#bitClock.wake();
    const before = this.#external;
    change();
    if (!this.receiverEnabled) this.#syncReceiver.hunt();
    this.#latchStatus(before);
    this.#bitClock.start();
  }

  #latchStatus(before: number): void {
    if (this.register(1) & sio.EXTERNAL_INTERRUPT) this.#state.frozenInputs ??= this.#statusIfChanged(before);
  }

  /** The underrun latch counts as a change only when it is set. */
  #statusIfChanged(before: number): number | null {
    const status = this.#external;
    return (status ^ before) & ~(status & UNDERRUN_CLEAR) ? status : null;
  }

  /** Returns whether the line was idle in both directions. */
  #shiftBit(): boolean {
    const [joined, { rxd }, before] = [this.#joined, this.#wiring, this.#external];
    let isIdle = this.#sendsIdle && (!joined || joined.#sendsIdle);
    if (this.#samplesLine) {
      const level = !joined || joined.#syncTransmitter.txd;
      this.#syncReceiver.shift(Number(rxd?.(level) ?? level));
      if (joined && this.#format.syncMode === "external sync") this.#setPin("sync", joined.transmitting);
      isIdle &&= !rxd && this.#syncReceiver.isIdle;
    }
    this.#syncTransmitter.shift(this.#transmitterEnabled);
    this.#latchStatus(before);
    return isIdle;
  }

  #setPin(name: keyof typeof INPUTS, asserted: boolean): void {
    if (asserted === ((this.#state.inputs & INPUTS[name]) !== 0)) return;
    this.#state.inputs ^= INPUTS[name];
    if (name === "break" && !asserted) this.receive(0);
    if (name === "sync" && asserted) this.#syncReceiver.synchronise(this.#samplesLine);
  }

  #cutShort(next: "abort" | "mark"): void {
    this.#transmitter.reset();
    this.#syncTransmitter.cutShort(next);
  }

  #command(command: number): void {
    const state = this.#state;
    switch (command) {
      case sio.SEND_ABORT:
        if (this.#isSynchronous && this.#format.syncMode === "SDLC") this.#cutShort("abort");
        break;
      case sio.RESET_EXTERNAL_STATUS:
        // An input that changed again while frozen interrupts again.
        if (state.frozenInputs !== null) state.frozenInputs = this.#statusIfChanged(state.frozenInputs);
        break;
      case sio.CHANNEL_RESET:
        this.reset();
        break;
      case sio.INTERRUPT_ON_NEXT_CHARACTER:
        this.fifo.awaitFirstCharacter();
        break;
      case sio.RESET_TRANSMIT_INTERRUPT:
        state.transmitPending = false;
        break;
      case sio.ERROR_RESET:
        this.fifo.resetErrors();
        break;
    }
  }

  #resetCode(code: number): void {
    const transmitter = this.#syncTransmitter.state;
    if (code === sio.RESET_RECEIVE_CRC) this.#syncReceiver.state.crc = this.#format.crcPreset;
    if (code === sio.RESET_TRANSMIT_CRC) transmitter.crc = this.#format.crcPreset;
    if (code !== sio.RESET_UNDERRUN_LATCH) return;
    transmitter.underrun = false;
    if (this.#state.frozenInputs !== null) this.#state.frozenInputs |= UNDERRUN_CLEAR;
  }
}
