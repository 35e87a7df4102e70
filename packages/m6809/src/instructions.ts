import { type Condition, Flag } from "./alu.js";
import { Operands, Stacked, signed } from "./operands.js";
import type { M6809Activity } from "./types.js";

export enum Vector {
  Swi3 = 0xfff2,
  Swi2 = 0xfff4,
  Firq = 0xfff6,
  Irq = 0xfff8,
  Swi = 0xfffa,
  Nmi = 0xfffc,
  Reset = 0xfffe,
}

type Operation = (this: Instructions, value: number) => number;

/** What each instruction does once its opcode has been fetched, with its dummy cycles. */
export abstract class Instructions extends Operands {
  activity: M6809Activity = "running";
  previousPc = 0;

  protected abstract endRun(): void;

  protected suba(operand: number): void {
    this.a = this.subtract(this.a, operand, 0);
  }

  protected sbca(operand: number): void {
    this.a = this.subtract(this.a, operand, this.cc & Flag.C);
  }

  protected anda(operand: number): void {
    this.a = this.test(this.a & operand);
  }

  protected lda(operand: number): void {
    this.a = this.test(operand);
  }

  protected eora(operand: number): void {
    this.a = this.test(this.a ^ operand);
  }

  protected adca(operand: number): void {
    this.a = this.add(this.a, operand, this.cc & Flag.C);
  }

  protected ora(operand: number): void {
    this.a = this.test(this.a | operand);
  }

  protected adda(operand: number): void {
    this.a = this.add(this.a, operand, 0);
  }

  protected subb(operand: number): void {
    this.b = this.subtract(this.b, operand, 0);
  }

  protected sbcb(operand: number): void {
    this.b = this.subtract(this.b, operand, this.cc & Flag.C);
  }

  protected andb(operand: number): void {
    this.b = this.test(this.b & operand);
  }

  protected ldb(operand: number): void {
    this.b = this.test(operand);
  }

  protected eorb(operand: number): void {
    this.b = this.test(this.b ^ operand);
  }

  protected adcb(operand: number): void {
    this.b = this.add(this.b, operand, this.cc & Flag.C);
  }

  protected orb(operand: number): void {
    this.b = this.test(this.b | operand);
  }

  protected addb(operand: number): void {
    this.b = this.add(this.b, operand, 0);
  }

  protected subd(operand: number): void {
    this.d = this.subtractWord(this.d, operand);
    this.idle();
  }

  protected addd(operand: number): void {
    this.d = this.addWord(this.d, operand);
    this.idle();
  }

  protected ldd(operand: number): void {
    this.d = this.testWord(operand);
  }

  protected ldx(operand: number): void {
    this.x = this.testWord(operand);
  }

  protected ldy(operand: number): void {
    this.y = this.testWord(operand);
  }

  protected ldu(operand: number): void {
    this.u = this.testWord(operand);
  }

  protected lds(operand: number): void {
    this.loadS(this.testWord(operand));
  }

  // The next four take the register last, to be read after an addressing mode that may have moved it.

  protected st(address: number, register: number): void {
    this.store(address, this.test(register));
  }

  protected stWord(address: number, register: number): void {
    this.storeWord(address, this.testWord(register));
  }

  protected cmpWord(operand: number, register: number): void {
    this.subtractWord(register, operand);
    this.idle();
  }

  /** Undocumented. */
  protected addForFlags(operand: number, register: number): void {
    this.addWord(register, operand);
    this.idle();
  }

  /** Undocumented: a store to an immediate operand reads its first byte in place of writing it. */
  protected stImmediate(): void {
    this.fetch();
    this.cc = (this.cc & ~Flag.NZV) | Flag.N;
  }

  protected stWordImmediate(register: number): void {
    this.stImmediate();
    this.store(this.pc, register & 0xff);
    this.pc = (this.pc + 1) & 0xffff;
  }

  protected modify(address: number, operation: Operation): void {
    const result = operation.call(this, this.load(address));
    this.idle();
    this.store(address, result);
  }

  protected tst(address: number): void {
    this.test(this.load(address));
    this.idleFor(2);
  }

  protected modifyA(operation: Operation): void {
    this.readAhead();
    this.a = operation.call(this, this.a);
  }

  protected modifyB(operation: Operation): void {
    this.readAhead();
    this.b = operation.call(this, this.b);
  }

  protected leax(): void {
    this.x = this.testZero(this.effectiveAddress());
  }

  protected leay(): void {
    this.y = this.testZero(this.effectiveAddress());
  }

  protected leas(): void {
    this.loadS(this.effectiveAddress());
  }

  protected leau(): void {
    this.u = this.effectiveAddress();
  }

  private effectiveAddress(): number {
    const address = this.indexed();
    this.idle();
    return address;
  }

  protected branchTarget(): number {
    const offset = signed(this.fetch());
    this.idle();
    return (this.pc + offset) & 0xffff;
  }

  private longBranchTarget(): number {
    const offset = this.fetchWord();
    this.idle();
    return (this.pc + offset) & 0xffff;
  }

