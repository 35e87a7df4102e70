import { Alu, Flag } from "./alu.js";

/** The numbers by which TFR and EXG name registers. */
export enum Register {
  D = 0x0,
  X = 0x1,
  Y = 0x2,
  U = 0x3,
  S = 0x4,
  PC = 0x5,
  A = 0x8,
  B = 0x9,
  CC = 0xa,
  DP = 0xb,
}

/** The bits of a push or pull's post-byte. */
export enum Stacked {
  CC = 0x01,
  A = 0x02,
  B = 0x04,
  DP = 0x08,
  X = 0x10,
  Y = 0x20,
  OtherStack = 0x40,
  PC = 0x80,
  Everything = 0xff,
}

export const signed = (byte: number): number => (byte << 24) >> 24;

/** The pointer registers, and the ways of reaching an operand: addressing modes, register numbers and the stacks. */
export abstract class Operands extends Alu {
  x = 0;
  y = 0;
  u = 0;
  s = 0;
  dp = 0;
  nmiArmed = false;

  protected loadS(value: number): void {
    this.s = value;
    this.nmiArmed = true;
  }

  /** Any instruction that can unmask an interrupt sets CC this way. */
  protected loadCc(value: number): void {
    if (this.cc & ~value & (Flag.I | Flag.F)) this.endBurst();
    this.cc = value;
  }

  protected direct(): number {
    const address = (this.dp << 8) | this.fetch();
    this.idle();
    return address;
  }

  protected extended(): number {
    const address = this.fetchWord();
    this.idle();
    return address;
  }

  /** The two simplest forms stand apart from the rest, so that this is small enough to be inlined. */
  protected indexed(): number {
    const postByte = this.fetch();
    const base = this.indexRegister(postByte);
    if (postByte >= 0x80 && (postByte & 0x1f) !== 0x04) return this.indexedInFull(postByte, base);
    this.readAhead();
    if (postByte >= 0x80) return base; // ,R
    this.idle();
    return (base + ((postByte << 27) >> 27)) & 0xffff; // n5,R
  }

  private indexedInFull(postByte: number, base: number): number {
    let address = base;
    // The dummy cycles: some that read on from PC, and then some idle ones.
    let readsAhead = 1;
    let idleCycles = 1;
    switch (postByte & 0x0f) {
      case 0x0: // ,R+
      case 0x1: // ,R++
        this.setIndexRegister(postByte, (address + 1 + (postByte & 1)) & 0xffff);
        idleCycles = 2 + (postByte & 1);
        break;
      case 0x2: // ,-R
      case 0x3: // ,--R
        address = (address - 1 - (postByte & 1)) & 0xffff;
        this.setIndexRegister(postByte, address);
        idleCycles = 2 + (postByte & 1);
        break;
      case 0x4: // ,R
        idleCycles = 0;
        break;
      case 0x5: // B,R
        address += signed(this.b);
        break;
      case 0x6: // A,R
      case 0x7: // Undocumented
        address += signed(this.a);
        break;
      case 0x8: // n8,R
        address += signed(this.fetch());
        readsAhead = 0;
        break;
      case 0x9: // n16,R
        address += this.fetchWord();
        idleCycles = 2;
        break;
      case 0xa: // Undocumented
        address = this.pc | 0xff;
        idleCycles = 3;
        break;
      case 0xb: // D,R
        address += this.d;
        readsAhead = 3;
        idleCycles = 2;
        break;
      case 0xc: // n8,PCR
        address = signed(this.fetch()) + this.pc;
        readsAhead = 0;
        break;
      case 0xd: // n16,PCR
        address = this.fetchWord() + this.pc;
        idleCycles = 3;
        break;
      case 0xe: // Undocumented
        address = 0xffff;
        idleCycles = 4;
        break;
      default: // [n16], and its undocumented form that is not indirect
        address = this.fetchWord();
        idleCycles = 0;
    }
    if (readsAhead > 0) this.readAhead();
    if (readsAhead > 1) this.read((this.pc + 1) & 0xffff);
    if (readsAhead > 2) this.read((this.pc + 2) & 0xffff);
    if (idleCycles > 0) this.idleFor(idleCycles);
    return postByte & 0x10 ? this.indirect(address & 0xffff) : address & 0xffff;
  }

