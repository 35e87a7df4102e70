import { refund, spend } from "../core/clock.js";
import type { Core } from "../core/core.js";
import { accumulate, addWords, decrement, decrementMemory, increment, incrementMemory } from "./arithmetic.js";
import { executeIndexedBits } from "./bits.js";
import { gatherPastPrefixes } from "./fetch.js";
import { pop, push, read, useByte, useWord, write } from "./memory.js";
import { getPair, getRegister, overridesIndexPrefix, Prefix, setRegister, signed } from "./opcodes.js";
import { exchangeWithStack, loadWord, store, storeWord } from "./transfers.js";

function withHigh(word: number, byte: number): number {
  return (byte << 8) | (word & 0xff);
}

function withLow(word: number, byte: number): number {
  return (word & 0xff00) | byte;
}

/**
 * Executes the opcode after DD or FD, in which IX or IY stands for HL. PC is past the opcode, and `operands` are the
 * two bytes there.
 */
export function executeIndexed(cpu: Core, prefix: number, opcode: number, operands: number): void {
  cpu.fetches++;
  if (cpu.intercept?.(Prefix.Index, opcode, operands)) return;
  const duration = cpu.opcodeCycles[opcode];
  spend(cpu, duration);

  const target = (opcode >> 3) & 7;
  const source = opcode & 7;
  let index = prefix === 0xdd ? cpu.ix : cpu.iy;
  // biome-ignore format: a table
  switch (opcode) {
    case 0x09: case 0x19: case 0x39: index = addWords(cpu, index, getPair(cpu, opcode)); break; // ADD IX,rr
    case 0x21: index = useWord(cpu, operands); break; // LD IX,nn
    case 0x22: storeWord(cpu, useWord(cpu, operands), index); break; // LD (nn),IX
    case 0x23: index = (index + 1) & 0xffff; break; // INC IX
    case 0x24: index = withHigh(index, increment(cpu, index >> 8)); break; // INC IXH
    case 0x25: index = withHigh(index, decrement(cpu, index >> 8)); break; // DEC IXH
    case 0x26: index = withHigh(index, useByte(cpu, operands)); break; // LD IXH,n
    case 0x29: index = addWords(cpu, index, index); break; // ADD IX,IX
    case 0x2a: index = loadWord(cpu, useWord(cpu, operands)); break; // LD IX,(nn)
    case 0x2b: index = (index - 1) & 0xffff; break; // DEC IX
    case 0x2c: index = withLow(index, increment(cpu, index & 0xff)); break; // INC IXL
    case 0x2d: index = withLow(index, decrement(cpu, index & 0xff)); break; // DEC IXL
    case 0x2e: index = withLow(index, useByte(cpu, operands)); break; // LD IXL,n
    case 0x34: incrementMemory(cpu, displace(cpu, index, operands)); break; // INC (IX+d)
    case 0x35: decrementMemory(cpu, displace(cpu, index, operands)); break; // DEC (IX+d)
    case 0x36: storeImmediate(cpu, index, operands); break; // LD (IX+d),n

    case 0x44: case 0x4c: case 0x54: case 0x5c: case 0x7c: setRegister(cpu, target, index >> 8); break; // LD r,IXH
    case 0x45: case 0x4d: case 0x55: case 0x5d: case 0x7d: setRegister(cpu, target, index & 0xff); break; // LD r,IXL
    case 0x60: case 0x61: case 0x62: case 0x63: case 0x67: index = withHigh(index, getRegister(cpu, source)); break; // LD IXH,r
    case 0x68: case 0x69: case 0x6a: case 0x6b: case 0x6f: index = withLow(index, getRegister(cpu, source)); break; // LD IXL,r
    case 0x65: index = withHigh(index, index & 0xff); break; // LD IXH,IXL
    case 0x6c: index = withLow(index, index >> 8); break; // LD IXL,IXH
    case 0x46: case 0x4e: case 0x56: case 0x5e: case 0x66: case 0x6e: case 0x7e:
      setRegister(cpu, target, read(cpu, displace(cpu, index, operands))); break; // LD r,(IX+d)
    case 0x70: case 0x71: case 0x72: case 0x73: case 0x74: case 0x75: case 0x77:
      store(cpu, displace(cpu, index, operands), getRegister(cpu, source)); break; // LD (IX+d),r

    case 0x84: case 0x8c: case 0x94: case 0x9c: case 0xa4: case 0xac: case 0xb4: case 0xbc:
      accumulate(cpu, opcode, index >> 8); break; // ADD A,IXH to CP IXH
    case 0x85: case 0x8d: case 0x95: case 0x9d: case 0xa5: case 0xad: case 0xb5: case 0xbd:
      accumulate(cpu, opcode, index & 0xff); break; // ADD A,IXL to CP IXL
    case 0x86: case 0x8e: case 0x96: case 0x9e: case 0xa6: case 0xae: case 0xb6: case 0xbe:
      accumulate(cpu, opcode, read(cpu, displace(cpu, index, operands))); break; // ADD A,(IX+d) to CP (IX+d)

    case 0xcb: executeIndexedBits(cpu, index, operands); break;
    case 0xe1: index = pop(cpu); break; // POP IX
    case 0xe3: index = exchangeWithStack(cpu, index); break; // EX (SP),IX
    case 0xe5: push(cpu, index); break; // PUSH IX
    case 0xe9: cpu.pc = index; break; // JP (IX)
    case 0xf9: cpu.sp = index; break; // LD SP,IX

    default: cpu.fetches--; refund(cpu, duration); ignorePrefix(cpu, opcode, operands); return;
  }
  if (prefix === 0xdd) cpu.ix = index;
  else cpu.iy = index;
}

/** The prefix has no effect on this opcode, but what follows it is still part of the same instruction. */
function ignorePrefix(cpu: Core, opcode: number, operands: number): void {
  cpu.pc = (cpu.pc - 1) & 0xffff;
  if (!overridesIndexPrefix(opcode)) cpu.holdInstruction(opcode | (operands << 8));
  else if (gatherPastPrefixes(cpu, opcode, 1)) cpu.holdInstruction(cpu.instruction);
}

/** The address of (IX+d). */
function displace(cpu: Core, index: number, operands: number): number {
  cpu.wz = (index + signed(useByte(cpu, operands))) & 0xffff;
  spend(cpu, cpu.timing.displacement);
  return cpu.wz;
}

function storeImmediate(cpu: Core, index: number, operands: number): void {
  cpu.wz = (index + signed(operands)) & 0xffff;
  const value = useWord(cpu, operands) >> 8;
  spend(cpu, cpu.timing.overlappedDisplacement);
  write(cpu, cpu.wz, value);
}
