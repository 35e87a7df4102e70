import type { AssemblyResult } from "@wyvern8/asm";
import type { CpuName } from "@wyvern8/machine";
import { dialectNames } from "../cpus.js";
import type { Attempts } from "./attempts.js";

/** The other dialects in which a source that has failed does assemble. */
export function betterDialects(attempts: Attempts, cpu: CpuName, dialect: string, failed: AssemblyResult): string[] {
  if (!attempts.isWorthTrials(failed)) return [];
  return dialectNames(cpu).filter((other) => other !== dialect && isBetter(attempts.trial(cpu, other), failed));
}

/** A dialect is no help if it makes nothing of the source, or only turns each error into a warning. */
function isBetter(other: AssemblyResult, failed: AssemblyResult): boolean {
  if (!other.ok || (other.segments.length === 0 && other.object === undefined)) return false;
  const warned = new Set(other.diagnostics.map(({ file, line }) => `${file}:${line}`));
  return failed.diagnostics.some(({ severity, file, line }) => severity === "error" && !warned.has(`${file}:${line}`));
}
