import {
  type AssembleOptions,
  type AssemblyResult,
  assemble,
  type Diagnostic,
  decodeSource,
  type FileReader,
} from "@wyvern8/asm";
import type { CpuName } from "@wyvern8/machine";
import { backendFor, cpuNames, dialectNames } from "../cpus.js";
import { cpuOfMachine, machineNames } from "../machines.js";
import { alternatives, ToolchainError } from "../toolchain-error.js";
import { guessCpu } from "./guess-cpu.js";
import { readSourceSettings } from "./settings.js";

export interface SourceOptions {
  /** The source's name, for messages and as the place from which includes are sought. */
  readonly file?: string | undefined;
  /** Overrides `;@cpu`. With neither, the CPU comes from the dialect, the machine or the mnemonics. */
  readonly cpu?: CpuName | undefined;
  /** Overrides `;@dialect`. */
  readonly dialect?: string | undefined;
  /** The CPU to take if the source does not name one: that of the machine or format that it is meant for. */
  readonly defaultCpu?: CpuName | undefined;
  readonly files?: FileReader | undefined;
  readonly includePaths?: readonly string[] | undefined;
  readonly defines?: Readonly<Record<string, number | string>> | undefined;
  /** Makes an object module, for linking. */
  readonly relocatable?: boolean | undefined;
  /** Lowers the limit on expanded lines. */
  readonly lineLimit?: number | undefined;
  /** What a hint tells the user to write. The default is the setting, such as `;@cpu z180`. */
  readonly howToChoose?: AssembleOptions["howToChoose"];
}

export interface AssembledSource {
  readonly cpu: CpuName;
  readonly dialect: string;
  /** What `;@machine` names. */
  readonly machine: string | undefined;
  readonly result: AssemblyResult;
  /** Those of the settings and the result, with a hint on the first error if the source assembles in another dialect. */
  readonly diagnostics: readonly Diagnostic[];
}

const LARGEST_SOURCE = 32 * 2 ** 20;

/** Trying other dialects is only a courtesy, so it gives up on long programs. */
const TRIAL_LINE_LIMIT = 100_000;
const LARGEST_TRIAL_SOURCE = 4 * 2 ** 20;

/** Assembles for the CPU and in the dialect that the options or the source choose. */
export function assembleSource(source: string | Uint8Array, options: SourceOptions = {}): AssembledSource {
  if (source.length > LARGEST_SOURCE) throw new ToolchainError("it is too large: the limit for a source is 32 MB");
  const { file = "source", files, includePaths, defines, relocatable, lineLimit } = options;
  const { howToChoose = (setting, name) => `;@${setting} ${name}` } = options;
  const text = typeof source === "string" ? source : decodeSource(source);
  const settings = readSourceSettings(text, file, machineNames);
  const dialect = options.dialect ?? settings.dialect ?? dialectNames()[0];

  const attempt = (cpu: CpuName, dialectName: string, more: Partial<AssembleOptions> = {}): AssemblyResult => {
    const backend = backendFor(cpu);
    return assemble(source, {
      backend,
      dialect: backend.dialects.find(({ name }) => name === dialectName),
      otherBackends: cpuNames.filter((other) => other !== cpu).map(backendFor),
      file,
      files,
      includePaths,
      defines,
      relocatable,
      lineLimit,
      howToChoose,
      ...more,
    });
  };
  const trial = (cpu: CpuName, dialectName: string, stopsEarly = true) =>
    attempt(cpu, dialectName, { lineLimit: Math.min(lineLimit ?? TRIAL_LINE_LIMIT, TRIAL_LINE_LIMIT), stopsEarly });

  const named = options.cpu ?? settings.cpu;
  const possible = cpusFor(dialect, named);
  const implied = named ?? options.defaultCpu ?? cpuOfMachine(settings.machine);
  let cpu =
    possible.find((name) => name === implied) ?? inferCpu(text, possible, (name) => trial(name, dialect, false));
  let result = attempt(cpu, dialect);
  const isWorthTrials = !result.ok && !result.abandoned && source.length <= LARGEST_TRIAL_SOURCE;
  // The Z180's own instructions may all be in included files.
  if (isWorthTrials && !implied && cpu === "z80" && trial("z180", dialect).ok) {
    cpu = "z180";
    result = attempt(cpu, dialect);
  }

  const guess = result.ok || named || !implied ? undefined : guessCpu(text);
  if (guess && (guess === "6809") !== (cpu === "6809")) {
    throw new ToolchainError(`it looks like ${guess} code, but the machine, format or option given is for the ${cpu}`);
  }

  const others = result.ok || !isWorthTrials ? [] : dialectNames(cpu).filter((name) => name !== dialect);
  const working = others.filter((name) => isBetter(trial(cpu, name), result));
  const hint = working.length > 0 && `this source assembles with ${howToChoose("dialect", alternatives(working))}`;
  const diagnostics = [...settings.warnings, ...(hint ? withHint(result.diagnostics, hint) : result.diagnostics)];
  return { cpu, dialect, machine: settings.machine, result, diagnostics };
}

function cpusFor(dialect: string, named: CpuName | undefined): CpuName[] {
  const possible = cpuNames.filter((cpu) => dialectNames(cpu).includes(dialect));
  if (named ? possible.includes(named) : possible.length > 0) return possible;
  const problem = named ? `the ${named} has no dialect "${dialect}"` : `there is no dialect "${dialect}"`;
  throw new ToolchainError(`${problem}; choose ${alternatives(dialectNames(named))}`);
}

function inferCpu(text: string, possible: readonly CpuName[], trial: (cpu: CpuName) => AssemblyResult): CpuName {
  const guess = guessCpu(text);
  if (guess && possible.includes(guess)) return guess;
  if (!possible.includes("z80") || !possible.includes("6809")) return possible[0];

  const [z80, m6809] = [trial("z80"), trial("6809")];
  if (z80.ok && m6809.ok && z80.raw.bytes.join() !== m6809.raw.bytes.join()) {
    throw new ToolchainError("it could be Z80 or 6809 code", { needs: ["cpu"] });
  }
  const errors = ({ diagnostics }: AssemblyResult) => diagnostics.filter(({ severity }) => severity === "error").length;
  return errors(m6809) < errors(z80) ? "6809" : "z80";
}

/** A dialect is no help if it makes nothing of the source, or only turns each error into a warning. */
function isBetter(other: AssemblyResult, failed: AssemblyResult): boolean {
  if (!other.ok || (other.segments.length === 0 && other.object === undefined)) return false;
  const warned = new Set(other.diagnostics.map(({ file, line }) => `${file}:${line}`));
  return failed.diagnostics.some(({ severity, file, line }) => severity === "error" && !warned.has(`${file}:${line}`));
}

function withHint(diagnostics: readonly Diagnostic[], hint: string): readonly Diagnostic[] {
  const first = diagnostics.find(({ severity }) => severity === "error");
  return diagnostics.map((each) => (each === first ? { ...each, hints: [...each.hints, hint] } : each));
}
