import type { Backend } from "@wyvern8/asm";
import { m6809 } from "@wyvern8/asm-6809";
import { ab180, z80, z180 } from "@wyvern8/asm-z80";
import type { CpuName } from "@wyvern8/machine";
import { checkChoice } from "./toolchain-error.js";

export const cpuNames: readonly CpuName[] = ["z80", "z180", "ab180", "6809"];

export function checkCpu(cpu: CpuName | undefined): void {
  checkChoice("CPU", cpu, cpuNames);
}

const BACKENDS: Record<CpuName, Backend> = { z80, z180, ab180, "6809": m6809 };

export function backendFor(cpu: CpuName): Backend {
  checkCpu(cpu);
  return BACKENDS[cpu];
}

/** The dialects for one CPU, or for any. The default comes first. */
export function dialectNames(cpu?: CpuName): string[] {
  const dialects = (cpu ? [cpu] : cpuNames).flatMap((name) => backendFor(name).dialects);
  return [...new Set(dialects.map(({ name }) => name))];
}
