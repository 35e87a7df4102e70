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

// The build can inline `if` anywhere, but a `switch` only where its call is a statement of the caller's own.

export function getRegister(cpu: Core, field: Field): number {
  if (field <= Field.C) return field === Field.B ? cpu.b : cpu.c;
  if (field <= Field.E) return field === Field.D ? cpu.d : cpu.e;
  if (field <= Field.L) return field === Field.H ? cpu.h : cpu.l;
  return cpu.a;
}

/** The field that would mean (HL) discards the value. */
export function setRegister(cpu: Core, field: Field, value: number): void {
  if (field === Field.A) cpu.a = value;
  else if (field === Field.B) cpu.b = value;
  else if (field === Field.C) cpu.c = value;
  else if (field === Field.D) cpu.d = value;
  else if (field === Field.E) cpu.e = value;
  else if (field === Field.H) cpu.h = value;
  else if (field === Field.L) cpu.l = value;
}

/** Reads BC, DE, HL or SP, as bits 4 and 5 of an opcode say. */
export function getPair(cpu: Core, opcode: number): number {
  // biome-ignore format: a table
  switch (opcode & 0x30) {
    case 0x00: return (cpu.b << 8) | cpu.c;
    case 0x10: return (cpu.d << 8) | cpu.e;
    case 0x20: return (cpu.h << 8) | cpu.l;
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