  protected branch(condition: Condition): void {
    const target = this.branchTarget();
    if (this.holds(condition)) this.jump(target);
  }

  protected longBranch(condition: Condition): void {
    const target = this.longBranchTarget();
    if (!this.holds(condition)) return;
    this.idle();
    this.jump(target);
  }

  protected jump(target: number): void {
    this.pc = target;
    if (target === this.previousPc && this.bus.jumpToSelf?.()) this.endRun();
  }

  protected call(target: number): void {
    this.read(target);
    this.idle();
    const returnAddress = this.pc;
    this.s = this.pushWord(this.s, returnAddress);
    this.pc = target;
    this.observer?.called?.(this.previousPc, returnAddress);
  }

  protected lbsr(): void {
    const target = this.longBranchTarget();
    this.idle();
    this.call(target);
  }

  protected rts(): void {
    this.readAhead();
    this.pc = this.loadWord(this.s);
    this.s = (this.s + 2) & 0xffff;
    this.idle();
    this.observer?.returned?.();
  }

  protected pshs(): void {
    const registers = this.fetch();
    this.idleFor(2);
    this.read(this.s);
    this.s = this.push(registers, this.s, this.u);
  }

  protected puls(): void {
    const registers = this.fetch();
    this.idleFor(2);
    this.s = this.pull(registers, this.s, true);
    this.read(this.s);
    if (registers & Stacked.PC) this.observer?.returned?.();
  }

  protected pshu(): void {
    const registers = this.fetch();
    this.idleFor(2);
    this.read(this.u);
    this.u = this.push(registers, this.u, this.s);
  }

  protected pulu(): void {
    const registers = this.fetch();
    this.idleFor(2);
    this.u = this.pull(registers, this.u, false);
    this.read(this.u);
  }

  protected tfr(): void {
    const codes = this.fetch();
    this.setRegister(codes & 0x0f, this.register(codes >> 4));
    this.idleFor(4);
  }

  protected exg(): void {
    const codes = this.fetch();
    const first = this.register(codes >> 4);
    const second = this.register(codes & 0x0f);
    this.setRegister(codes & 0x0f, first);
    this.setRegister(codes >> 4, second);
    this.idleFor(6);
  }

  protected abx(): void {
    this.readAhead();
    this.x = (this.x + this.b) & 0xffff;
    this.idle();
  }

  protected daa(): void {
    this.readAhead();
    this.decimalAdjust();
  }

  protected sex(): void {
    this.readAhead();
    this.signExtend();
  }

  protected mul(): void {
    this.readAhead();
    this.multiply();
    this.idleFor(9);
  }

  protected orcc(): void {
    this.cc |= this.fetch();
    this.readAhead();
  }

  protected andcc(): void {
    const mask = this.fetch();
    this.loadCc(this.cc & mask);
    this.readAhead();
  }

  /** Undocumented. */
  protected slowAndcc(): void {
    this.andcc();
    this.idle();
  }

  /** Undocumented: shifts CC left, masked by the next opcode. */
  protected shiftCc(): void {
    const kept = this.cc & this.read(this.pc);
    this.loadCc(((kept << 1) & 0xff) | ((kept & Flag.Z) >> 1));
    this.idle();
  }

  protected sync(): void {
    this.readAhead();
    this.wait("sync");
  }

  protected cwai(): void {
    this.andcc();
    this.cc |= Flag.E;
    this.stackForInterrupt(Stacked.Everything);
    this.wait("cwai");
  }

  protected rti(): void {
    this.readAhead();
    this.s = this.pull(Stacked.CC, this.s, true);
    this.s = this.pull(this.cc & Flag.E ? Stacked.Everything & ~Stacked.CC : Stacked.PC, this.s, true);
    this.read(this.s);
    this.observer?.returned?.();
  }

  /** Sets the flags in `setBefore` before it stacks CC, and those in `setAfter` after. */
  protected softwareInterrupt(vector: Vector, setBefore: number, setAfter: number): void {
    if (this.bus.softwareInterrupt?.(vector)) {
      // Each byte fetched so far took one cycle.
      this.cyclesLeft += (this.pc - this.previousPc) & 0xffff;
      this.pc = this.previousPc;
      this.endRun();
      return;
    }
    this.readAhead();
    this.cc |= setBefore;
    this.stackForInterrupt(Stacked.Everything);
    const returnAddress = this.pc;
    this.takeVector(vector, setAfter);
    this.observer?.called?.(this.previousPc, returnAddress);
  }

  protected stackForInterrupt(registers: number): void {
    this.idle();
    this.s = this.push(registers, this.s, this.u);
  }

  protected takeVector(vector: Vector, masks: number): void {
    this.cc |= masks;
    this.idle();
    this.pc = this.loadWord(vector);
    this.idle();
  }

  private wait(activity: M6809Activity): void {
    this.activity = activity;
    this.endBurst();
  }

  protected lockUp(): void {
    this.wait("locked");
    if (this.bus.lockUp?.(this.previousPc)) this.endRun();
  }
}
