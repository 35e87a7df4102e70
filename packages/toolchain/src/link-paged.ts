// CP/M's page-relocatable files, as Digital Research's LINK makes them.
import { type LinkInput, type LinkOptions, type LinkResult, link, type Region } from "@wyvern8/asm";
import { ToolchainError } from "./toolchain-error.js";

/** LINK's switches OP, OS and B. A banked BIOS is an SPR file whose data starts on a new page. */
export type PagedKind = "prl" | "spr" | "bios";

const PAGE = 0x100;
const RECORD = 128;
const END_OF_FILE = 0x1a;

const endOf = (regions: readonly Region[]) =>
  regions.reduce((end, { address, size }) => Math.max(end, address + size), 0);

/** LINK marks every use of an external, even of a constant. GENCPM relies on that to place the system control block. */
const withConstantsMoved = (input: LinkInput): LinkInput => ({
  ...input,
  modules: input.modules.map((module) => ({
    ...module,
    publics: module.publics.map((symbol) =>
      symbol.section === undefined ? { ...symbol, offset: symbol.offset + PAGE } : symbol,
    ),
  })),
});

/** The file is a header of one page, the program, and a bit for each of its bytes that grows as it moves up by a page. */
export function linkPaged(
  inputs: readonly LinkInput[],
  options: LinkOptions,
  kind: PagedKind,
): { bytes: Uint8Array; linked: LinkResult } {
  const origin = kind === "prl" ? PAGE : 0;
  const codeRegions = () => link(inputs, { codeAddress: 0 }).regions.filter((region) => region.kind === "code");
  const codeSize = kind === "bios" ? endOf(codeRegions()) : 0;
  const linkAt = (codeAddress: number, modules: readonly LinkInput[]) => {
    const dataAddress = kind === "bios" ? codeAddress + Math.ceil(codeSize / PAGE) * PAGE : undefined;
    return link(modules, { entry: options.entry, codeAddress, dataAddress });
  };
  const [linked, moved] = [linkAt(origin, inputs), linkAt(origin + PAGE, inputs.map(withConstantsMoved))];
  const isFixed = linked.regions.some((region) => region.kind === "absolute" && region.size > 0);
  if (isFixed || inputs.some((input) => input.origin !== undefined))
    throw new ToolchainError("a page-relocatable file cannot hold code that has an address of its own");

  const size = Math.max(0, endOf(linked.regions) - origin);
  const length = PAGE + size + Math.ceil(size / 8);
  const bytes = new Uint8Array(Math.ceil(length / RECORD) * RECORD).fill(END_OF_FILE, length);
  const header = new DataView(bytes.buffer);
  header.setUint16(1, size, true);
  header.setUint16(10, codeSize, true);
  for (const [index, segment] of linked.segments.entries()) {
    segment.bytes.forEach((byte, at) => {
      const offset = segment.address - origin + at;
      bytes[PAGE + offset] = byte;
      if (byte !== moved.segments[index].bytes[at]) bytes[PAGE + size + (offset >> 3)] |= 0x80 >> (offset & 7);
    });
  }
  return { bytes, linked };
}
