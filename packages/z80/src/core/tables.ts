import { LOGIC_FLAGS, SIGN_ZERO } from "../instructions/flags.js";
import { INDEXED_OPERAND_BYTES, SEQUELS } from "../instructions/lengths.js";
import { DURATIONS } from "./durations.js";

/**
 * The interpreter's look-up tables, which it reaches through the processor's prototype. V8 may keep for good to code
 * that it compiled for a loop already under way. There it takes a prototype's members for constants, but not a
 * module's, and the inner loop would be a third slower.
 */
export const TABLES = {
  signZero: SIGN_ZERO,
  logicFlags: LOGIC_FLAGS,
  sequels: SEQUELS,
  indexedOperands: INDEXED_OPERAND_BYTES,
  durations: DURATIONS,
} as const;
