import { delimiter } from "node:path";
import type { SymbolValue } from "@wyvern8/asm";
import { BoardError, parseBoard } from "@wyvern8/boards";
import { DosCartridge, Dragon32, type StartOptions } from "@wyvern8/dragon32";
import { writeImage } from "@wyvern8/formats";
import {
  cpuOfMachine,
  imageOf,
  isSourceName,
  type MachineChoice,
  type Program,
  rawBytesOf,
  readBinary,
  readProgram,
} from "@wyvern8/toolchain";
import { AlreadyReported, blame, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { printError } from "../host/messages.js";
import { withProgress } from "../media/progress.js";
import { MACHINES, type MachineFlags, type SourceFlags } from "./options.js";
import { reportDiagnostics, sourceOptions } from "./source-files.js";
import { readSymbolFile } from "./symbols.js";

/** Reads the files that make up a session, blaming each for its own faults. */
export class InputReader {
  readonly paths: string[] = [];
  readonly #flags: SourceFlags & MachineFlags;

  constructor(flags: SourceFlags & MachineFlags) {
    this.#flags = flags;
  }

  machine(name: string): MachineChoice {
    if (MACHINES.includes(name)) return name;
    try {
      return parseBoard(this.#read(name));
    } catch (error) {
      if (!(error instanceof BoardError)) throw error;
      for (const { line, column, path, message } of error.problems) {
        printError(`${name}:${line}:${column}`, path ? `${path}: ${message}` : message);
      }
      throw new AlreadyReported();
    }
  }

  program(path: string, machine: MachineChoice | undefined, origin?: number): Program {
    const options = { ...sourceOptions(this.#flags), origin, defaultCpu: cpuOfMachine(machine) };
    const program = blame(path, () =>
      withProgress(path, (onProgress) => readProgram(this.#read(path), path, { ...options, onProgress })),
    );
    if (program.kind === "source") {
      reportDiagnostics(program);
      this.paths.push(...program.result.files);
    }
    return program;
  }

  symbols(): SymbolValue[] {
    const { symbols: path } = this.#flags;
    if (path !== undefined) this.paths.push(path);
    return readSymbolFile(path);
  }

  boardRom(machine: MachineChoice): Program | undefined {
    const { rom = [] } = this.#flags;
    if (rom.length > 0 && machine === "cpm") throw new UsageError("--rom does not apply to CP/M");
    if (rom.length > 1) throw new UsageError("a board takes one --rom");
    return rom.length === 0 ? undefined : this.#rom(rom[0], machine);
  }

  dragonOptions(): StartOptions {
    const { fastLoad, autostart } = this.#flags;
    const romPaths = this.#flags.rom ?? process.env.WYVERN_ROM?.split(delimiter).filter(Boolean) ?? [];
    const dosRomPath = this.#flags.dosRom ?? process.env.WYVERN_DOS_ROM;
    const rom = romPaths.length === 0 ? undefined : romPaths.map((path) => this.#dragonRom(path));
    const dosRom = dosRomPath ? this.#dragonRom(dosRomPath) : undefined;
    // Tried alone first, so that a wrong ROM is not laid on the program.
    if (rom) blame(romPaths.join(" and "), () => new Dragon32({ rom }));
    if (dosRom && dosRomPath) blame(dosRomPath, () => new DosCartridge(dosRom));
    return { rom, dosRom, alwaysDos: this.#flags.dosRom !== undefined, fastLoad, autostart };
  }

  #dragonRom(path: string): Uint8Array {
    const rom = this.#rom(path, "dragon32");
    return rawBytesOf(rom) ?? blame(path, () => writeImage(imageOf(rom), "raw"));
  }

  /** Firmware may be source or records too, but anything else is taken as it is, whatever it resembles. */
  #rom(path: string, machine: MachineChoice): Program {
    if (isSourceName(path)) return this.program(path, machine);
    return blame(path, () => readBinary(this.#read(path), path, { origin: 0 }));
  }

  #read(path: string): Uint8Array {
    this.paths.push(path);
    return readInput(path);
  }
}
