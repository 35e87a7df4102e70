import type { Core } from "../core/core.js";

/** The bits of F. An enum, because the bundler writes its members in as literals. */
export enum Flag {
  C = 0x01,
  N = 0x02,
  PV = 0x04,
  /** Undocumented: usually bit 3 of the result. */
  X = 0x08,
  H = 0x10,
  /** Undocumented: usually bit 5 of the result. */
  Y = 0x20,
  Z = 0x40,
  S = 0x80,
  XY = X | Y,
  SXY = S | X | Y,
  SZPV = S | Z | PV,
}

/** S, Z, X and Y for each byte. */
export const SIGN_ZERO = new Uint8Array(256).map((_, byte) => (byte & Flag.SXY) | (byte === 0 ? Flag.Z : 0));

/** The same, with P/V if the byte has an even number of bits set. */
export const LOGIC_FLAGS = SIGN_ZERO.map((flags, byte) => flags | (hasEvenParity(byte) ? Flag.PV : 0));

function hasEvenParity(byte: number): boolean {
  return byte === 0 || !hasEvenParity(byte & (byte - 1));
}

/** For flags that an instruction has computed, which go to Q as well as to F. */
export function setFlags(cpu: Core, flags: number): void {
  cpu.computedFlags = cpu.f = flags;
  cpu.computedAt = cpu.fetches;
}

/** Tests the condition in bits 3 to 5 of an opcode. The constant's nibbles are the places of Z, C, P/V and S. */
export function isMet(flags: number, opcode: number): boolean {
  const place = (0x7206 >> ((opcode >> 2) & 0x0c)) & 7;
  return (((flags >> place) ^ (opcode >> 3)) & 1) === 0;
}
