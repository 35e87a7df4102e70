// Block instructions. `step` is +1 or -1. A repeating form does one byte and then points PC at itself again.

import { spend } from "../core/clock.js";
import type { Core } from "../core/core.js";
import { Flag, LOGIC_FLAGS, SIGN_ZERO, setFlags } from "./flags.js";
import { read, write } from "./memory.js";

export function blockLoad(cpu: Core, step: number, repeats: boolean): void {
  if (repeats) copyAhead(cpu, step);
  const { hl, de } = cpu;
  const value = read(cpu, hl);
  write(cpu, de, value);
  spend(cpu, cpu.timing.blockLoad);
  cpu.hl = hl + step;
  cpu.de = de + step;
  const counting = countDown(cpu);
  setFlags(cpu, (cpu.f & (Flag.S | Flag.Z | Flag.C)) | counting | strayBits(value + cpu.a));
  if (repeats && counting !== 0) repeat(cpu);
}

/**
 * Does at once the rounds of LDIR or LDDR that no callback or observer would see: those within this burst and within mapped pages that
 * do not hold the instruction. It always leaves one for the caller, which sets the flags.
 */
function copyAhead(cpu: Core, step: number): void {
  const code = cpu.unguardedPages[cpu.pc >> 8] === 0 ? undefined : cpu.codePages[cpu.pc >> 8];
  const source = cpu.readPages[cpu.h];
  const destination = cpu.writePages[cpu.d];
  if (code === undefined || source === undefined || destination === undefined || (cpu.pc & 0xff) < 2) return;
  if (Math.abs(destination.byteOffset - code.byteOffset) < 256 && destination.buffer === code.buffer) return;

  const { blockLoad, blockRepeat } = cpu.timing;
  const duration = 2 * (cpu.fetchCycles + cpu.memoryCycles) + blockLoad + blockRepeat;
  const room = step > 0 ? 256 - Math.max(cpu.l, cpu.e) : 1 + Math.min(cpu.l, cpu.e);
  const rounds = Math.min((cpu.bc - 1) & 0xffff, room, (cpu.remaining / duration) | 0);
  if (rounds <= 0) return;

  // Byte by byte, because an overlapping copy is how programs fill memory.
  for (let round = 0; round < rounds; round++) destination[cpu.e + round * step] = source[cpu.l + round * step];
  cpu.hl += rounds * step;
  cpu.de += rounds * step;
  cpu.bc -= rounds;
  cpu.wz = cpu.pc - 1;
  cpu.fetches += 2 * rounds;
  spend(cpu, rounds * duration);
}

export function blockCompare(cpu: Core, step: number, repeats: boolean): void {
  const value = read(cpu, cpu.hl);
  spend(cpu, cpu.timing.blockCompare);
  cpu.hl += step;
  cpu.wz = (cpu.wz + step) & 0xffff;
  const counting = countDown(cpu);
  const difference = (cpu.a - value) & 0xff;
  const half = (cpu.a ^ value ^ difference) & Flag.H;
  const signZero = SIGN_ZERO[difference] & ~Flag.XY;
  setFlags(cpu, (cpu.f & Flag.C) | Flag.N | signZero | half | counting | strayBits(difference - (half >> 4)));
  if (repeats && counting !== 0 && difference !== 0) repeat(cpu);
}

export function blockInput(cpu: Core, step: number, repeats: boolean): void {
  spend(cpu, cpu.timing.blockPort);
  const value = cpu.input(cpu.bc);
  write(cpu, cpu.hl, value);
  cpu.wz = (cpu.bc + step) & 0xffff;
  cpu.b = (cpu.b - 1) & 0xff;
  cpu.hl += step;
  finishPortTransfer(cpu, value, (cpu.c + step) & 0xff, repeats);
}

export function blockOutput(cpu: Core, step: number, repeats: boolean): void {
  spend(cpu, cpu.timing.blockPort);
  const value = read(cpu, cpu.hl);
  cpu.b = (cpu.b - 1) & 0xff;
  cpu.output(cpu.bc, value);
  cpu.wz = (cpu.bc + step) & 0xffff;
  cpu.hl += step;
  finishPortTransfer(cpu, value, cpu.l, repeats);
}

/** Rewinding PC passes its high byte through X and Y, which only an interrupt between two rounds can see. */
export function repeat(cpu: Core): void {
  cpu.pc = (cpu.pc - 2) & 0xffff;
  cpu.wz = (cpu.pc + 1) & 0xffff;
  setFlags(cpu, (cpu.f & ~Flag.XY) | ((cpu.pc >> 8) & Flag.XY));
  spend(cpu, cpu.timing.blockRepeat);
}

/** Decrements BC, and returns P/V unless that made it zero. */
function countDown(cpu: Core): number {
  const count = cpu.bc - 1;
  cpu.bc = count;
  return count === 0 ? 0 : Flag.PV;
}

/** X is bit 3 of an internal sum, and Y its bit 1. */
function strayBits(sum: number): number {
  return (sum & Flag.X) | ((sum << 4) & Flag.Y);
}

function parity(byte: number): number {
  return LOGIC_FLAGS[byte] & Flag.PV;
}

function finishPortTransfer(cpu: Core, value: number, addend: number, repeats: boolean): void {
  const sum = value + addend;
  const carries = sum > 0xff ? Flag.H | Flag.C : 0;
  setFlags(cpu, SIGN_ZERO[cpu.b] | ((value >> 6) & Flag.N) | carries | parity((sum & 7) ^ cpu.b));
  if (!repeats || cpu.b === 0) return;

  // While PC is rewound, the ALU steps B once more by the carry, in the direction of N. H and P/V show the result.
  const stepped = carries === 0 ? cpu.b : cpu.b + (cpu.f & Flag.N ? -1 : 1);
  cpu.f = ((cpu.f & ~Flag.H) | ((cpu.b ^ stepped) & Flag.H)) ^ parity(stepped & 7) ^ Flag.PV;
  repeat(cpu);
}
