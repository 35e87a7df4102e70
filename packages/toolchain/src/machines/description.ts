import type { SymbolValue } from "@wyvern8/asm";
import type { BoardDescription, BoardOptions, CpmOptions } from "@wyvern8/boards";
import type { StartOptions } from "@wyvern8/dragon32";
import type { ImageFormat } from "@wyvern8/formats";
import type { Machine, ProgramImage, SystemCalls } from "@wyvern8/machine";
import type { CpuChoice, CpuDescription } from "../cpus.js";
import type { Program } from "../program/program.js";
import type { TerminalName } from "../terminal/terminal-translator.js";

/** A built-in machine's name, a board of the user's own, or any other machine of theirs. */
export type MachineChoice = string | BoardDescription | MachineDescription;

export interface SessionOptions {
  /** By default, the one that the program asks for or suits. */
  readonly machine?: MachineChoice | undefined;
  /** For a binary, which does not say. */
  readonly cpu?: CpuChoice | undefined;
  /** Where a raw binary loads. */
  readonly origin?: number | undefined;
  /** Overrides the program's own entry point. */
  readonly entry?: number | undefined;
  /** More symbols, as from a symbol file. */
  readonly symbols?: readonly SymbolValue[] | undefined;
  /** Takes each byte that the guest sends to its console. */
  readonly console?: ((byte: number) => void) | undefined;
  /** False keeps a Z80 or a Z180 from translating its hot code to WebAssembly. */
  readonly jit?: boolean | undefined;
  /** A board's firmware. */
  readonly boardRom?: Program | undefined;
  /** What else a board is given. */
  readonly board?: Pick<BoardOptions, "romWindow" | "cards" | "date"> | undefined;
  readonly cpm?: Pick<CpmOptions, "files" | "arguments" | "printer"> | undefined;
  /** The ROMs of a Dragon, or of any machine that has `roms`, and how it starts a tape or a disk. */
  readonly dragon?: StartOptions | undefined;
  /** ROMs that the user keeps for any occasion. Each serves where `dragon` gives none, unless it is another machine's. */
  readonly spareRoms?: { readonly [Role in "system" | "dos"]?: readonly Uint8Array[] | undefined } | undefined;
}

/** A ROM that the user may supply, in one piece or in several. */
export interface RomSocket {
  /** The images that are known, by their CRC-32. */
  readonly known: readonly { readonly crc: number; readonly name: string }[];
  /** Whether one of those is among these files, whole or in pieces, or inside a zip archive. */
  recognises?(parts: readonly Uint8Array[]): boolean;
  /** Throws `MachineError` if the machine would not take it. */
  check(parts: readonly Uint8Array[]): void;
  /** Whether files that came with no explanation seem to be such a ROM. */
  resembles(parts: readonly Uint8Array[], names: readonly string[]): boolean;
}

export interface StartedMachine {
  readonly machine: Machine;
  /** The program is a tape, a disk or the like, which has been put in. If not, it is then given to `machine.load`. */
  readonly hasProgram?: boolean;
  /** Where a raw binary loads, if the user has not said. */
  readonly origin?: number;
  /** Damage that did not prevent a start, fit to show to the user. */
  readonly warnings?: readonly string[];
  /** Names for the firmware's addresses. */
  readonly symbols?: readonly SymbolValue[];
}

/** All that the toolchain and its hosts know of a machine before it is built. */
export interface MachineDescription {
  readonly name: string;
  /** As people call it: "Dragon 32". */
  readonly title: string;
  /** Absent where it depends on the program. */
  readonly cpu?: CpuChoice | undefined;
  /** It has a ROM at its reset vector, so that a reset starts something. */
  readonly hasRom?: boolean;
  /** The machine that `start` builds has a screen. */
  readonly hasScreen?: boolean;
  /** It has a front panel, and a monitor of its own to serve it. */
  readonly hasPanel?: boolean;
  /** It is no particular computer, so there is no true speed to hold it to. */
  readonly isUnpaced?: boolean;
  /** What its console is taken to be, unless the user says. By default, `ansi`. */
  readonly terminal?: TerminalName;
  /** Which of `boardRom` (with `board`) and `cpm` it reads in its options. One that has `roms` reads `dragon`. */
  readonly takes?: readonly ("boardRom" | "cpm")[];
  readonly roms?: { readonly system: RomSocket; readonly dos?: RomSocket };
  /** The formats of its own program files, which say where they load and start. */
  readonly programFormats?: readonly ImageFormat[];
  /** The system ROM that it has when none is given, and the file that names its entries, which any source may include. */
  readonly firmware?: { image(): Uint8Array; readonly include: { readonly name: string; readonly text: string } };

  /** Whether the program is plainly meant for this machine. `cpu` is the one that it is for, if that is known. */
  claims?(program: Program, cpu: CpuDescription | undefined): boolean;
  /** For a machine that has `roms`: whether nothing in the program speaks for one of its relatives instead. */
  suits?(program: Program): boolean;
  /** For a program that is run on another machine: where it would call this one's system, if it could be meant for it. */
  systemCalls?(image: ProgramImage, cpu: CpuDescription): SystemCalls | undefined;
  /** Builds the machine for a program or, with none, to boot its ROM. */
  start(program: Program | undefined, options: SessionOptions): StartedMachine;
  /** The whole machine as a file, which `start` can take as a program. */
  saveSnapshot?(machine: Machine): Uint8Array;
}
