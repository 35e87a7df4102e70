import * as m6809 from "@wyvern8/m6809";
import type { CpuName } from "@wyvern8/machine";
import * as z80 from "@wyvern8/z80";
import { checkCpu } from "../cpus.js";

/** One instruction of any CPU. The Z80's has every member and `flow` that the others have. */
export type Disassembly = z80.Disassembly;

/** Is called as a core's `disassemble` is. */
export type Disassembler = (
  read: (address: number) => number,
  address: number,
  options?: m6809.DisassembleOptions,
) => Disassembly;

export function disassemblerFor(cpu: CpuName): Disassembler {
  checkCpu(cpu);
  return cpu === "6809"
    ? m6809.disassemble
    : (read, address, options) => z80.disassemble(read, address, { ...options, cpu });
}