  private indirect(pointer: number): number {
    const address = this.loadWord(pointer);
    this.idle();
    return address;
  }

  private indexRegister(postByte: number): number {
    if (postByte & 0x40) return postByte & 0x20 ? this.s : this.u;
    return postByte & 0x20 ? this.y : this.x;
  }

  private setIndexRegister(postByte: number, value: number): void {
    if ((postByte & 0x60) === 0x00) this.x = value;
    else if ((postByte & 0x60) === 0x20) this.y = value;
    else if ((postByte & 0x60) === 0x40) this.u = value;
    else this.s = value;
  }

  /** Whatever does not drive the 16-bit internal bus reads as ones. */
  protected register(code: number): number {
    switch (code) {
      case Register.D:
        return this.d;
      case Register.X:
        return this.x;
      case Register.Y:
        return this.y;
      case Register.U:
        return this.u;
      case Register.S:
        return this.s;
      case Register.PC:
        return this.pc;
      case Register.A:
        return 0xff00 | this.a;
      case Register.B:
        return 0xff00 | this.b;
      case Register.CC:
        return 0xff00 | this.cc;
      case Register.DP:
        return 0xff00 | this.dp;
      default:
        return 0xffff;
    }
  }

  protected setRegister(code: number, value: number): void {
    switch (code) {
      case Register.D:
        this.d = value;
        break;
      case Register.X:
        this.x = value;
        break;
      case Register.Y:
        this.y = value;
        break;
      case Register.U:
        this.u = value;
        break;
      case Register.S:
        this.loadS(value);
        break;
      case Register.PC:
        this.pc = value;
        break;
      case Register.A:
        this.a = value & 0xff;
        break;
      case Register.B:
        this.b = value & 0xff;
        break;
      case Register.CC:
        this.loadCc(value & 0xff);
        break;
      case Register.DP:
        this.dp = value & 0xff;
        break;
    }
  }

  /** Pushes `registers` below `top`, and returns the new top. */
  protected push(registers: number, top: number, otherStack: number): number {
    if (registers & Stacked.PC) top = this.pushWord(top, this.pc);
    if (registers & Stacked.OtherStack) top = this.pushWord(top, otherStack);
    if (registers & Stacked.Y) top = this.pushWord(top, this.y);
    if (registers & Stacked.X) top = this.pushWord(top, this.x);
    if (registers & Stacked.DP) top = this.pushByte(top, this.dp);
    if (registers & Stacked.B) top = this.pushByte(top, this.b);
    if (registers & Stacked.A) top = this.pushByte(top, this.a);
    if (registers & Stacked.CC) top = this.pushByte(top, this.cc);
    return top;
  }

  private pushByte(top: number, value: number): number {
    const address = (top - 1) & 0xffff;
    this.store(address, value);
    return address;
  }

  protected pushWord(top: number, value: number): number {
    return this.pushByte(this.pushByte(top, value & 0xff), value >> 8);
  }

  /** Pulls `registers` from `top` of the system stack or the user stack, and returns the new top. */
  protected pull(registers: number, top: number, fromSystemStack: boolean): number {
    if (registers & Stacked.CC) this.loadCc(this.load(top++));
    if (registers & Stacked.A) this.a = this.load(top++ & 0xffff);
    if (registers & Stacked.B) this.b = this.load(top++ & 0xffff);
    if (registers & Stacked.DP) this.dp = this.load(top++ & 0xffff);
    if (registers & Stacked.X) {
      this.x = this.loadWord(top & 0xffff);
      top += 2;
    }
    if (registers & Stacked.Y) {
      this.y = this.loadWord(top & 0xffff);
      top += 2;
    }
    if (registers & Stacked.OtherStack) {
      const pointer = this.loadWord(top & 0xffff);
      if (fromSystemStack) this.u = pointer;
      else this.loadS(pointer);
      top += 2;
    }
    if (registers & Stacked.PC) {
      this.pc = this.loadWord(top & 0xffff);
      top += 2;
    }
    return top & 0xffff;
  }
}
