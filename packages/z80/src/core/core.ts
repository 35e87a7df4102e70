import { gatherPastPrefixes, readCode } from "../instructions/fetch.js";
import { Flag } from "../instructions/flags.js";
import { push, readWord } from "../instructions/memory.js";
import { Page, type Prefix } from "../instructions/opcodes.js";
import { execute } from "../instructions/unprefixed.js";
import { BusUnit } from "./bus-unit.js";
import { copyRegisters, type RegisterState } from "./registers.js";
import type { BusCycle, Z80Observer } from "./types.js";

/**
 * The last instruction, where it bears on an interrupt that comes straight after. "ld-a-i" includes LD A,R, and
 * "prefix" is the middle of a very long run of prefixes.
 */
export type LastInstruction = "none" | "ei" | "retn" | "ld-a-i" | "prefix";

export interface Z80State extends RegisterState {
  cycles: number;
  halted: boolean;
  /** The level of INT (on a Z180, INT0): true while a device asserts it. */
  int: boolean;
  nmiPending: boolean;
  aftermath: LastInstruction;
}

/** What the Z80 and the Z180 have in common above the bus: the run loop, HALT and the interrupt pins. */
export abstract class Core extends BusUnit {
  /** The processor has executed HALT and waits for an interrupt. PC is the address after the HALT. */
  halted = false;

  /** @internal The bytes of the instruction that is about to begin, the first lowest. */
  instruction = 0;
  /** @internal `instruction` has been fetched and must run, even if the burst is over. */
  instructionWaits = false;
  /** @internal While an interrupting device supplies the instruction, how many bytes it has given. Otherwise 0. */
  deviceBytes = 0;

  #int = false;
  #nmiPending = false;
  #lastInstruction: LastInstruction = "none";
  #deadline = 0;

  /** @internal False for a prefixed opcode on which the processor traps. */
  abstract defines(prefix: Prefix, opcode: number): boolean;
  /** @internal The operand bytes after ED and a defined opcode. */
  abstract extendedOperands(opcode: number): number;
  /** @internal Executes a prefixed opcode that this processor treats in a way of its own, or returns false. */
  intercept?(prefix: Prefix, opcode: number, operands: number): boolean;
  /** @internal What DAA adds to or subtracts from A. */
  abstract decimalCorrection(): number;
  /** @internal */
  protected abstract holdsOffInterrupts(last: LastInstruction): boolean;
  /** @internal The name of the most urgent maskable interrupt that is requested. */
  protected abstract interruptRequest(): string | undefined;
  /** @internal */
  protected abstract enterInterrupt(): void;
  /** @internal */
  protected abstract enterNmi(): void;

  /** The level of INT (on a Z180, INT0). */
  get int(): boolean {
    return this.#int;
  }

