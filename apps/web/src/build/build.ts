import type { SymbolValue } from "@wyvern8/asm";
import { builtInBoard } from "@wyvern8/boards";
import type { Disk } from "@wyvern8/formats";
import {
  type AssembledSource,
  describeMachine,
  type MachineChoice,
  type MachineDescription,
  machineNames,
  type Program,
} from "@wyvern8/toolchain";
import type { Problem } from "../problem.js";
import type { Settings } from "../project/project.js";

/** All that can be worked out about a project without running it. */
export interface Build {
  readonly isSource: boolean;
  readonly program?: Program | undefined;
  /** Present if the project is fit to run. */
  readonly machine?: MachineChoice | undefined;
  /** The project's own, over those of its `wyvern.json`. */
  readonly settings: Settings;
  readonly entry?: number | undefined;
  readonly boardRom?: Program | undefined;
  readonly symbols?: readonly SymbolValue[] | undefined;
  readonly disks?: readonly Disk[] | undefined;
  readonly cards?: readonly Uint8Array[] | undefined;
  readonly problems: readonly Problem[];
}

export function sourceOf(build: Build | undefined): AssembledSource | undefined {
  return build?.program?.kind === "source" ? build.program : undefined;
}

function descriptionOf(build: Build | undefined): MachineDescription | undefined {
  const machine = build?.machine;
  const isKnown = typeof machine === "string" ? machineNames.includes(machine) : machine !== undefined;
  return machine && isKnown ? describeMachine(machine) : undefined;
}

/** Whether the machine of a build has the project's files as its drive, and takes a command tail. */
export const takesFiles = (build: Build | undefined): boolean => descriptionOf(build)?.takes?.includes("cpm") ?? false;

/** Whether it is a board whose description names a serial console. */
export function namesConsole({ machine }: Build): boolean {
  const board = typeof machine === "string" ? builtInBoard(machine) : machine;
  return board !== undefined && "console" in board && board.console !== undefined;
}

export const takesRoms = (build: Build | undefined): boolean => descriptionOf(build)?.roms !== undefined;
