import type { AssemblyResult, SymbolValue } from "@wyvern8/asm";
import { type CpmOptions, createBoard, createCpm } from "@wyvern8/boards";
import {
  type Dragon32,
  emptyDragon,
  firmwareSymbols,
  loadSnapshot,
  type StartOptions,
  startMedia,
} from "@wyvern8/dragon32";
import type { CpuName, Machine } from "@wyvern8/machine";
import { chooseMachine } from "./choose-machine.js";
import { checkCpu } from "./cpus.js";
import { boardOf, hasRom, type MachineChoice, machineNames } from "./machines.js";
import { CPM_ORIGIN } from "./program/file-names.js";
import { imageOf, placedImage, rawBytesOf } from "./program/image.js";
import type { Program } from "./program/read-program.js";
import { alternatives, ToolchainError } from "./toolchain-error.js";

export interface SessionOptions {
  /** By default, the one that the program asks for or suits. */
  readonly machine?: MachineChoice | undefined;
  /** For a binary, which does not say. */
  readonly cpu?: CpuName | undefined;
  /** Where a raw binary loads. */
  readonly origin?: number | undefined;
  /** Overrides the program's own entry point. */
  readonly entry?: number | undefined;
  /** More symbols, as from a symbol file. */
  readonly symbols?: readonly SymbolValue[] | undefined;
  /** Takes each byte that the guest sends to its console. */
  readonly console?: ((byte: number) => void) | undefined;
  /** A board's firmware. */
  readonly boardRom?: Program | undefined;
  readonly cpm?: Pick<CpmOptions, "files" | "arguments" | "printer"> | undefined;
  readonly dragon?: StartOptions | undefined;
}

/** A machine that is ready to run, and what is known of the program in it. */
export interface Session {
  readonly machine: Machine;
  readonly assembly: AssemblyResult | undefined;
  /** The program's, those that were given, and the built-in Dragon firmware's as `rom.NAME`. */
  readonly symbols: ReadonlyMap<string, number>;
  /** Damage that did not prevent a start, fit to show to the user. */
  readonly warnings: readonly string[];
}

/** Builds a machine and loads a program into it. With no program, the machine boots its ROM. */
export function openSession(program: Program | undefined, options: SessionOptions = {}): Session {
  checkCpu(options.cpu);
  const source = [program, options.boardRom].find((each) => each?.kind === "source");
  if (source?.result.ok === false) throw new ToolchainError("the source has errors");
  const choice = options.machine ?? (program ? chooseMachine(program, options.cpu) : "dragon32");
  const { machine, warnings = [], romSymbols = [] } = start(choice, program, options);

  const symbols = [...romSymbols, ...(source?.result.symbols ?? []), ...(options.symbols ?? [])];
  return {
    machine,
    assembly: source?.result,
    symbols: new Map(symbols.map(({ name, value }) => [name, value])),
    warnings,
  };
}

interface Started<Kind extends Machine = Machine> {
  readonly machine: Kind;
  readonly warnings?: readonly string[];
  readonly romSymbols?: readonly SymbolValue[];
}

function start(choice: MachineChoice, program: Program | undefined, options: SessionOptions): Started {
  if (choice === "cpm") return startCpm(program, options);
  if (choice !== "dragon32") return startBoard(choice, program, options);
  const started = startDragon(program, options);
  return { ...started, romSymbols: started.machine.romKind === "built-in" ? firmwareRoutines() : [] };
}

const ignore = () => {};

function startCpm(program: Program | undefined, options: SessionOptions): Started {
  if (!program) throw new ToolchainError("CP/M needs a program to run");
  const cpu = program.kind === "source" ? program.cpu : options.cpu;
  const machine = createCpm({
    write: options.console ?? ignore,
    cpu: cpu === "6809" ? undefined : cpu,
    ...options.cpm,
  });
  return load(machine, program, options.origin ?? CPM_ORIGIN, options);
}

function startBoard(choice: MachineChoice, program: Program | undefined, options: SessionOptions): Started {
  const { console: write = ignore, boardRom, origin } = options;
  const board = boardOf(choice);
  if (!board) throw new ToolchainError(`there is no machine "${choice}"; choose ${alternatives(machineNames)}`);
  // With nowhere else to go, a raw binary is what the board's ROM should hold.
  const isFirmware = !boardRom && origin === undefined && hasRom(board) && program && rawBytesOf(program);
  const [firmware, application] = isFirmware ? [program, undefined] : [boardRom, program];
  if (!firmware && !application) {
    throw new ToolchainError(`${board.name} needs a program, or a ROM`, { needs: ["board-rom"] });
  }
  const machine = createBoard(board, { write, rom: firmware && (rawBytesOf(firmware) ?? imageOf(firmware)) });
  return application ? load(machine, application, origin, options) : { machine };
}

function startDragon(program: Program | undefined, options: SessionOptions): Started<Dragon32> {
  const { dragon: dragonOptions = {}, origin, entry } = options;
  if (program?.kind === "snapshot") return { machine: loadSnapshot(program.bytes, dragonOptions) };

  const isPlaced = program && (rawBytesOf(program) ? origin !== undefined : placedImage(program) !== undefined);
  if (program?.kind === "file" && !isPlaced) {
    if (program.file.kind === "unknown") {
      const cause = program.file.doubt ?? "it is not a tape, a disk, a cartridge or a program with addresses";
      throw new ToolchainError(cause, { needs: ["load-address"] });
    }
    if (entry !== undefined) throw new ToolchainError(`a ${program.file.kind} file cannot be given an entry point`);
    const { dragon, warnings } = startMedia(program.file, dragonOptions);
    return { machine: dragon, warnings };
  }
  const machine = emptyDragon(dragonOptions);
  return program ? load(machine, program, origin, options) : { machine };
}

/** The prefix keeps them apart from the program's own names. */
function firmwareRoutines(): SymbolValue[] {
  const inRom = Object.entries(firmwareSymbols()).filter(([, value]) => value >= 0x8000 && value < 0xc000);
  return inRom.map(([name, value]) => ({ name: `rom.${name}`, value }));
}

function load<Kind extends Machine>(
  machine: Kind,
  program: Program,
  origin: number | undefined,
  { cpu, entry }: SessionOptions,
): Started<Kind> {
  const wanted = program.kind === "source" ? program.cpu : cpu;
  if (wanted && (wanted === "6809") !== (machine.cpuName === "6809")) {
    throw new ToolchainError(`it is ${wanted} code, but the machine ${machine.name} has a ${machine.cpuName}`);
  }
  const image = imageOf(program, origin);
  machine.load(entry === undefined ? image : { ...image, entry });
  return { machine };
}
