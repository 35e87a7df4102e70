// Memory cycles. There are two quick ways, straight to the callbacks and through the table of logical pages. Whatever
// neither can serve is left to the bus unit.
import { spend } from "../core/clock.js";
import type { Core } from "../core/core.js";

export function read(cpu: Core, address: number): number {
  const value = isDirect(cpu) ? cpu.bus.read(address) & 0xff : readFromPage(cpu, address);
  spend(cpu, cpu.memoryCycles);
  return value;
}

export function write(cpu: Core, address: number, value: number): void {
  if (isDirect(cpu)) cpu.bus.write(address, value);
  else writeToPage(cpu, address, value);
  spend(cpu, cpu.memoryCycles);
}

export function readWord(cpu: Core, address: number): number {
  return read(cpu, address) | (read(cpu, (address + 1) & 0xffff) << 8);
}

export function push(cpu: Core, value: number): void {
  cpu.sp = (cpu.sp - 2) & 0xffff;
  writeWordDownwards(cpu, cpu.sp, value);
}

export function pop(cpu: Core): number {
  const address = cpu.sp;
  cpu.sp = (address + 2) & 0xffff;
  return readWord(cpu, address);
}

/** The high byte goes first. */
export function writeWordDownwards(cpu: Core, address: number, value: number): void {
  write(cpu, (address + 1) & 0xffff, value >> 8);
  write(cpu, address, value & 0xff);
}

/** Whether a memory cycle needs nothing but its callback. Comparing with `true` is quicker than testing for truth. */
function isDirect(cpu: Core): boolean {
  return cpu.busOnly === true && cpu.bus.waitStates === undefined;
}

function readFromPage(cpu: Core, address: number): number {
  const page = cpu.readPages[address >> 8];
  return page === undefined ? cpu.readSlowly(address) : page[address & 0xff];
}

function writeToPage(cpu: Core, address: number, value: number): void {
  const page = cpu.writePages[address >> 8];
  if (page === undefined) cpu.writeSlowly(address, value);
  else page[address & 0xff] = value;
}

/** Accounts for an operand byte of a prefixed instruction, and returns it. */
export function useByte(cpu: Core, operands: number): number {
  cpu.pc = (cpu.pc + 1) & 0xffff;
  spend(cpu, cpu.memoryCycles);
  return operands & 0xff;
}

export function useWord(cpu: Core, operands: number): number {
  cpu.pc = (cpu.pc + 2) & 0xffff;
  spend(cpu, 2 * cpu.memoryCycles);
  return operands;
}
