export type { Disassembler, Disassembly } from "@wyvern8/machine";
export {
  backendFor,
  type CpuChoice,
  type CpuDescription,
  cpuNames,
  describeCpu,
  dialectNames,
  disassemblerFor,
} from "./cpus.js";
export { Dialogue, type DialogueOptions, type PendingStep } from "./dialogue/dialogue.js";
export { type DisassembleProgramOptions, disassembleProgram } from "./disassembly/disassemble-program.js";
export type { DataNotation, FixedHandler, SourceStyle } from "./disassembly/styles.js";
export type { PagedKind } from "./link-paged.js";
export { type LinkedProgram, type LinkProgramOptions, linkProgram } from "./link-program.js";
export { chooseMachine, type MachineHints } from "./machines/choose-machine.js";
export type {
  MachineChoice,
  MachineDescription,
  RomSocket,
  SessionOptions,
  StartedMachine,
} from "./machines/description.js";
export { cpuOfMachine, describeMachine, hasRom, machineNames } from "./machines/index.js";
export { parseNumber } from "./numbers.js";
export {
  cpuOfFormat,
  type Output,
  type OutputFormat,
  type OutputOptions,
  outputExtension,
  outputFormatOf,
  outputsFor,
  writeOutput,
} from "./output.js";
export { isSourceName } from "./program/file-names.js";
export { imageOf, rawBytesOf } from "./program/image.js";
export { cpuOfProgram, type Program } from "./program/program.js";
export { type ReadOptions, readBinary, readProgram } from "./program/read-program.js";
export {
  PROJECT_FILE,
  type Project,
  ProjectError,
  type ProjectLink,
  type ProjectOutput,
  type ProjectProgram,
  parseProject,
} from "./project/project.js";
export { type AssemblyUnit, isLinked, unitsOf } from "./project/units.js";
export { type Readout, readoutOf } from "./readout.js";
export { screenshot } from "./screenshot.js";
export { type DescribedSession, openSession, type Session } from "./session.js";
export { type AssembledSource, assembleSource, type SourceOptions } from "./source/assemble-source.js";
export { type TerminalName, TerminalTranslator, terminalNames } from "./terminal/terminal-translator.js";
export { ToolchainError } from "./toolchain-error.js";
