import {
  type AssembleOptions,
  type AssemblyResult,
  type Backend,
  type Diagnostic,
  type Dialect,
  type FileReader,
  Source,
} from "@wyvern8/asm";
import { isText } from "@wyvern8/formats";
import type { CpuName } from "@wyvern8/machine";
import { CPUS, type CpuChoice, type CpuDescription, describeCpu } from "../cpus.js";
import { builtInFile, cpuOfMachine } from "../machines/index.js";
import { alternatives, ToolchainError } from "../toolchain-error.js";
import { Attempts } from "./attempts.js";
import { betterDialects } from "./better-dialects.js";
import { chooseCpu } from "./choose-cpu.js";
import { asOtherTool } from "./other-tools.js";
import { readSourceSettings } from "./settings.js";

export interface SourceOptions {
  /** The source's name, for messages and as the place from which includes are sought. */
  readonly file?: string | undefined;
  /** Overrides `;@cpu`. With neither, the CPU comes from the dialect, the machine or the mnemonics. */
  readonly cpu?: CpuChoice | undefined;
  /** In place of `cpu`, for one that can be assembled for but not run. */
  readonly backend?: Backend | undefined;
  /** Overrides `;@dialect`. */
  readonly dialect?: string | Dialect | undefined;
  /** The CPU to take if the source does not name one: that of the machine or format that it is meant for. */
  readonly defaultCpu?: CpuChoice | undefined;
  readonly files?: FileReader | undefined;
  readonly includePaths?: readonly string[] | undefined;
  readonly defines?: Readonly<Record<string, number | string>> | undefined;
  readonly moreSources?: AssembleOptions["moreSources"];
  readonly pragmas?: AssembleOptions["pragmas"];
  readonly time?: AssembleOptions["time"];
  /** The format that will be written, if that is known. */
  readonly format?: AssembleOptions["format"];
  /** Makes an object module, for linking. */
  readonly relocatable?: boolean | undefined;
  readonly layout?: AssembleOptions["layout"];
  /** Where the names of the files that the source asks for start from. The default is its own folder. */
  readonly outputFolder?: string | undefined;
  /** Lowers the limit on expanded lines. */
  readonly lineLimit?: number | undefined;
  /** Also reports each use of a name. */
  readonly crossReference?: boolean | undefined;
  /** False spares the time that it takes to see whether a source that fails would assemble in another dialect. */
  readonly triesOtherDialects?: boolean | undefined;
  /** What a hint tells the user to write. The default is the setting, such as `;@cpu z180`. */
  readonly howToChoose?: AssembleOptions["howToChoose"];
}

/** It is also a `Program`, for `openSession`. */
export interface AssembledSource {
  readonly kind: "source";
  readonly cpu: CpuName;
  /** Present if that is not a built-in CPU, and was given in full. */
  readonly ownCpu?: CpuDescription;
  readonly dialect: string;
  /** What `;@machine` names. */
  readonly machine: string | undefined;
  readonly result: AssemblyResult;
  /** Those of the settings and the result, with a hint on the first error if the source assembles in another dialect. */
  readonly diagnostics: readonly Diagnostic[];
  /** Those other dialects, if there are any. */
  readonly betterDialects?: readonly string[];
}

/** The first of every built-in backend. */
const DEFAULT_DIALECT = "wyvern";
const LARGEST_SOURCE = 32 * 2 ** 20;

/** Assembles for the CPU and in the dialect that the options or the source choose. */
export function assembleSource(source: string | Uint8Array, options: SourceOptions = {}): AssembledSource {
  if (source.length > LARGEST_SOURCE) throw new ToolchainError("it is too large: the limit for a source is 32 MB");
  const { backend } = options;
  const [given, fallback] = [describeCpu(options.cpu), describeCpu(options.defaultCpu)];
  const ownCpu = [given, fallback].find((cpu) => cpu && !CPUS.includes(cpu));
  const backendOnly = backend && { name: backend.name, family: backend.name, backend };
  const { file = "source", files, includePaths, defines, relocatable, layout, outputFolder, lineLimit } = options;
  const { howToChoose = (setting, name) => `;@${setting} ${name}` } = options;
  const decoded = new Source(source);
  const attempts = new Attempts(decoded, {
    file,
    files,
    includePaths,
    builtInFiles: { get: builtInFile },
    defines,
    relocatable,
    layout,
    outputFolder,
    lineLimit,
    moreSources: options.moreSources,
    pragmas: options.pragmas,
    time: options.time,
    format: options.format,
    crossReference: options.crossReference,
    howToChoose,
  });

  const own = backendOnly ?? ownCpu;
  const settings = readSourceSettings(decoded, file, own);
  const asked = options.dialect ?? settings.dialect ?? own?.backend.dialects[0].name ?? DEFAULT_DIALECT;
  const named = backendOnly ?? given ?? (settings.cpu === own?.name ? own : describeCpu(settings.cpu));
  const ofMachine = describeCpu(cpuOfMachine(settings.machine));
  // Source that names a machine of another family cannot be meant for the default.
  const implied = ofMachine && ofMachine.family !== fallback?.family ? ofMachine : fallback;
  const { cpu, result } = chooseCpu(attempts, { source: decoded, dialect: asked, named, implied });

  const dialect = typeof asked === "string" ? asked : asked.name;
  const better = options.triesOtherDialects === false ? [] : betterDialects(attempts, cpu, dialect, result);
  const isBinary = !result.ok && !result.abandoned && typeof source !== "string" && !isText(source);
  const hints = [
    ...(better.length > 0 ? [`this source assembles with ${howToChoose("dialect", alternatives(better))}`] : []),
    ...(isBinary ? ["the file seems to be a binary, not source"] : []),
  ];
  const otherTool = hints.length === 0 ? asOtherTool(result.diagnostics) : undefined;
  const diagnostics = [...settings.warnings, ...(otherTool ? [otherTool] : withHints(result.diagnostics, hints))];
  return {
    kind: "source",
    cpu: cpu.name,
    ...(cpu === ownCpu && { ownCpu }),
    dialect,
    machine: settings.machine,
    result,
    diagnostics,
    ...(better.length > 0 && { betterDialects: better }),
  };
}

function withHints(diagnostics: readonly Diagnostic[], hints: readonly string[]): readonly Diagnostic[] {
  const first = diagnostics.find(({ severity }) => severity === "error");
  return diagnostics.map((each) => (each === first ? { ...each, hints: [...each.hints, ...hints] } : each));
}
