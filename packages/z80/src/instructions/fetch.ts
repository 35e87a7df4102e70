// The interpreter takes an instruction as one number, with the first byte lowest, and accounts for its bytes' time
// itself. From a mapped page that is a single load. Otherwise the bytes are gathered here, each in a bus cycle at its
// proper T-state, and then the clock is put back. No instruction touches data until it has all its bytes.
import { spend } from "../core/clock.js";
import type { Core } from "../core/core.js";
import type { BusCycle } from "../core/types.js";
import { isMet } from "./flags.js";
import { AFTER_OPCODE, AfterOpcode, INDEXED_OPERAND_BYTES, isConditionalJumpOrCall } from "./lengths.js";
import { isIndexPrefix, isPrefix, overridesIndexPrefix, Page, Prefix } from "./opcodes.js";

/** A run of prefixes is one instruction. It is cut after this many, so that an endless one cannot hang `run`. */
const LONGEST_PREFIX_RUN = 256;

/** Notes the page of `pc` for the inner loop, unless it is not cached, or a trap or the observer must be asked there. */
export function enterPage(cpu: Core, pc: number): boolean {
  if (cpu.instructionWaits || cpu.unguardedPages[pc >> 8] === 0) return false;
  const code = cpu.codePages[pc >> 8];
  if (code === undefined) {
    cpu.busPage = pc >> 8;
    return true;
  }
  cpu.code = code;
  cpu.codeAddress = pc & 0xff00;
  return (pc & 0xff) < Page.EndOfWholeInstructions;
}

/** The slow path to the next instruction. Returns true with it in `cpu.instruction`, or false if none is to run. */
export function fetchSlowly(cpu: Core, pc: number): boolean {
  if (cpu.instructionWaits) {
    cpu.instructionWaits = false;
    return true;
  }
  // A trap or a breakpoint often shares its page with a busy loop.
  const code = cpu.codePages[pc >> 8];
  if (code === undefined || (pc & 0xff) >= Page.EndOfWholeInstructions || cpu.isGuarded(pc)) {
    return cpu.beginInstruction();
  }
  cpu.instruction = code.getInt32(pc & 0xff, true);
  return true;
}

/** Reads a byte of an instruction, spending only the wait states that the bus asks for. */
export function readCode(cpu: Core, address: number, cycle: BusCycle): number {
  const { bus } = cpu;
  // This is `isDirect`. With a call here, V8 often runs out of room to inline the fetch, and callbacks are a fifth slower.
  const isDirect = cpu.busOnly === true && bus.waitStates === undefined;
  return isDirect ? bus.read(address & 0xffff) & 0xff : cpu.readCodeSlowly(address, cycle);
}

/** The instruction at `pc`, whose `opcode` has been read. */
export function gather(cpu: Core, pc: number, opcode: number): number {
  const after = AFTER_OPCODE[opcode];
  if (after === AfterOpcode.None) return opcode;
  const delay = cpu.opcodeCycles[opcode];
  const bytes = opcode | (readCodeLater(cpu, delay, pc + 1, after === AfterOpcode.Opcode ? "opcode" : "read") << 8);
  return after === AfterOpcode.Byte ? bytes : bytes | (gatherRest(cpu, pc + 2, delay, opcode, bytes >> 8) << 16);
}

/**
 * Gathers into `cpu.instruction`, passing over prefixes that a later one overrides, of which `passed` have gone
 * already. Returns false if it had to cut the run.
 */
export function gatherPastPrefixes(cpu: Core, firstOpcode: number, passed: number): boolean {
  let opcode = firstOpcode;
  for (let count = passed; count < LONGEST_PREFIX_RUN; count++) {
    cpu.instruction = gather(cpu, cpu.pc, opcode);
    const next = (cpu.instruction >> 8) & 0xff;
    if (!isIndexPrefix(opcode) || !overridesIndexPrefix(next) || !cpu.defines(Prefix.Index, next)) return true;
    // All that an overridden prefix does is take its turn on the bus.
    spend(cpu, cpu.fetchCycles);
    cpu.pc = (cpu.pc + 1) & 0xffff;
    cpu.fetches++;
    opcode = next;
  }
  cpu.setLastInstruction("prefix");
  return false;
}

/** What comes after the first two bytes, the first of which took `delay` T-states. */
function gatherRest(cpu: Core, address: number, delay: number, first: number, second: number): number {
  if (!isPrefix(first))
    return skipsHighByte(cpu, first) ? 0 : readCodeLater(cpu, delay + cpu.memoryCycles, address, "read");
  if (first === 0xcb) return 0;
  const isExtended = first === 0xed;
  const count = isExtended ? cpu.extendedOperands(second) : INDEXED_OPERAND_BYTES[second];
  if (count === 0 || !cpu.defines(isExtended ? Prefix.Extended : Prefix.Index, second)) return 0;
  const start = delay + (isExtended ? cpu.fetchCycles : cpu.opcodeCycles[second]);
  const low = readCodeLater(cpu, start, address, "read");
  return count === 1 ? low : low | (readCodeLater(cpu, start + cpu.memoryCycles, address + 1, "read") << 8);
}

/** Whether a JP cc or CALL cc does without the high byte of its address. */
function skipsHighByte(cpu: Core, opcode: number): boolean {
  return !cpu.timing.readsUnusedAddress && isConditionalJumpOrCall(opcode) && !isMet(cpu.f, opcode);
}

/** Reads a byte `delay` T-states from now, and puts the clock back. */
function readCodeLater(cpu: Core, delay: number, address: number, cycle: BusCycle): number {
  cpu.remaining -= delay;
  const byte = readCode(cpu, address, cycle);
  cpu.remaining += delay;
  return byte;
}
