import type { Timing } from "./timing.js";
import type { Z80Observer } from "./types.js";

/**
 * A faster way to run instructions, such as `@wyvern8/z80-wasm`. The processor still sees to interrupts, HALT and its
 * devices, and hands over the bursts of instructions in between.
 */
export interface Z80Accelerator {
  /** Runs instructions, by itself or through the interpreter, for as long as any T-states remain. */
  runBurst(interpreter: Z80Interpreter): void;
  /**
   * Gives the memory that may be used directly for a logical page. What is undefined is left to the interpreter. So is an
   * instruction that begins in a line of 8 bytes whose bit is set in `guardedLines`: it may have a trap or a breakpoint.
   */
  setPage(page: number, guardedLines: number, readable?: Uint8Array, writable?: Uint8Array, code?: Uint8Array): void;
}

/** What a processor shows to its accelerator, besides the registers. */
export interface Z80Interpreter {
  /** T-states left in this burst. The last instruction may overdraw it, and a callback may make it 0. */
  remaining: number;
  readonly timing: Timing;
  /** The T-states of an opcode fetch and of any other memory cycle, with programmed wait states. */
  readonly fetchCycles: number;
  readonly memoryCycles: number;
  /** It must hear of calls and returns. */
  readonly observer: Z80Observer | undefined;
  /** False if the processor traps on this opcode after $CB, $ED, $DD or $DDCB. The last two stand for FD as well. */
  defines(prefix: number, opcode: number): boolean;
  /** Pages are set only once they have been used. This sets one sooner. */
  cachePage(page: number): void;
  /** Runs one instruction, and more until `cycles` have passed or the burst is over. Returns how many did. */
  interpret(cycles: number): number;
}
