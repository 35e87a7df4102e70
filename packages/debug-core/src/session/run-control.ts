import type { Machine, Stop } from "@wyvern8/machine";
import type { LiveProfile } from "../analysis/live-profile.js";
import { FaultDetector } from "../diagnosis/fault-detector.js";
import type { Program, Target } from "../program/program.js";
import { type Access, type Breakpoint, BreakpointTable } from "./breakpoints.js";
import { CallStack } from "./call-stack.js";
import { History } from "./history.js";
import type { ValueChange } from "./move.js";
import { observe } from "./observers.js";
import { passTime } from "./pass-time.js";
import { type Hit, Probe } from "./probe.js";

/** A machine that starts above this, with no source, is taken to be in its own firmware rather than in a called program. */
const FIRMWARE_START = 0x8000;

/** A breakpoint that applies, with the accesses that set it off. */
export interface Triggered {
  readonly breakpoint: Breakpoint;
  readonly accesses: readonly Access[];
  readonly change?: ValueChange | undefined;
}

/** Runs a machine for the moves, with its call stack, history, breakpoints, observer and fault detector. */
export class RunControl {
  readonly machine: Machine;
  readonly calls: CallStack;
  readonly history: History;
  readonly probe: Probe;
  readonly breakpoints: BreakpointTable;
  readonly faults: FaultDetector;
  /** The cycles that may still be run before the host gets its turn. */
  cycleBudget = 0;
  /** No time can pass without input, or the program has long done nothing but wait for it. */
  wantsInput = false;
  isAttached = true;
  profile: LiveProfile | undefined = undefined;
  /** That of the latest stop. */
  macroDepth = 0;
  /** Where the program returns to if it was called, with the stack pointer that it will then have. */
  #exit: { readonly pc: number; readonly sp: number } | undefined = undefined;
  /** What a search of the history looks for, in place of the user's breakpoints. */
  #searchBreakpoints: readonly Breakpoint[] | undefined = undefined;

  constructor(
    readonly program: Program,
    target: Target,
    historyBytes: number,
  ) {
    const { machine } = program;
    this.machine = machine;
    this.calls = new CallStack(machine, program.model.architecture);
    program.calls = this.calls;
    this.history = new History(machine, this.calls, historyBytes);
    this.probe = new Probe(program, this.calls, this.history);
    this.breakpoints = new BreakpointTable(program, () => this.arm(this.#searchBreakpoints));
    this.faults = new FaultDetector(target, () => program, this.history, this.calls);
    this.faults.start();
    machine.host.interceptor = this.history;
    this.noteStart();
  }

  /** The machine is at the start of a program. */
  noteStart(): void {
    const { program } = this;
    const { pc } = this.machine.cpu;
    const { sp } = this.calls;
    const wasCalled = pc < FIRMWARE_START || program.lineAt(pc) !== undefined;
    this.#exit = wasCalled ? { pc: program.peekWord(sp), sp: (sp + 2) & 0xffff } : undefined;
    this.arm(undefined);
  }

  get now(): number {
    return this.machine.cpu.cycles;
  }

  /** The program has just returned from its entry point. Some machines carry on from there, but the user is done. */
  get hasReturned(): boolean {
    return this.machine.cpu.pc === this.#exit?.pc && this.calls.sp === this.#exit.sp;
  }

  /** Arms the probe with these, or with the user's breakpoints again. */
  arm(breakpoints: readonly Breakpoint[] | undefined): void {
    this.#searchBreakpoints = breakpoints;
    if (this.isAttached) this.probe.arm(breakpoints ?? this.breakpoints.all, this.breakpoints, this.#exit?.pc);
  }

  /** Runs once, for no more than `cycles` and the budget. */
  run(cycles: number): Stop | undefined {
    const start = this.now;
    const stop = this.history.run(Math.min(cycles, this.cycleBudget));
    this.cycleBudget -= Math.max(1, this.now - start);
    const wasEndedByProbe = stop?.kind === "paused" && this.probe.pendingSince !== undefined;
    return wasEndedByProbe ? undefined : stop;
  }

  /** The breakpoints among `hits` whose conditions hold, once each. */
  triggered(hits: readonly Hit[]): Triggered[] {
    const triggered: (Triggered & { accesses: Access[] })[] = [];
    for (const { breakpoint, access, change } of hits) {
      if (!this.breakpoints.applies(breakpoint, access)) continue;
      const known = triggered.find((other) => other.breakpoint === breakpoint);
      if (!known) triggered.push({ breakpoint, accesses: access ? [access] : [], ...(change && { change }) });
      else if (access) known.accesses.push(access);
    }
    return triggered;
  }

  /** Looks at the machine as it would be after so many cycles with the CPU held still, and then puts it back. */
  lookAhead<Result>(cycles: number, look: () => Result): Result {
    const { machine, history } = this;
    const present = history.capture();
    machine.host.interceptor = { tell() {}, ask: (question) => question() };
    try {
      passTime(machine, cycles);
      return look();
    } finally {
      machine.host.interceptor = history;
      history.restore(present);
      this.arm(undefined);
    }
  }

  detach(): void {
    this.isAttached = false;
    this.faults.stop();
    observe(this.machine.cpu, undefined);
    this.machine.host.interceptor = undefined;
  }
}
