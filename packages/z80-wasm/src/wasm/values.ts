// WebAssembly's 32-bit expressions. Constants are folded, and a mask that can change nothing is left out.
import { type Code, signed, unsigned } from "./code.js";

export interface Expression {
  readonly code: Code;
  /** The bits that may be set in its result. */
  readonly bits: number;
}

export type Value = number | Expression;

export interface Variable extends Expression {
  /** Keeps as much of the value as fits. */
  assign(value: Value): Code;
}

export type Size = 1 | 2 | 4;

const ALL_BITS = -1;

export const codeOf = (value: Value): Code => (typeof value === "number" ? [0x41, signed(value | 0)] : value.code);
export const bitsOf = (value: Value): number => (typeof value === "number" ? value : value.bits);

type Fold = (left: number, right: number) => number;

function operator(opcode: number, fold: Fold, bits: Fold, neutral?: number) {
  return (left: Value, right: Value): Value => {
    if (right === neutral) return left;
    if (typeof left === "number" && typeof right === "number") return fold(left, right);
    return { code: [codeOf(left), codeOf(right), opcode], bits: bits(bitsOf(left), bitsOf(right)) };
  };
}

const anyBits = () => ALL_BITS;
const oneBit = () => 1;
const both: Fold = (left, right) => left & right;
const either: Fold = (left, right) => left | right;
const shiftedLeft: Fold = (value, count) => value << count;
const shiftedRight: Fold = (value, count) => value >>> count;

export const equals = operator(0x46, (left, right) => Number(left === right), oneBit);
export const differs = operator(0x47, (left, right) => Number(left !== right), oneBit);
/** Without sign. */
export const isBelow = operator(0x49, (left, right) => Number(left >>> 0 < right >>> 0), oneBit);
/** With sign. */
export const isGreater = operator(0x4a, (left, right) => Number(left > right), oneBit);
export const add = operator(0x6a, (left, right) => (left + right) | 0, anyBits, 0);
export const subtract = operator(0x6b, (left, right) => (left - right) | 0, anyBits, 0);
export const multiply = operator(0x6c, Math.imul, anyBits, 1);
export const xor = operator(0x73, (left, right) => left ^ right, either, 0);
export const shiftLeft: (value: Value, count: number) => Value = operator(0x74, shiftedLeft, shiftedLeft, 0);
export const shiftRight: (value: Value, count: number) => Value = operator(0x76, shiftedRight, shiftedRight, 0);
const bitwiseAnd = operator(0x71, both, both);
const bitwiseOr = operator(0x72, either, either, 0);

export function and(left: Value, right: Value): Value {
  return typeof right === "number" && (bitsOf(left) & ~right) === 0 ? left : bitwiseAnd(left, right);
}

export const or = (...values: Value[]): Value => values.reduce(bitwiseOr);
export const isZero = (value: Value): Value => ({ code: [codeOf(value), 0x45], bits: 1 });

export function select(condition: Value, ifTrue: Value, ifFalse: Value): Value {
  return { code: [codeOf(ifTrue), codeOf(ifFalse), codeOf(condition), 0x1b], bits: bitsOf(ifTrue) | bitsOf(ifFalse) };
}

export function signExtend(byte: Value): Value {
  return typeof byte === "number" ? (byte << 24) >> 24 : { code: [byte.code, 0xc0], bits: ALL_BITS };
}

export function local(index: number, bits = ALL_BITS): Variable {
  return { code: [0x20, index], bits, assign: (value) => [codeOf(and(value, bits)), 0x21, index] };
}

const ACCESSES = {
  1: { load: 0x2d, store: 0x3a, bits: 0xff },
  2: { load: 0x2f, store: 0x3b, bits: 0xffff },
  4: { load: 0x28, store: 0x36, bits: ALL_BITS },
};

/** The bytes of memory at `offset + address`, the first lowest. */
export function memoryAt(size: Size, offset: number, address: Value = 0): Variable {
  const { load, store, bits } = ACCESSES[size];
  const [base, operands] = [codeOf(address), [0, unsigned(offset)]];
  return { code: [base, load, operands], bits, assign: (value) => [base, codeOf(value), store, operands] };
}

/** Calls the function at `index` in the table. */
export function callIndirect(index: Value, argument: Value): Value {
  return { code: [codeOf(argument), codeOf(index), 0x11, 0, 0], bits: ALL_BITS };
}
