import type { Instruction } from "../instruction.js";
import { FlagTable } from "../layout.js";
import { A, F, HL, highByte, lowByte, Q, toWord, WZ } from "../registers.js";
import {
  add,
  and,
  isGreater,
  isZero,
  or,
  select,
  shiftRight,
  subtract,
  type Value,
  type Variable,
  xor,
} from "../wasm/values.js";
import { CARRY, Flag, flagsOf } from "./flags.js";

type Operation = (it: Instruction, operand: Value) => void;

/** By bits 3 to 5 of the opcode. */
const ACCUMULATOR_OPERATIONS: readonly Operation[] = [
  (it, operand) => sum(it, operand, add(A, operand), 0), // ADD
  (it, operand) => sum(it, operand, add(add(A, operand), CARRY), 0), // ADC
  (it, operand) => sum(it, operand, subtract(A, operand), Flag.N), // SUB
  (it, operand) => sum(it, operand, subtract(subtract(A, operand), CARRY), Flag.N), // SBC
  (it, operand) => logic(it, and(A, operand), Flag.H), // AND
  (it, operand) => logic(it, xor(A, operand), 0), // XOR
  (it, operand) => logic(it, or(A, operand), 0), // OR
  compare,
];

export function accumulate(it: Instruction, operation: number, operand: Value): void {
  ACCUMULATOR_OPERATIONS[operation](it, it.keep(operand));
}

const carries = (left: Value, right: Value, result: Value) => xor(xor(left, right), result);

function sumFlags(left: Value, right: Value, result: Value, subtractFlag: number): Value {
  return or(
    flagsOf(FlagTable.SignZero, result),
    flagsOf(FlagTable.Carries, carries(left, right, result)),
    subtractFlag,
  );
}

function sum(it: Instruction, operand: Value, total: Value, subtractFlag: number): void {
  const result = it.keep(total);
  it.setFlags(sumFlags(A, operand, result, subtractFlag));
  it.set(A, result);
}

function compare(it: Instruction, operand: Value): void {
  const flags = sumFlags(A, operand, it.keep(subtract(A, operand)), Flag.N);
  it.setFlags(or(and(flags, ~Flag.XY), and(operand, Flag.XY)));
}

function logic(it: Instruction, result: Value, halfCarry: number): void {
  it.set(A, result);
  it.setFlags(or(flagsOf(FlagTable.Logic, A), halfCarry));
}

/** The Z180's TST. */
export function test(it: Instruction, operand: Value): void {
  it.setFlags(or(flagsOf(FlagTable.Logic, and(A, operand)), Flag.H));
}

/** INC and DEC of a byte. */
export function increment(it: Instruction, operand: Variable, step: 1 | -1): void {
  const result = it.keep(lowByte(add(operand, step)));
  it.set(operand, result);
  it.setFlags(or(CARRY, flagsOf(step > 0 ? FlagTable.Increment : FlagTable.Decrement, result)));
}

export function negate(it: Instruction): void {
  const result = it.keep(subtract(0, A));
  it.setFlags(sumFlags(A, 0, result, Flag.N));
  it.set(A, result);
}

export function complement(it: Instruction): void {
  it.set(A, xor(A, 0xff));
  it.setFlags(or(and(F, Flag.SZPV | Flag.C), and(A, Flag.XY), Flag.H | Flag.N));
}

/** SCF and CCF. A prefix clears Q. */
export function setCarry(it: Instruction, carryAndHalf: Value): void {
  it.readsQ = it.fetches === 1;
  it.setFlags(or(and(F, Flag.SZPV), and(or(xor(F, it.readsQ ? Q : 0), A), Flag.XY), carryAndHalf));
}

export function decimalAdjust(it: Instruction): void {
  const subtracted = and(F, Flag.N);
  const correctionFor = (low: Value, high: Value) => or(select(low, 0x06, 0), select(high, 0x60, 0));
  const forDigits = correctionFor(isGreater(and(A, 0x0f), 9), isGreater(A, 0x99));
  const forFlags = correctionFor(and(F, Flag.H), CARRY);
  // After a subtraction, the Z180 goes by the flags alone.
  const correction = it.keep(or(forFlags, it.isZ180 ? select(subtracted, 0, forDigits) : forDigits));
  const result = it.keep(select(subtracted, subtract(A, correction), add(A, correction)));
  it.setFlags(or(flagsOf(FlagTable.Logic, result), and(xor(A, result), Flag.H), subtracted, shiftRight(correction, 6)));
  it.set(A, result);
  it.spend(it.timing.registerOperation);
}

/** ADD HL,rr and its indexed forms. */
export function addWords(it: Instruction, pair: Variable, operand: Value): void {
  const result = it.keep(add(pair, operand));
  const halfCarry = and(shiftRight(carries(pair, operand, result), 8), Flag.H);
  it.setFlags(or(and(F, Flag.SZPV), and(shiftRight(result, 8), Flag.XY), halfCarry, shiftRight(result, 16)));
  finishWordSum(it, pair, result);
}

/** ADC HL,rr and SBC HL,rr. */
export function addWordsWithCarry(it: Instruction, operand: Value, subtracts: boolean): void {
  const result = it.keep((subtracts ? subtract : add)(HL, add(operand, CARRY)));
  const zero = select(isZero(toWord(result)), Flag.Z, 0);
  const carried = flagsOf(FlagTable.Carries, shiftRight(carries(HL, operand, result), 8));
  it.setFlags(or(and(highByte(result), Flag.SXY), zero, carried, subtracts ? Flag.N : 0));
  finishWordSum(it, HL, result);
}

function finishWordSum(it: Instruction, pair: Variable, result: Value): void {
  it.set(WZ, add(pair, 1));
  it.set(pair, result);
  it.spend(it.timing.pairAddition);
}
