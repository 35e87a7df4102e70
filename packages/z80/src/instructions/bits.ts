// Rotations, shifts and single bits: the CB page, its indexed form, and their relatives on other pages.

import { spend } from "../core/clock.js";
import type { Core } from "../core/core.js";
import { Flag, LOGIC_FLAGS, setFlags } from "./flags.js";
import { read, useWord, write } from "./memory.js";
import { Field, getRegister, Prefix, setRegister, signed } from "./opcodes.js";

function isBitTest(opcode: number): boolean {
  return (opcode & 0xc0) === 0x40;
}

export function executeBits(cpu: Core, opcode: number): void {
  cpu.fetches++;
  if (cpu.intercept?.(Prefix.Bits, opcode, 0)) return;
  const field = opcode & 7;
  if (field === Field.Memory) {
    operateOnMemory(cpu, opcode, (cpu.h << 8) | cpu.l);
    return;
  }
  const value = getRegister(cpu, field);
  if (isBitTest(opcode)) {
    testBit(cpu, opcode, value, value);
  } else {
    setRegister(cpu, field, modify(cpu, opcode, value));
    spend(cpu, cpu.timing.registerOperation);
  }
}

/** DD CB d op. The displacement comes first, and the opcode is read as an operand, so R does not count it. */
export function executeIndexedBits(cpu: Core, index: number, operands: number): void {
  const address = (index + signed(operands)) & 0xffff;
  const opcode = useWord(cpu, operands) >> 8;
  if (cpu.intercept?.(Prefix.IndexedBits, opcode, 0)) return;
  spend(cpu, cpu.timing.overlappedDisplacement);
  cpu.wz = address;
  operateOnMemory(cpu, opcode, address);
}

function operateOnMemory(cpu: Core, opcode: number, address: number): void {
  const value = read(cpu, address);
  if (isBitTest(opcode)) {
    spend(cpu, cpu.timing.afterBitTest);
    testBit(cpu, opcode, value, cpu.wz >> 8);
  } else {
    spend(cpu, cpu.timing.modify);
    const result = modify(cpu, opcode, value);
    write(cpu, address, result);
    // An indexed form that names a register leaves a copy there.
    setRegister(cpu, opcode & 7, result);
  }
}

function testBit(cpu: Core, opcode: number, value: number, sourceOfXy: number): void {
  const bit = value & (1 << ((opcode >> 3) & 7));
  const zero = bit === 0 ? Flag.Z | Flag.PV : 0;
  setFlags(cpu, (cpu.f & Flag.C) | Flag.H | (bit & Flag.S) | zero | (sourceOfXy & Flag.XY));
}

function modify(cpu: Core, opcode: number, value: number): number {
  const selector = (opcode >> 3) & 7;
  if (opcode >= 0xc0) return value | (1 << selector); // SET
  if (opcode >= 0x80) return value & ~(1 << selector); // RES
  const result = shift(selector, value, cpu.f & Flag.C) & 0xff;
  const shiftsRight = selector & 1;
  setFlags(cpu, LOGIC_FLAGS[result] | (shiftsRight ? value & 1 : value >> 7));
  return result;
}

function shift(kind: number, value: number, carry: number): number {
  if (kind === 0) return (value << 1) | (value >> 7); // RLC
  if (kind === 1) return (value >> 1) | (value << 7); // RRC
  if (kind === 2) return (value << 1) | carry; // RL
  if (kind === 3) return (value >> 1) | (carry << 7); // RR
  if (kind === 4) return value << 1; // SLA
  if (kind === 5) return (value >> 1) | (value & 0x80); // SRA
  if (kind === 6) return (value << 1) | 1; // SLL
  return value >> 1; // SRL
}

/** RLCA and RLA, which differ in the bit that enters. */
export function rotateALeft(cpu: Core, entering: number): void {
  const result = ((cpu.a << 1) | entering) & 0xff;
  setFlags(cpu, (cpu.f & Flag.SZPV) | (result & Flag.XY) | (cpu.a >> 7));
  cpu.a = result;
}

/** RRCA and RRA. */
export function rotateARight(cpu: Core, entering: number): void {
  const result = (cpu.a >> 1) | (entering << 7);
  setFlags(cpu, (cpu.f & Flag.SZPV) | (result & Flag.XY) | (cpu.a & 1));
  cpu.a = result;
}

/** RLD and RRD. */
export function rotateDigits(cpu: Core, direction: "left" | "right"): void {
  const address = cpu.hl;
  const value = read(cpu, address);
  const digit = cpu.a & 0x0f;
  spend(cpu, cpu.timing.digitRotation);
  write(cpu, address, direction === "left" ? ((value << 4) | digit) & 0xff : (digit << 4) | (value >> 4));
  cpu.a = (cpu.a & 0xf0) | (direction === "left" ? value >> 4 : value & 0x0f);
  setFlags(cpu, (cpu.f & Flag.C) | LOGIC_FLAGS[cpu.a]);
  cpu.wz = (address + 1) & 0xffff;
}
