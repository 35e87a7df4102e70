import { type LinkInput, type LinkOptions, type LinkResult, link, objectFormatOf, type Segment } from "@wyvern8/asm";
import { hex } from "@wyvern8/machine";
import { linkOs9Module } from "./link-os9.js";
import { linkPaged, type PagedKind } from "./link-paged.js";
import type { Output, OutputFormat, OutputOptions } from "./output.js";
import { CPM_ORIGIN, isCpmCommandName } from "./program/file-names.js";
import { ToolchainError } from "./toolchain-error.js";
import { writeProgram } from "./write-program.js";

export interface LinkProgramOptions extends OutputOptions, Omit<LinkOptions, "jumpTo"> {
  readonly format: Exclude<OutputFormat, "rel">;
  /** Where a raw file of REL modules starts, if not at its first byte or, for a .COM file, at 0100h. */
  readonly loadAddress?: number | undefined;
  /** Makes a raw file that CP/M can move by whole pages, which sets the addresses itself. */
  readonly paged?: PagedKind | undefined;
}

export interface LinkedProgram extends Output {
  readonly linked: LinkResult;
  /** Where the modules' own linker would write several files, each of them. The first is also in `bytes`. */
  readonly files: readonly { readonly suffix: string; readonly bytes: Uint8Array }[];
}

const z80Jump = (address: number) => Uint8Array.of(0xc3, address & 0xff, address >> 8);

/** Links modules into a file, laid out as their own linker would write it. */
export function linkProgram(inputs: readonly LinkInput[], options: LinkProgramOptions): LinkedProgram {
  const { format, name, fill, inlineData } = options;
  const objectFormat = objectFormatOf(inputs);
  const isRawRel = format === "raw" && objectFormat === "rel";
  if (!isRawRel && (options.paged ?? options.loadAddress) !== undefined)
    throw new ToolchainError("only a raw file of REL modules can be page-relocatable, or have a load address");
  if (format === "os9") {
    if (objectFormat !== "lwobj") throw new ToolchainError("an OS-9 module is linked from lwasm's objects");
    const module = linkOs9Module(inputs, options, name);
    return { ...module, warnings: module.linked.warnings, files: [] };
  }
  if (options.paged) {
    const file = linkPaged(inputs, options, options.paged);
    return { ...file, warnings: file.linked.warnings, files: [] };
  }
  if (objectFormat === "lwobj") return linkAsLwlink(inputs, { ...options, format });

  // A raw file has no way to name its entry point. The code makes way for a jump, unless there is room below it.
  const { codeAddress = 0, loadAddress = isCpmCommandName(name) ? CPM_ORIGIN : undefined } = options;
  const hasRoom = codeAddress >= (loadAddress ?? codeAddress) + z80Jump(0).length;
  const linked = link(inputs, {
    ...options,
    jumpTo: isRawRel && !inlineData && !hasRoom ? z80Jump : undefined,
  });
  // z88dk writes only raw files, so any other format holds the whole program.
  const parts = objectFormat === "z88dk" && format !== "raw" ? [] : (linked.files ?? []);
  const lead = isRawRel && loadAddress !== undefined ? leadFrom(loadAddress, linked, inlineData) : [];
  const write = (segments: readonly Segment[]) =>
    writeProgram({ segments, entry: linked.entry }, format, { name, fill });
  const bytes = write(parts.at(0)?.segments ?? [...lead, ...linked.segments]);
  const files = parts.length > 1 ? parts.map(({ suffix, segments }) => ({ suffix, bytes: write(segments) })) : [];
  return { bytes, warnings: linked.warnings, linked, files };
}

/** Where lwlink puts the code, when it has no script. */
const LWLINK_ORIGINS: Partial<Record<OutputFormat, number>> = { raw: 0, ihex: 0, srec: 0x400 };
const LWLINK_LOADER_ORIGIN = 0x2000;
const LWLINK_ENTRY = "__start";

function linkAsLwlink(
  inputs: readonly LinkInput[],
  options: LinkProgramOptions & { format: Exclude<OutputFormat, "rel" | "os9"> },
): LinkedProgram {
  const { format, name, fill, script, codeAddress = LWLINK_ORIGINS[format] ?? LWLINK_LOADER_ORIGIN } = options;
  const hasStart = inputs.some(({ modules }) =>
    modules.some(({ publics }) => publics.some((each) => each.name === LWLINK_ENTRY)),
  );
  const usualEntry = format === "srec" && hasStart ? LWLINK_ENTRY : codeAddress;
  const linked = link(inputs, {
    ...options,
    codeAddress,
    entry: options.entry ?? (script ? script.entry : usualEntry),
  });
  const { files = [], entry = 0 } = linked;
  const blocks = files.flatMap(({ segments }) => segments);

  // Its raw file is the blocks end to end, whatever their addresses.
  const bytes =
    format === "raw" && fill === undefined
      ? Uint8Array.from(blocks.flatMap((block) => [...block.bytes]))
      : writeProgram({ segments: blocks, entry }, format, { name, fill });
  const isShort = format === "raw" && bytes.length < (script?.size ?? 0);
  const warnings = [...linked.warnings, ...(isShort ? ["the script's pad adds nothing, as in lwlink"] : [])];
  return { bytes, warnings, linked, files: [] };
}

/** A file is entered where it loads, so a program that lies higher needs something there that leads to it. */
function leadFrom(address: number, { segments, regions, entry }: LinkResult, asLink80 = false): Segment[] {
  const first = segments.at(0)?.address ?? address;
  if (first < address) {
    const file = address === CPM_ORIGIN ? "a .COM file" : "the file";
    throw new ToolchainError(`${file} loads at ${hex(address, 4)}h, but the program has bytes below that`);
  }
  const jump = z80Jump(entry ?? first);
  const room = first - address;
  // Where a jump does not fit, NOPs do. With no entry point, so do a module's own gap and LINK-80's.
  const isNops = room < jump.length || (entry === undefined && (asLink80 || regions[0].address === address));
  return room === 0 ? [] : [{ address, bytes: isNops ? new Uint8Array(room) : jump }];
}
