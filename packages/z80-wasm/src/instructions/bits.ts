// Rotations, shifts and single bits.
import type { Instruction } from "../instruction.js";
import { FlagTable } from "../layout.js";
import { A, F, HL, lowByte, WZ } from "../registers.js";
import { add, and, or, shiftLeft, shiftRight, type Value } from "../wasm/values.js";
import { CARRY, Flag, flagsOf } from "./flags.js";

const topBit = (byte: Value) => shiftRight(byte, 7);
const bottomBit = (byte: Value) => and(byte, 1);

/** RLC, RRC, RL, RR, SLA, SRA, SLL or SRL. The odd kinds go right. */
function shift(it: Instruction, kind: number, byte: Value): { result: Value; carry: Value } {
  const entering = [topBit(byte), bottomBit(byte), CARRY, CARRY, 0, topBit(byte), 1, 0][kind];
  return kind & 1
    ? { result: it.keep(or(shiftRight(byte, 1), shiftLeft(entering, 7))), carry: bottomBit(byte) }
    : { result: it.keep(lowByte(or(shiftLeft(byte, 1), entering))), carry: topBit(byte) };
}

/** RLCA, RRCA, RLA and RRA. */
export function rotateA(it: Instruction, kind: number): void {
  const { result, carry } = shift(it, kind, A);
  it.setFlags(or(and(F, Flag.SZPV), and(result, Flag.XY), carry));
  it.set(A, result);
}

/** A shift, RES or SET of the CB page. Returns the result. */
export function modifyBits(it: Instruction, opcode: number, operand: Value): Value {
  const selector = (opcode >> 3) & 7;
  if (opcode >= 0xc0) return it.keep(or(operand, 1 << selector));
  if (opcode >= 0x80) return it.keep(and(operand, ~(1 << selector)));
  const { result, carry } = shift(it, selector, it.keep(operand));
  it.setFlags(or(flagsOf(FlagTable.Logic, result), carry));
  return result;
}

export function testBit(it: Instruction, bit: number, operand: Value, sourceOfXy: Value): void {
  const tested = and(flagsOf(FlagTable.Logic, and(operand, 1 << bit)), Flag.SZPV);
  it.setFlags(or(CARRY, tested, and(sourceOfXy, Flag.XY), Flag.H));
}

/** RLD and RRD. */
export function rotateDigits(it: Instruction, direction: "left" | "right"): void {
  const memory = it.memory("modify", HL);
  const [byte, digit] = [it.keep(memory), and(A, 0x0f)];
  it.set(memory, direction === "left" ? or(shiftLeft(byte, 4), digit) : or(shiftLeft(digit, 4), shiftRight(byte, 4)));
  it.set(A, or(and(A, 0xf0), direction === "left" ? shiftRight(byte, 4) : and(byte, 0x0f)));
  it.setFlags(or(CARRY, flagsOf(FlagTable.Logic, A)));
  it.set(WZ, add(HL, 1));
  it.spend(it.timing.digitRotation);
}
