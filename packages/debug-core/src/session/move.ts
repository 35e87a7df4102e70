import type { Stop } from "@wyvern8/machine";
import type { Diagnosis } from "../diagnosis/diagnosis.js";
import type { Access, Breakpoint } from "./breakpoints.js";
import type { Changes } from "./changes.js";

/** In a program with C source, a step goes to the start of a line. */
export interface StepOptions {
  readonly count?: number | undefined;
  /** Does so in assembly too, where a macro is then like a call. From code that has no source, it goes by instruction. */
  readonly byLine?: boolean | undefined;
  /** Goes by instruction, even in C. */
  readonly byInstruction?: boolean | undefined;
}

/** A way to go through the program. Breakpoints cut every forward move short. */
export type ForwardMove =
  /** A move gets past the breakpoint that it starts on, unless it `stopsAtOnce`. */
  | { readonly kind: "continue"; readonly stopsAtOnce?: boolean | undefined }
  /** One instruction, one iteration of a block instruction, or one interrupt entry. */
  | ({ readonly kind: "step" } & StepOptions)
  /** One instruction, with any routine that it calls, all of its iterations, and any interrupt that comes. */
  | ({ readonly kind: "next" } & StepOptions)
  /** Until the current routine or handler has returned or, `byLine`, the macro that has been entered is left. */
  | { readonly kind: "finish"; readonly byLine?: boolean | undefined }
  | { readonly kind: "until"; readonly addresses: readonly number[] };

export type BackwardMove =
  /** Undoes `step`. */
  | ({ readonly kind: "back" } & StepOptions)
  /** Undoes `next`. */
  | ({ readonly kind: "reverse-next" } & StepOptions)
  /** To the call of the current routine. */
  | { readonly kind: "reverse-finish" }
  /** To the latest breakpoint, to just before the latest watched access, or to the instruction that a fault began at. */
  | { readonly kind: "reverse-continue" }
  /** To just before the latest write to this memory. If there was none, nothing moves. */
  | { readonly kind: "last-write"; readonly address: number; readonly length?: number | undefined };

export type Move = ForwardMove | BackwardMove;

/** Of a watched expression. It has no value where it cannot be worked out. */
export interface ValueChange {
  readonly before: number | undefined;
  readonly after: number | undefined;
}

/** How a move ended. */
export type Outcome = {
  /**
   * - `start`: nothing has run yet, or going back has reached the start of the history.
   * - `done`: the move got where it was going.
   * - `breakpoint`: see `breakpoint` and `accesses`.
   * - `not-found`: the history holds no such write.
   * - `interrupted`: the host broke in.
   * - `input`: the host broke in while the program could do nothing without input.
   * - `idle`: a step found the CPU waiting, and no interrupt came within a second of its time.
   * - `stopped`: the machine ended the run; see `stop`.
   */
  readonly reason: "start" | "done" | "breakpoint" | "not-found" | "interrupted" | "input" | "idle" | "stopped";
  readonly breakpoint?: Breakpoint | undefined;
  /** Going forwards they have just been made. Going backwards they are about to be. */
  readonly accesses?: readonly Access[] | undefined;
  /** Where the instruction is that makes those of the accesses that have no agent. */
  readonly accessedBy?: number | undefined;
  readonly change?: ValueChange | undefined;
  readonly stop?: Stop | undefined;
  /** Where and why the program went wrong, if `stop` is a fault. */
  readonly diagnosis?: Diagnosis | undefined;
  /** The interrupt whose entry comes next, ahead of the instruction at PC. */
  readonly interrupt?: string | undefined;
  /** How many of the macros around the next instruction have been entered. It is the first instruction of the rest. */
  readonly macroDepth?: number | undefined;
};

export interface Pause extends Outcome {
  /** The reason in words, in lower case and without a full stop. Empty for a step that simply finished. */
  readonly message: string;
  /** What the move changed. */
  readonly changes: Changes;
}

/** A move under way. It yields after each run of the machine, so that its host can do other things. */
export type Progress<Result = Outcome> = Generator<void, Result>;
