import { spend } from "../core/clock.js";
import type { Core } from "../core/core.js";
import { Flag, LOGIC_FLAGS, SIGN_ZERO, setFlags } from "./flags.js";
import { read, write } from "./memory.js";

/** H, overflow and C from `a ^ b ^ result` of a byte sum or difference, in which each bit is the carry into that bit. */
function carryFlags(carries: number): number {
  return (carries & Flag.H) | (((carries >> 5) ^ (carries >> 6)) & Flag.PV) | ((carries >> 8) & Flag.C);
}

/** ADD, ADC, SUB, SBC, AND, XOR, OR or CP, as bits 3 to 5 of the opcode say. */
export function accumulate(cpu: Core, opcode: number, value: number): void {
  // biome-ignore format: a table
  switch ((opcode >> 3) & 7) {
    case 0: add(cpu, value, 0); break;
    case 1: add(cpu, value, cpu.f & Flag.C); break;
    case 2: subtract(cpu, value, 0); break;
    case 3: subtract(cpu, value, cpu.f & Flag.C); break;
    case 4: and(cpu, value); break;
    case 5: xor(cpu, value); break;
    case 6: or(cpu, value); break;
    case 7: compare(cpu, value); break;
  }
}

export function add(cpu: Core, value: number, carry: number): void {
  const sum = cpu.a + value + carry;
  setFlags(cpu, SIGN_ZERO[sum & 0xff] | carryFlags(cpu.a ^ value ^ sum));
  cpu.a = sum & 0xff;
}

export function subtract(cpu: Core, value: number, carry: number): void {
  const difference = cpu.a - value - carry;
  setFlags(cpu, SIGN_ZERO[difference & 0xff] | carryFlags(cpu.a ^ value ^ difference) | Flag.N);
  cpu.a = difference & 0xff;
}

export function compare(cpu: Core, value: number): void {
  const difference = cpu.a - value;
  const flags = SIGN_ZERO[difference & 0xff] | carryFlags(cpu.a ^ value ^ difference) | Flag.N;
  setFlags(cpu, (flags & ~Flag.XY) | (value & Flag.XY));
}

export function and(cpu: Core, value: number): void {
  cpu.a &= value;
  setFlags(cpu, LOGIC_FLAGS[cpu.a] | Flag.H);
}

export function xor(cpu: Core, value: number): void {
  cpu.a ^= value;
  setFlags(cpu, LOGIC_FLAGS[cpu.a]);
}

export function or(cpu: Core, value: number): void {
  cpu.a |= value;
  setFlags(cpu, LOGIC_FLAGS[cpu.a]);
}

export function increment(cpu: Core, value: number): number {
  const result = (value + 1) & 0xff;
  setFlags(cpu, (cpu.f & Flag.C) | SIGN_ZERO[result] | ((value ^ result) & Flag.H) | (result === 0x80 ? Flag.PV : 0));
  return result;
}

export function decrement(cpu: Core, value: number): number {
  const result = (value - 1) & 0xff;
  const overflow = result === 0x7f ? Flag.PV : 0;
  setFlags(cpu, (cpu.f & Flag.C) | SIGN_ZERO[result] | ((value ^ result) & Flag.H) | overflow | Flag.N);
  return result;
}

export function incrementMemory(cpu: Core, address: number): void {
  const value = read(cpu, address);
  spend(cpu, cpu.timing.modify);
  write(cpu, address, increment(cpu, value));
}

export function decrementMemory(cpu: Core, address: number): void {
  const value = read(cpu, address);
  spend(cpu, cpu.timing.modify);
  write(cpu, address, decrement(cpu, value));
}

export function negate(cpu: Core): void {
  const value = cpu.a;
  cpu.a = 0;
  subtract(cpu, value, 0);
}

export function complement(cpu: Core): void {
  cpu.a ^= 0xff;
  setFlags(cpu, (cpu.f & (Flag.SZPV | Flag.C)) | (cpu.a & Flag.XY) | Flag.H | Flag.N);
}

/** SCF and CCF. X and Y come from A, joined by F's own unless the instruction before computed flags. */
export function setCarry(cpu: Core, carryAndHalf: number): void {
  const lastQ = cpu.computedAt === cpu.fetches - 1 ? cpu.computedFlags : 0;
  setFlags(cpu, (cpu.f & Flag.SZPV) | (((lastQ ^ cpu.f) | cpu.a) & Flag.XY) | carryAndHalf);
}

export function correctionForFlags(flags: number): number {
  return (flags & Flag.H ? 0x06 : 0) | (flags & Flag.C ? 0x60 : 0);
}

export function correctionForDigits(value: number): number {
  return ((value & 0x0f) > 9 ? 0x06 : 0) | (value > 0x99 ? 0x60 : 0);
}

export function decimalAdjust(cpu: Core): void {
  const correction = cpu.decimalCorrection();
  const result = (cpu.f & Flag.N ? cpu.a - correction : cpu.a + correction) & 0xff;
  setFlags(cpu, LOGIC_FLAGS[result] | ((cpu.a ^ result) & Flag.H) | (cpu.f & Flag.N) | (correction >> 6));
  cpu.a = result;
}

/** ADD HL,rr and its indexed forms. */
export function addWords(cpu: Core, left: number, right: number): number {
  const sum = left + right;
  cpu.wz = (left + 1) & 0xffff;
  setFlags(cpu, (cpu.f & Flag.SZPV) | ((sum >> 8) & Flag.XY) | (((left ^ right ^ sum) >> 8) & Flag.H) | (sum >> 16));
  return sum & 0xffff;
}

export function addToHl(cpu: Core, value: number): void {
  const sum = addWords(cpu, (cpu.h << 8) | cpu.l, value);
  cpu.h = sum >> 8;
  cpu.l = sum & 0xff;
}

export function addToHlWithCarry(cpu: Core, value: number): void {
  finishWordArithmetic(cpu, value, cpu.hl + value + (cpu.f & Flag.C), 0);
}

export function subtractFromHlWithCarry(cpu: Core, value: number): void {
  finishWordArithmetic(cpu, value, cpu.hl - value - (cpu.f & Flag.C), Flag.N);
}

function finishWordArithmetic(cpu: Core, operand: number, result: number, subtractFlag: number): void {
  const hl = cpu.hl;
  const zero = (result & 0xffff) === 0 ? Flag.Z : 0;
  setFlags(cpu, ((result >> 8) & Flag.SXY) | zero | carryFlags((hl ^ operand ^ result) >> 8) | subtractFlag);
  cpu.wz = (hl + 1) & 0xffff;
  cpu.hl = result;
  spend(cpu, cpu.timing.pairAddition);
}
