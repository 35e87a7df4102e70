import { dirname } from "node:path";
import {
  chooseMachine,
  type DescribedSession,
  describeMachine,
  type MachineDescription,
  type MachineHints,
  machineNames,
  openSession,
  type Program,
  rawBytesOf,
  type SessionOptions,
} from "@wyvern8/toolchain";
import { hostFolder } from "../cpm/host-folder.js";
import { blame, UsageError } from "../host/failure.js";
import { printWarning } from "../host/messages.js";
import { inFolder } from "../host/paths.js";
import { type CardFile, type DiskFile, InputReader } from "./input-reader.js";
import type { MachineFlags, SourceFlags } from "./options.js";
import { entryAddress } from "./symbols.js";

export interface LaunchRequest {
  readonly console?: (byte: number) => void;
  /** CP/M's command tail. */
  readonly guestArguments?: readonly string[];
  /** Some option was given that needs a home computer. */
  readonly wantsScreen?: boolean;
}

export interface LaunchedSession extends DescribedSession {
  readonly program: Program | undefined;
  /** What is in each drive, from the first. */
  readonly disks: readonly (DiskFile | CardFile)[];
  /** Every file that was read, so that no output replaces one. */
  readonly inputs: readonly string[];
}

/** Reads or assembles `file`, and loads it into the machine that the options or the file choose. */
export function launch(
  file: string | undefined,
  flags: SourceFlags & MachineFlags,
  request: LaunchRequest = {},
): LaunchedSession {
  const reader = new InputReader(flags);
  const named = flags.machine === undefined ? undefined : reader.machine(flags.machine);
  const isHomeComputer = request.wantsScreen || [flags.ram, flags.artefacts].some(Boolean);
  const needsScreen = isHomeComputer || flags.disk !== undefined;
  const fallback = isHomeComputer ? describeMachine(chooseMachine(undefined)) : undefined;
  const program = file === undefined ? undefined : reader.program(file, named ?? fallback, flags.org);
  // Source that names its machine has said what kind of image `--disk` gives.
  const asks = flags.disk && program?.kind === "source" && program.machine;
  const asked = named ?? (asks ? suitedMachine(reader, file, program, flags, isHomeComputer) : undefined);
  const board = asked?.takes?.includes("boardRom") ? asked : undefined;
  const [disks, cards] = board ? [[], reader.cards()] : [reader.disks(), []];
  const evidence: Program | undefined = program ?? (disks[0] && { kind: "file", file: disks[0] });
  const machine = named ?? board ?? suitedMachine(reader, file, evidence, flags, needsScreen);
  checkOptionsSuit(machine, flags, request);
  if (flags.org !== undefined && !(program && rawBytesOf(program))) throw new UsageError("--org is for a raw binary");
  // A snapshot knows its own ROM, which may be one that its machine would now refuse.
  if (machine.roms && program?.kind !== "snapshot") reader.checkRoms(machine);

  const symbols = reader.symbols();
  const options: SessionOptions = {
    machine,
    cpu: flags.cpu,
    origin: flags.org,
    entry: entryAddress(flags, program, symbols),
    symbols,
    console: request.console,
    jit: flags.jit,
    ...extrasFor(machine, reader, flags, request),
    board: { romWindow: flags.romWindow, date: flags.date ?? new Date(), cards: cards.map(({ bytes }) => bytes) },
    ...(machine.roms && homeComputerOptions(reader, flags, disks)),
  };
  const place = file ?? flags.rom?.[0] ?? "wyvern";
  const session = blame(place, () => openSession(program, options));
  for (const warning of session.warnings) printWarning(place, warning);
  for (const [input, volts] of Object.entries(flags.voltage ?? {})) {
    blame("--voltage", () => session.machine.send({ kind: "voltage", input, volts }));
  }
  const started = program?.kind === "file" && program.file.kind === "disk" ? [program.file] : [];
  return { ...session, program, disks: [...started, ...disks, ...cards], inputs: reader.paths };
}

/** What only some machines take. */
function extrasFor(
  machine: MachineDescription,
  reader: InputReader,
  { defaultFolder = ".", folder = defaultFolder }: MachineFlags,
  { guestArguments = [] }: LaunchRequest,
): SessionOptions {
  return {
    boardRom: machine.takes?.includes("boardRom") ? reader.boardRom(machine) : undefined,
    cpm: machine.takes?.includes("cpm") ? { files: hostFolder(folder), arguments: guestArguments } : undefined,
  };
}

function homeComputerOptions(
  reader: InputReader,
  { dosRom, ram, artefacts, fastLoad, autostart }: MachineFlags,
  disks: readonly DiskFile[],
): SessionOptions {
  return {
    dragon: {
      ...reader.givenRoms(),
      ...{ alwaysDos: dosRom !== undefined, artefacts, fastLoad, autostart },
      ram: ram && (Number(ram) as 32 | 64),
      disks: disks.map(({ disk }) => disk),
    },
    spareRoms: reader.spareRoms(),
  };
}

function checkOptionsSuit(
  machine: MachineDescription,
  flags: MachineFlags,
  { guestArguments = [] }: LaunchRequest,
): void {
  const { roms, takes = [] } = machine;
  if (guestArguments.length > 0 && !takes.includes("cpm")) {
    throw new UsageError(`only CP/M programs take arguments, but "${guestArguments[0]}" was given`);
  }
  const options = [
    ["--rom", flags.rom !== undefined, roms || takes.includes("boardRom")],
    ["--folder", flags.folder !== undefined, takes.includes("cpm")],
    ["--dos-rom", flags.dosRom !== undefined, roms?.dos],
    ["--disk", flags.disk !== undefined, roms?.dos || takes.includes("boardRom")],
    ["--rom-window", flags.romWindow !== undefined, takes.includes("boardRom")],
    ["--date", flags.date !== undefined, takes.includes("boardRom")],
    ["--voltage", flags.voltage !== undefined, takes.includes("boardRom")],
    ["--ram", flags.ram !== undefined, roms],
    ["--artefacts", flags.artefacts !== undefined, roms],
    ["--no-fast-load", flags.fastLoad === false, roms],
    ["--no-autostart", flags.autostart === false, roms],
  ] as const;
  for (const [option, isGiven, applies] of options) {
    if (isGiven && !applies) throw new UsageError(`${option} does not apply to ${machine.title}`);
  }
}

function suitedMachine(
  reader: InputReader,
  file: string | undefined,
  program: Program | undefined,
  { cpu }: SourceFlags,
  needsScreen: boolean,
): MachineDescription {
  const hints = { dragon: reader.binaryRoms(), needsScreen };
  const choose = (more?: MachineHints) =>
    blame(file ?? "wyvern", () => chooseMachine(program, cpu, { ...hints, ...more }));
  const choice = choose();
  if (!machineNames.includes(choice))
    return reader.machine(file === undefined ? choice : inFolder(dirname(file), choice));
  // The environment's ROMs are not even opened for a machine that has no use for them.
  return describeMachine(describeMachine(choice).roms ? choose({ spareRoms: reader.spareRoms() }) : choice);
}
