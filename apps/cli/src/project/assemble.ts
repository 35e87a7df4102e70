// A project's program as one assembly in memory, whether it is linked or not.
import { LineTable } from "@wyvern8/debug-core";
import {
  type AssembledSource,
  assembleSource,
  cpuOfMachine,
  isLinked,
  isSourceName,
  type MachineDescription,
  type ProjectOutput,
  type ProjectProgram,
  unitsOf,
} from "@wyvern8/toolchain";
import { blame, InputError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import type { LinkFlags } from "../link/command.js";
import { lineTablesOf, linkInputs, readLinkInputs } from "../link/link.js";
import { sourceOptions } from "../program/source-files.js";

/** If not, it is one file that is run as it is, such as a BASIC listing or what a C compiler made. */
export function isAssembled({ sources, link, outputs, dialect }: ProjectProgram): boolean {
  return isSourceName(sources[0]) || sources.length > 1 || outputs.length > 0 || (link ?? dialect) !== undefined;
}

/** A library, or a module for another program to link, is not. */
export function isRunnable({ outputs }: ProjectProgram): boolean {
  return outputs.length === 0 || outputs.some(({ format }) => format !== "rel");
}

/** The result's `files` has every file that was read, object files included. */
export function assembleProgram(program: ProjectProgram, machine: MachineDescription | undefined): AssembledSource {
  if (isLinked(program)) return linkInMemory(program);
  const [{ options, others }] = unitsOf(program);
  const moreSources = others.map((file) => ({ file, content: readInput(file) }));
  const all = {
    ...sourceOptions({}),
    ...options,
    moreSources,
    defaultCpu: machine?.cpu ?? options.defaultCpu,
    relocatable: false,
  };
  return blame(options.file, () => assembleSource(readInput(options.file), all));
}

function linkInMemory(program: ProjectProgram): AssembledSource {
  const output = program.outputs.find(({ format }) => format !== "rel");
  const { inputs, flags } = readLinkInputs(program.sources, linkFlagsOf(program, output));
  const format = output?.format === "rel" ? undefined : output?.format;
  const { linked } = linkInputs(inputs, output?.file ?? program.name, format ?? "raw", flags);
  const table = LineTable.link(lineTablesOf(inputs), linked);
  const first = inputs.find(({ assembled }) => assembled)?.assembled;
  const cpu = flags.cpu ?? table.cpu ?? flags.defaultCpu;
  if (!cpu) throw new InputError(`object files do not say what they are for; give ${program.name} a "cpu"`);
  const files = [...new Set([...inputs.flatMap(({ sources }) => sources), ...(flags.script ? [flags.script] : [])])];
  const result = { ...table.asAssembly(linked), files };
  return { kind: "source", cpu, dialect: first?.dialect ?? "", machine: first?.machine, result, diagnostics: [] };
}

export function sourceFlagsOf({ cpu, dialect, includePaths, defines, pragmas, machine }: ProjectProgram) {
  return { cpu, dialect, include: includePaths, define: defines, pragma: pragmas, defaultCpu: cpuOfMachine(machine) };
}

export function linkFlagsOf(program: ProjectProgram, output: ProjectOutput | undefined): LinkFlags {
  const { link, origin, entry } = program;
  return {
    ...sourceFlagsOf(program),
    ...{ output: output?.file, format: output?.format, fill: output?.fill, name: output?.name },
    ...{ library: link?.libraries, data: link?.dataAddress, section: link?.sectionAddresses, l80: link?.inlineData },
    ...{ script: link?.script, entry: entry?.toString(), org: origin },
  };
}
