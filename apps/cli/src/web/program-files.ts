import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { dirname, posix, relative, sep } from "node:path";
import { writeImage } from "@wyvern8/formats";
import {
  chooseMachine,
  describeMachine,
  imageOf,
  type MachineDescription,
  type MachineHints,
  machineNames,
  type Program,
  rawBytesOf,
  ToolchainError,
} from "@wyvern8/toolchain";
import type { ServedFile, ServedProgram } from "@wyvern8/web/served-program";
import { blame, InputError, systemCause, UsageError } from "../host/failure.js";
import { readIfPresent, readInput } from "../host/input-files.js";
import { absolutePath, inFolder } from "../host/paths.js";
import { splitArchivePath } from "../media/archive-path.js";
import { openFile } from "../media/open.js";
import { InputReader } from "../program/input-reader.js";
import { sourceOptions } from "../program/source-files.js";
import { entryAddress } from "../program/symbols.js";
import type { WebFlags } from "./command.js";
import { type Closure, findClosure } from "./source-closure.js";

/** The description of a program that is sent to the page, and the content of each URL in it. */
export interface Offer {
  readonly program: ServedProgram;
  readonly contents: ReadonlyMap<string, Uint8Array>;
}

export interface ProgramRequest {
  readonly file: string | undefined;
  readonly guestArguments: readonly string[];
  readonly flags: WebFlags;
}

const MOST_DRIVE_FILES = 500;

/**
 * One reading of a program's files. They are named from the main file's folder, so that a share link made from them
 * tells nothing of where that is.
 */
export class ProgramFiles {
  readonly #request: ProgramRequest;
  readonly #folder: string;
  readonly #reader: InputReader;
  readonly #files = new Map<string, Uint8Array>();
  readonly #contents = new Map<string, Uint8Array>();

  constructor(request: ProgramRequest) {
    this.#request = request;
    this.#folder = request.file === undefined ? process.cwd() : dirname(absolutePath(request.file));
    this.#reader = new InputReader(request.flags);
  }

