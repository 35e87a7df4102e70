import { matches, OPERAND_BYTES } from "../instructions/lengths.js";
import type { Timing } from "./timing.js";

/** For each unprefixed opcode: its fetch, with the work that follows it before the next bus cycle. */
export function opcodeDurations(timing: Timing, waits: number): Uint8Array {
  return new Uint8Array(256).map((_, opcode) => timing.opcodeFetch + waits + workAfterFetch(timing, opcode));
}

/** The same, with the cycles that read its operands, or the opcode after CB or ED. */
export function instructionDurations(timing: Timing, waits: number): Uint8Array {
  const rest = (opcode: number) =>
    opcode === 0xcb || opcode === 0xed ? timing.opcodeFetch + waits : OPERAND_BYTES[opcode] * (timing.memory + waits);
  return opcodeDurations(timing, waits).map((first, opcode) => first + rest(opcode));
}

function workAfterFetch(timing: Timing, opcode: number): number {
  const readsMemory = matches(opcode, 0x07, 0x06);
  const writesMemory = matches(opcode, 0x38, 0x30);

  const isLoad = matches(opcode, 0xc0, 0x40) && !readsMemory && !writesMemory;
  const isArithmetic = matches(opcode, 0xc0, 0x80) && !readsMemory;
  const isIncrementOrDecrement = matches(opcode, 0xc6, 0x04) && !writesMemory;
  if (isLoad || isArithmetic || isIncrementOrDecrement) return timing.registerOperation;
  if (opcode === 0x08 || opcode === 0x27) return timing.registerOperation; // EX AF,AF'; DAA
  if (matches(opcode, 0xc7, 0x03) || opcode === 0xf9) return timing.pairOperation; // INC rr; DEC rr; LD SP,HL
  if (matches(opcode, 0xcf, 0x09)) return timing.pairAddition; // ADD HL,rr
  if (matches(opcode, 0xcf, 0xc5) || matches(opcode, 0xc7, 0xc7)) return timing.push; // PUSH; RST
  if (matches(opcode, 0xc7, 0xc0) || opcode === 0x10) return timing.decision; // RET cc; DJNZ
  return 0;
}
