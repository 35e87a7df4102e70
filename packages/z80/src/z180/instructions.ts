// The instructions that the Z180 adds to the ED page. Those that name a port leave its high byte zero.

import { spend } from "../core/clock.js";
import type { Core } from "../core/core.js";
import { decrement } from "../instructions/arithmetic.js";
import { repeat } from "../instructions/block.js";
import { Flag, LOGIC_FLAGS, setFlags } from "../instructions/flags.js";
import { matches } from "../instructions/lengths.js";
import { read, useByte } from "../instructions/memory.js";
import { Field, getRegister, setRegister } from "../instructions/opcodes.js";
import { inputWithFlags, outputRegister } from "../instructions/transfers.js";
import type { Z180Timing } from "./timing.js";

/** Returns false for an opcode that is not one of them. SLP is handled by `Z180` itself. */
export function executeAdded(cpu: Core, timing: Z180Timing, opcode: number, operands: number): boolean {
  // biome-ignore format: the opcode table reads best with one opcode to a line
  switch (opcode < 0x40 ? opcode & 7 : opcode) {
    case 0x00: setRegister(cpu, opcode >> 3, inputWithFlags(cpu, useByte(cpu, operands))); break; // IN0 r,(n)
    case 0x01: outputRegister(cpu, useByte(cpu, operands), getRegister(cpu, opcode >> 3)); break; // OUT0 (n),r
    case 0x04: testOperand(cpu, opcode >> 3); break; // TST r; TST (HL)
    case 0x64: test(cpu, cpu.a & useByte(cpu, operands)); break; // TST n
    case 0x74: test(cpu, useByte(cpu, operands) & cpu.input(cpu.c)); break; // TSTIO n
    case 0x4c: cpu.bc = multiply(cpu, timing, cpu.bc); break; // MLT BC
    case 0x5c: cpu.de = multiply(cpu, timing, cpu.de); break; // MLT DE
    case 0x6c: cpu.hl = multiply(cpu, timing, cpu.hl); break; // MLT HL
    case 0x7c: cpu.sp = multiply(cpu, timing, cpu.sp); break; // MLT SP
    case 0x83: outputToNextPort(cpu, timing, 1, false); break; // OTIM
    case 0x8b: outputToNextPort(cpu, timing, -1, false); break; // OTDM
    case 0x93: outputToNextPort(cpu, timing, 1, true); break; // OTIMR
    case 0x9b: outputToNextPort(cpu, timing, -1, true); break; // OTDMR
    default: return false;
  }
  return true;
}

/** IN0, OUT0, TST n and TSTIO have an operand byte. */
export function addedOperands(opcode: number): number {
  return matches(opcode, 0xc6, 0x00) || opcode === 0x64 || opcode === 0x74 ? 1 : 0;
}

function test(cpu: Core, result: number): void {
  setFlags(cpu, LOGIC_FLAGS[result] | Flag.H);
}

function testOperand(cpu: Core, field: number): void {
  spend(cpu, cpu.timing.registerOperation);
  test(cpu, cpu.a & (field === Field.Memory ? read(cpu, cpu.hl) : getRegister(cpu, field)));
}

function multiply(cpu: Core, timing: Z180Timing, pair: number): number {
  spend(cpu, timing.multiply);
  return (pair >> 8) * (pair & 0xff);
}

function outputToNextPort(cpu: Core, timing: Z180Timing, step: number, repeats: boolean): void {
  spend(cpu, timing.blockOutputPage0);
  const value = read(cpu, cpu.hl);
  cpu.output(cpu.c, value);
  spend(cpu, timing.blockOutputPage0);
  cpu.hl += step;
  cpu.c = (cpu.c + step) & 0xff;
  const borrow = cpu.b === 0 ? Flag.C : 0;
  cpu.b = decrement(cpu, cpu.b);
  setFlags(cpu, LOGIC_FLAGS[cpu.b] | (cpu.f & Flag.H) | ((value >> 6) & Flag.N) | borrow);
  if (repeats && cpu.b !== 0) repeat(cpu);
}
