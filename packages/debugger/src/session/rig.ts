import type { Machine, Stop } from "@wyvern8/machine";
import { peekWord } from "../language/expression.js";
import type { Program } from "../program/program.js";
import { type Access, type Breakpoint, BreakpointTable } from "./breakpoints.js";
import { CallStack } from "./call-stack.js";
import { History } from "./history.js";
import { type Hit, Probe } from "./probe.js";

/** A machine that starts above this, with no source, is taken to be in its own firmware rather than in a called program. */
const FIRMWARE_START = 0x8000;

/** A breakpoint that applies, with the accesses that set it off. */
export interface Catch {
  readonly breakpoint: Breakpoint;
  readonly accesses: readonly Access[];
}

/** The parts that a debugger attaches to a machine, wired together for the moves to use. */
export class Rig {
  readonly machine: Machine;
  readonly calls: CallStack;
  readonly history: History;
  readonly probe: Probe;
  readonly breakpoints: BreakpointTable;
  /** The cycles that may still be run before the host gets its turn. */
  allowance = 0;
  /** No time can pass without input, or the program has long done nothing but wait for it. */
  wantsInput = false;
  isAttached = true;
  /** Where the program returns to if it was called, with the stack pointer that it will then have. */
  readonly #exit: { readonly pc: number; readonly sp: number } | undefined;
  /** A search that looks out for something other than the user's breakpoints. */
  #searchingFor: readonly Breakpoint[] | undefined = undefined;

  constructor(
    readonly program: Program,
    historyBytes: number,
  ) {
    const { machine } = program;
    this.machine = machine;
    this.calls = new CallStack(machine);
    this.history = new History(machine, this.calls, historyBytes);
    this.probe = new Probe(machine.cpu, this.calls, this.history);
    this.breakpoints = new BreakpointTable(program, () => this.lookFor(this.#searchingFor));
    const { pc } = machine.cpu;
    const { sp } = this.calls;
    const wasCalled = pc < FIRMWARE_START || program.lineAt(pc) !== undefined;
    this.#exit = wasCalled ? { pc: peekWord(machine, sp), sp: (sp + 2) & 0xffff } : undefined;
    machine.host.interceptor = this.history;
    this.lookFor(undefined);
  }

  get now(): number {
    return this.machine.cpu.cycles;
  }

  /** The program has just returned from its entry point. Some machines carry on from there, but the user is done. */
  get hasReturned(): boolean {
    return this.machine.cpu.pc === this.#exit?.pc && this.calls.sp === this.#exit.sp;
  }

  /** Arms the probe with these, or with the user's breakpoints again. */
  lookFor(breakpoints: readonly Breakpoint[] | undefined): void {
    this.#searchingFor = breakpoints;
    if (this.isAttached) this.probe.arm(breakpoints ?? this.breakpoints.all, this.#exit?.pc);
  }

  /** Runs once, for no more than `cycles` and the allowance. */
  run(cycles: number): Stop | undefined {
    const start = this.now;
    const stop = this.history.run(Math.min(cycles, this.allowance));
    this.allowance -= Math.max(1, this.now - start);
    const wasEndedByProbe = stop?.kind === "paused" && this.probe.pendingSince !== undefined;
    return wasEndedByProbe ? undefined : stop;
  }

  /** The breakpoints among `hits` whose conditions hold, once each. */
  catches(hits: readonly Hit[]): Catch[] {
    const catches: { breakpoint: Breakpoint; accesses: Access[] }[] = [];
    for (const { breakpoint, access } of hits) {
      if (!this.breakpoints.applies(breakpoint, access)) continue;
      const known = catches.find((other) => other.breakpoint === breakpoint);
      if (!known) catches.push({ breakpoint, accesses: access ? [access] : [] });
      else if (access) known.accesses.push(access);
    }
    return catches;
  }

  detach(): void {
    this.isAttached = false;
    this.machine.cpu.observe(undefined);
    this.machine.host.interceptor = undefined;
  }
}