  /** Errors in source are for the page to show. Anything else that is wrong is thrown. */
  read(): Offer {
    const { file, flags, guestArguments } = this.#request;
    const { cpu, dialect, define: defines, org: origin, artefacts, fastLoad, autostart } = flags;
    if (flags.disk) throw new UsageError("--disk is not for the workbench; use its Tape and disks button");
    if (flags.voltage) throw new UsageError("--voltage is not for the workbench; use its voltage command");
    const main = file && this.#addMain(file);
    const named = flags.machine && this.#reader.machine(flags.machine);
    const { program, includePaths } = main
      ? this.#addIncludes(main, named || undefined)
      : { program: undefined, includePaths: [] };
    const needsScreen = [flags.ram, artefacts].some(Boolean);
    const machine = named || suitedMachine(program, cpu, { dragon: this.#reader.binaryRoms(), needsScreen });
    // The page chooses by the program alone, so it is told of a choice that other options have made.
    const implied = machine.roms && (needsScreen || flags.rom || flags.dosRom) ? machine.name : undefined;
    // The user may go on to open something else in the page, for which the environment's ROMs would serve.
    const takesRoms = machine.roms ? machine : flags.rom ? undefined : describeMachine(chooseMachine(undefined));
    if (takesRoms) this.#reader.checkRoms(takesRoms);
    const spare = takesRoms ? this.#reader.spareRoms() : {};
    const { rom = spare.system ?? [], dosRom = spare.dos ?? [] } = takesRoms ? this.#reader.givenRoms() : {};
    const settings = {
      ...{ cpu, dialect, includePaths, defines, origin, artefacts, fastLoad, autostart },
      ram: flags.ram && (Number(flags.ram) as 32 | 64),
      machine: !flags.machine
        ? implied
        : machineNames.includes(flags.machine)
          ? flags.machine
          : this.#add(flags.machine),
      entry: this.#entryOf(program),
      boardRom: machine.roms ? undefined : this.#addBoardRom(this.#reader.boardRom(machine)),
      symbols: flags.symbols && this.#add(flags.symbols),
      arguments: guestArguments.length > 0 ? guestArguments : undefined,
    };
    if (flags.folder) this.#addDrive(flags.folder);

    const serveRom = (parts: Uint8Array | readonly Uint8Array[]) => [parts].flat().map((part) => this.#serve("", part));
    const served: ServedProgram = {
      kind: main && isEditable(program) ? "source" : "binary",
      main,
      files: Array.from(this.#files, ([name, content]) => this.#serve(name, content)),
      settings,
      systemRom: serveRom(rom),
      dosRom: serveRom(dosRom),
    };
    return { program: served, contents: this.#contents };
  }

  #serve(name: string, content: Uint8Array): ServedFile {
    const url = `program/${createHash("sha256").update(content).digest("hex")}`;
    this.#contents.set(url, content);
    return { name, url };
  }

  #nameOf(path: string): string {
    return relative(this.#folder, absolutePath(path)).replaceAll(sep, "/") || ".";
  }

  #add(path: string, name = this.#nameOf(path)): string {
    this.#files.set(name, readInput(path));
    return name;
  }

  #addMain(path: string): string {
    if (splitArchivePath(path).member === undefined) return this.#add(path);
    const name = this.#nameOf(path);
    this.#files.set(name, openFile(path).bytes);
    return name;
  }

  #addIncludes(name: string, machine: MachineDescription | undefined): Closure {
    const { file = name, flags } = this.#request;
    const options = {
      ...sourceOptions(flags),
      includePaths: flags.include?.map((path) => this.#nameOf(path)),
      defaultCpu: machine?.cpu,
      origin: flags.org,
    };
    const main = { name, content: this.#files.get(name) ?? new Uint8Array() };
    const closure = blame(file, () => findClosure(this.#folder, main, options, this.#nameOf(".")));
    for (const other of closure.names) {
      const content = readIfPresent(inFolder(this.#folder, other));
      if (content === undefined) continue;
      // The page has no links, so it asks for `link/../a.inc` as `a.inc`.
      const pageName = other.includes("/../") ? posix.normalize(other) : other;
      if (Buffer.compare(this.#files.get(pageName) ?? content, content) !== 0) {
        throw new InputError(`a link makes two files share the name ${pageName}; include one by its real path`, file);
      }
      this.#files.set(pageName, content);
    }
    return closure;
  }

  #entryOf(program: Program | undefined): number | undefined {
    const symbols = this.#reader.symbols();
    const isBroken = program?.kind === "source" && !program.result.ok;
    return isBroken ? undefined : entryAddress(this.#request.flags, program, symbols);
  }

  #addBoardRom(rom: Program | undefined): string | undefined {
    if (!rom) return undefined;
    const raw = rawBytesOf(rom);
    const name = raw ? "board-firmware.rom" : "board-firmware.hex";
    this.#files.set(name, raw ?? writeImage(imageOf(rom), "ihex"));
    return name;
  }

  /** CP/M in the page sees copies of the files that are directly in the folder. */
  #addDrive(folder: string): void {
    let names: string[];
    try {
      const entries = readdirSync(folder, { withFileTypes: true });
      names = entries.filter((entry) => entry.isFile() && !entry.name.startsWith(".")).map(({ name }) => name);
    } catch (error) {
      throw new InputError(`cannot read it: ${systemCause(error)}`, folder);
    }
    if (names.length > MOST_DRIVE_FILES) throw new InputError(`it has more than ${MOST_DRIVE_FILES} files`, folder);
    for (const name of names) if (!this.#files.has(name)) this.#add(inFolder(folder, name), name);
  }
}

/** If a binary does not name its machine, the page will ask. Until then a board is assumed, so that --rom is its ROM. */
function suitedMachine(program: Program | undefined, cpu: WebFlags["cpu"], hints: MachineHints): MachineDescription {
  try {
    return describeMachine(chooseMachine(program, program && cpu, hints));
  } catch (error) {
    if (error instanceof ToolchainError) return describeMachine("z80");
    throw error;
  }
}

/** Source, or BASIC as text, which the page opens in its editor. */
function isEditable(program: Program | undefined): boolean {
  if (program?.kind !== "file") return program?.kind !== "snapshot";
  const { file } = program;
  return file.kind === "basic" && file.format === "text" && !file.zipped && /\.bas$/i.test(file.name);
}
