import { type AssembleOptions, type AssemblyResult, assemble, type Source } from "@wyvern8/asm";
import type { CpuName } from "@wyvern8/machine";
import { backendFor, cpuNames } from "../cpus.js";

/** Trying other CPUs and dialects is only a courtesy, so it gives up on long programs. */
const TRIAL_LINE_LIMIT = 100_000;
const LARGEST_TRIAL_SOURCE = 4 * 2 ** 20;

type CommonOptions = Omit<AssembleOptions, "backend" | "dialect" | "otherBackends">;

/** Assembles one source for whichever CPU and dialect is asked. */
export class Attempts {
  readonly #source: Source;
  readonly #options: CommonOptions;

  constructor(source: Source, options: CommonOptions) {
    this.#source = source;
    this.#options = options;
  }

  inFull(cpu: CpuName, dialect: string): AssemblyResult {
    return this.#assemble(cpu, dialect, this.#options);
  }

  /** Unless its errors are to be counted, a trial ends as soon as it is known to fail. */
  trial(cpu: CpuName, dialect: string, { countsErrors = false } = {}): AssemblyResult {
    const lineLimit = Math.min(this.#options.lineLimit ?? TRIAL_LINE_LIMIT, TRIAL_LINE_LIMIT);
    return this.#assemble(cpu, dialect, { ...this.#options, lineLimit, stopsEarly: !countsErrors });
  }

  isWorthTrials({ ok, abandoned }: AssemblyResult): boolean {
    return !ok && !abandoned && this.#source.content.length <= LARGEST_TRIAL_SOURCE;
  }

  #assemble(cpu: CpuName, dialect: string, options: CommonOptions): AssemblyResult {
    const backend = backendFor(cpu);
    return assemble(this.#source, {
      ...options,
      backend,
      dialect: backend.dialects.find(({ name }) => name === dialect),
      otherBackends: cpuNames.filter((other) => other !== cpu).map(backendFor),
    });
  }
}
