import { type AssembleOptions, type AssemblyResult, assemble, type Dialect, type Source } from "@wyvern8/asm";
import { CPUS, type CpuDescription } from "../cpus.js";

/** As much of a CPU as it takes to assemble for it. */
export type SourceCpu = Pick<CpuDescription, "name" | "family" | "backend" | "mustBeNamed" | "typicalDirectives">;

/** Trying other CPUs and dialects is only a courtesy, so it gives up on long programs. */
const TRIAL_LINE_LIMIT = 100_000;
const LARGEST_TRIAL_SOURCE = 4 * 2 ** 20;

type CommonOptions = Omit<AssembleOptions, "backend" | "dialect" | "otherBackends">;

export function dialectOf({ backend }: SourceCpu, dialect: string | Dialect): Dialect | undefined {
  return typeof dialect === "string" ? backend.dialects.find(({ name }) => name === dialect) : dialect;
}

/** Assembles one source for whichever CPU and dialect is asked. */
export class Attempts {
  readonly #source: Source;
  readonly #options: CommonOptions;

  constructor(source: Source, options: CommonOptions) {
    this.#source = source;
    this.#options = options;
  }

  inFull(cpu: SourceCpu, dialect: string | Dialect): AssemblyResult {
    return this.#assemble(cpu, dialect, this.#options);
  }

  /** Unless its errors are to be counted, a trial ends as soon as it is known to fail. */
  trial(cpu: SourceCpu, dialect: string | Dialect, { countsErrors = false } = {}): AssemblyResult {
    const lineLimit = Math.min(this.#options.lineLimit ?? TRIAL_LINE_LIMIT, TRIAL_LINE_LIMIT);
    return this.#assemble(cpu, dialect, {
      ...this.#options,
      lineLimit,
      stopsEarly: !countsErrors,
      crossReference: false,
    });
  }

  isWorthTrials({ ok, abandoned }: AssemblyResult): boolean {
    return !ok && !abandoned && this.#source.content.length <= LARGEST_TRIAL_SOURCE;
  }

  #assemble(cpu: SourceCpu, dialect: string | Dialect, options: CommonOptions): AssemblyResult {
    return assemble(this.#source, {
      ...options,
      backend: cpu.backend,
      dialect: dialectOf(cpu, dialect),
      // Only a hint needs them.
      get otherBackends() {
        return CPUS.filter((other) => other !== cpu).map(({ backend }) => backend);
      },
    });
  }
}
