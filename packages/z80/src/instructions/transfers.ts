// Loads, stores, exchanges and port accesses that do more than move a value. Most leave an address in WZ.

import { spend } from "../core/clock.js";
import type { Core } from "../core/core.js";
import { Flag, LOGIC_FLAGS, SIGN_ZERO, setFlags } from "./flags.js";
import { read, readWord, write, writeWordDownwards } from "./memory.js";

export function store(cpu: Core, address: number, value: number): void {
  spend(cpu, cpu.timing.store);
  write(cpu, address, value);
}

export function loadAtHl(cpu: Core): number {
  return read(cpu, (cpu.h << 8) | cpu.l);
}

export function storeAtHl(cpu: Core, value: number): void {
  store(cpu, (cpu.h << 8) | cpu.l, value);
}

export function loadA(cpu: Core, address: number): void {
  cpu.a = read(cpu, address);
  cpu.wz = (address + 1) & 0xffff;
}

export function storeA(cpu: Core, address: number): void {
  store(cpu, address, cpu.a);
  cpu.wz = (cpu.a << 8) | ((address + 1) & 0xff);
}

/** LD rr,(nn) */
export function loadWord(cpu: Core, address: number): number {
  cpu.wz = (address + 1) & 0xffff;
  return readWord(cpu, address);
}

/** LD (nn),rr */
export function storeWord(cpu: Core, address: number, value: number): void {
  cpu.wz = (address + 1) & 0xffff;
  store(cpu, address, value & 0xff);
  write(cpu, cpu.wz, value >> 8);
}

/** LD A,I and LD A,R */
export function loadAFromSpecial(cpu: Core, value: number): void {
  cpu.a = value;
  setFlags(cpu, (cpu.f & Flag.C) | SIGN_ZERO[value] | (cpu.iff2 ? Flag.PV : 0));
  spend(cpu, cpu.timing.specialRegister);
  cpu.setLastInstruction("ld-a-i");
}

export function exchangeAf(cpu: Core): void {
  const { af } = cpu;
  cpu.af = cpu.altAf;
  cpu.altAf = af;
}

export function exchangeDeHl(cpu: Core): void {
  const d = cpu.d;
  const e = cpu.e;
  cpu.d = cpu.h;
  cpu.e = cpu.l;
  cpu.h = d;
  cpu.l = e;
}

export function exchangeAlternates(cpu: Core): void {
  const { bc, de, hl } = cpu;
  cpu.bc = cpu.altBc;
  cpu.de = cpu.altDe;
  cpu.hl = cpu.altHl;
  cpu.altBc = bc;
  cpu.altDe = de;
  cpu.altHl = hl;
}

/** EX (SP),HL and its indexed forms. Returns what was on the stack. */
export function exchangeWithStack(cpu: Core, value: number): number {
  cpu.wz = readWord(cpu, cpu.sp);
  spend(cpu, cpu.timing.modify);
  writeWordDownwards(cpu, cpu.sp, value);
  spend(cpu, cpu.timing.afterExchange);
  return cpu.wz;
}

/** IN A,(n) */
export function inputA(cpu: Core, low: number): void {
  const port = (cpu.a << 8) | low;
  cpu.a = cpu.input(port);
  cpu.wz = (port + 1) & 0xffff;
}

/** OUT (n),A */
export function outputA(cpu: Core, port: number): void {
  outputRegister(cpu, (cpu.a << 8) | port, cpu.a);
  cpu.wz = (cpu.a << 8) | ((port + 1) & 0xff);
}

/** IN r,(C) and IN0 */
export function inputWithFlags(cpu: Core, port: number): number {
  const value = cpu.input(port);
  setFlags(cpu, (cpu.f & Flag.C) | LOGIC_FLAGS[value]);
  cpu.wz = (port + 1) & 0xffff;
  return value;
}

/** OUT (C),r and OUT0 */
export function outputRegister(cpu: Core, port: number, value: number): void {
  spend(cpu, cpu.timing.store);
  cpu.output(port, value);
  cpu.wz = (port + 1) & 0xffff;
}
