import type { Core } from "../core/core.js";

export enum Page {
  /** An instruction that begins before this offset in a 256-byte page ends within it. */
  EndOfWholeInstructions = 253,
}

export function isIndexPrefix(opcode: number): boolean {
  return (opcode | 0x20) === 0xfd;
}

/** A further prefix, other than CB, leaves DD or FD with no effect. */
export function overridesIndexPrefix(opcode: number): boolean {
  return isIndexPrefix(opcode) || opcode === 0xed;
}

export function isPrefix(opcode: number): boolean {
  return overridesIndexPrefix(opcode) || opcode === 0xcb;
}

export enum Prefix {
  Bits = 0xcb,
  /** Or FD. */
  Index = 0xdd,
  /** Or FD CB. */
  IndexedBits = 0xddcb,
  Extended = 0xed,
}

/** An opcode's three-bit register field. */
export enum Field {
  B,
  C,
  D,
  E,
  H,
  L,
  /** (HL) */
  Memory,
  A,
}

export function signed(byte: number): number {
  return (byte << 24) >> 24;
}

export function getRegister(cpu: Core, field: Field): number {
  // biome-ignore format: a table
  switch (field) {
    case Field.B: return cpu.b;
    case Field.C: return cpu.c;
    case Field.D: return cpu.d;
    case Field.E: return cpu.e;
    case Field.H: return cpu.h;
    case Field.L: return cpu.l;
    default: return cpu.a;
  }
}

/** The field that would mean (HL) discards the value. */
export function setRegister(cpu: Core, field: Field, value: number): void {
  // biome-ignore format: a table
  switch (field) {
    case Field.B: cpu.b = value; break;
    case Field.C: cpu.c = value; break;
    case Field.D: cpu.d = value; break;
    case Field.E: cpu.e = value; break;
    case Field.H: cpu.h = value; break;
    case Field.L: cpu.l = value; break;
    case Field.A: cpu.a = value; break;
  }
}

/** Reads BC, DE, HL or SP, as bits 4 and 5 of an opcode say. */
export function getPair(cpu: Core, opcode: number): number {
  // biome-ignore format: a table
  switch (opcode & 0x30) {
    case 0x00: return cpu.bc;
    case 0x10: return cpu.de;
    case 0x20: return cpu.hl;
    default: return cpu.sp;
  }
}

/** Writes BC, DE, HL or SP, as bits 4 and 5 of an opcode say. */
export function setPair(cpu: Core, opcode: number, value: number): void {
  // biome-ignore format: a table
  switch (opcode & 0x30) {
    case 0x00: cpu.bc = value; break;
    case 0x10: cpu.de = value; break;
    case 0x20: cpu.hl = value; break;
    case 0x30: cpu.sp = value; break;
  }
}
