import type { Cpu, CpuObserver } from "@wyvern8/machine";
import { offsetAddress } from "../language/addresses.js";
import { type Expression, tryEvaluating } from "../language/expression.js";
import type { Program } from "../program/program.js";
import type { Access, AccessKind, Breakpoint, BreakpointTable } from "./breakpoints.js";
import type { CallStack } from "./call-stack.js";
import type { History } from "./history.js";
import type { ValueChange } from "./move.js";
import { observe } from "./observers.js";

/** A breakpoint whose trigger has occurred. Its condition has not been looked at. */
export interface Hit {
  readonly breakpoint: Breakpoint;
  readonly access?: Access;
  readonly change?: ValueChange;
}

/**
 * Asked at a point of the run: a moment when an instruction or an interrupt entry is next. True stops there.
 * The hits are those of the instruction that is next, and the accesses since the point before.
 */
export type StopTest = (cycle: number, hits: readonly Hit[]) => boolean;

const NO_HITS: readonly Hit[] = [];

/** The debugger's observer of the CPU. It notices triggers at the least cost, and asks a `StopTest` whether to stop. */
export class Probe implements CpuObserver {
  watchedPages: number[] = [];
  watchedCode: readonly number[] | undefined = undefined;
  /** The interrupt whose entry is next, as of the last point that was tested. */
  interrupt: string | undefined = undefined;
  /** The cycle of the last point that was tested. */
  lastPoint = -1;
  /** The cycle of the first hit that has yet to be tested. */
  pendingSince: number | undefined = undefined;

  readonly #program: Program;
  readonly #cpu: Cpu;
  readonly #calls: CallStack;
  readonly #history: History;
  readonly #hasBreakpoint = new Uint8Array(0x10000);
  #breakpoints: readonly Breakpoint[] = [];
  #watchpoints: readonly Breakpoint[] = [];
  #expressions: { readonly breakpoint: Breakpoint; readonly read: Expression; value: number | undefined }[] = [];
  #addresses: readonly number[] = [];
  #shouldStop: StopTest = () => false;
  #everyPoint = false;
  #testsNextPoint = false;
  #hits: Hit[] = [];
  /** The last of `#addresses` that was passed. */
  #cameFrom = -1;

  constructor(program: Program, calls: CallStack, history: History) {
    this.#program = program;
    this.#cpu = program.machine.cpu;
    this.#calls = calls;
    this.#history = history;
  }

  /** Looks for these from now on. The test is also made at `exitAddress`. */
  arm(breakpoints: readonly Breakpoint[], table: BreakpointTable, exitAddress: number | undefined): void {
    const pages = new Set<number>();
    this.#breakpoints = breakpoints.filter(({ enabled }) => enabled);
    this.#watchpoints = this.#breakpoints.filter(({ trigger }) => "access" in trigger);
    // The instruction after a jump shows that the jump was not taken.
    const around = (jump: number) => [jump, jump + this.#program.disassemble(jump).length];
    this.#addresses = this.#breakpoints
      .flatMap(({ trigger }) =>
        trigger.kind === "code" ? trigger.addresses.concat(trigger.loops?.flatMap(around) ?? []) : [],
      )
      .map((address) => address & 0xffff)
      .concat(exitAddress ?? []);
    this.#expressions = this.#breakpoints.flatMap((breakpoint) => {
      const read = table.watchedBy(breakpoint);
      return read ? [{ breakpoint, read, value: tryEvaluating(read) }] : [];
    });
    this.#hasBreakpoint.fill(0);
    for (const address of this.#addresses) this.#hasBreakpoint[address] = 1;
    for (const { trigger } of this.#watchpoints) {
      if (trigger.kind !== "memory") continue;
      const start = trigger.address & 0xffff;
      for (let page = start >> 8; page << 8 < start + trigger.length; page++) pages.add(page);
    }
    this.watchedPages = [...pages];
    this.#observe();
  }

  /** Makes the test at each point with a hit, or at every point, starting with the present one. */
  listen(shouldStop: StopTest, everyPoint: boolean): void {
    this.#shouldStop = shouldStop;
    this.#testsNextPoint = this.#everyPoint = everyPoint || this.#expressions.length > 0;
    this.takeHits();
    this.lastPoint = this.#cameFrom = -1;
    this.#observe();
  }

