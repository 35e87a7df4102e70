// Encodes the direct, extended and indexed modes.
import type { Assembly, Expression, SizeChoice } from "@wyvern8/asm";
import { directPage } from "./rules.js";

/** An instruction's opcodes for memory, each with any page byte above it, and its timing. */
export interface MemoryOpcodes {
  readonly direct: number | undefined;
  readonly indexed: number;
  readonly extended: number | undefined;
  /** The most cycles that it takes in direct mode. */
  readonly cycles: number;
  /** How many fewer it can take, mostly by the 6309's native mode. */
  readonly saving: number;
  /** The same in indexed mode, if it is not one less. */
  readonly indexedSaving?: number;
  readonly hd6309: boolean;
  /** The byte that AIM and its like have between the opcode and the address. */
  readonly mask?: Expression;
}

/** The cycles that a form of indexing adds, and those that it adds in the 6309's native mode. */
export type IndexCycles = readonly [usual: number, native: number];

/** Emits an instruction for one operand. */
export type Addressing = (assembly: Assembly, opcodes: MemoryOpcodes) => void;

// The sizes of an offset, in rising order.
export const noOffset = 0;
export const fiveBits = 1;
export const eightBits = 2;
export const sixteenBits = 3;

const indirectBit = 0x10;
const indirectCycles = 3;

const noCycles: IndexCycles = [0, 0];
const oneCycle: IndexCycles = [1, 1];

export function emitOpcode(assembly: Assembly, opcode: number): void {
  if (opcode > 0xff) assembly.output.byte(opcode >> 8);
  assembly.output.byte(opcode);
}

function emitAbsolute(assembly: Assembly, opcode: number, { cycles, saving, mask }: MemoryOpcodes, more: number): void {
  emitOpcode(assembly, opcode);
  if (mask) assembly.emit(mask, 1);
  assembly.cycles(cycles + more - saving, cycles + more);
}

function emitIndexed(
  assembly: Assembly,
  { indexed, cycles, saving, indexedSaving = Math.max(0, saving - 1), hd6309, mask }: MemoryOpcodes,
  postByte: number,
  added: IndexCycles,
  indirect: boolean,
): void {
  emitOpcode(assembly, indexed);
  if (mask) assembly.emit(mask, 1);
  // The forms with W took the post-bytes that were spare, and their indirect ones are the next.
  const indirectByte = (postByte & 0x1f) === 0x0f ? postByte + 1 : postByte | indirectBit;
  assembly.output.byte(indirect ? indirectByte : postByte);
  const base = cycles + (mask ? 1 : 0) + (indirect ? indirectCycles : 0);
  assembly.cycles(base + added[hd6309 ? 1 : 0] - indexedSaving, base + added[0]);
}

export const fixed =
  (postByte: number, cycles: IndexCycles, indirect: boolean): Addressing =>
  (assembly, opcodes) =>
    emitIndexed(assembly, opcodes, postByte, cycles, indirect);

const pageChoices = new Map<number, SizeChoice>();

function pageChoice(page: number): SizeChoice {
  let choice = pageChoices.get(page);
  if (!choice) {
    choice = {
      narrowest: eightBits,
      widest: sixteenBits,
      sizeFor: (address) => ((address & 0xffff) >> 8 === page ? eightBits : sixteenBits),
      sizeBetween(low, high) {
        const [first, last] = [(low & 0xffff) >> 8, (high & 0xffff) >> 8];
        if (page < first || page > last) return sixteenBits;
        return first === last ? eightBits : undefined;
      },
    };
    pageChoices.set(page, choice);
  }
  return choice;
}

/** Emits the low byte of an address. Forcing direct mode is the programmer's word that DP holds the high one. */
export function emitLowByte(address: Expression, assembly: Assembly): void {
  const { linkage } = assembly;
  if (linkage.relocatable && linkage.linkOf(address)) {
    assembly.emit(address, 1);
  } else {
    const value = assembly.value(address) ?? 0;
    assembly.checkFit(value, 2, address);
    assembly.output.byte(value);
  }
}

export function absolute(address: Expression, forced: number | undefined): Addressing {
  return (assembly, opcodes) => {
    const { direct, extended } = opcodes;
    if (direct === undefined || extended === undefined) {
      assembly.error("LEA takes only an indexed operand", address, "for an address, use LD with #, or add ,PCR");
    } else if ((forced ?? assembly.sizing.choose(address, pageChoice(directPage(assembly)))) === sixteenBits) {
      emitAbsolute(assembly, extended, opcodes, 1);
      assembly.emit(address, 2);
    } else {
      emitAbsolute(assembly, direct, opcodes, 0);
      emitLowByte(address, assembly);
    }
  };
}

const bytesOfOffset = (size: number) => Math.max(0, size - 1);

function offsetChoice(narrowest: number, indirect: boolean): SizeChoice {
  const sizeFor = (value: number, _: number, assembly: Assembly) => {
    const offset = assembly.signed(value);
    if (offset === 0 && narrowest === noOffset) return noOffset;
    if (offset >= -16 && offset <= 15 && !indirect) return fiveBits;
    return offset >= -128 && offset <= 127 ? eightBits : sixteenBits;
  };
  return { narrowest, widest: sixteenBits, sizeFor, bytesOf: bytesOfOffset };
}

export const offsetChoices = [false, true].map((indirect) =>
  [noOffset, fiveBits].map((least) => offsetChoice(least, indirect)),
);

