import type { AssemblyResult, Source } from "@wyvern8/asm";
import type { CpuName } from "@wyvern8/machine";
import { cpuNames, dialectNames } from "../cpus.js";
import { alternatives, ToolchainError } from "../toolchain-error.js";
import type { Attempts } from "./attempts.js";
import { guessCpu } from "./guess-cpu.js";

export interface CpuClues {
  readonly source: Source;
  readonly dialect: string;
  /** By the user, in an option or a setting. */
  readonly named: CpuName | undefined;
  /** By the machine or the format that the program is for. */
  readonly implied: CpuName | undefined;
}

/** Settles on a CPU, and gives the source as assembled for it. */
export function chooseCpu(attempts: Attempts, clues: CpuClues): { cpu: CpuName; result: AssemblyResult } {
  const { source, dialect, named } = clues;
  const possible = cpusWith(dialect, named);
  const wanted = named ?? clues.implied;
  const cpu = possible.find((name) => name === wanted) ?? inferCpu(attempts, clues, possible);
  const result = attempts.inFull(cpu, dialect);
  if (result.ok || named) return { cpu, result };

  if (wanted) {
    const guess = guessCpu(source.text);
    if (guess && (guess === "6809") !== (cpu === "6809")) {
      throw new ToolchainError(
        `it looks like ${guess} code, but the machine, format or option given is for the ${cpu}`,
      );
    }
  } else if (cpu === "z80" && possible.includes("z180") && attempts.isWorthTrials(result)) {
    // The Z180's own instructions may all be in included files.
    if (attempts.trial("z180", dialect).ok) return { cpu: "z180", result: attempts.inFull("z180", dialect) };
  }
  return { cpu, result };
}

function cpusWith(dialect: string, named: CpuName | undefined): CpuName[] {
  const possible = cpuNames.filter((cpu) => dialectNames(cpu).includes(dialect));
  if (named ? possible.includes(named) : possible.length > 0) return possible;
  const problem = named ? `the ${named} has no dialect "${dialect}"` : `there is no dialect "${dialect}"`;
  throw new ToolchainError(`${problem}; choose ${alternatives(dialectNames(named))}`);
}

function inferCpu(attempts: Attempts, { source, dialect }: CpuClues, possible: readonly CpuName[]): CpuName {
  const guess = guessCpu(source.text);
  if (guess && possible.includes(guess)) return guess;
  if (!possible.includes("z80") || !possible.includes("6809")) return possible[0];

  const z80 = attempts.trial("z80", dialect, { countsErrors: true });
  const m6809 = attempts.trial("6809", dialect, { countsErrors: true });
  if (z80.ok && m6809.ok && !areEqual(z80.raw.bytes, m6809.raw.bytes)) {
    throw new ToolchainError("it could be Z80 or 6809 code", { needs: ["cpu"] });
  }
  return errorCount(m6809) < errorCount(z80) ? "6809" : "z80";
}

const areEqual = (a: Uint8Array, b: Uint8Array) => a.length === b.length && a.every((byte, at) => byte === b[at]);
const errorCount = ({ diagnostics }: AssemblyResult) =>
  diagnostics.filter(({ severity }) => severity === "error").length;
