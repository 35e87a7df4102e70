// biome-ignore-all lint/complexity/useSimpleNumberKeys: opcodes are known by their hexadecimal
import { Condition, Flag } from "./alu.js";
import { Instructions, Vector } from "./instructions.js";

type Instruction = (cpu: Opcodes) => void;
type OpcodePage = readonly Instruction[];

/** Makes a dense array of a page, whose gaps do what the same opcode does in `fallback`. */
const page = (instructions: Record<number, Instruction>, fallback: OpcodePage = []): OpcodePage =>
  Array.from({ length: 256 }, (_, opcode) => instructions[opcode] ?? fallback[opcode]);

/**
 * The opcode map. Each opcode has a function of its own, rather than a case in a switch, because a JavaScript engine
 * inlines only so much into one function: this way each is compiled whole, with its addressing mode and bus cycles.
 */
export abstract class Opcodes extends Instructions {
  protected static readonly page1: OpcodePage = page({
    0x00: (cpu) => cpu.modify(cpu.direct(), cpu.neg),
    0x01: (cpu) => cpu.modify(cpu.direct(), cpu.neg), // undocumented
    0x02: (cpu) => cpu.modify(cpu.direct(), cpu.negOrCom), // undocumented
    0x03: (cpu) => cpu.modify(cpu.direct(), cpu.com),
    0x04: (cpu) => cpu.modify(cpu.direct(), cpu.lsr),
    0x05: (cpu) => cpu.modify(cpu.direct(), cpu.lsr), // undocumented
    0x06: (cpu) => cpu.modify(cpu.direct(), cpu.ror),
    0x07: (cpu) => cpu.modify(cpu.direct(), cpu.asr),
    0x08: (cpu) => cpu.modify(cpu.direct(), cpu.asl),
    0x09: (cpu) => cpu.modify(cpu.direct(), cpu.rol),
    0x0a: (cpu) => cpu.modify(cpu.direct(), cpu.dec),
    0x0b: (cpu) => cpu.modify(cpu.direct(), cpu.decWithCarry), // undocumented
    0x0c: (cpu) => cpu.modify(cpu.direct(), cpu.inc),
    0x0d: (cpu) => cpu.tst(cpu.direct()),
    0x0e: (cpu) => cpu.jump(cpu.direct()),
    0x0f: (cpu) => cpu.modify(cpu.direct(), cpu.clr),

    0x10: (cpu) => cpu.prefixed(Opcodes.page2),
    0x11: (cpu) => cpu.prefixed(Opcodes.page3),
    0x12: (cpu) => cpu.readAhead(), // NOP
    0x13: (cpu) => cpu.sync(),
    0x14: (cpu) => cpu.lockUp(), // undocumented
    0x15: (cpu) => cpu.lockUp(), // undocumented
    0x16: (cpu) => cpu.longBranch(Condition.Always),
    0x17: (cpu) => cpu.lbsr(),
    0x18: (cpu) => cpu.shiftCc(), // undocumented
    0x19: (cpu) => cpu.daa(),
    0x1a: (cpu) => cpu.orcc(),
    0x1b: (cpu) => cpu.readAhead(), // undocumented
    0x1c: (cpu) => cpu.andcc(),
    0x1d: (cpu) => cpu.sex(),
    0x1e: (cpu) => cpu.exg(),
    0x1f: (cpu) => cpu.tfr(),

    0x20: (cpu) => cpu.branch(Condition.Always),
    0x21: (cpu) => cpu.branch(Condition.Never),
    0x22: (cpu) => cpu.branch(Condition.HI),
    0x23: (cpu) => cpu.branch(Condition.LS),
    0x24: (cpu) => cpu.branch(Condition.CC),
    0x25: (cpu) => cpu.branch(Condition.CS),
    0x26: (cpu) => cpu.branch(Condition.NE),
    0x27: (cpu) => cpu.branch(Condition.EQ),
    0x28: (cpu) => cpu.branch(Condition.VC),
    0x29: (cpu) => cpu.branch(Condition.VS),
    0x2a: (cpu) => cpu.branch(Condition.PL),
    0x2b: (cpu) => cpu.branch(Condition.MI),
    0x2c: (cpu) => cpu.branch(Condition.GE),
    0x2d: (cpu) => cpu.branch(Condition.LT),
    0x2e: (cpu) => cpu.branch(Condition.GT),
    0x2f: (cpu) => cpu.branch(Condition.LE),

    0x30: (cpu) => cpu.leax(),
    0x31: (cpu) => cpu.leay(),
    0x32: (cpu) => cpu.leas(),
    0x33: (cpu) => cpu.leau(),
    0x34: (cpu) => cpu.pshs(),
    0x35: (cpu) => cpu.puls(),
    0x36: (cpu) => cpu.pshu(),
    0x37: (cpu) => cpu.pulu(),
    0x38: (cpu) => cpu.slowAndcc(), // undocumented
    0x39: (cpu) => cpu.rts(),
    0x3a: (cpu) => cpu.abx(),
    0x3b: (cpu) => cpu.rti(),
    0x3c: (cpu) => cpu.cwai(),
    0x3d: (cpu) => cpu.mul(),
    0x3e: (cpu) => cpu.softwareInterrupt(Vector.Reset, 0, 0), // undocumented
    0x3f: (cpu) => cpu.softwareInterrupt(Vector.Swi, Flag.E, Flag.F | Flag.I),

    0x40: (cpu) => cpu.modifyA(cpu.neg),
    0x41: (cpu) => cpu.modifyA(cpu.neg), // undocumented
    0x42: (cpu) => cpu.modifyA(cpu.negOrCom), // undocumented
    0x43: (cpu) => cpu.modifyA(cpu.com),
    0x44: (cpu) => cpu.modifyA(cpu.lsr),
    0x45: (cpu) => cpu.modifyA(cpu.lsr), // undocumented
    0x46: (cpu) => cpu.modifyA(cpu.ror),
    0x47: (cpu) => cpu.modifyA(cpu.asr),
    0x48: (cpu) => cpu.modifyA(cpu.asl),
    0x49: (cpu) => cpu.modifyA(cpu.rol),
    0x4a: (cpu) => cpu.modifyA(cpu.dec),
    0x4b: (cpu) => cpu.modifyA(cpu.decWithCarry), // undocumented
    0x4c: (cpu) => cpu.modifyA(cpu.inc),
    0x4d: (cpu) => cpu.modifyA(cpu.test),
    0x4e: (cpu) => cpu.modifyA(cpu.clrKeepingCarry), // undocumented
    0x4f: (cpu) => cpu.modifyA(cpu.clr),

    0x50: (cpu) => cpu.modifyB(cpu.neg),
    0x51: (cpu) => cpu.modifyB(cpu.neg), // undocumented
    0x52: (cpu) => cpu.modifyB(cpu.negOrCom), // undocumented
    0x53: (cpu) => cpu.modifyB(cpu.com),
    0x54: (cpu) => cpu.modifyB(cpu.lsr),
    0x55: (cpu) => cpu.modifyB(cpu.lsr), // undocumented
    0x56: (cpu) => cpu.modifyB(cpu.ror),
    0x57: (cpu) => cpu.modifyB(cpu.asr),
    0x58: (cpu) => cpu.modifyB(cpu.asl),
    0x59: (cpu) => cpu.modifyB(cpu.rol),
    0x5a: (cpu) => cpu.modifyB(cpu.dec),
    0x5b: (cpu) => cpu.modifyB(cpu.decWithCarry), // undocumented
    0x5c: (cpu) => cpu.modifyB(cpu.inc),
    0x5d: (cpu) => cpu.modifyB(cpu.test),
    0x5e: (cpu) => cpu.modifyB(cpu.clrKeepingCarry), // undocumented
    0x5f: (cpu) => cpu.modifyB(cpu.clr),

    0x60: (cpu) => cpu.modify(cpu.indexed(), cpu.neg),
    0x61: (cpu) => cpu.modify(cpu.indexed(), cpu.neg), // undocumented
    0x62: (cpu) => cpu.modify(cpu.indexed(), cpu.negOrCom), // undocumented
    0x63: (cpu) => cpu.modify(cpu.indexed(), cpu.com),
    0x64: (cpu) => cpu.modify(cpu.indexed(), cpu.lsr),
    0x65: (cpu) => cpu.modify(cpu.indexed(), cpu.lsr), // undocumented
    0x66: (cpu) => cpu.modify(cpu.indexed(), cpu.ror),
    0x67: (cpu) => cpu.modify(cpu.indexed(), cpu.asr),
    0x68: (cpu) => cpu.modify(cpu.indexed(), cpu.asl),
    0x69: (cpu) => cpu.modify(cpu.indexed(), cpu.rol),
    0x6a: (cpu) => cpu.modify(cpu.indexed(), cpu.dec),
    0x6b: (cpu) => cpu.modify(cpu.indexed(), cpu.decWithCarry), // undocumented
    0x6c: (cpu) => cpu.modify(cpu.indexed(), cpu.inc),
    0x6d: (cpu) => cpu.tst(cpu.indexed()),
    0x6e: (cpu) => cpu.jump(cpu.indexed()),
    0x6f: (cpu) => cpu.modify(cpu.indexed(), cpu.clr),

    0x70: (cpu) => cpu.modify(cpu.extended(), cpu.neg),
    0x71: (cpu) => cpu.modify(cpu.extended(), cpu.neg), // undocumented
    0x72: (cpu) => cpu.modify(cpu.extended(), cpu.negOrCom), // undocumented
    0x73: (cpu) => cpu.modify(cpu.extended(), cpu.com),
    0x74: (cpu) => cpu.modify(cpu.extended(), cpu.lsr),
    0x75: (cpu) => cpu.modify(cpu.extended(), cpu.lsr), // undocumented
    0x76: (cpu) => cpu.modify(cpu.extended(), cpu.ror),
    0x77: (cpu) => cpu.modify(cpu.extended(), cpu.asr),
    0x78: (cpu) => cpu.modify(cpu.extended(), cpu.asl),
    0x79: (cpu) => cpu.modify(cpu.extended(), cpu.rol),
    0x7a: (cpu) => cpu.modify(cpu.extended(), cpu.dec),
    0x7b: (cpu) => cpu.modify(cpu.extended(), cpu.decWithCarry), // undocumented
    0x7c: (cpu) => cpu.modify(cpu.extended(), cpu.inc),
    0x7d: (cpu) => cpu.tst(cpu.extended()),
    0x7e: (cpu) => cpu.jump(cpu.extended()),
    0x7f: (cpu) => cpu.modify(cpu.extended(), cpu.clr),

    0x80: (cpu) => cpu.suba(cpu.fetch()),
    0x81: (cpu) => cpu.subtract(cpu.a, cpu.fetch(), 0), // CMPA
    0x82: (cpu) => cpu.sbca(cpu.fetch()),
    0x83: (cpu) => cpu.subd(cpu.fetchWord()),
    0x84: (cpu) => cpu.anda(cpu.fetch()),
    0x85: (cpu) => cpu.test(cpu.a & cpu.fetch()), // BITA
    0x86: (cpu) => cpu.lda(cpu.fetch()),
    0x87: (cpu) => cpu.stImmediate(), // undocumented
    0x88: (cpu) => cpu.eora(cpu.fetch()),
    0x89: (cpu) => cpu.adca(cpu.fetch()),
    0x8a: (cpu) => cpu.ora(cpu.fetch()),
    0x8b: (cpu) => cpu.adda(cpu.fetch()),
    0x8c: (cpu) => cpu.cmpWord(cpu.fetchWord(), cpu.x),
    0x8d: (cpu) => cpu.call(cpu.branchTarget()),
    0x8e: (cpu) => cpu.ldx(cpu.fetchWord()),
    0x8f: (cpu) => cpu.stWordImmediate(cpu.x), // undocumented

    0x90: (cpu) => cpu.suba(cpu.load(cpu.direct())),
    0x91: (cpu) => cpu.subtract(cpu.a, cpu.load(cpu.direct()), 0), // CMPA
    0x92: (cpu) => cpu.sbca(cpu.load(cpu.direct())),
    0x93: (cpu) => cpu.subd(cpu.loadWord(cpu.direct())),
    0x94: (cpu) => cpu.anda(cpu.load(cpu.direct())),
    0x95: (cpu) => cpu.test(cpu.a & cpu.load(cpu.direct())), // BITA
    0x96: (cpu) => cpu.lda(cpu.load(cpu.direct())),
    0x97: (cpu) => cpu.st(cpu.direct(), cpu.a),
    0x98: (cpu) => cpu.eora(cpu.load(cpu.direct())),
    0x99: (cpu) => cpu.adca(cpu.load(cpu.direct())),
    0x9a: (cpu) => cpu.ora(cpu.load(cpu.direct())),
    0x9b: (cpu) => cpu.adda(cpu.load(cpu.direct())),
    0x9c: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.direct()), cpu.x),
    0x9d: (cpu) => cpu.call(cpu.direct()),
    0x9e: (cpu) => cpu.ldx(cpu.loadWord(cpu.direct())),
    0x9f: (cpu) => cpu.stWord(cpu.direct(), cpu.x),

