import { spend } from "../core/clock.js";
import type { Core } from "../core/core.js";
import {
  add,
  addToHl,
  and,
  compare,
  complement,
  decimalAdjust,
  decrement,
  decrementMemory,
  increment,
  incrementMemory,
  or,
  setCarry,
  subtract,
  xor,
} from "./arithmetic.js";
import { executeBits, rotateALeft, rotateARight } from "./bits.js";
import { executeExtended } from "./extended.js";
import { enterPage, fetchSlowly, gather, readCode } from "./fetch.js";
import { Flag, isMet } from "./flags.js";
import { call, jumpRelative, passOver, ret } from "./flow.js";
import { executeIndexed } from "./indexed.js";
import { pop, push, write } from "./memory.js";
import { Page } from "./opcodes.js";
import {
  exchangeAf,
  exchangeAlternates,
  exchangeDeHl,
  exchangeWithStack,
  inputA,
  loadA,
  loadAtHl,
  loadWord,
  outputA,
  storeA,
  storeAtHl,
  storeWord,
} from "./transfers.js";

/**
 * The inner loop. Executes one instruction, and others until the burst is over.
 *
 * Register pairs are spelt out, because V8 may not inline their getters here.
 */
export function execute(cpu: Core): void {
  let pc = cpu.pc & 0xffff;
  for (;;) {
    // Fetch an instruction, by the quickest way that its page allows.
    let bytes: number;
    const offset = pc - cpu.codeAddress;
    if (offset >= 0 && offset < Page.EndOfWholeInstructions) {
      bytes = cpu.code.getInt32(offset, true);
    } else if (pc >> 8 === cpu.busPage) {
      bytes = gather(cpu, pc, readCode(cpu, pc, "opcode"));
    } else if (enterPage(cpu, pc)) {
      continue;
    } else {
      if (!fetchSlowly(cpu, pc)) return;
      bytes = cpu.instruction;
      pc = cpu.pc & 0xffff;
    }

    const opcode = bytes & 0xff;
    cpu.fetches++;
    spend(cpu, cpu.instructionCycles[opcode]);
    const n = (bytes >> 8) & 0xff;
    const nn = (bytes >> 8) & 0xffff;
    /** How far PC is still to move. A case that sets PC itself makes it 0. */
    let length = 1;
    let word: number;

    // biome-ignore format: the opcode table reads best with one opcode to a line
    switch (opcode) {
      case 0x00: break; // NOP
      case 0x01: cpu.c = n; cpu.b = nn >> 8; length = 3; break; // LD BC,nn
      case 0x02: storeA(cpu, (cpu.b << 8) | cpu.c); break; // LD (BC),A
      case 0x03: cpu.c = (cpu.c + 1) & 0xff; if (cpu.c === 0) cpu.b = (cpu.b + 1) & 0xff; break; // INC BC
      case 0x04: cpu.b = increment(cpu, cpu.b); break; // INC B
      case 0x05: cpu.b = decrement(cpu, cpu.b); break; // DEC B
      case 0x06: cpu.b = n; length = 2; break; // LD B,n
      case 0x07: rotateALeft(cpu, cpu.a >> 7); break; // RLCA
      case 0x08: exchangeAf(cpu); break; // EX AF,AF'
      case 0x09: addToHl(cpu, (cpu.b << 8) | cpu.c); break; // ADD HL,BC
      case 0x0a: loadA(cpu, (cpu.b << 8) | cpu.c); break; // LD A,(BC)
      case 0x0b: cpu.c = (cpu.c - 1) & 0xff; if (cpu.c === 0xff) cpu.b = (cpu.b - 1) & 0xff; break; // DEC BC
      case 0x0c: cpu.c = increment(cpu, cpu.c); break; // INC C
      case 0x0d: cpu.c = decrement(cpu, cpu.c); break; // DEC C
      case 0x0e: cpu.c = n; length = 2; break; // LD C,n
      case 0x0f: rotateARight(cpu, cpu.a & 1); break; // RRCA

      case 0x11: cpu.e = n; cpu.d = nn >> 8; length = 3; break; // LD DE,nn
      case 0x12: storeA(cpu, (cpu.d << 8) | cpu.e); break; // LD (DE),A
      case 0x13: cpu.e = (cpu.e + 1) & 0xff; if (cpu.e === 0) cpu.d = (cpu.d + 1) & 0xff; break; // INC DE
      case 0x14: cpu.d = increment(cpu, cpu.d); break; // INC D
      case 0x15: cpu.d = decrement(cpu, cpu.d); break; // DEC D
      case 0x16: cpu.d = n; length = 2; break; // LD D,n
      case 0x17: rotateALeft(cpu, cpu.f & Flag.C); break; // RLA
      case 0x19: addToHl(cpu, (cpu.d << 8) | cpu.e); break; // ADD HL,DE
      case 0x1a: loadA(cpu, (cpu.d << 8) | cpu.e); break; // LD A,(DE)
      case 0x1b: cpu.e = (cpu.e - 1) & 0xff; if (cpu.e === 0xff) cpu.d = (cpu.d - 1) & 0xff; break; // DEC DE
      case 0x1c: cpu.e = increment(cpu, cpu.e); break; // INC E
      case 0x1d: cpu.e = decrement(cpu, cpu.e); break; // DEC E
      case 0x1e: cpu.e = n; length = 2; break; // LD E,n
      case 0x1f: rotateARight(cpu, cpu.f & Flag.C); break; // RRA

      case 0x21: cpu.l = n; cpu.h = nn >> 8; length = 3; break; // LD HL,nn
      case 0x22: storeWord(cpu, nn, (cpu.h << 8) | cpu.l); length = 3; break; // LD (nn),HL
      case 0x23: cpu.l = (cpu.l + 1) & 0xff; if (cpu.l === 0) cpu.h = (cpu.h + 1) & 0xff; break; // INC HL
      case 0x24: cpu.h = increment(cpu, cpu.h); break; // INC H
      case 0x25: cpu.h = decrement(cpu, cpu.h); break; // DEC H
      case 0x26: cpu.h = n; length = 2; break; // LD H,n
      case 0x27: decimalAdjust(cpu); break; // DAA
      case 0x29: addToHl(cpu, (cpu.h << 8) | cpu.l); break; // ADD HL,HL
      case 0x2a: word = loadWord(cpu, nn); cpu.h = word >> 8; cpu.l = word & 0xff; length = 3; break; // LD HL,(nn)
      case 0x2b: cpu.l = (cpu.l - 1) & 0xff; if (cpu.l === 0xff) cpu.h = (cpu.h - 1) & 0xff; break; // DEC HL
      case 0x2c: cpu.l = increment(cpu, cpu.l); break; // INC L
      case 0x2d: cpu.l = decrement(cpu, cpu.l); break; // DEC L
      case 0x2e: cpu.l = n; length = 2; break; // LD L,n
      case 0x2f: complement(cpu); break; // CPL

      case 0x31: cpu.sp = nn; length = 3; break; // LD SP,nn
      case 0x32: storeA(cpu, nn); length = 3; break; // LD (nn),A
      case 0x33: cpu.sp = (cpu.sp + 1) & 0xffff; break; // INC SP
      case 0x34: incrementMemory(cpu, (cpu.h << 8) | cpu.l); break; // INC (HL)
      case 0x35: decrementMemory(cpu, (cpu.h << 8) | cpu.l); break; // DEC (HL)
      case 0x36: write(cpu, (cpu.h << 8) | cpu.l, n); length = 2; break; // LD (HL),n
      case 0x37: setCarry(cpu, Flag.C); break; // SCF
      case 0x39: addToHl(cpu, cpu.sp); break; // ADD HL,SP
      case 0x3a: loadA(cpu, nn); length = 3; break; // LD A,(nn)
      case 0x3b: cpu.sp = (cpu.sp - 1) & 0xffff; break; // DEC SP
      case 0x3c: cpu.a = increment(cpu, cpu.a); break; // INC A
      case 0x3d: cpu.a = decrement(cpu, cpu.a); break; // DEC A
      case 0x3e: cpu.a = n; length = 2; break; // LD A,n
      case 0x3f: setCarry(cpu, cpu.f & Flag.C ? Flag.H : Flag.C); break; // CCF

      case 0x40: break; // LD B,B
      case 0x41: cpu.b = cpu.c; break; // LD B,C
      case 0x42: cpu.b = cpu.d; break; // LD B,D
      case 0x43: cpu.b = cpu.e; break; // LD B,E
      case 0x44: cpu.b = cpu.h; break; // LD B,H
      case 0x45: cpu.b = cpu.l; break; // LD B,L
      case 0x46: cpu.b = loadAtHl(cpu); break; // LD B,(HL)
      case 0x47: cpu.b = cpu.a; break; // LD B,A
      case 0x48: cpu.c = cpu.b; break; // LD C,B
      case 0x49: break; // LD C,C
      case 0x4a: cpu.c = cpu.d; break; // LD C,D
      case 0x4b: cpu.c = cpu.e; break; // LD C,E
      case 0x4c: cpu.c = cpu.h; break; // LD C,H
      case 0x4d: cpu.c = cpu.l; break; // LD C,L
      case 0x4e: cpu.c = loadAtHl(cpu); break; // LD C,(HL)
      case 0x4f: cpu.c = cpu.a; break; // LD C,A

      case 0x50: cpu.d = cpu.b; break; // LD D,B
      case 0x51: cpu.d = cpu.c; break; // LD D,C
      case 0x52: break; // LD D,D
      case 0x53: cpu.d = cpu.e; break; // LD D,E
      case 0x54: cpu.d = cpu.h; break; // LD D,H
      case 0x55: cpu.d = cpu.l; break; // LD D,L
      case 0x56: cpu.d = loadAtHl(cpu); break; // LD D,(HL)
      case 0x57: cpu.d = cpu.a; break; // LD D,A
      case 0x58: cpu.e = cpu.b; break; // LD E,B
      case 0x59: cpu.e = cpu.c; break; // LD E,C
      case 0x5a: cpu.e = cpu.d; break; // LD E,D
      case 0x5b: break; // LD E,E
      case 0x5c: cpu.e = cpu.h; break; // LD E,H
      case 0x5d: cpu.e = cpu.l; break; // LD E,L
      case 0x5e: cpu.e = loadAtHl(cpu); break; // LD E,(HL)
      case 0x5f: cpu.e = cpu.a; break; // LD E,A

      case 0x60: cpu.h = cpu.b; break; // LD H,B
      case 0x61: cpu.h = cpu.c; break; // LD H,C
      case 0x62: cpu.h = cpu.d; break; // LD H,D
      case 0x63: cpu.h = cpu.e; break; // LD H,E
      case 0x64: break; // LD H,H
      case 0x65: cpu.h = cpu.l; break; // LD H,L
      case 0x66: cpu.h = loadAtHl(cpu); break; // LD H,(HL)
      case 0x67: cpu.h = cpu.a; break; // LD H,A
      case 0x68: cpu.l = cpu.b; break; // LD L,B
      case 0x69: cpu.l = cpu.c; break; // LD L,C
      case 0x6a: cpu.l = cpu.d; break; // LD L,D
      case 0x6b: cpu.l = cpu.e; break; // LD L,E
      case 0x6c: cpu.l = cpu.h; break; // LD L,H
      case 0x6d: break; // LD L,L
      case 0x6e: cpu.l = loadAtHl(cpu); break; // LD L,(HL)
      case 0x6f: cpu.l = cpu.a; break; // LD L,A

      case 0x70: storeAtHl(cpu, cpu.b); break; // LD (HL),B
      case 0x71: storeAtHl(cpu, cpu.c); break; // LD (HL),C
      case 0x72: storeAtHl(cpu, cpu.d); break; // LD (HL),D
      case 0x73: storeAtHl(cpu, cpu.e); break; // LD (HL),E
      case 0x74: storeAtHl(cpu, cpu.h); break; // LD (HL),H
      case 0x75: storeAtHl(cpu, cpu.l); break; // LD (HL),L
      case 0x77: storeAtHl(cpu, cpu.a); break; // LD (HL),A
      case 0x78: cpu.a = cpu.b; break; // LD A,B
      case 0x79: cpu.a = cpu.c; break; // LD A,C
      case 0x7a: cpu.a = cpu.d; break; // LD A,D
      case 0x7b: cpu.a = cpu.e; break; // LD A,E
      case 0x7c: cpu.a = cpu.h; break; // LD A,H
      case 0x7d: cpu.a = cpu.l; break; // LD A,L
      case 0x7e: cpu.a = loadAtHl(cpu); break; // LD A,(HL)
      case 0x7f: break; // LD A,A

      case 0x80: add(cpu, cpu.b, 0); break; // ADD A,B
      case 0x81: add(cpu, cpu.c, 0); break; // ADD A,C
      case 0x82: add(cpu, cpu.d, 0); break; // ADD A,D
      case 0x83: add(cpu, cpu.e, 0); break; // ADD A,E
      case 0x84: add(cpu, cpu.h, 0); break; // ADD A,H
      case 0x85: add(cpu, cpu.l, 0); break; // ADD A,L
      case 0x86: add(cpu, loadAtHl(cpu), 0); break; // ADD A,(HL)
      case 0x87: add(cpu, cpu.a, 0); break; // ADD A,A
      case 0x88: add(cpu, cpu.b, cpu.f & Flag.C); break; // ADC A,B
      case 0x89: add(cpu, cpu.c, cpu.f & Flag.C); break; // ADC A,C
      case 0x8a: add(cpu, cpu.d, cpu.f & Flag.C); break; // ADC A,D
      case 0x8b: add(cpu, cpu.e, cpu.f & Flag.C); break; // ADC A,E
      case 0x8c: add(cpu, cpu.h, cpu.f & Flag.C); break; // ADC A,H
      case 0x8d: add(cpu, cpu.l, cpu.f & Flag.C); break; // ADC A,L
      case 0x8e: add(cpu, loadAtHl(cpu), cpu.f & Flag.C); break; // ADC A,(HL)
      case 0x8f: add(cpu, cpu.a, cpu.f & Flag.C); break; // ADC A,A

      case 0x90: subtract(cpu, cpu.b, 0); break; // SUB B
      case 0x91: subtract(cpu, cpu.c, 0); break; // SUB C
      case 0x92: subtract(cpu, cpu.d, 0); break; // SUB D
      case 0x93: subtract(cpu, cpu.e, 0); break; // SUB E
      case 0x94: subtract(cpu, cpu.h, 0); break; // SUB H
      case 0x95: subtract(cpu, cpu.l, 0); break; // SUB L
      case 0x96: subtract(cpu, loadAtHl(cpu), 0); break; // SUB (HL)
      case 0x97: subtract(cpu, cpu.a, 0); break; // SUB A
      case 0x98: subtract(cpu, cpu.b, cpu.f & Flag.C); break; // SBC A,B
      case 0x99: subtract(cpu, cpu.c, cpu.f & Flag.C); break; // SBC A,C
      case 0x9a: subtract(cpu, cpu.d, cpu.f & Flag.C); break; // SBC A,D
      case 0x9b: subtract(cpu, cpu.e, cpu.f & Flag.C); break; // SBC A,E
      case 0x9c: subtract(cpu, cpu.h, cpu.f & Flag.C); break; // SBC A,H
      case 0x9d: subtract(cpu, cpu.l, cpu.f & Flag.C); break; // SBC A,L
      case 0x9e: subtract(cpu, loadAtHl(cpu), cpu.f & Flag.C); break; // SBC A,(HL)
      case 0x9f: subtract(cpu, cpu.a, cpu.f & Flag.C); break; // SBC A,A

      case 0xa0: and(cpu, cpu.b); break; // AND B
      case 0xa1: and(cpu, cpu.c); break; // AND C
      case 0xa2: and(cpu, cpu.d); break; // AND D
      case 0xa3: and(cpu, cpu.e); break; // AND E
      case 0xa4: and(cpu, cpu.h); break; // AND H
      case 0xa5: and(cpu, cpu.l); break; // AND L
      case 0xa6: and(cpu, loadAtHl(cpu)); break; // AND (HL)
      case 0xa7: and(cpu, cpu.a); break; // AND A
      case 0xa8: xor(cpu, cpu.b); break; // XOR B
      case 0xa9: xor(cpu, cpu.c); break; // XOR C
      case 0xaa: xor(cpu, cpu.d); break; // XOR D
      case 0xab: xor(cpu, cpu.e); break; // XOR E
      case 0xac: xor(cpu, cpu.h); break; // XOR H
      case 0xad: xor(cpu, cpu.l); break; // XOR L
      case 0xae: xor(cpu, loadAtHl(cpu)); break; // XOR (HL)
      case 0xaf: xor(cpu, cpu.a); break; // XOR A

      case 0xb0: or(cpu, cpu.b); break; // OR B
      case 0xb1: or(cpu, cpu.c); break; // OR C
      case 0xb2: or(cpu, cpu.d); break; // OR D
      case 0xb3: or(cpu, cpu.e); break; // OR E
      case 0xb4: or(cpu, cpu.h); break; // OR H
      case 0xb5: or(cpu, cpu.l); break; // OR L
      case 0xb6: or(cpu, loadAtHl(cpu)); break; // OR (HL)
      case 0xb7: or(cpu, cpu.a); break; // OR A
      case 0xb8: compare(cpu, cpu.b); break; // CP B
      case 0xb9: compare(cpu, cpu.c); break; // CP C
      case 0xba: compare(cpu, cpu.d); break; // CP D
      case 0xbb: compare(cpu, cpu.e); break; // CP E
      case 0xbc: compare(cpu, cpu.h); break; // CP H
      case 0xbd: compare(cpu, cpu.l); break; // CP L
      case 0xbe: compare(cpu, loadAtHl(cpu)); break; // CP (HL)
      case 0xbf: compare(cpu, cpu.a); break; // CP A

      case 0xc1: word = pop(cpu); cpu.b = word >> 8; cpu.c = word & 0xff; break; // POP BC
      case 0xc5: push(cpu, (cpu.b << 8) | cpu.c); break; // PUSH BC
      case 0xc6: add(cpu, n, 0); length = 2; break; // ADD A,n
      case 0xce: add(cpu, n, cpu.f & Flag.C); length = 2; break; // ADC A,n

      case 0xd1: word = pop(cpu); cpu.d = word >> 8; cpu.e = word & 0xff; break; // POP DE
      case 0xd5: push(cpu, (cpu.d << 8) | cpu.e); break; // PUSH DE
      case 0xd6: subtract(cpu, n, 0); length = 2; break; // SUB n
      case 0xd9: exchangeAlternates(cpu); break; // EXX
      case 0xde: subtract(cpu, n, cpu.f & Flag.C); length = 2; break; // SBC A,n

      case 0xe1: word = pop(cpu); cpu.h = word >> 8; cpu.l = word & 0xff; break; // POP HL
      case 0xe3: cpu.hl = exchangeWithStack(cpu, (cpu.h << 8) | cpu.l); break; // EX (SP),HL
      case 0xe5: push(cpu, (cpu.h << 8) | cpu.l); break; // PUSH HL
      case 0xe6: and(cpu, n); length = 2; break; // AND n
      case 0xeb: exchangeDeHl(cpu); break; // EX DE,HL
      case 0xee: xor(cpu, n); length = 2; break; // XOR n

      case 0xf1: word = pop(cpu); cpu.a = word >> 8; cpu.f = word & 0xff; break; // POP AF
      case 0xf3: cpu.iff1 = cpu.iff2 = false; break; // DI
      case 0xf5: push(cpu, (cpu.a << 8) | cpu.f); break; // PUSH AF
      case 0xf6: or(cpu, n); length = 2; break; // OR n
      case 0xf9: cpu.sp = (cpu.h << 8) | cpu.l; break; // LD SP,HL
      case 0xfb: cpu.iff1 = cpu.iff2 = true; cpu.setLastInstruction("ei"); break; // EI
      case 0xfe: compare(cpu, n); length = 2; break; // CP n

      case 0x10: cpu.b = (cpu.b - 1) & 0xff; if (cpu.b !== 0) pc += jumpRelative(cpu, pc, n); length = 2; break; // DJNZ
      case 0x18: pc += jumpRelative(cpu, pc, n); length = 2; break; // JR
      case 0x20: if (!(cpu.f & Flag.Z)) pc += jumpRelative(cpu, pc, n); length = 2; break; // JR NZ
      case 0x28: if (cpu.f & Flag.Z) pc += jumpRelative(cpu, pc, n); length = 2; break; // JR Z
      case 0x30: if (!(cpu.f & Flag.C)) pc += jumpRelative(cpu, pc, n); length = 2; break; // JR NC
      case 0x38: if (cpu.f & Flag.C) pc += jumpRelative(cpu, pc, n); length = 2; break; // JR C

      case 0xc3: pc = cpu.wz = nn; length = 0; break; // JP
      case 0xe9: pc = (cpu.h << 8) | cpu.l; length = 0; break; // JP (HL)
      case 0xc2: case 0xca: case 0xd2: case 0xda: case 0xe2: case 0xea: case 0xf2: case 0xfa: // JP cc
        if (isMet(cpu.f, opcode)) {
          pc = cpu.wz = nn;
          length = 0;
        } else {
          passOver(cpu, nn);
          length = 3;
        }
        break;
      case 0xcd: // CALL
      case 0xc4: case 0xcc: case 0xd4: case 0xdc: case 0xe4: case 0xec: case 0xf4: case 0xfc: // CALL cc
        if (opcode === 0xcd || isMet(cpu.f, opcode)) {
          spend(cpu, cpu.timing.call);
          call(cpu, (pc + 3) & 0xffff, nn);
          pc = nn;
          length = 0;
        } else {
          passOver(cpu, nn);
          length = 3;
        }
        break;
      case 0xc7: case 0xcf: case 0xd7: case 0xdf: case 0xe7: case 0xef: case 0xf7: case 0xff: // RST
        call(cpu, (pc + 1) & 0xffff, opcode & 0x38);
        pc = cpu.pc;
        length = 0;
        break;
      case 0xc9: // RET
      case 0xc0: case 0xc8: case 0xd0: case 0xd8: case 0xe0: case 0xe8: case 0xf0: case 0xf8: // RET cc
        if (opcode === 0xc9 || isMet(cpu.f, opcode)) {
          ret(cpu);
          pc = cpu.pc;
          length = 0;
        } else {
          spend(cpu, cpu.timing.returnNotTaken);
        }
        break;

      // These may call the host or change PC, so the local `pc` is stored before them and loaded again after.
      case 0x76: cpu.pc = (pc + 1) & 0xffff; cpu.halt(); return; // HALT
      case 0xd3: cpu.pc = (pc + 2) & 0xffff; outputA(cpu, n); pc = cpu.pc; length = 0; break; // OUT (n),A
      case 0xdb: cpu.pc = (pc + 2) & 0xffff; inputA(cpu, n); pc = cpu.pc; length = 0; break; // IN A,(n)
      case 0xcb: cpu.pc = (pc + 2) & 0xffff; executeBits(cpu, n); pc = cpu.pc; length = 0; break;
      case 0xed: cpu.pc = (pc + 2) & 0xffff; executeExtended(cpu, n, bytes >>> 16); pc = cpu.pc; length = 0; break;
      case 0xdd: case 0xfd:
        cpu.pc = (pc + 2) & 0xffff; executeIndexed(cpu, opcode, n, bytes >>> 16); pc = cpu.pc; length = 0; break;
    }
    cpu.pc = pc = (pc + length) & 0xffff;
    if (cpu.remaining <= 0) return;
  }
}
