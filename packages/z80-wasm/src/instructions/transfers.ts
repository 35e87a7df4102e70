// Loads, stores, exchanges and the block instructions.
import type { Instruction } from "../instruction.js";
import { FlagTable } from "../layout.js";
import { A, BC, DE, F, HL, join, lowByte, SP, WZ } from "../registers.js";
import {
  add,
  and,
  or,
  select,
  shiftLeft,
  shiftRight,
  subtract,
  type Value,
  type Variable,
  xor,
} from "../wasm/values.js";
import { CARRY, Flag, flagsOf } from "./flags.js";

/** Between A or a pair, and memory at BC, DE or nn. */
export function transfer(it: Instruction, register: Variable, address: Value, loads: boolean): void {
  const memory = it.memory(loads ? "read" : "write", address, register === A ? 1 : 2);
  it.set(WZ, register === A && !loads ? join(A, add(address, 1)) : add(address, 1));
  if (loads) {
    it.set(register, memory);
  } else {
    it.set(memory, register);
    it.spend(it.timing.store);
  }
}

export function push(it: Instruction, value: Value): void {
  it.set(it.memory("write", add(SP, -2), 2), value);
  it.set(SP, add(SP, -2));
}

export function pop(it: Instruction): Value {
  const value = it.keep(it.memory("read", SP, 2));
  it.set(SP, add(SP, 2));
  return value;
}

export function exchange(it: Instruction, one: Variable, other: Variable): void {
  const [first, second] = [it.keep(one), it.keep(other)];
  it.set(one, second);
  it.set(other, first);
}

export function exchangeWithStack(it: Instruction, pair: Variable): void {
  exchange(it, pair, it.memory("modify", SP, 2));
  it.set(WZ, pair);
  it.spend(it.timing.modify + it.timing.afterExchange);
}

export function blockLoad(it: Instruction, step: number, repeats: boolean): void {
  const byte = it.keep(it.memory("read", HL));
  it.set(it.memory("write", DE), byte);
  it.set(DE, add(DE, step));
  it.spend(it.timing.blockLoad);
  finishRound(it, step, and(F, Flag.S | Flag.Z | Flag.C), add(byte, A));
  if (repeats) repeatIf(it, BC);
}

export function blockCompare(it: Instruction, step: number, repeats: boolean): void {
  const byte = it.keep(it.memory("read", HL));
  const difference = it.keep(lowByte(subtract(A, byte)));
  const half = it.keep(and(xor(xor(A, byte), difference), Flag.H));
  const signZero = and(flagsOf(FlagTable.SignZero, difference), ~Flag.XY);
  it.set(WZ, add(WZ, step));
  it.spend(it.timing.blockCompare);
  finishRound(it, step, or(CARRY, signZero, half, Flag.N), subtract(difference, shiftRight(half, 4)));
  if (repeats) repeatIf(it, select(difference, BC, 0));
}

/** X is bit 3 of an internal sum, and Y its bit 1. */
function finishRound(it: Instruction, step: number, flags: Value, internalSum: Value): void {
  const sum = it.keep(internalSum);
  it.set(HL, add(HL, step));
  it.set(BC, add(BC, -1));
  it.setFlags(or(flags, select(BC, Flag.PV, 0), and(sum, Flag.X), and(shiftLeft(sum, 4), Flag.Y)));
}

function repeatIf(it: Instruction, condition: Value): void {
  it.branch(condition, () => {
    it.set(WZ, it.address + 1);
    it.setFlags(or(and(F, ~Flag.XY), (it.address >> 8) & Flag.XY));
    it.spend(it.timing.blockRepeat);
    it.jump(it.address);
  });
}
