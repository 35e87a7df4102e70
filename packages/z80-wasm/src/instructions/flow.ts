// Jumps, calls and returns. Each is unconditional unless it is given a condition.
import type { Instruction } from "../instruction.js";
import { B, toWord, WZ } from "../registers.js";
import { add, signExtend, type Value } from "../wasm/values.js";
import { pop, push } from "./transfers.js";

function goTo(it: Instruction, condition: Value | undefined, prepare: () => Value): void {
  const jump = () => {
    const target = prepare();
    it.set(WZ, target);
    it.jump(target);
  };
  if (condition === undefined) jump();
  else it.branch(condition, jump);
}

export function jumpRelative(it: Instruction, condition?: Value): void {
  const distance = signExtend(it.operand());
  goTo(it, condition, () => {
    it.spend(it.timing.relativeJump);
    return toWord(add(it.next, distance));
  });
}

export function decrementAndJump(it: Instruction): void {
  it.set(B, add(B, -1));
  it.spend(it.timing.decision);
  jumpRelative(it, B);
}

export function jump(it: Instruction, condition?: Value): void {
  const target = it.operand(2);
  goTo(it, condition, () => target);
  if (condition !== undefined) passOver(it, target);
}

export function call(it: Instruction, condition?: Value): void {
  const target = it.operand(2);
  goTo(it, condition, () => enterRoutine(it, target, it.timing.call));
  if (condition !== undefined) passOver(it, target);
}

export function restart(it: Instruction, target: number): void {
  goTo(it, undefined, () => enterRoutine(it, target, it.timing.push));
}

export function ret(it: Instruction, condition?: Value): void {
  if (condition !== undefined) it.spend(it.timing.decision);
  goTo(it, condition, () => {
    it.exitIfObserved();
    return pop(it);
  });
  it.spend(it.timing.returnNotTaken);
}

function enterRoutine(it: Instruction, target: Value, cycles: number): Value {
  it.isCall = true;
  it.exitIfObserved();
  it.spend(cycles);
  push(it, it.next);
  return target;
}

/** JP cc or CALL cc, not taken. */
function passOver(it: Instruction, target: Value): void {
  if (it.timing.readsUnusedAddress) it.set(WZ, target);
  else it.spend(-it.processor.memoryCycles);
}
