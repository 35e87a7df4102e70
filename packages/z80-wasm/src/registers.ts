// The processor's state as translated code sees it. The busiest parts are locals while a region runs.
import { Field } from "./layout.js";
import {
  and,
  bitsOf,
  codeOf,
  local,
  memoryAt,
  or,
  shiftLeft,
  shiftRight,
  type Value,
  type Variable,
} from "./wasm/values.js";

export const field = (index: Field): Variable => memoryAt(4, 4 * index);
const wordField = (index: Field): Variable => memoryAt(2, 4 * index);

/** The index of the block to run next. It is a region's argument. */
export const NEXT_BLOCK = local(0);
/** Set only for a jump whose target is not known beforehand. */
export const PC = local(1, 0xffff);
export const A = local(2, 0xff);
export const F = local(3, 0xff);
export const BC = local(4, 0xffff);
export const DE = local(5, 0xffff);
export const HL = local(6, 0xffff);
export const SP = local(7, 0xffff);
export const REMAINING = local(8);
export const FETCHES = local(9);
export const FIRST_TEMPORARY = 10;
export const LOCAL_COUNT = 20;

/** Each local with the field that holds it between regions. */
export const HOMES = [
  [A, Field.A],
  [F, Field.F],
  [BC, Field.Bc],
  [DE, Field.De],
  [HL, Field.Hl],
  [SP, Field.Sp],
  [REMAINING, Field.Remaining],
  [FETCHES, Field.Fetches],
] as const;

export const IX = wordField(Field.Ix);
export const IY = wordField(Field.Iy);
export const WZ = wordField(Field.Wz);
/** It is kept up only between blocks, and for SCF and CCF. Any other instruction that is left to the interpreter replaces it. */
export const Q = wordField(Field.Q);
export const ALT_AF = wordField(Field.AltAf);
export const ALT_BC = wordField(Field.AltBc);
export const ALT_DE = wordField(Field.AltDe);
export const ALT_HL = wordField(Field.AltHl);

export const lowByte = (value: Value): Value => and(value, 0xff);
export const highByte = (value: Value): Value => lowByte(shiftRight(value, 8));
export const toWord = (value: Value): Value => and(value, 0xffff);
export const join = (high: Value, low: Value): Value => or(shiftLeft(high, 8), lowByte(low));

function view(value: Value, assign: Variable["assign"]): Variable {
  return { code: codeOf(value), bits: bitsOf(value), assign };
}

export const highHalf = (pair: Variable) => view(highByte(pair), (value) => pair.assign(join(lowByte(value), pair)));
export const lowHalf = (pair: Variable) =>
  view(lowByte(pair), (value) => pair.assign(or(and(pair, 0xff00), lowByte(value))));

export const AF = view(join(A, F), (value) => [A.assign(highByte(value)), F.assign(value)]);
export const B = highHalf(BC);
