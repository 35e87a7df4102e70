import type { Stop } from "@wyvern8/machine";
import { ended, type Processor } from "./processor.js";

/** Textbook Z80 programs end by going here, where a trainer's monitor takes over. */
export const MONITOR_ENTRY = 0x38;
const RESTART_SIZE = 8;
const RST_38 = 0xff;

const RETURNED_TO_MONITOR = ended("rst38", "the program called 38H, where it has no handler");

/** With the CPU at 38H: the end of the run, if RST or CALL led there and there is only empty memory to run. */
export function monitorCall(processor: Processor, peek: (address: number) => number): Stop | undefined {
  for (let offset = 0; offset < RESTART_SIZE; offset++) if (peek(MONITOR_ENTRY + offset) !== 0) return undefined;
  return wasCalled(processor, peek) ? RETURNED_TO_MONITOR : undefined;
}

/** With the CPU at 38H: whether the stack shows that RST or CALL led there. */
export function wasCalled({ stackPointer }: Processor, peek: (address: number) => number): boolean {
  const wordAt = (address: number) => peek(address) | (peek(address + 1) << 8);
  const returnAddress = wordAt(stackPointer);
  // An empty stack reads as zero, and the program has merely slid here.
  if (returnAddress === 0) return false;
  return peek(returnAddress - 1) === RST_38 || wordAt(returnAddress - 2) === MONITOR_ENTRY;
}
