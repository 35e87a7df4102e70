import { type LineFormat, SDLC_FLAG, SEND_BREAK, TRANSMIT_CRC_ENABLE } from "./z80-sio-registers.js";

export type SyncTransmitterState = {
  /** What the shift register holds. Fill is a sync character or a flag. */
  sending: "mark" | "fill" | "data" | "crc" | "abort";
  bits: number;
  length: number;
  sent: number;
  /** How many ones have gone in a row, for SDLC's zero insertion. */
  ones: number;
  level: boolean;
  crc: number;
  /** The transmit underrun/EOM latch. */
  underrun: boolean;
  /** Data has gone since that latch was last set, so there is a message to end. */
  inMessage: boolean;
};

export const IDLE_TRANSMITTER: SyncTransmitterState = {
  ...{ sending: "mark", bits: 0, length: 0, sent: 0, ones: 0, level: true },
  ...{ crc: 0, underrun: true, inMessage: false },
};

interface Wiring {
  /** Empties the transmit buffer. Null if it was empty. */
  take(): number | null;
  /** A character of data or of the CRC starts on its way. */
  announce(byte: number): void;
  crcSent(): void;
}

/** An SIO channel's transmitter in the synchronous modes, a bit at a time. */
export class SyncTransmitter {
  state = { ...IDLE_TRANSMITTER };
  readonly #format: LineFormat;
  readonly #wiring: Wiring;

  constructor(format: LineFormat, wiring: Wiring) {
    this.#format = format;
    this.#wiring = wiring;
  }

  get txd(): boolean {
    return this.state.level && !(this.#format.register(5) & SEND_BREAK);
  }

  get sendsMessage(): boolean {
    return this.state.sending === "data" || this.state.sending === "crc";
  }

  /** Without more data, it will go on as it is. */
  get isIdle(): boolean {
    return this.state.sending === "fill" || this.state.sending === "mark";
  }

  /** Drops whatever is being sent, for eight ones or for a marking line. */
  cutShort(next: "abort" | "mark"): void {
    Object.assign(this.state, { inMessage: false, ones: 0, level: next === "mark" || this.state.level });
    this.#load(next, 0xff, next === "abort" ? 8 : 0);
  }

  /** Puts the next bit on the line. A transmitter that is no longer enabled finishes its character. */
  shift(isEnabled: boolean): void {
    const { state } = this;
    if (state.ones === 5) {
      Object.assign(state, { ones: 0, level: false });
      return;
    }
    if (state.sent === state.length) this.#loadNext(isEnabled);
    const isText = state.sending === "data" || (state.sending === "crc" && isEnabled);
    const bits = state.sending === "crc" && !isEnabled ? this.#fill : state.bits;
    state.level = ((bits >> state.sent++) & 1) === 1;
    state.ones = isText && state.level && this.#isSdlc ? state.ones + 1 : 0;
  }

  get #isSdlc(): boolean {
    return this.#format.syncMode === "SDLC";
  }

  /** Sixteen bits of it. */
  get #fill(): number {
    const { register, syncMode } = this.#format;
    return this.#isSdlc ? SDLC_FLAG * 0x101 : register(6) | (register(syncMode === "bisync" ? 7 : 6) << 8);
  }

  #loadNext(isEnabled: boolean): void {
    const { state } = this;
    const last = state.sending;
    if (last === "crc") this.#wiring.crcSent();
    const needsFill = last === "mark" || last === "abort" || (last === "crc" && this.#isSdlc);
    const byte = isEnabled && !needsFill ? this.#wiring.take() : null;
    const endsMessage = isEnabled && !needsFill && byte === null && state.inMessage && !state.underrun;
    if (endsMessage) Object.assign(state, { underrun: true, inMessage: false });

    if (!isEnabled) this.#load("mark", 1, 1);
    else if (byte !== null) this.#loadData(byte);
    else if (endsMessage && this.#format.register(5) & TRANSMIT_CRC_ENABLE) this.#loadCrc();
    else this.#load("fill", this.#fill, this.#format.syncMode === "bisync" ? 16 : 8);
  }

  #loadData(byte: number): void {
    const { state } = this;
    const format = this.#format;
    // For five bits or fewer, each leading one of the byte takes a bit off.
    const bits = format.transmitBits > 5 ? format.transmitBits : Math.max(1, 5 - Math.clz32(~(byte << 24)));
    this.#load("data", format.withParity(byte, bits), bits + format.parityBits);
    if (format.register(5) & TRANSMIT_CRC_ENABLE) state.crc = format.crcAfter(state.crc, state.bits, state.length);
    state.inMessage = true;
    this.#wiring.announce(byte & ((1 << bits) - 1));
  }

  #loadCrc(): void {
    const { state } = this;
    this.#load("crc", this.#isSdlc ? state.crc ^ 0xffff : state.crc, 16);
    state.crc = this.#format.crcPreset;
    this.#wiring.announce(state.bits & 0xff);
    this.#wiring.announce(state.bits >> 8);
  }

  #load(sending: SyncTransmitterState["sending"], bits: number, length: number): void {
    Object.assign(this.state, { sending, bits, length, sent: 0 });
  }
}
