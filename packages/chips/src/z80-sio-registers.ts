// WR0 commands
export const SEND_ABORT = 1;
export const RESET_EXTERNAL_STATUS = 2;
export const CHANNEL_RESET = 3;
export const INTERRUPT_ON_NEXT_CHARACTER = 4;
export const RESET_TRANSMIT_INTERRUPT = 5;
export const ERROR_RESET = 6;
export const RETURN_FROM_INTERRUPT = 7;
// WR0 reset codes
export const RESET_RECEIVE_CRC = 1;
export const RESET_TRANSMIT_CRC = 2;
export const RESET_UNDERRUN_LATCH = 3;

// WR1
export const EXTERNAL_INTERRUPT = 0x01;
export const TRANSMIT_INTERRUPT = 0x02;
export const STATUS_AFFECTS_VECTOR = 0x04;
export const RECEIVE_INTERRUPTS = 0x18;
export const FIRST_CHARACTER_ONLY = 0x08;
export const PARITY_IS_SPECIAL = 0x10;
export const READY_ON_RECEIVE = 0x20;
export const READY_FUNCTION = 0xc0;
// WR3
export const RECEIVER_ENABLE = 0x01;
export const SYNC_LOAD_INHIBIT = 0x02;
export const ADDRESS_SEARCH = 0x04;
export const RECEIVE_CRC_ENABLE = 0x08;
export const ENTER_HUNT = 0x10;
export const AUTO_ENABLES = 0x20;
// WR4
const PARITY_ENABLE = 0x01;
const PARITY_EVEN = 0x02;
// WR5
export const TRANSMIT_CRC_ENABLE = 0x01;
export const RTS = 0x02;
const CRC_16 = 0x04;
export const TRANSMITTER_ENABLE = 0x08;
export const SEND_BREAK = 0x10;
export const DTR = 0x80;

// RR0
export const CHARACTER_AVAILABLE = 0x01;
export const INTERRUPT_PENDING = 0x02;
export const TRANSMIT_BUFFER_EMPTY = 0x04;
export const DCD = 0x08;
export const SYNC_HUNT = 0x10;
export const CTS = 0x20;
export const TRANSMIT_UNDERRUN = 0x40;
export const BREAK_ABORT = 0x80;
// RR1
export const ALL_SENT = 0x01;
export const PARITY_ERROR = 0x10;
export const OVERRUN = 0x20;
export const CRC_ERROR = 0x40;
export const END_OF_FRAME = 0x80;

export const SDLC_FLAG = 0x7e;

const CHARACTER_BITS = [5, 7, 6, 8];
const SYNC_MODES = ["monosync", "bisync", "SDLC", "external sync"] as const;

/** How WR3 to WR5 say that characters are put on the line. */
export class LineFormat {
  readonly register: (number: number) => number;

  constructor(register: (number: number) => number) {
    this.register = register;
  }

  get receiveBits(): number {
    return CHARACTER_BITS[this.register(3) >> 6];
  }

  get transmitBits(): number {
    return CHARACTER_BITS[(this.register(5) >> 5) & 3];
  }

  get parityBits(): number {
    return this.register(4) & PARITY_ENABLE;
  }

  /** The synchronous modes have no stop bits, and a bit for each pulse of the clock. */
  get selectsSync(): boolean {
    return this.stopBits === 0 && this.clockDivisor === 1;
  }

  get stopBits(): number {
    return [0, 1, 1.5, 2][(this.register(4) >> 2) & 3];
  }

  get clockDivisor(): number {
    return [1, 16, 32, 64][this.register(4) >> 6];
  }

  get syncMode(): (typeof SYNC_MODES)[number] {
    return SYNC_MODES[(this.register(4) >> 4) & 3];
  }

  get crcPreset(): number {
    return this.syncMode === "SDLC" ? 0xffff : 0;
  }

  /** The low `bits` of a byte, and then their parity bit if there is one. */
  withParity(byte: number, bits: number): number {
    const data = byte & ((1 << bits) - 1);
    let parity = this.register(4) & PARITY_EVEN ? 0 : 1;
    for (let rest = data; rest; rest >>= 1) parity ^= rest & 1;
    return data | ((parity & this.parityBits) << bits);
  }

  /** A short character reaches the CPU with its parity bit, and padded with ones. */
  padded(character: number): number {
    return (character | (0xff << (this.receiveBits + this.parityBits))) & 0xff;
  }

  /** Shifts `count` bits through the CRC register. The low bit goes first, so the polynomials are reflected. */
  crcAfter(crc: number, bits: number, count: number): number {
    const polynomial = this.register(5) & CRC_16 ? 0xa001 : 0x8408;
    let result = crc;
    for (let bit = 0; bit < count; bit++) result = (result >> 1) ^ ((result ^ (bits >> bit)) & 1 ? polynomial : 0);
    return result;
  }

  describe(isSynchronous: boolean): string {
    const character = `${this.receiveBits}${this.parityBits ? (this.register(4) & PARITY_EVEN ? "E" : "O") : "N"}`;
    if (!isSynchronous) return `${character}${this.stopBits}`;
    return `${character} ${this.syncMode} with CRC-${this.register(5) & CRC_16 ? "16" : "CCITT"}`;
  }
}
