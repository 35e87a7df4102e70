import {
  ADDRESS_SEARCH,
  CRC_ERROR,
  END_OF_FRAME,
  type LineFormat,
  PARITY_ERROR,
  RECEIVE_CRC_ENABLE,
  SDLC_FLAG,
  SYNC_LOAD_INHIBIT,
} from "./z80-sio-registers.js";

const GLOBAL_ADDRESS = 0xff;
/** What a good frame leaves in the checker: the manual's 1D0F, reflected. */
const GOOD_FRAME = 0xf0b8;
const ABORT_ONES = 7;
/** A flag's zero and first five ones pass for data until its sixth one comes. */
const FLAG_BITS_TAKEN = 6;
/** The residue codes show that the last two bits of a frame never start a character. */
const TRAILING_BITS = 2;
/** In their RR1 bits, by how many bits the last character has before those two. They are that count, reversed. */
const RESIDUE_CODES = [0, 8, 4, 12, 2, 10, 6, 14];

export type SyncReceiverState = {
  /** "between" is SDLC's wait for the next flag, after an abort or another station's address. */
  phase: "hunt" | "between" | "address" | "data";
  /** The last sixteen bits from the line, the newest in bit 15. */
  recent: number;
  ones: number;
  /** The bits that are not yet a character, the oldest in bit 0. */
  bits: number;
  count: number;
  crc: number;
  /** The last character, which enters the checker only when the next is complete. */
  delayed: number | null;
};

export const HUNTING_RECEIVER: SyncReceiverState = {
  ...{ phase: "hunt", recent: 0xffff, ones: 0 },
  ...{ bits: 0, count: 0, crc: 0, delayed: null },
};

/** An SIO channel's receiver in the synchronous modes, a bit at a time. */
export class SyncReceiver {
  state = { ...HUNTING_RECEIVER };
  readonly #format: LineFormat;
  readonly #deliver: (character: number | null, status: number) => void;

  /** `deliver` gets each character with its bits of RR1. A sync character that is stripped comes as null. */
  constructor(format: LineFormat, deliver: (character: number | null, status: number) => void) {
    this.#format = format;
    this.#deliver = deliver;
  }

  get isHunting(): boolean {
    return this.state.phase === "hunt";
  }

  get seesAbort(): boolean {
    return this.state.ones === ABORT_ONES && this.#format.syncMode === "SDLC";
  }

  /** It is taking no characters, or only stripping sync bytes that the CRC ignores. */
  get isIdle(): boolean {
    const { phase, delayed } = this.state;
    const isStripping = delayed !== null && this.#strips(delayed) && this.#width === 8;
    return phase !== "data" || (isStripping && !(this.#format.register(3) & RECEIVE_CRC_ENABLE));
  }

  hunt(): void {
    this.#enter("hunt");
  }

  /** SYNC has fallen. A receiver that samples the line counts the bit that it took last as a character's first. */
  synchronise(withLastBit: boolean): void {
    if (!this.isHunting || this.#format.syncMode !== "external sync") return;
    this.#enter("data");
    if (withLastBit) this.#append(this.state.recent >> 15);
  }

  shift(bit: number): void {
    const { state } = this;
    const { syncMode, register } = this.#format;
    state.recent = (state.recent >> 1) | (bit << 15);
    if (syncMode === "SDLC") {
      this.#shiftFrame(bit);
    } else if (!this.isHunting) {
      this.#append(bit);
      if (state.count >= this.#width) this.#finishCharacter();
    } else if (syncMode !== "external sync" && state.recent >> 8 === register(7)) {
      if (syncMode === "monosync" || (state.recent & 0xff) === register(6)) this.#enter("data");
    }
  }

  get #width(): number {
    return this.#format.receiveBits + this.#format.parityBits;
  }

  #enter(phase: SyncReceiverState["phase"]): void {
    Object.assign(this.state, { phase, bits: 0, count: 0, delayed: null });
  }

  #append(bit: number): void {
    this.state.bits |= bit << this.state.count++;
  }

  #take(count: number): number {
    const { state } = this;
    const taken = state.bits & ((1 << count) - 1);
    state.bits >>= count;
    state.count -= count;
    return taken;
  }

  #parityStatus(character: number): number {
    return this.#format.withParity(character, this.#format.receiveBits) === character ? 0 : PARITY_ERROR;
  }

  #strips(character: number): boolean {
    const format = this.#format;
    const { syncMode, register } = format;
    if (!(register(3) & SYNC_LOAD_INHIBIT)) return false;
    const matches = (number: number) => format.padded(register(number)) === format.padded(character);
    return (syncMode !== "monosync" && matches(6)) || (syncMode !== "external sync" && matches(7));
  }

  /** A character's CRC status covers those up to the last but one before it. */
  #finishCharacter(): void {
    const { state } = this;
    const format = this.#format;
    const character = this.#take(this.#width);
    const crcStatus = state.crc === 0 ? 0 : CRC_ERROR;
    if (state.delayed !== null && format.register(3) & RECEIVE_CRC_ENABLE) {
      state.crc = format.crcAfter(state.crc, state.delayed, this.#width);
    }
    state.delayed = character;
    if (this.#strips(character)) this.#deliver(null, crcStatus);
    else this.#deliver(format.padded(character), crcStatus | this.#parityStatus(character));
  }

  #shiftFrame(bit: number): void {
    const { state } = this;
    const isData = state.ones < 5;
    state.ones = bit ? Math.min(state.ones + 1, ABORT_ONES) : 0;
    const isInFrame = state.phase === "address" || state.phase === "data";
    if (state.recent >> 8 === SDLC_FLAG && this.#format.register(7) === SDLC_FLAG) {
      if (isInFrame && state.count > FLAG_BITS_TAKEN + TRAILING_BITS) this.#finishFrame();
      this.#enter("address");
      state.crc = this.#format.crcPreset;
    } else if (isInFrame && this.seesAbort) {
      this.#enter("between");
    } else if (isInFrame && isData) {
      this.#append(bit);
      if (state.count <= this.#width + FLAG_BITS_TAKEN + TRAILING_BITS) return;
      const character = this.#take(this.#width);
      this.#deliverFrameBits(character, this.#width, this.#parityStatus(character));
    }
  }

  #finishFrame(): void {
    const count = this.state.count - FLAG_BITS_TAKEN;
    const residue = RESIDUE_CODES[((count - TRAILING_BITS) % this.#width) & 7];
    this.#deliverFrameBits(this.#take(count), count, END_OF_FRAME | residue);
  }

  #deliverFrameBits(bits: number, count: number, status: number): void {
    const { state } = this;
    const format = this.#format;
    const character = format.padded(bits | (0xff << count));
    const isOurs = character === format.padded(format.register(6)) || character === GLOBAL_ADDRESS;
    if (state.phase === "address" && format.register(3) & ADDRESS_SEARCH && !isOurs) {
      this.#enter("between");
      return;
    }
    state.phase = "data";
    state.crc = format.crcAfter(state.crc, bits, count);
    this.#deliver(character, status | (state.crc === GOOD_FRAME ? 0 : CRC_ERROR));
  }
}
