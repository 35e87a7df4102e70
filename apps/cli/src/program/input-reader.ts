import { delimiter } from "node:path";
import type { SymbolValue } from "@wyvern8/asm";
import { BoardError, parseBoard } from "@wyvern8/boards";
import { type RecognisedFile, readCard, writeImage } from "@wyvern8/formats";
import {
  chooseMachine,
  describeMachine,
  imageOf,
  isSourceName,
  type MachineDescription,
  machineNames,
  type Program,
  rawBytesOf,
  readBinary,
  readProgram,
  type SessionOptions,
} from "@wyvern8/toolchain";
import { AlreadyReported, blame, InputError, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { printError } from "../host/messages.js";
import { chooseInArchive, splitArchivePath } from "../media/archive-path.js";
import { openMedia } from "../media/open.js";
import { withProgress } from "../media/progress.js";
import { assembleProgram, isAssembled } from "../project/assemble.js";
import type { ProjectFlags } from "../project/options.js";
import type { MachineFlags, SourceFlags } from "./options.js";
import { reportDiagnostics, sourceOptions } from "./source-files.js";
import { readSymbolFile } from "./symbols.js";

export type DiskFile = RecognisedFile & { readonly kind: "disk" };

export interface CardFile {
  readonly kind: "card";
  readonly name: string;
  /** Unzipped. */
  readonly bytes: Uint8Array;
  readonly zipped: boolean;
}

/** Reads the files that make up a session, blaming each for its own faults. */
export class InputReader {
  readonly paths: string[] = [];
  readonly #flags: SourceFlags & MachineFlags & ProjectFlags;
  /** A ROM may be looked at more than once, but a pipe can be read only once. */
  readonly #files = new Map<string, Uint8Array>();
  readonly #romImages = new Map<string, Uint8Array>();

  constructor(flags: SourceFlags & MachineFlags) {
    this.#flags = flags;
  }

  machine(name: string): MachineDescription {
    if (machineNames.includes(name)) return describeMachine(name);
    try {
      return describeMachine(parseBoard(this.#read(name)));
    } catch (error) {
      if (!(error instanceof BoardError)) throw error;
      for (const { line, column, path, message } of error.problems) {
        printError(`${name}:${line}:${column}`, path ? `${path}: ${message}` : message);
      }
      throw new AlreadyReported();
    }
  }

  program(path: string, machine: MachineDescription | undefined, origin?: number): Program {
    const own = this.#flags.program;
    const program =
      own?.sources[0] === path && isAssembled(own)
        ? assembleProgram(own, machine)
        : this.#readProgram(path, machine, origin);
    if (program.kind === "source") {
      reportDiagnostics(program);
      this.paths.push(...program.result.files);
    }
    return program;
  }

  #readProgram(path: string, machine: MachineDescription | undefined, origin: number | undefined): Program {
    const options = { ...sourceOptions(this.#flags), origin, defaultCpu: machine?.cpu };
    const { file, member } = splitArchivePath(path);
    return chooseInArchive(file, () =>
      withProgress(path, (onProgress) => readProgram(this.#read(file), file, { ...options, onProgress, member })),
    );
  }

  symbols(): SymbolValue[] {
    const { symbols: path } = this.#flags;
    if (path !== undefined) this.paths.push(path);
    return readSymbolFile(path);
  }

  boardRom(machine: MachineDescription): Program | undefined {
    const { rom = [] } = this.#flags;
    if (rom.length > 1) throw new UsageError("a board takes one --rom");
    return rom.length === 0 ? undefined : this.#rom(rom[0], machine);
  }

  /** The ROMs that the options give for a home computer. */
  givenRoms(): { rom?: Uint8Array[] | undefined; dosRom?: Uint8Array | undefined } {
    const { rom = [], dosRom } = this.#flags;
    return { rom: this.#romParts(rom), dosRom: this.#romParts(dosRom === undefined ? [] : [dosRom])?.[0] };
  }

  /** The same, without assembling anything: `--rom` may yet turn out to be a board's. */
  binaryRoms(): ReturnType<InputReader["givenRoms"]> {
    const { rom = [], dosRom } = this.#flags;
    const bytesOf = (path: string | undefined) =>
      path === undefined || isSourceName(path) ? [] : [this.#readOnce(path)];
    return { rom: rom.flatMap(bytesOf), dosRom: bytesOf(dosRom)[0] };
  }

  /** Those that the environment names. */
  spareRoms(): NonNullable<SessionOptions["spareRoms"]> {
    return { system: this.#romParts(this.#sparePaths("system")), dos: this.#romParts(this.#sparePaths("dos")) };
  }

  /** Each ROM is tried alone first, so that a wrong one is not blamed on the program. */
  checkRoms({ roms }: MachineDescription): void {
    const { rom, dosRom } = this.#flags;
    for (const [role, given] of [
      ["system", rom],
      ["dos", dosRom === undefined ? undefined : [dosRom]],
    ] as const) {
      const paths = given ?? this.#sparePaths(role);
      const parts = this.#romParts(paths);
      const isKnown = parts && machineNames.some((name) => describeMachine(name).roms?.[role]?.recognises?.(parts));
      if (parts && (given || !isKnown)) blame(paths.join(" and "), () => roms?.[role]?.check(parts));
    }
  }

  disks(): DiskFile[] {
    return (this.#flags.disk ?? []).map((path) => {
      const file = openMedia(path);
      this.paths.push(splitArchivePath(path).file);
      if (file.kind !== "disk") throw new InputError("it is not a disk image", path);
      return file;
    });
  }

  cards(): CardFile[] {
    return (this.#flags.disk ?? []).map((name) => {
      const { file, member } = splitArchivePath(name);
      this.paths.push(file);
      return { kind: "card", name, ...chooseInArchive(file, () => readCard(readInput(file, true), member)) };
    });
  }

  #sparePaths(role: "system" | "dos"): string[] {
    const [given, variable] =
      role === "system" ? [this.#flags.rom, process.env.WYVERN_ROM] : [this.#flags.dosRom, process.env.WYVERN_DOS_ROM];
    return given === undefined ? (variable?.split(delimiter).filter(Boolean) ?? []) : [];
  }

  #romParts(paths: readonly string[]): Uint8Array[] | undefined {
    if (paths.length === 0) return undefined;
    return paths.map((path) => {
      const bytes = this.#romImages.get(path) ?? this.#romImage(path);
      this.#romImages.set(path, bytes);
      return bytes;
    });
  }

  #romImage(path: string): Uint8Array {
    const rom = this.#rom(path, describeMachine(chooseMachine(undefined)));
    return rawBytesOf(rom) ?? blame(path, () => writeImage(imageOf(rom), "raw"));
  }

  /** Firmware may be source or records too, but anything else is taken as it is, whatever it resembles. */
  #rom(path: string, machine: MachineDescription): Program {
    if (isSourceName(path)) return this.program(path, machine);
    return blame(path, () => readBinary(this.#readOnce(path), path, { origin: 0 }));
  }

  #readOnce(path: string): Uint8Array {
    const bytes = this.#files.get(path) ?? this.#read(path);
    this.#files.set(path, bytes);
    return bytes;
  }

  #read(path: string): Uint8Array {
    this.paths.push(path);
    return readInput(path);
  }
}