  /** Gives and forgets the hits that have not been tested yet, such as those of a run's last instruction. */
  takeHits(): readonly Hit[] {
    if (this.#expressions.length > 0) this.#noteChanges();
    const hits = this.#hits;
    if (hits.length === 0) return NO_HITS;
    this.#hits = [];
    this.pendingSince = undefined;
    return hits;
  }

  beforeInstruction(): boolean {
    const pc = this.#cpu.pc;
    this.#calls.follow(pc);
    return (this.#testsNextPoint || this.#hasBreakpoint[pc] !== 0) && this.#testPoint(pc, undefined);
  }

  beforeInterrupt(name: string): boolean {
    const pc = this.#cpu.pc;
    this.#calls.follow(pc);
    if (this.#testsNextPoint && this.#testPoint(pc, name)) return true;
    this.#calls.enterInterrupt(name);
    this.#noteInterrupt(name);
    return false;
  }

  called(site: number, returnAddress: number): void {
    this.#calls.called(site, returnAddress);
  }

  returned(): void {
    this.#calls.returned();
  }

  undefinedOpcode(address: number): void {
    this.#calls.trapped(address);
    this.#noteInterrupt("TRAP");
  }

  memoryAccess(kind: AccessKind, address: number, value: number, agent?: string): void {
    this.#access("memory", kind, address, value, agent);
  }

  portAccess(kind: AccessKind, port: number, value: number, agent?: string): void {
    this.#access("port", kind, port, value, agent);
  }

  /** A CPU runs much faster if it calls its observer only at given addresses. */
  #observe(): void {
    this.watchedCode = this.#everyPoint ? undefined : this.#addresses.concat(this.#program.returnSites);
    observe(this.#cpu, this);
  }

  #testPoint(pc: number, interrupt: string | undefined): boolean {
    const cycle = this.#cpu.cycles;
    // A machine that was blocked comes to the same point again.
    if (cycle === this.lastPoint || this.#history.editing) return false;
    this.lastPoint = cycle;
    this.interrupt = interrupt;
    this.#testsNextPoint = this.#everyPoint;
    if (interrupt === undefined && this.#hasBreakpoint[pc] !== 0) {
      for (const breakpoint of this.#breakpoints) {
        const { trigger } = breakpoint;
        const isHere = trigger.kind === "code" && trigger.addresses.some((address) => this.#program.isAt(address));
        if (isHere && !trigger.loops?.includes(this.#cameFrom)) this.#hits.push({ breakpoint });
      }
      this.#cameFrom = pc;
    }
    return this.#shouldStop(cycle, this.takeHits());
  }

  #noteChanges(): void {
    for (const watched of this.#expressions) {
      const { breakpoint, read, value: before } = watched;
      watched.value = tryEvaluating(read);
      if (watched.value !== before) this.#hits.push({ breakpoint, change: { before, after: watched.value } });
    }
  }

  #noteInterrupt(name: string): void {
    for (const breakpoint of this.#breakpoints) {
      const { trigger } = breakpoint;
      if (trigger.kind === "interrupt" && (trigger.name ?? name) === name) this.#note({ breakpoint });
    }
  }

  #access(space: "memory" | "port", kind: AccessKind, fullAddress: number, value: number, agent?: string): void {
    for (const breakpoint of this.#watchpoints) {
      const { trigger } = breakpoint;
      if (trigger.kind !== space || (trigger.access !== kind && trigger.access !== "any")) continue;
      const address = space === "port" && trigger.address < 0x100 ? fullAddress & 0xff : fullAddress;
      const offset = address - (trigger.address & 0xffff);
      const isCovered = offset >= 0 && offset < trigger.length;
      if (isCovered && this.#program.isMapped(offsetAddress(trigger.address, offset)) && !this.#history.editing) {
        // The observer is always called at the start of a run, so ending this one gets the hit tested at the next point.
        if (!this.#everyPoint) this.#cpu.stopAt(this.#cpu.cycles);
        this.#note({ breakpoint, access: { kind, address, value, agent } });
      }
    }
  }

  #note(hit: Hit): void {
    this.#hits.push(hit);
    this.pendingSince ??= this.#cpu.cycles;
    this.#testsNextPoint = true;
  }
}
