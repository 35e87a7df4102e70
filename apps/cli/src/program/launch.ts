import { dirname, isAbsolute, join } from "node:path";
import {
  chooseMachine,
  type MachineChoice,
  openSession,
  type Program,
  rawBytesOf,
  type Session,
  type SessionOptions,
} from "@wyvern8/toolchain";
import { hostFolder } from "../cpm/host-folder.js";
import { blame, UsageError } from "../host/failure.js";
import { printWarning } from "../host/messages.js";
import { InputReader } from "./input-reader.js";
import { MACHINES, type MachineFlags, type SourceFlags } from "./options.js";
import { entryAddress } from "./symbols.js";

export interface LaunchRequest {
  readonly console?: (byte: number) => void;
  /** Takes what goes to CP/M's list device. */
  readonly printer?: ((byte: number) => void) | undefined;
  /** CP/M's command tail. */
  readonly guestArguments?: readonly string[];
  /** Some option that only a Dragon has was given. */
  readonly wantsDragon?: boolean;
}

export interface LaunchedSession extends Session {
  readonly program: Program | undefined;
  readonly machineChoice: MachineChoice;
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
  const named = flags.machine ?? (request.wantsDragon ? "dragon32" : undefined);
  const chosen = named === undefined ? undefined : reader.machine(named);
  const program = file === undefined ? undefined : reader.program(file, chosen, flags.org);
  const machine = chosen ?? reader.machine(defaultMachine(file, program, flags));
  checkOptionsSuit(machine, flags, request);
  if (flags.org !== undefined && !(program && rawBytesOf(program))) throw new UsageError("--org is for a raw binary");

  const symbols = reader.symbols();
  const options: SessionOptions = {
    machine,
    cpu: flags.cpu,
    origin: flags.org,
    entry: entryAddress(flags, program, symbols),
    symbols,
    console: request.console,
    ...fittings(machine, reader, flags, request),
  };
  const place = file ?? flags.rom?.[0] ?? "wyvern";
  const session = blame(place, () => openSession(program, options));
  for (const warning of session.warnings) printWarning(place, warning);
  return { ...session, program, machineChoice: machine, inputs: reader.paths };
}

/** What only one kind of machine takes. */
function fittings(
  machine: MachineChoice,
  reader: InputReader,
  flags: MachineFlags,
  request: LaunchRequest,
): SessionOptions {
  if (machine === "dragon32") return { dragon: reader.dragonOptions() };
  const boardRom = reader.boardRom(machine);
  if (machine !== "cpm") return { boardRom };
  return {
    cpm: { files: hostFolder(flags.folder ?? "."), arguments: request.guestArguments ?? [], printer: request.printer },
  };
}

function checkOptionsSuit(machine: MachineChoice, flags: MachineFlags, { guestArguments = [] }: LaunchRequest): void {
  if (guestArguments.length > 0 && machine !== "cpm") {
    throw new UsageError(`only CP/M programs take arguments, but "${guestArguments[0]}" was given`);
  }
  const { folder, dosRom, fastLoad, autostart } = flags;
  const options = [
    ["--folder", folder !== undefined, "cpm"],
    ["--dos-rom", dosRom !== undefined, "dragon32"],
    ["--no-fast-load", fastLoad === false, "dragon32"],
    ["--no-autostart", autostart === false, "dragon32"],
  ] as const;
  for (const [option, isGiven, owner] of options) {
    if (isGiven && machine !== owner) throw new UsageError(`${option} is only for the machine ${owner}`);
  }
}

function defaultMachine(file: string | undefined, program: Program | undefined, { cpu }: SourceFlags): string {
  if (file === undefined || !program) return cpu ?? "dragon32";
  const choice = blame(file, () => chooseMachine(program, cpu));
  return MACHINES.includes(choice) || isAbsolute(choice) ? choice : join(dirname(file), choice);
}
