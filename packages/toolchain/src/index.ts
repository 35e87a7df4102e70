export { chooseMachine } from "./choose-machine.js";
export { backendFor, cpuNames, dialectNames } from "./cpus.js";
export { type DisassembleProgramOptions, disassembleProgram } from "./disassembly/disassemble-program.js";
export { type Disassembler, type Disassembly, disassemblerFor } from "./disassembly/instruction.js";
export { type LinkProgramOptions, linkProgram } from "./link-program.js";
export { cpuOfMachine, hasRom, type MachineChoice, machineNames } from "./machines.js";
export {
  type Output,
  type OutputFormat,
  type OutputOptions,
  outputExtension,
  outputFormatOf,
  writeOutput,
} from "./output.js";
export { isSourceName } from "./program/file-names.js";
export { imageOf, rawBytesOf } from "./program/image.js";
export { cpuOfProgram, type Program, type ReadOptions, readBinary, readProgram } from "./program/read-program.js";
export { openSession, type Session, type SessionOptions } from "./session.js";
export { type AssembledSource, assembleSource, type SourceOptions } from "./source/assemble-source.js";
export { ToolchainError } from "./toolchain-error.js";
