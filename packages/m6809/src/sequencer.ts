import { BRANCH_CONDITIONS, Flag } from "./alu.js";
import { fetch, idleToEndOfBurst, readAhead } from "./bus-cycles.js";
import { Core } from "./core.js";
import { createFastInterpreter } from "./fast-interpreter.js";
import { fastPlans } from "./fast-plans.js";
import { InputPin } from "./input-pin.js";
import { branch, stackForInterrupt, takeVector, Vector } from "./instructions.js";
import { PAGE_1, PAGE_2, prefixed } from "./opcodes.js";
import { Stacked } from "./operands.js";
import { skipPolling } from "./polling.js";
import { Traps } from "./traps.js";
import type { M6809Observer, M6809State, TrapHandler } from "./types.js";

interface Interrupt {
  readonly name: string;
  readonly vector: Vector;
  readonly masks: number;
  readonly stacked: number;
}

const NMI: Interrupt = { name: "NMI", vector: Vector.Nmi, masks: Flag.F | Flag.I, stacked: Stacked.Everything };
const FIRQ: Interrupt = { name: "FIRQ", vector: Vector.Firq, masks: Flag.F | Flag.I, stacked: Stacked.PC | Stacked.CC };
const IRQ: Interrupt = { name: "IRQ", vector: Vector.Irq, masks: Flag.I, stacked: Stacked.Everything };

const LONGEST_BURST = 1 << 24;
/** V8 switches to the fast interpreter's optimised code only at its next call, so calls must not be far apart. */
const LONGEST_FAST_RUN = 1 << 13;

/**
 * The 6809's control logic, which decides what happens between instructions. They run in bursts, with no test
 * but the cycle count; whatever needs attention ends the burst.
 */
export class Sequencer extends Core {
  private runEnd = 0;

  private readonly irq = new InputPin();
  private readonly firq = new InputPin();
  private readonly halt = new InputPin();
  private readonly nmiRequest = new InputPin();
  private nmiAsserted = false;
  /** No pin is asserted, or was lately enough to matter. */
  private pinsIdle = true;

  private readonly traps = new Traps();
  private runFast: (() => void) | undefined = undefined;

  setIrq(asserted: boolean, cycle = this.cycles): void {
    this.drive(this.irq, asserted, cycle);
  }

  setFirq(asserted: boolean, cycle = this.cycles): void {
    this.drive(this.firq, asserted, cycle);
  }

  setNmi(asserted: boolean, cycle = this.cycles): void {
    if (asserted && !this.nmiAsserted && this.nmiArmed) this.drive(this.nmiRequest, true, cycle);
    this.nmiAsserted = asserted;
  }

  setHalt(asserted: boolean, cycle = this.cycles): void {
    this.drive(this.halt, asserted, cycle);
  }

  private drive(pin: InputPin, asserted: boolean, cycle: number): void {
    if (pin.asserted === asserted) return;
    pin.set(asserted, cycle);
    this.pinsIdle = false;
    this.endBurst();
  }

  reset(): void {
    this.endBurst();
    this.dp = 0;
    this.activity = "running";
    this.nmiArmed = false;
    this.nmiRequest.clear();
    takeVector(this, Vector.Reset, Flag.F | Flag.I);
  }

  step(): number {
    if (!this.nothingPending) return this.run(1);
    const start = this.cycles;
    this.startBurst(start, 1);
    if (this.isBare) this.runInstruction();
    else this.runWithGuards();
    return this.cycles - start;
  }

  run(cycles: number): number {
    const start = this.cycles;
    this.runEnd = start + Math.ceil(cycles);
    for (let now = start; now < this.runEnd; now = this.cycles) {
      this.startBurst(now, Math.min(this.runEnd - now, LONGEST_BURST) | 0);
      if (this.nothingPending) this.runInstructions();
      else this.servePins(now);
    }
    return this.cycles - start;
  }

  stopAt(cycle: number): void {
    if (cycle >= this.runEnd) return;
    this.runEnd = Math.ceil(cycle);
    if (cycle < this.burstEnd) this.endBurst();
  }

  override endRun(): void {
    this.runEnd = 0;
    this.endBurst();
  }

  private get nothingPending(): boolean {
    return this.pinsIdle === true && this.activity === "running";
  }

  private servePins(now: number): void {
    const { irq, firq, halt, nmiRequest } = this;
    const settled =
      this.sampledFor(now) >= Math.max(irq.settlesAt, firq.settlesAt, halt.settlesAt, nmiRequest.settlesAt);
    this.pinsIdle = settled && !(irq.asserted || firq.asserted || halt.asserted || nmiRequest.asserted);
    if (!settled) this.startBurst(now, 1);

    if (this.activity === "locked" || this.halt.seenAt(now)) this.floatToEndOfBurst();
    else if (this.activity === "sync") this.synchronise(now);
    else {
      const interrupt = this.dueInterrupt(this.sampledFor(now));
      if (interrupt) this.enter(interrupt);
      else this.carryOn();
    }
  }

  /** Does whatever the CPU was doing, since no pin calls for anything else. */
  protected carryOn(): void {
    if (this.activity === "cwai") idleToEndOfBurst(this);
    else this.runInstructions();
  }

  /** Nothing is mapped, trapped or observed. */
  private get isBare(): boolean {
    return this.paged === false && this.traps.isEmpty;
  }

  private runInstructions(): void {
    if (this.isBare) {
      do this.runInstruction();
      while (this.cyclesLeft > 0);
    } else this.runWithGuards();
  }