/** lwasm sets no bounds on the size of an undecided LEA, the one instruction that has no direct mode. */
const chooseOffset = (offset: Expression, choice: SizeChoice, { direct }: MemoryOpcodes, { sizing }: Assembly) =>
  sizing.choose(offset, choice, direct !== undefined);

/** The value of an offset that was forced into a few bits, which must hold it. */
function shortOffset(offset: Expression, bits: number, assembly: Assembly): number {
  const value = assembly.signed(assembly.constant(offset) ?? 0);
  const reach = 1 << (bits - 1);
  if (value < -reach || value >= reach) {
    const hint = `the range is ${-reach} to ${reach - 1}`;
    assembly.report(
      assembly.dialect.expressions.overflow,
      `the offset ${value} does not fit in ${bits} bits`,
      offset,
      hint,
    );
  }
  return value;
}

function emitByteOffset(offset: Expression, assembly: Assembly): void {
  const { linkage, output } = assembly;
  if (linkage.relocatable && linkage.linkOf(offset)) assembly.emit(offset, 1);
  else output.byte(shortOffset(offset, 8, assembly));
}

export function constantOffset(
  offset: Expression,
  register: number,
  size: number | SizeChoice,
  indirect: boolean,
): Addressing {
  return (assembly, opcodes) => {
    switch (typeof size === "number" ? size : chooseOffset(offset, size, opcodes, assembly)) {
      case noOffset:
        return emitIndexed(assembly, opcodes, register | 0x84, noCycles, indirect);
      case fiveBits:
        return emitIndexed(assembly, opcodes, register | (shortOffset(offset, 5, assembly) & 0x1f), oneCycle, false);
      case eightBits:
        emitIndexed(assembly, opcodes, register | 0x88, oneCycle, indirect);
        return emitByteOffset(offset, assembly);
      default:
        emitIndexed(assembly, opcodes, register | 0x89, [4, 3], indirect);
        return assembly.emit(offset, 2);
    }
  };
}

/**
 * Whether a target is within a byte's reach of an instruction whose short form has `length` bytes. While other sizes are
 * undecided, lwasm takes that form only for a target that is sure to be from `back` to `ahead` bytes away.
 */
export const reachChoice = (
  length: number,
  narrowest: number,
  widest: number,
  [back, ahead] = [-128, 127],
): SizeChoice => ({
  narrowest,
  widest,
  relative: true,
  sizeFor(target, address) {
    const distance = ((target - address - length) << 16) >> 16;
    return distance >= -128 && distance <= 127 ? narrowest : widest;
  },
  sizeBetween: (low, high, address) =>
    low - address - length >= back && high - address - length <= ahead ? narrowest : undefined,
});

const counterChoices = [3, 4].map((length) => reachChoice(length, eightBits, sixteenBits, [-100, 100]));

/** The 6309's W has a 16-bit offset or none. */
const wChoice: SizeChoice = {
  narrowest: noOffset,
  widest: sixteenBits,
  sizeFor: (offset) => (offset === 0 ? noOffset : sixteenBits),
  bytesOf: bytesOfOffset,
};

export function offsetFromW(offset: Expression, forced: number | undefined, indirect: boolean): Addressing {
  return (assembly, opcodes) => {
    if ((forced ?? chooseOffset(offset, wChoice, opcodes, assembly)) === noOffset)
      return emitIndexed(assembly, opcodes, 0x8f, noCycles, indirect);
    emitIndexed(assembly, opcodes, 0xaf, [2, 2], indirect);
    assembly.emit(offset, 2);
  };
}

function emitShortDistance(target: Expression, assembly: Assembly): void {
  const { dialect, linkage, output } = assembly;
  const mayBeCut = dialect.expressions.overflow === "warning" && !linkage.relocatable;
  const distance = (mayBeCut && assembly.distance(target, output.address + 1)) || 0;
  if (distance < -128 || distance > 127) {
    assembly.warning(`the offset ${distance} does not fit in 8 bits`, target, "without the < it takes 16 bits");
    output.byte(distance);
  } else {
    assembly.emitBranch(target, "without the < it takes 16 bits");
  }
}

export function emitLongDistance(target: Expression, assembly: Assembly): void {
  const { linkage, output } = assembly;
  const distance = linkage.fixUpDistance(target, 2) ? 0 : assembly.distance(target, output.address + 2);
  output.integer(distance ?? 0, 2);
}

export function fromCounter(
  operand: Expression,
  relative: boolean,
  forced: number | undefined,
  indirect: boolean,
): Addressing {
  return (assembly, opcodes) => {
    const reach = counterChoices[opcodes.indexed > 0xff || opcodes.mask ? 1 : 0];
    if ((forced ?? chooseOffset(operand, relative ? reach : offsetChoices[1][1], opcodes, assembly)) === sixteenBits) {
      emitIndexed(assembly, opcodes, 0x8d, [5, 3], indirect);
      if (relative) emitLongDistance(operand, assembly);
      else assembly.emit(operand, 2);
    } else {
      emitIndexed(assembly, opcodes, 0x8c, oneCycle, indirect);
      if (relative) emitShortDistance(operand, assembly);
      else emitByteOffset(operand, assembly);
    }
  };
}

export function indirectAddress(address: Expression): Addressing {
  return (assembly, opcodes) => {
    emitIndexed(assembly, opcodes, 0x9f, [2, 1], true);
    assembly.emit(address, 2);
  };
}
