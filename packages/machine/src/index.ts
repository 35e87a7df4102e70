export type { Architecture, Disassembler, Disassembly, Register, RegisterDescription } from "./architecture.js";
export type { Banks } from "./banks.js";
export type {
  BasicError,
  Capabilities,
  Drive,
  FrontPanel,
  KeyboardPort,
  PanelDisplay,
  PanelKey,
  PrinterPort,
  Screen,
  SerialConsole,
  SerialLine,
  Sound,
  SoundListener,
  TapePort,
  TapeRecording,
  TextCell,
  TextScreen,
} from "./capabilities.js";
export { checkState } from "./check-state.js";
export type { Cpu, CpuName, CpuObserver, PageAccess, TrapHandler } from "./cpu.js";
export { flagLetters } from "./flag-letters.js";
export { hex } from "./hex.js";
export { type HostInterceptor, HostLink, type MachineWarning } from "./host-link.js";
export type { MachineInput, MediaInput } from "./input.js";
export {
  type ChipReport,
  type Machine,
  MachineError,
  type Need,
  type PortSpace,
  type ProgramImage,
  type Stop,
  type SystemCalls,
} from "./machine.js";
export { Pacer } from "./pacer.js";
export { registersOf } from "./registers.js";
export { type Clock, Scheduler, type Timer } from "./scheduler.js";
export { createShapes, type Shape } from "./shapes.js";