  /** Runs instructions on the fast interpreter where it can, and asks traps and the observer where it must. */
  private runWithGuards(): void {
    if (this.cyclesLeft > LONGEST_FAST_RUN) this.startBurst(this.cycles, LONGEST_FAST_RUN);
    const { traps } = this;
    // If idle cycles reach the callback, then almost every instruction does. The plans have no native timings.
    const mayRunFast = this.idleValue >= 0 && this.native === false;
    let startsObservedBurst = this.observer !== undefined;
    do {
      if (startsObservedBurst || traps.guards(this.pc, this.previousPc)) {
        startsObservedBurst = false;
        if (this.observer?.beforeInstruction() || this.trapEndsRun()) {
          this.endRun();
          return;
        }
      } else if (mayRunFast && this.loadPages[this.pc >> 8] !== undefined) {
        this.runFast ??= createFastInterpreter(this, traps, fastPlans());
        this.runFast();
        if (this.cyclesLeft <= 0 || traps.guards(this.pc, this.previousPc)) continue;
        const { cycles } = this;
        this.runInstruction();
        skipPolling(this, traps, this.cycles - cycles);
        continue;
      }
      this.runInstruction();
    } while (this.cyclesLeft > 0);
  }

  protected runInstruction(): void {
    this.previousPc = this.pc;
    const opcode = fetch(this);
    // Short branches and the usual prefix are so common that they are worth handling without a call through the opcode map.
    if (opcode >> 4 === 2) branch(this, BRANCH_CONDITIONS[opcode & 0x0f]);
    else if (opcode === 0x10) prefixed(this, PAGE_2);
    else PAGE_1[opcode](this);
  }

  /** Lets time pass with the bus in high impedance, so that nothing is read. */
  private floatToEndOfBurst(): void {
    this.cyclesLeft = 0;
  }

  /** Any request ends SYNC, masked or not, and the chip takes two cycles to come back on to the bus. */
  private synchronise(now: number): void {
    if (this.irq.seenAt(now) || this.firq.seenAt(now) || this.nmiRequest.seenAt(now)) {
      this.activity = "running";
      this.cyclesLeft -= 2;
    } else this.floatToEndOfBurst();
  }

  /** A CPU in CWAI notices a request one cycle later than a running one would. */
  private sampledFor(now: number): number {
    return this.activity === "cwai" ? now - 1 : now;
  }

  private dueInterrupt(now: number): Interrupt | undefined {
    if (this.nmiRequest.seenAt(now)) return NMI;
    if (!(this.cc & Flag.F) && this.firq.seenAt(now)) return FIRQ;
    if (!(this.cc & Flag.I) && this.irq.seenAt(now)) return IRQ;
    return undefined;
  }

  private enter(interrupt: Interrupt): void {
    if (this.observer?.beforeInterrupt(interrupt.name)) {
      this.endRun();
      return;
    }
    if (interrupt === NMI) this.nmiRequest.clear();
    // CWAI has stacked everything already, even for FIRQ.
    if (this.activity !== "cwai") this.beginInterrupt(interrupt.stacked);
    this.activity = "running";
    takeVector(this, interrupt.vector, interrupt.masks);
  }

  protected beginInterrupt(registers: number): void {
    readAhead(this);
    readAhead(this);
    this.cc = registers === Stacked.Everything ? this.cc | Flag.E : this.cc & ~Flag.E;
    stackForInterrupt(this, registers);
  }

  trap(address: number, handler: TrapHandler, length = 1): () => void {
    const remove = this.traps.add(address, handler, length);
    this.endBurst();
    return remove;
  }

  trapArrivals(address: number, handler: TrapHandler, pageMasks: Uint8Array): () => void {
    const remove = this.traps.add(address, handler, pageMasks.length, pageMasks.slice());
    this.endBurst();
    return remove;
  }

  override observe(observer: M6809Observer | undefined): void {
    super.observe(observer);
    this.traps.observe(observer);
  }

  private trapEndsRun(): boolean {
    const { cc } = this;
    if (this.traps.endsRun(this)) return true;
    // A handler may have unmasked an interrupt.
    if (this.cc !== cc) this.endBurst();
    return false;
  }

  snapshot(): M6809State {
    const { pc, s, u, x, y, dp, a, b, cc, cycles, previousPc, activity, nmiArmed, nmiAsserted } = this;
    // Between instructions it matters, and is kept up, only if the next fetch goes to the callback.
    const dataBus = this.memory.read(pc) >= 0 ? 0 : this.dataBus;
    return {
      ...{ pc, s, u, x, y, dp, a, b, cc, cycles, previousPc, dataBus, activity, nmiArmed, nmiAsserted },
      nmiRequest: this.nmiRequest.snapshot(),
      irq: this.irq.snapshot(),
      firq: this.firq.snapshot(),
      halt: this.halt.snapshot(),
    };
  }

  restore(state: M6809State): void {
    const missing = Object.keys(this.snapshot()).find((name) => state?.[name as keyof M6809State] === undefined);
    if (missing) throw new RangeError(`the snapshot does not fit: state.${missing} is missing`);
    for (const name of ["pc", "s", "u", "x", "y", "previousPc"] as const) this[name] = state[name] & 0xffff;
    for (const name of ["dp", "a", "b", "cc", "dataBus"] as const) this[name] = state[name] & 0xff;
    for (const name of ["nmiRequest", "irq", "firq", "halt"] as const) this[name].restore(state[name]);
    this.pinsIdle = false;
    this.burstEnd = state.cycles;
    this.cyclesLeft = 0;
    this.activity = state.activity;
    this.nmiArmed = state.nmiArmed;
    this.nmiAsserted = state.nmiAsserted;
  }
}
