import { concatenate, hex } from "../bytes.js";
import { FormatError } from "../format-error.js";
import { LARGEST_OUTPUT } from "../limits.js";

export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Bytes to place in memory, and where to start. Where segments overlap, the later one counts. */
export interface MemoryImage {
  readonly segments: readonly Segment[];
  /** Defaults to the first byte of the first segment. */
  readonly entry?: number | undefined;
}

const endOf = ({ address, bytes }: Segment) => address + bytes.length;

export function entryOf({ segments, entry }: MemoryImage): number {
  return entry ?? segments.find(({ bytes }) => bytes.length > 0)?.address ?? 0;
}

/** Formats that must give an entry point write zero for "none", so zero counts only where there is code at zero. */
export function imageWithEntry(segments: readonly Segment[], entry: number | undefined): MemoryImage {
  const given = entry !== undefined && (entry !== 0 || segments.some(({ address }) => address === 0));
  return given ? { segments, entry } : { segments };
}

/** Drops empty segments, and joins each to the one before it if it carries straight on. */
export function joinSegments(segments: readonly Segment[]): Segment[] {
  const groups: Segment[][] = [];
  for (const segment of segments) {
    if (segment.bytes.length === 0) continue;
    const group = groups.at(-1);
    if (group && endOf(group[group.length - 1]) === segment.address) group.push(segment);
    else groups.push([segment]);
  }
  return groups.map((group) => ({ address: group[0].address, bytes: concatenate(group.map(({ bytes }) => bytes)) }));
}

/** One segment from the lowest byte to the highest, with `fill` in the gaps. */
export function flatten(image: MemoryImage, fill = 0): Segment {
  if (fill !== (fill & 0xff)) throw new FormatError(`a gap cannot be filled with ${fill}, which is not a byte`);
  const segments = joinSegments(image.segments);
  const address = segments.reduce((lowest, segment) => Math.min(lowest, segment.address), segments[0]?.address ?? 0);
  const end = segments.reduce((highest, segment) => Math.max(highest, endOf(segment)), address);
  if (end - address > LARGEST_OUTPUT) {
    throw new FormatError(`the program spans $${hex(address, 4)}-$${hex(end - 1, 4)}, past the limit of 16 MB`);
  }
  const bytes = new Uint8Array(end - address).fill(fill);
  for (const segment of segments) bytes.set(segment.bytes, segment.address - address);
  return { address, bytes };
}

/** The highest address that the image fills or starts at. */
export function highestAddress({ segments, entry = 0 }: MemoryImage): number {
  return segments.reduce((most, each) => (each.bytes.length > 0 ? Math.max(most, endOf(each) - 1) : most), entry);
}

export function requireAddressBits(image: MemoryImage, bits: 16 | 32, format: string): void {
  const addresses = [...image.segments.map(({ address }) => address), image.entry ?? 0];
  const wrong = addresses.find((address) => !Number.isInteger(address) || address < 0);
  if (wrong !== undefined) throw new FormatError(`${wrong} is not an address`);
  const highest = highestAddress(image);
  if (highest >= 2 ** bits) {
    throw new FormatError(`${format} has ${bits}-bit addresses, but the program reaches $${hex(highest, 4)}`);
  }
}
