import * as m6809 from "@wyvern8/m6809";
import type { CpuName } from "@wyvern8/machine";
import * as z80 from "@wyvern8/z80";

export type Instruction = z80.Disassembly;

export type Disassembler = (
  read: (address: number) => number,
  address: number,
  label?: (address: number) => string | undefined,
) => Instruction;

export function disassemblerFor(cpu: CpuName): Disassembler {
  return cpu === "6809"
    ? (read, address, label) => m6809.disassemble(read, address, { label })
    : (read, address, label) => z80.disassemble(read, address, { cpu, label });
}
