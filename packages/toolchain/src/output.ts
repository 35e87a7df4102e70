import { writeObjectFile } from "@wyvern8/asm";
import { formatForPath, type ImageFormat, writeImage } from "@wyvern8/formats";
import { hex } from "@wyvern8/machine";
import { CPUS } from "./cpus.js";
import { CPM_ORIGIN, isCpmCommandName, isLibraryName, MEDIA_CPU } from "./program/file-names.js";
import { imageOf } from "./program/image.js";
import type { AssembledSource } from "./source/assemble-source.js";
import { checkChoice, ToolchainError } from "./toolchain-error.js";
import { writeProgram } from "./write-program.js";

/**
 * "rel" is an object module, in the format of the dialect's own linker. "os9" is one or more OS-9 modules. "basic" is a
 * BASIC listing that loads the code. "tap" is a ZX Spectrum tape, and "tapbas" one with a loader.
 */
export type OutputFormat = ImageFormat | "rel" | "os9" | "basic" | "tap" | "tapbas";

export interface OutputOptions {
  readonly format: OutputFormat;
  /** The file's name or path. It names the program on a tape, and a .COM file is held to CP/M's rules. */
  readonly name: string;
  /** Makes a raw file, or a file of records, a memory image with this byte in its gaps, whatever the dialect. */
  readonly fill?: number | undefined;
}

export interface Output {
  readonly bytes: Uint8Array;
  readonly warnings: readonly string[];
}

const EXTENSIONS: Record<OutputFormat, string> = {
  raw: "bin",
  ihex: "hex",
  srec: "s19",
  decb: "bin",
  dragondos: "bin",
  cas: "cas",
  wav: "wav",
  rel: "rel",
  os9: "mod",
  basic: "bas",
  tap: "tap",
  tapbas: "tap",
};

export const outputFormats = Object.keys(EXTENSIONS) as OutputFormat[];

/** The format that an output's name asks for. */
export function outputFormatOf(name: string): ImageFormat | "rel" | undefined {
  return /\.(rel|lib)$/i.test(name) ? "rel" : formatForPath(name);
}

/** The usual extension, without its dot. `z80Origin` is where Z80 code starts, which at 0100h makes a CP/M command. */
export function outputExtension(format: OutputFormat, z80Origin?: number): string {
  return format === "raw" && z80Origin === CPM_ORIGIN ? "com" : EXTENSIONS[format];
}

/** The CPU that a format is for, if it is for one. */
export function cpuOfFormat(format: OutputFormat | undefined): string | undefined {
  if (format === "tap" || format === "tapbas") return "z80";
  return format && ["decb", "dragondos", "cas", "wav", "os9", "basic"].includes(format) ? MEDIA_CPU : undefined;
}

const familyOf = ({ cpu, ownCpu }: AssembledSource) => (ownCpu ?? CPUS.find(({ name }) => name === cpu))?.family;

const isOs9Module = (bytes: Uint8Array) => bytes[0] === 0x87 && bytes[1] === 0xcd;

/** The formats that suit an assembled source, each with its usual extension. */
export function outputsFor(source: AssembledSource): Map<OutputFormat, string> {
  const family = familyOf(source);
  const formats = outputFormats.filter(
    (format) =>
      (cpuOfFormat(format) ?? family) === family && (format !== "os9" || isOs9Module(source.result.raw.bytes)),
  );
  const z80Origin = family === "z80" ? source.result.raw.address : undefined;
  return new Map(formats.map((format) => [format, outputExtension(format, z80Origin)]));
}

/** The file for an assembled source. */
export function writeOutput(source: AssembledSource, { format, name, fill }: OutputOptions): Output {
  const { raw, object, segments, entry, loadOrder } = source.result;
  checkChoice("format", format, outputFormats);
  if (!source.result.ok) throw new ToolchainError("the source has errors");
  if (format === "rel") {
    if (!object) throw new ToolchainError("an object file needs the source to be assembled as relocatable");
    return writeObjectFile(isLibraryName(name) ? [object] : object);
  }
  if (object && segments.length === 0) {
    throw new ToolchainError("the source asks to be linked; write it as an object file, with the extension .rel");
  }
  if (format === "raw") {
    const bytes = fill === undefined || segments.length === 0 ? raw.bytes : writeImage({ segments }, "raw", { fill });
    return { bytes, warnings: isCpmCommandName(name) ? commandWarnings(raw.address, entry) : [] };
  }
  if (format === "os9") {
    const warnings = isOs9Module(raw.bytes) ? [] : ["this does not start with a module's header, which MOD makes"];
    return { bytes: raw.bytes, warnings };
  }
  if (format === "basic" || format === "tap" || format === "tapbas") {
    // These run the code only if the source gives an entry point.
    return { bytes: writeProgram({ segments: loadOrder ?? segments, entry }, format, { name, fill }), warnings: [] };
  }
  if (format === "decb" && loadOrder)
    return {
      bytes: writeImage({ segments: loadOrder, entry: entry ?? 0 }, format, { keepsOrder: true }),
      warnings: [],
    };
  // Record formats can leave the entry point out. The others must say where to start.
  const isRecords = format === "ihex" || format === "srec";
  const isFilled = isRecords && fill !== undefined && segments.length > 0;
  const blocks = isFilled
    ? [{ address: segments[0].address, bytes: writeImage({ segments }, "raw", { fill }) }]
    : segments;
  const image = isRecords ? { segments: blocks, entry } : imageOf(source);
  const isMisplaced = cpuOfFormat(format) !== undefined && familyOf(source) !== cpuOfFormat(format);
  const warnings = isMisplaced ? [`this is ${source.cpu} code, but the ${format} format is a Dragon's`] : [];
  return { bytes: writeImage(image, format, { name, fill }), warnings };
}

function commandWarnings(origin: number, entry: number | undefined): string[] {
  if (origin !== CPM_ORIGIN) return [`a .COM file loads at 0100h, but the first byte is for ${hex(origin, 4)}h`];
  if (entry === undefined || entry === CPM_ORIGIN) return [];
  return [`a .COM file starts at 0100h, but END names ${hex(entry, 4)}h; put a jump there first`];
}
