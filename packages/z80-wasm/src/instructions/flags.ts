import { FlagTable } from "../layout.js";
import { F } from "../registers.js";
import { and, isZero, memoryAt, type Value } from "../wasm/values.js";

export enum Flag {
  C = 0x01,
  N = 0x02,
  PV = 0x04,
  X = 0x08,
  H = 0x10,
  Y = 0x20,
  Z = 0x40,
  S = 0x80,
  XY = X | Y,
  SXY = S | X | Y,
  SZPV = S | Z | PV,
}

export const CARRY = and(F, Flag.C);

export function flagsOf(table: FlagTable, index: Value): Value {
  return memoryAt(1, table, and(index, table === FlagTable.Carries ? 0x1ff : 0xff));
}

/** NZ, Z, NC, C, PO, PE, P or M. */
export function condition(code: number): Value {
  const flag = and(F, [Flag.Z, Flag.C, Flag.PV, Flag.S][code >> 1]);
  return code & 1 ? flag : isZero(flag);
}

export function fillFlagTables(bytes: Uint8Array): void {
  for (let byte = 0; byte < 0x100; byte++) {
    const signZero = (byte & Flag.SXY) | (byte === 0 ? Flag.Z : 0);
    const stepped = (from: number, overflow: number) =>
      signZero | ((from ^ byte) & Flag.H) | (byte === overflow ? Flag.PV : 0);
    // A byte has the other parity from itself without its lowest bit.
    const parity = byte === 0 ? Flag.PV : ~bytes[FlagTable.Logic + (byte & (byte - 1))] & Flag.PV;
    bytes[FlagTable.SignZero + byte] = signZero;
    bytes[FlagTable.Logic + byte] = signZero | parity;
    bytes[FlagTable.Increment + byte] = stepped(byte - 1, 0x80);
    bytes[FlagTable.Decrement + byte] = stepped(byte + 1, 0x7f) | Flag.N;
  }
  for (let carries = 0; carries < 0x200; carries++) {
    const overflow = ((carries >> 7) ^ (carries >> 8)) & 1 ? Flag.PV : 0;
    bytes[FlagTable.Carries + carries] = (carries & Flag.H) | overflow | (carries >> 8);
  }
}
