import { backendFor, cpuNames } from "../cpus.js";
import { cpuOfMachine } from "../machines/index.js";
import { cpuOfFormat } from "../output.js";
import { isSourceName } from "../program/file-names.js";
import type { SourceOptions } from "../source/assemble-source.js";
import type { ProjectProgram } from "./project.js";

/** One call of `assembleSource`. The host adds `files`, and reads `others` to give as `moreSources`. */
export interface AssemblyUnit {
  readonly options: SourceOptions & { readonly file: string };
  readonly others: readonly string[];
}

/** Whether the project says so, or the dialect's tool makes a module of each of several sources. */
export function isLinked({ link, sources, dialect }: ProjectProgram): boolean {
  if (link || sources.length === 1) return link !== undefined;
  const dialects = cpuNames.flatMap((cpu) => backendFor(cpu).dialects);
  return dialects.some(({ name, linking }) => name === dialect && linking?.sourcesAreModules);
}

/** What must be assembled for a program, with the settings that `wyvern build` gives its first output. */
export function unitsOf(program: ProjectProgram): AssemblyUnit[] {
  const { sources, cpu, dialect, includePaths, defines, pragmas, outputFolder } = program;
  const { format } = program.outputs.at(0) ?? {};
  const defaultCpu = cpuOfMachine(program.machine) ?? cpuOfFormat(format);
  const options = { cpu, dialect, includePaths, defines, pragmas, outputFolder, defaultCpu };
  if (isLinked(program))
    return sources
      .filter(isSourceName)
      .map((file) => ({ options: { ...options, file, relocatable: true }, others: [] }));
  const [file, ...others] = sources;
  return [{ options: { ...options, file, format, relocatable: format === "rel" }, others }];
}
