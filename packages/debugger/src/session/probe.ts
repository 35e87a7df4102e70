import type { Cpu, CpuObserver } from "@wyvern8/machine";
import type { Access, AccessKind, Breakpoint } from "./breakpoints.js";
import type { CallStack } from "./call-stack.js";
import type { History } from "./history.js";

/** A breakpoint whose trigger has occurred. Its condition has not been looked at. */
export interface Hit {
  readonly breakpoint: Breakpoint;
  readonly access?: Access;
}

/**
 * Asked at a point of the run: a moment when an instruction or an interrupt entry is next. True stops there.
 * The hits are those of the instruction that is next, and the accesses since the point before.
 */
export type Judge = (cycle: number, hits: readonly Hit[]) => boolean;

const NO_HITS: readonly Hit[] = [];

/** The debugger's eye on the CPU. It spots triggers at the least cost, and leaves what to do about them to a judge. */
export class Probe implements CpuObserver {
  watchedPages: number[] = [];
  watchedCode: readonly number[] | undefined = undefined;
  /** The interrupt whose entry is next, as of the last point that was judged. */
  interrupt: string | undefined = undefined;
  /** The cycle of the last point that was judged. */
  lastPoint = -1;
  /** The cycle of the first hit that has yet to be judged. */
  pendingSince: number | undefined = undefined;

  readonly #cpu: Cpu;
  readonly #calls: CallStack;
  readonly #history: History;
  readonly #hasBreakpoint = new Uint8Array(0x10000);
  #breakpoints: readonly Breakpoint[] = [];
  #watchpoints: readonly Breakpoint[] = [];
  #addresses: readonly number[] = [];
  #judge: Judge = () => false;
  #everyPoint = false;
  /** The next point must be judged. */
  #alert = false;
  #hits: Hit[] = [];

  constructor(cpu: Cpu, calls: CallStack, history: History) {
    this.#cpu = cpu;
    this.#calls = calls;
    this.#history = history;
  }

  /** Looks out for these from now on. The judge is also consulted at `landmark`. */
  arm(breakpoints: readonly Breakpoint[], landmark: number | undefined): void {
    const pages = new Set<number>();
    this.#breakpoints = breakpoints.filter(({ enabled }) => enabled);
    this.#watchpoints = this.#breakpoints.filter(({ trigger }) => "access" in trigger);
    this.#addresses = this.#breakpoints
      .flatMap(({ trigger }) => (trigger.kind === "code" ? trigger.addresses : []))
      .concat(landmark ?? []);
    this.#hasBreakpoint.fill(0);
    for (const address of this.#addresses) this.#hasBreakpoint[address] = 1;
    for (const { trigger } of this.#watchpoints) {
      if (trigger.kind !== "memory") continue;
      for (let page = trigger.address >> 8; page << 8 < trigger.address + trigger.length; page++) pages.add(page);
    }
    this.watchedPages = [...pages];
    this.#observe();
  }

  /** Consults `judge` at each point with a hit, or at every point, starting with the present one. */
  listen(judge: Judge, everyPoint: boolean): void {
    this.#judge = judge;
    this.#alert = this.#everyPoint = everyPoint;
    this.takeHits();
    this.lastPoint = -1;
    this.#observe();
  }

  /** Hands over the hits that no point has followed, as when the run ended with them. */
  takeHits(): readonly Hit[] {
    const hits = this.#hits;
    if (hits.length === 0) return NO_HITS;
    this.#hits = [];
    this.pendingSince = undefined;
    return hits;
  }

  beforeInstruction(): boolean {
    const pc = this.#cpu.pc;
    this.#calls.follow(pc);
    return (this.#alert || this.#hasBreakpoint[pc] !== 0) && this.#consult(pc, undefined);
  }

  beforeInterrupt(name: string): boolean {
    const pc = this.#cpu.pc;
    this.#calls.follow(pc);
    if (this.#alert && this.#consult(pc, name)) return true;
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

  /** A CPU runs much faster unasked. */
  #observe(): void {
    this.watchedCode = this.#everyPoint ? undefined : this.#addresses;
    this.#cpu.observe(this);
  }

  #consult(pc: number, interrupt: string | undefined): boolean {
    const cycle = this.#cpu.cycles;
    // A machine that was blocked comes to the same point again.
    if (cycle === this.lastPoint || this.#history.acting) return false;
    this.lastPoint = cycle;
    this.interrupt = interrupt;
    this.#alert = this.#everyPoint;
    if (interrupt === undefined && this.#hasBreakpoint[pc] !== 0) {
      for (const breakpoint of this.#breakpoints) {
        const { trigger } = breakpoint;
        if (trigger.kind === "code" && trigger.addresses.includes(pc)) this.#hits.push({ breakpoint });
      }
    }
    return this.#judge(cycle, this.takeHits());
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
      if (address >= trigger.address && address < trigger.address + trigger.length && !this.#history.acting) {
        // Ending the run is the cheap way to be asked at the next point, which is then the start of another.
        if (!this.#everyPoint) this.#cpu.stopAt(this.#cpu.cycles);
        this.#note({ breakpoint, access: { kind, address, value, agent } });
      }
    }
  }

  #note(hit: Hit): void {
    this.#hits.push(hit);
    this.pendingSince ??= this.#cpu.cycles;
    this.#alert = true;
  }
}