  /** Asserts or releases INT (on a Z180, INT0). It is a level: the device holds it until it has been served. */
  setInt(asserted: boolean): void {
    if (asserted && !this.#int) this.endBurst();
    this.#int = asserted;
  }

  /** @internal */
  protected get nmiPending(): boolean {
    return this.#nmiPending;
  }

  /** A falling edge on NMI. */
  nmi(): void {
    this.#nmiPending = true;
    this.endBurst();
  }

  /** Pulses RESET, in no time. The registers that the chip leaves alone keep their values. */
  reset(): void {
    this.pc = this.i = this.r = this.im = this.q = 0;
    this.iff1 = this.iff2 = this.halted = this.#nmiPending = false;
    this.#lastInstruction = "none";
    this.endBurst();
  }

  /** Runs one instruction or interrupt entry, or one idle cycle of HALT. Returns the T-states taken. */
  step(): number {
    return this.run(1);
  }

  /** Runs at least `cycles` T-states, unless `stopAt`, a trap or the observer ends it sooner. Returns how many ran. */
  run(cycles: number): number {
    const start = this.cycles;
    this.#deadline = start + Math.ceil(cycles);
    let now = start;
    while (now < this.#deadline) {
      this.advance(now, this.#deadline);
      now = this.cycles;
    }
    return now - start;
  }

  /** Ends the current `run` at the first instruction boundary at or after `cycle`. Never lengthens it. */
  stopAt(cycle: number): void {
    if (cycle >= this.#deadline) return;
    this.#deadline = Math.ceil(cycle);
    this.endBurst();
  }

  /** @internal */
  protected saveCore(): Z80State {
    return Object.assign(copyRegisters(this), {
      cycles: this.cycles,
      halted: this.halted,
      int: this.#int,
      nmiPending: this.#nmiPending,
      aftermath: this.#lastInstruction,
    });
  }

  /** @internal */
  protected loadCore(state: Z80State): void {
    Object.assign(this, copyRegisters(state));
    this.setCycles(state.cycles);
    this.halted = Boolean(state.halted);
    this.#int = Boolean(state.int);
    this.#nmiPending = Boolean(state.nmiPending);
    this.#lastInstruction = state.aftermath;
  }

  /** @internal Does the next thing: an interrupt entry, HALT's idling, or a burst of instructions that lasts until `end`. */
  protected advance(now: number, end: number): void {
    const request = this.iff1 && !this.holdsOffInterrupts(this.#lastInstruction) ? this.interruptRequest() : undefined;
    this.beginBurst(now, end);

    if (this.#lastInstruction === "prefix") this.#runInstructions();
    else if (this.#nmiPending) this.#acceptNmi();
    else if (request !== undefined) this.#acceptInterrupt(request);
    else if (this.halted) this.#idleInHalt();
    else this.#runInstructions();
  }

  /** @internal Makes `instruction` the next that the inner loop executes. */
  holdInstruction(instruction: number): void {
    this.instruction = instruction;
    this.instructionWaits = true;
    this.forgetCodePages();
  }

  /** @internal The byte at an address that may have run past $FFFF, or what an interrupting device gives for it. */
  readCodeSlowly(address: number, cycle: BusCycle): number {
    if (this.deviceBytes === 0) return this.readPhysical(this.translate(address & 0xffff), cycle);
    // The address bus still shows PC as it was, before any overridden prefixes moved it.
    const onBus = (address - this.deviceBytes++) & 0xffff;
    return (this.bus.interruptOperand?.() ?? this.readPhysical(this.translate(onBus), cycle)) & 0xff;
  }

  /** @internal Asks the observer and the traps, then fetches the instruction. Returns false if none is to run. */
  beginInstruction(): boolean {
    // An unguarded page is in the cache already, and asking the cache here makes the inner loop a fifth slower.
    if (this.unguardedPages[this.pc >> 8] === 0) this.cachePage(this.pc >> 8);
    const observer = this.observer !== undefined && this.watched.hasCodeAt(this.pc) ? this.observer : undefined;
    return this.#mayBegin(observer) && this.#fetchInstruction();
  }

  /** @internal */
  setLastInstruction(last: LastInstruction): void {
    this.#lastInstruction = last;
    this.endBurst();
  }

  /** @internal */
  halt(): void {
    this.halted = true;
    this.endBurst();
    this.bus.halt?.();
  }

  /** A halted processor fetches the byte after HALT again and again. In a mapped page those fetches are only counted. */
  #idleInHalt(): void {
    const duration = this.fetchCycles;
    let fetches = 1;
    if (this.codePageAt(this.pc) !== undefined) fetches = Math.ceil(this.remaining / duration) | 0;
    else this.readPhysical(this.translate(this.pc), "opcode");
    this.fetches += fetches;
    this.remaining -= fetches * duration;
    this.#lastInstruction = "none";
  }

  /** @internal Acknowledges INT in a machine cycle of `duration`, and responds as the interrupt mode says. */
  protected respondToInt(duration: number, beforePush: number): void {
    const data = (this.bus.acknowledge?.() ?? 0xff) & 0xff;
    this.waitForBus("acknowledge", this.translate(this.pc));
    if (this.im === 0) {
      // The acknowledge cycle stands for the opcode fetch, which the interpreter will count.
      this.remaining -= duration - this.fetchCycles;
      this.fetches--;
      if (this.#gatherFromDevice(data)) this.#executeFetched();
    } else {
      this.remaining -= duration + beforePush;
      if (this.im === 1) this.divertTo(0x38);
      else this.divertThrough(data);
    }
  }

  /** @internal Pushes PC and enters a handler at a fixed address. */
  protected divertTo(address: number): void {
    push(this, this.pc);
    this.pc = this.wz = address;
  }

  /** @internal Pushes PC and enters the handler that the table at I names. */
  protected divertThrough(vector: number): void {
    push(this, this.pc);
    this.pc = this.wz = readWord(this, (this.i << 8) | vector);
  }

  #runInstructions(): void {
    if (this.observer === undefined && this.#lastInstruction === "none") {
      this.#finishBurst();
      return;
    }
    if (!this.#mayBegin(this.observer)) return;
    // An interrupt that the last instruction held off is due after this one.
    if (this.#lastInstruction !== "none") this.setLastInstruction("none");
    if (this.#fetchInstruction()) this.#executeFetched();
  }

  #executeFetched(): void {
    this.holdInstruction(this.instruction);
    this.interpret(1);
    this.#finishBurst();
  }

  #finishBurst(): void {
    if (this.accelerator) this.accelerator.runBurst(this);
    else if (this.remaining > 0) this.interpret(this.remaining);
  }

  /** @internal */
  interpret(cycles: number): number {
    const before = this.workInBurst;
    this.shortenBurst(cycles);
    // It cannot stop between a prefix that has no effect and the rest of its instruction.
    do execute(this);
    while (this.instructionWaits);
    this.resumeBurst();
    return Math.max(this.workInBurst - before, 0);
  }

  /** Returns false if it had to cut a run of prefixes. */
  #fetchInstruction(): boolean {
    const offset = this.pc & 0xff;
    const code = this.codePageAt(this.pc);
    if (code === undefined || offset >= Page.EndOfWholeInstructions)
      return gatherPastPrefixes(this, readCode(this, this.pc, "opcode"), 0);
    this.instruction = code.getInt32(offset, true);
    return true;
  }

  /** In interrupt mode 0 the bytes come from the device, and PC must end where it is now. */
  #gatherFromDevice(opcode: number): boolean {
    this.deviceBytes = 1;
    this.busOnly = false;
    try {
      return gatherPastPrefixes(this, opcode, 0);
    } finally {
      this.pc = (this.pc - this.deviceBytes) & 0xffff;
      this.deviceBytes = 0;
      this.refreshBusOnly();
    }
  }

  #mayBegin(observer: Z80Observer | undefined): boolean {
    if (!observer?.beforeInstruction() && !this.#trapEndsRun()) return true;
    this.stopAt(this.cycles);
    return false;
  }

  #trapEndsRun(): boolean {
    const { pc } = this;
    const handlers = this.traps.at(pc);
    return handlers?.some((handler) => this.pc === pc && handler()) ?? false;
  }

  #acceptNmi(): void {
    if (!this.#beginInterrupt("NMI")) return;
    this.#nmiPending = false;
    this.enterNmi();
  }

  #acceptInterrupt(name: string): void {
    const clearsParity = this.#lastInstruction === "ld-a-i";
    if (!this.#beginInterrupt(name)) return;
    // LD A,I and LD A,R copy IFF2 to P/V so late that they see it already cleared.
    if (clearsParity) this.f &= ~Flag.PV;
    this.iff1 = this.iff2 = false;
    this.enterInterrupt();
  }

  #beginInterrupt(name: string): boolean {
    if (this.observer?.beforeInterrupt(name)) {
      this.stopAt(this.cycles);
      return false;
    }
    this.setLastInstruction("none");
    this.halted = false;
    this.q = 0;
    this.fetches++;
    return true;
  }
}