    0xa0: (cpu) => cpu.suba(cpu.load(cpu.indexed())),
    0xa1: (cpu) => cpu.subtract(cpu.a, cpu.load(cpu.indexed()), 0), // CMPA
    0xa2: (cpu) => cpu.sbca(cpu.load(cpu.indexed())),
    0xa3: (cpu) => cpu.subd(cpu.loadWord(cpu.indexed())),
    0xa4: (cpu) => cpu.anda(cpu.load(cpu.indexed())),
    0xa5: (cpu) => cpu.test(cpu.a & cpu.load(cpu.indexed())), // BITA
    0xa6: (cpu) => cpu.lda(cpu.load(cpu.indexed())),
    0xa7: (cpu) => cpu.st(cpu.indexed(), cpu.a),
    0xa8: (cpu) => cpu.eora(cpu.load(cpu.indexed())),
    0xa9: (cpu) => cpu.adca(cpu.load(cpu.indexed())),
    0xaa: (cpu) => cpu.ora(cpu.load(cpu.indexed())),
    0xab: (cpu) => cpu.adda(cpu.load(cpu.indexed())),
    0xac: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.indexed()), cpu.x),
    0xad: (cpu) => cpu.call(cpu.indexed()),
    0xae: (cpu) => cpu.ldx(cpu.loadWord(cpu.indexed())),
    0xaf: (cpu) => cpu.stWord(cpu.indexed(), cpu.x),

    0xb0: (cpu) => cpu.suba(cpu.load(cpu.extended())),
    0xb1: (cpu) => cpu.subtract(cpu.a, cpu.load(cpu.extended()), 0), // CMPA
    0xb2: (cpu) => cpu.sbca(cpu.load(cpu.extended())),
    0xb3: (cpu) => cpu.subd(cpu.loadWord(cpu.extended())),
    0xb4: (cpu) => cpu.anda(cpu.load(cpu.extended())),
    0xb5: (cpu) => cpu.test(cpu.a & cpu.load(cpu.extended())), // BITA
    0xb6: (cpu) => cpu.lda(cpu.load(cpu.extended())),
    0xb7: (cpu) => cpu.st(cpu.extended(), cpu.a),
    0xb8: (cpu) => cpu.eora(cpu.load(cpu.extended())),
    0xb9: (cpu) => cpu.adca(cpu.load(cpu.extended())),
    0xba: (cpu) => cpu.ora(cpu.load(cpu.extended())),
    0xbb: (cpu) => cpu.adda(cpu.load(cpu.extended())),
    0xbc: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.extended()), cpu.x),
    0xbd: (cpu) => cpu.call(cpu.extended()),
    0xbe: (cpu) => cpu.ldx(cpu.loadWord(cpu.extended())),
    0xbf: (cpu) => cpu.stWord(cpu.extended(), cpu.x),

    0xc0: (cpu) => cpu.subb(cpu.fetch()),
    0xc1: (cpu) => cpu.subtract(cpu.b, cpu.fetch(), 0), // CMPB
    0xc2: (cpu) => cpu.sbcb(cpu.fetch()),
    0xc3: (cpu) => cpu.addd(cpu.fetchWord()),
    0xc4: (cpu) => cpu.andb(cpu.fetch()),
    0xc5: (cpu) => cpu.test(cpu.b & cpu.fetch()), // BITB
    0xc6: (cpu) => cpu.ldb(cpu.fetch()),
    0xc7: (cpu) => cpu.stImmediate(), // undocumented
    0xc8: (cpu) => cpu.eorb(cpu.fetch()),
    0xc9: (cpu) => cpu.adcb(cpu.fetch()),
    0xca: (cpu) => cpu.orb(cpu.fetch()),
    0xcb: (cpu) => cpu.addb(cpu.fetch()),
    0xcc: (cpu) => cpu.ldd(cpu.fetchWord()),
    0xcd: (cpu) => cpu.lockUp(), // undocumented
    0xce: (cpu) => cpu.ldu(cpu.fetchWord()),
    0xcf: (cpu) => cpu.stWordImmediate(cpu.u), // undocumented

    0xd0: (cpu) => cpu.subb(cpu.load(cpu.direct())),
    0xd1: (cpu) => cpu.subtract(cpu.b, cpu.load(cpu.direct()), 0), // CMPB
    0xd2: (cpu) => cpu.sbcb(cpu.load(cpu.direct())),
    0xd3: (cpu) => cpu.addd(cpu.loadWord(cpu.direct())),
    0xd4: (cpu) => cpu.andb(cpu.load(cpu.direct())),
    0xd5: (cpu) => cpu.test(cpu.b & cpu.load(cpu.direct())), // BITB
    0xd6: (cpu) => cpu.ldb(cpu.load(cpu.direct())),
    0xd7: (cpu) => cpu.st(cpu.direct(), cpu.b),
    0xd8: (cpu) => cpu.eorb(cpu.load(cpu.direct())),
    0xd9: (cpu) => cpu.adcb(cpu.load(cpu.direct())),
    0xda: (cpu) => cpu.orb(cpu.load(cpu.direct())),
    0xdb: (cpu) => cpu.addb(cpu.load(cpu.direct())),
    0xdc: (cpu) => cpu.ldd(cpu.loadWord(cpu.direct())),
    0xdd: (cpu) => cpu.stWord(cpu.direct(), cpu.d),
    0xde: (cpu) => cpu.ldu(cpu.loadWord(cpu.direct())),
    0xdf: (cpu) => cpu.stWord(cpu.direct(), cpu.u),

    0xe0: (cpu) => cpu.subb(cpu.load(cpu.indexed())),
    0xe1: (cpu) => cpu.subtract(cpu.b, cpu.load(cpu.indexed()), 0), // CMPB
    0xe2: (cpu) => cpu.sbcb(cpu.load(cpu.indexed())),
    0xe3: (cpu) => cpu.addd(cpu.loadWord(cpu.indexed())),
    0xe4: (cpu) => cpu.andb(cpu.load(cpu.indexed())),
    0xe5: (cpu) => cpu.test(cpu.b & cpu.load(cpu.indexed())), // BITB
    0xe6: (cpu) => cpu.ldb(cpu.load(cpu.indexed())),
    0xe7: (cpu) => cpu.st(cpu.indexed(), cpu.b),
    0xe8: (cpu) => cpu.eorb(cpu.load(cpu.indexed())),
    0xe9: (cpu) => cpu.adcb(cpu.load(cpu.indexed())),
    0xea: (cpu) => cpu.orb(cpu.load(cpu.indexed())),
    0xeb: (cpu) => cpu.addb(cpu.load(cpu.indexed())),
    0xec: (cpu) => cpu.ldd(cpu.loadWord(cpu.indexed())),
    0xed: (cpu) => cpu.stWord(cpu.indexed(), cpu.d),
    0xee: (cpu) => cpu.ldu(cpu.loadWord(cpu.indexed())),
    0xef: (cpu) => cpu.stWord(cpu.indexed(), cpu.u),

    0xf0: (cpu) => cpu.subb(cpu.load(cpu.extended())),
    0xf1: (cpu) => cpu.subtract(cpu.b, cpu.load(cpu.extended()), 0), // CMPB
    0xf2: (cpu) => cpu.sbcb(cpu.load(cpu.extended())),
    0xf3: (cpu) => cpu.addd(cpu.loadWord(cpu.extended())),
    0xf4: (cpu) => cpu.andb(cpu.load(cpu.extended())),
    0xf5: (cpu) => cpu.test(cpu.b & cpu.load(cpu.extended())), // BITB
    0xf6: (cpu) => cpu.ldb(cpu.load(cpu.extended())),
    0xf7: (cpu) => cpu.st(cpu.extended(), cpu.b),
    0xf8: (cpu) => cpu.eorb(cpu.load(cpu.extended())),
    0xf9: (cpu) => cpu.adcb(cpu.load(cpu.extended())),
    0xfa: (cpu) => cpu.orb(cpu.load(cpu.extended())),
    0xfb: (cpu) => cpu.addb(cpu.load(cpu.extended())),
    0xfc: (cpu) => cpu.ldd(cpu.loadWord(cpu.extended())),
    0xfd: (cpu) => cpu.stWord(cpu.extended(), cpu.d),
    0xfe: (cpu) => cpu.ldu(cpu.loadWord(cpu.extended())),
    0xff: (cpu) => cpu.stWord(cpu.extended(), cpu.u),
  });

  protected static readonly page2: OpcodePage = page(
    {
      0x20: (cpu) => cpu.longBranch(Condition.Always), // undocumented
      0x21: (cpu) => cpu.longBranch(Condition.Never),
      0x22: (cpu) => cpu.longBranch(Condition.HI),
      0x23: (cpu) => cpu.longBranch(Condition.LS),
      0x24: (cpu) => cpu.longBranch(Condition.CC),
      0x25: (cpu) => cpu.longBranch(Condition.CS),
      0x26: (cpu) => cpu.longBranch(Condition.NE),
      0x27: (cpu) => cpu.longBranch(Condition.EQ),
      0x28: (cpu) => cpu.longBranch(Condition.VC),
      0x29: (cpu) => cpu.longBranch(Condition.VS),
      0x2a: (cpu) => cpu.longBranch(Condition.PL),
      0x2b: (cpu) => cpu.longBranch(Condition.MI),
      0x2c: (cpu) => cpu.longBranch(Condition.GE),
      0x2d: (cpu) => cpu.longBranch(Condition.LT),
      0x2e: (cpu) => cpu.longBranch(Condition.GT),
      0x2f: (cpu) => cpu.longBranch(Condition.LE),
      0x3e: (cpu) => cpu.softwareInterrupt(Vector.Swi2, 0, 0), // undocumented
      0x3f: (cpu) => cpu.softwareInterrupt(Vector.Swi2, Flag.E, 0),
      0x83: (cpu) => cpu.cmpWord(cpu.fetchWord(), cpu.d),
      0x8c: (cpu) => cpu.cmpWord(cpu.fetchWord(), cpu.y),
      0x8e: (cpu) => cpu.ldy(cpu.fetchWord()),
      0x8f: (cpu) => cpu.stWordImmediate(cpu.y), // undocumented
      0x93: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.direct()), cpu.d),
      0x9c: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.direct()), cpu.y),
      0x9e: (cpu) => cpu.ldy(cpu.loadWord(cpu.direct())),
      0x9f: (cpu) => cpu.stWord(cpu.direct(), cpu.y),
      0xa3: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.indexed()), cpu.d),
      0xac: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.indexed()), cpu.y),
      0xae: (cpu) => cpu.ldy(cpu.loadWord(cpu.indexed())),
      0xaf: (cpu) => cpu.stWord(cpu.indexed(), cpu.y),
      0xb3: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.extended()), cpu.d),
      0xbc: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.extended()), cpu.y),
      0xbe: (cpu) => cpu.ldy(cpu.loadWord(cpu.extended())),
      0xbf: (cpu) => cpu.stWord(cpu.extended(), cpu.y),
      0xc3: (cpu) => cpu.addForFlags(cpu.fetchWord(), cpu.d), // undocumented
      0xce: (cpu) => cpu.lds(cpu.fetchWord()),
      0xcf: (cpu) => cpu.stWordImmediate(cpu.s), // undocumented
      0xd3: (cpu) => cpu.addForFlags(cpu.loadWord(cpu.direct()), cpu.d), // undocumented
      0xde: (cpu) => cpu.lds(cpu.loadWord(cpu.direct())),
      0xdf: (cpu) => cpu.stWord(cpu.direct(), cpu.s),
      0xe3: (cpu) => cpu.addForFlags(cpu.loadWord(cpu.indexed()), cpu.d), // undocumented
      0xee: (cpu) => cpu.lds(cpu.loadWord(cpu.indexed())),
      0xef: (cpu) => cpu.stWord(cpu.indexed(), cpu.s),
      0xf3: (cpu) => cpu.addForFlags(cpu.loadWord(cpu.extended()), cpu.d), // undocumented
      0xfe: (cpu) => cpu.lds(cpu.loadWord(cpu.extended())),
      0xff: (cpu) => cpu.stWord(cpu.extended(), cpu.s),
    },
    Opcodes.page1,
  );

  private static readonly page3: OpcodePage = page(
    {
      0x3e: (cpu) => cpu.softwareInterrupt(Vector.Firq, 0, 0), // undocumented
      0x3f: (cpu) => cpu.softwareInterrupt(Vector.Swi3, Flag.E, 0),
      0x83: (cpu) => cpu.cmpWord(cpu.fetchWord(), cpu.u),
      0x8c: (cpu) => cpu.cmpWord(cpu.fetchWord(), cpu.s),
      0x93: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.direct()), cpu.u),
      0x9c: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.direct()), cpu.s),
      0xa3: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.indexed()), cpu.u),
      0xac: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.indexed()), cpu.s),
      0xb3: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.extended()), cpu.u),
      0xbc: (cpu) => cpu.cmpWord(cpu.loadWord(cpu.extended()), cpu.s),
      0xc3: (cpu) => cpu.addForFlags(cpu.fetchWord(), cpu.u | 0xff00), // undocumented
      0xd3: (cpu) => cpu.addForFlags(cpu.loadWord(cpu.direct()), cpu.u | 0xff00), // undocumented
      0xe3: (cpu) => cpu.addForFlags(cpu.loadWord(cpu.indexed()), cpu.u | 0xff00), // undocumented
      0xf3: (cpu) => cpu.addForFlags(cpu.loadWord(cpu.extended()), cpu.u | 0xff00), // undocumented
    },
    Opcodes.page1,
  );

  /** Only the first of several prefixes counts. */
  protected prefixed(instructions: OpcodePage): void {
    let opcode = this.fetch();
    while ((opcode === 0x10 || opcode === 0x11) && this.pc !== this.previousPc) opcode = this.fetch();
    // If all of memory is prefixes, the instruction never ends.
    if (opcode === 0x10 || opcode === 0x11) this.lockUp();
    else instructions[opcode](this);
  }
}
