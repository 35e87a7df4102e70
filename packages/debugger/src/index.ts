export { Recorder, type RecorderOptions } from "./analysis/recorder.js";
export { DebuggerError } from "./error.js";
export type { MonitorHost, TextRole } from "./monitor/host.js";
export { Monitor } from "./monitor/monitor.js";
export type { Instruction } from "./program/instruction.js";
export type { Target } from "./program/program.js";
export type { Access, Breakpoint, BreakpointSettings, Breakpoints, Trigger } from "./session/breakpoints.js";
export type { Changes, MemoryChange, RegisterChange } from "./session/changes.js";
export { Debugger, type DebuggerOptions, type RegisterValue, type StackLevel } from "./session/debugger.js";
export type { Move, Pause } from "./session/move.js";
export { junitXml, type TestSuite } from "./testing/junit.js";
export {
  assembleRoutines,
  type CallInput,
  type CallResult,
  type FlagName,
  type RegisterName,
  Routines,
} from "./testing/routines.js";
export { runTests, type TestOptions, type TestResult } from "./testing/run-tests.js";
