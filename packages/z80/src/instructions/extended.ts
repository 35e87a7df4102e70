import { spend } from "../core/clock.js";
import type { Core } from "../core/core.js";
import { addToHlWithCarry, negate, subtractFromHlWithCarry } from "./arithmetic.js";
import { rotateDigits } from "./bits.js";
import { blockCompare, blockInput, blockLoad, blockOutput } from "./block.js";
import { returnFromInterrupt } from "./flow.js";
import { useWord } from "./memory.js";
import { Field, getPair, getRegister, Prefix, setPair, setRegister } from "./opcodes.js";
import { inputWithFlags, loadAFromSpecial, loadWord, outputRegister, storeWord } from "./transfers.js";

/** Executes what follows ED. An opcode that is not listed does nothing. */
export function executeExtended(cpu: Core, opcode: number, operands: number): void {
  cpu.fetches++;
  if (cpu.intercept?.(Prefix.Extended, opcode, operands)) return;

  const field = (opcode >> 3) & 7;
  const step = opcode & 0x08 ? -1 : 1;
  const repeats = (opcode & 0x10) !== 0;
  // biome-ignore format: a table
  switch (opcode) {
    case 0x40: case 0x48: case 0x50: case 0x58: case 0x60: case 0x68: case 0x70: case 0x78:
      setRegister(cpu, field, inputWithFlags(cpu, cpu.bc)); break; // IN r,(C); IN F,(C)
    case 0x41: case 0x49: case 0x51: case 0x59: case 0x61: case 0x69: case 0x71: case 0x79:
      outputRegister(cpu, cpu.bc, field === Field.Memory ? 0 : getRegister(cpu, field)); break; // OUT (C),r; OUT (C),0

    case 0x42: case 0x52: case 0x62: case 0x72: subtractFromHlWithCarry(cpu, getPair(cpu, opcode)); break; // SBC HL,rr
    case 0x4a: case 0x5a: case 0x6a: case 0x7a: addToHlWithCarry(cpu, getPair(cpu, opcode)); break; // ADC HL,rr
    case 0x43: case 0x53: case 0x63: case 0x73: storeWord(cpu, useWord(cpu, operands), getPair(cpu, opcode)); break; // LD (nn),rr
    case 0x4b: case 0x5b: case 0x6b: case 0x7b: setPair(cpu, opcode, loadWord(cpu, useWord(cpu, operands))); break; // LD rr,(nn)

    case 0x47: cpu.i = cpu.a; spend(cpu, cpu.timing.specialRegister); break; // LD I,A
    case 0x4d: cpu.bus.reti?.(); returnFromInterrupt(cpu); break; // RETI
    case 0x4f: cpu.r = cpu.a; spend(cpu, cpu.timing.specialRegister); break; // LD R,A
    case 0x57: loadAFromSpecial(cpu, cpu.i); break; // LD A,I
    case 0x5f: loadAFromSpecial(cpu, cpu.r); break; // LD A,R
    case 0x67: rotateDigits(cpu, "right"); break; // RRD
    case 0x6f: rotateDigits(cpu, "left"); break; // RLD

    case 0xa0: case 0xa8: case 0xb0: case 0xb8: blockLoad(cpu, step, repeats); break; // LDI; LDD; LDIR; LDDR
    case 0xa1: case 0xa9: case 0xb1: case 0xb9: blockCompare(cpu, step, repeats); break; // CPI; CPD; CPIR; CPDR
    case 0xa2: case 0xaa: case 0xb2: case 0xba: blockInput(cpu, step, repeats); break; // INI; IND; INIR; INDR
    case 0xa3: case 0xab: case 0xb3: case 0xbb: blockOutput(cpu, step, repeats); break; // OUTI; OUTD; OTIR; OTDR

    // These are only partly decoded. The first opcode of each is the documented one.
    case 0x44: case 0x4c: case 0x54: case 0x5c: case 0x64: case 0x6c: case 0x74: case 0x7c: negate(cpu); break; // NEG
    case 0x45: case 0x55: case 0x5d: case 0x65: case 0x6d: case 0x75: case 0x7d: returnFromInterrupt(cpu); break; // RETN
    case 0x46: case 0x4e: case 0x66: case 0x6e: cpu.im = 0; break; // IM 0
    case 0x56: case 0x76: cpu.im = 1; break; // IM 1
    case 0x5e: case 0x7e: cpu.im = 2; break; // IM 2
  }
}
