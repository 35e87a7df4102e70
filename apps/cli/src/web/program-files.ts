import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { dirname, posix, relative, sep } from "node:path";
import { writeSymbols } from "@wyvern8/asm";
import { writeImage } from "@wyvern8/formats";
import {
  type AssembledSource,
  chooseMachine,
  describeCpu,
  describeMachine,
  imageOf,
  isLinked,
  type MachineDescription,
  type MachineHints,
  machineNames,
  PROJECT_FILE,
  type Program,
  rawBytesOf,
  type SourceOptions,
  ToolchainError,
  unitsOf,
} from "@wyvern8/toolchain";
import type { ServedFile, ServedProgram, Settings } from "@wyvern8/web/served-program";
import { blame, InputError, systemCause } from "../host/failure.js";
import { readIfPresent, readInput } from "../host/input-files.js";
import { absolutePath, inFolder } from "../host/paths.js";
import { splitArchivePath } from "../media/archive-path.js";
import { openFile } from "../media/open.js";
import { InputReader } from "../program/input-reader.js";
import { sourceOptions } from "../program/source-files.js";
import { entryAddress } from "../program/symbols.js";
import { isAssembled } from "../project/assemble.js";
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

/** The main file's name in the page, what it holds, and the settings that reading it has settled. */
interface Reading extends Settings {
  readonly main: string | undefined;
  readonly program: Program | undefined;
}

const NO_PROGRAM: Reading = { main: undefined, program: undefined, includePaths: [] };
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
    const named = flags.machine === undefined ? undefined : this.#reader.machine(flags.machine);
    const { main, program, ...reading } = file === undefined ? NO_PROGRAM : this.#addProgram(file, named);
    // Source that names its machine has said what kind of image `--disk` gives.
    const namesMachine = program?.kind === "source" && program.machine !== undefined;
    const needsScreen = [flags.ram, artefacts, !namesMachine && flags.disk].some(Boolean);
    const machine = named ?? suitedMachine(program, cpu, { dragon: this.#reader.binaryRoms(), needsScreen });
    const isPrebuilt = flags.program !== undefined && isLinked(flags.program);
    // The page chooses by the program alone, so it is told of a choice that other options, or unseen source, have made.
    const isImplied = isPrebuilt || (machine.roms && (needsScreen || flags.rom || flags.dosRom));
    const implied = isImplied ? machine.name : undefined;
    // The user may go on to open something else in the page, for which the environment's ROMs would serve.
    const takesRoms = machine.roms ? machine : flags.rom ? undefined : describeMachine(chooseMachine(undefined));
    if (takesRoms) this.#reader.checkRoms(takesRoms);
    const spare = takesRoms ? this.#reader.spareRoms() : {};
    const { rom = spare.system ?? [], dosRom = spare.dos ?? [] } = takesRoms ? this.#reader.givenRoms() : {};
    const settings = {
      ...{ cpu, dialect, defines, origin, artefacts, fastLoad, autostart, pragmas: flags.pragma },
      ...{ voltages: flags.voltage, jit: flags.jit },
      symbols: flags.symbols && this.#add(flags.symbols),
      ...reading,
      ram: flags.ram && (Number(flags.ram) as 32 | 64),
      machine: this.#addMachine(flags.machine) ?? implied,
      testMachine: this.#addMachine(flags.program?.testMachine),
      entry: this.#entryOf(program),
      boardRom: machine.roms ? undefined : this.#addBoardRom(this.#reader.boardRom(machine)),
      disks: flags.disk?.map((path) => this.#addMember(path)),
      alwaysDos: flags.dosRom !== undefined || undefined,
      arguments: guestArguments.length > 0 ? guestArguments : undefined,
    };
    const drive = flags.folder ?? (machine.takes?.includes("cpm") ? flags.defaultFolder : undefined);
    if (drive) this.#addDrive(drive);

    const serveRom = (parts: Uint8Array | readonly Uint8Array[]) => [parts].flat().map((part) => this.#serve("", part));
    const served: ServedProgram = {
      kind: main && !isPrebuilt && isEditable(program) ? "source" : "binary",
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

  #addMachine(machine: string | undefined): string | undefined {
    return machine === undefined || machineNames.includes(machine) ? machine : this.#add(machine);
  }

  /** The path may lead into an archive. */
  #addMember(path: string): string {
    if (splitArchivePath(path).member === undefined) return this.#add(path);
    const name = this.#nameOf(path);
    this.#files.set(name, openFile(path).bytes);
    return name;
  }

  #addProgram(file: string, machine: MachineDescription | undefined): Reading {
    const { program: own } = this.#request.flags;
    if (own && isLinked(own)) return this.#addLinked(own.name, this.#reader.program(file, machine));
    const [unit] = own && isAssembled(own) ? unitsOf(own) : [];
    const main = this.#addMember(file);
    const moreSources = unit?.others.map((path) => this.#add(path));
    const [format, defaultCpu] = [unit?.options.format, describeCpu(unit?.options.defaultCpu)?.name];
    const { program, includePaths } = this.#addIncludes(main, {
      moreSources: moreSources?.map((name) => ({ file: name, content: this.#files.get(name) ?? "" })),
      defaultCpu: machine?.cpu ?? defaultCpu,
      format,
    });
    return { main, program, includePaths, moreSources, format, defaultCpu };
  }

  /** The page does not link, so it is given the result, with its symbols. */
  #addLinked(name: string, linked: Program): Reading {
    const [main, symbols] = [`${name}.hex`, `${name}.sym`];
    const { cpu, result } = linked as AssembledSource;
    this.#files.set(main, writeImage(imageOf(linked), "ihex"));
    this.#files.set(symbols, Buffer.from(writeSymbols(result.symbols)));
    return { main, program: linked, symbols, cpu };
  }

  #addIncludes(name: string, more: SourceOptions): Closure {
    const { file = name, flags } = this.#request;
    const options = {
      ...sourceOptions(flags),
      ...more,
      includePaths: flags.include?.map((path) => this.#nameOf(path)),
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
    for (const name of names)
      if (!this.#files.has(name) && name !== PROJECT_FILE) this.#add(inFolder(folder, name), name);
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
