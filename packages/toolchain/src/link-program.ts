import { type LinkInput, type LinkOptions, type LinkResult, link, type Segment } from "@wyvern8/asm";
import { type ImageFormat, writeImage } from "@wyvern8/formats";
import type { Output, OutputOptions } from "./output.js";
import { CPM_ORIGIN, isCpmCommandName } from "./program/file-names.js";
import { ToolchainError } from "./toolchain-error.js";

export interface LinkProgramOptions extends OutputOptions, Pick<LinkOptions, "codeAddress" | "dataAddress"> {
  readonly format: ImageFormat;
}

const z80Jump = (address: number) => Uint8Array.of(0xc3, address & 0xff, address >> 8);

/** Links Z80 modules into a file that starts at their entry point. */
export function linkProgram(
  inputs: readonly LinkInput[],
  options: LinkProgramOptions,
): Output & { linked: LinkResult } {
  const { format, name, fill, codeAddress, dataAddress } = options;
  // A raw file has no way to name its entry point.
  const linked = link(inputs, { codeAddress, dataAddress, jumpTo: format === "raw" ? z80Jump : undefined });
  const lead = format === "raw" && isCpmCommandName(name) ? commandLead(linked) : [];
  const bytes = writeImage({ segments: [...lead, ...linked.segments], entry: linked.entry }, format, { name, fill });
  return { bytes, warnings: linked.warnings, linked };
}

/** A .COM file loads at 0100h, so a program that lies higher needs something there that leads to it. */
function commandLead({ segments, entry }: LinkResult): Segment[] {
  const first = segments.at(0)?.address ?? CPM_ORIGIN;
  if (first < CPM_ORIGIN) throw new ToolchainError("a .COM file loads at 0100h, but the program has bytes below that");
  const jump = z80Jump(entry ?? first);
  const room = first - CPM_ORIGIN;
  // Where a jump does not fit, NOPs do.
  return room === 0 ? [] : [{ address: CPM_ORIGIN, bytes: room < jump.length ? new Uint8Array(room) : jump }];
}
