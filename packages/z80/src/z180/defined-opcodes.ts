import { usesMemoryAtHl } from "../instructions/lengths.js";
import { Field, Prefix } from "../instructions/opcodes.js";

export type Z180Variant = "z180" | "ab180";

const SLP = 0x76;

/** Whether a prefixed opcode is an instruction. The processor takes its TRAP on any other. */
export function isDefined(variant: Z180Variant, prefix: Prefix, opcode: number): boolean {
  const isSll = (opcode & 0xf8) === 0x30;
  switch (prefix) {
    case Prefix.Bits:
      return !isSll;
    case Prefix.IndexedBits:
      return !isSll && (opcode & 7) === Field.Memory;
    case Prefix.Index:
      return isDefinedAfterIndex(opcode);
    case Prefix.Extended:
      return opcode === SLP ? variant === "z180" : isDefinedAfterEd(opcode);
  }
}

/** Only instructions that have HL or (HL) as an operand take the prefix, and EX DE,HL does not. */
function isDefinedAfterIndex(opcode: number): boolean {
  if (usesMemoryAtHl(opcode)) return true;
  // biome-ignore format: a table
  switch (opcode) {
    case 0x09: case 0x19: case 0x29: case 0x39: case 0x21: case 0x22: case 0x23: case 0x2a: case 0x2b:
    case 0xcb: case 0xe1: case 0xe3: case 0xe5: case 0xe9: case 0xf9:
      return true;
    default:
      return false;
  }
}

function isDefinedAfterEd(opcode: number): boolean {
  const column = opcode & 7;
  if (opcode === 0x31 || opcode === 0x70 || opcode === 0x71) return false; // These would name (HL) as a register.
  if (opcode < 0x40) return column <= 1 || column === 4; // IN0, OUT0, TST
  if (opcode < 0x80 && column <= 3) return true; // IN, OUT, SBC, ADC, LD
  if (opcode >= 0xa0 && opcode < 0xc0) return column <= 3; // Block instructions
  // biome-ignore format: a table
  switch (opcode) {
    case 0x44: case 0x45: case 0x46: case 0x47: case 0x4c: case 0x4d: case 0x4f:
    case 0x56: case 0x57: case 0x5c: case 0x5e: case 0x5f: case 0x64: case 0x67: case 0x6c: case 0x6f:
    case 0x74: case 0x7c: case 0x83: case 0x8b: case 0x93: case 0x9b:
      return true;
    default:
      return false;
  }
}
