import { crc32 } from "@wyvern8/formats";
import { MachineError } from "@wyvern8/machine";
import { firmwareImage } from "./firmware/index.js";
import { ROM_SIZE } from "./memory-map.js";
import type { RomKind } from "./plug-ins.js";

export const STOCK_CRC = 0xe3879310;

/** One 16K image, or the contents of the two 8K chips. */
export type RomImage = Uint8Array | readonly Uint8Array[];

export interface SystemRom {
  readonly bytes: Uint8Array;
  readonly kind: RomKind;
  readonly crc: number;
}

function join(parts: readonly Uint8Array[]): SystemRom {
  const bytes = new Uint8Array(ROM_SIZE);
  for (const [index, part] of parts.entries()) bytes.set(part, index * part.length);
  const crc = crc32(bytes);
  return { bytes, crc, kind: crc === STOCK_CRC ? "stock" : "other" };
}

/** Checks and recognises a ROM. With none, gives the built-in firmware. The stock ROM's halves may be in either order. */
export function systemRom(image?: RomImage): SystemRom {
  if (image === undefined) return { ...join([firmwareImage()]), kind: "built-in" };
  const parts = image instanceof Uint8Array ? [image] : image;
  if (parts.length < 1 || parts.length > 2 || parts.some((part) => part.length !== ROM_SIZE / parts.length)) {
    const sizes = parts.map((part) => part.length).join(" and ") || "0";
    throw new MachineError(`a Dragon 32 ROM is 16384 bytes, or two halves of 8192, but this has ${sizes}`);
  }
  const swapped = parts.length === 2 ? join(parts.toReversed()) : undefined;
  return swapped?.kind === "stock" ? swapped : join(parts);
}
