import { bigEndian, bigEndianAt, concatenate, hex } from "../bytes.js";
import { FormatError } from "../format-error.js";
import { entryOf, flatten, type MemoryImage, requireAddressBits } from "./image.js";

const HEADER_LENGTH = 9;
const FIRST_MARK = 0x55;
const LAST_MARK = 0xaa;
const Type = { basic: 1, machineCode: 2 } as const;
/** Where BASIC's text starts under DragonDOS. */
export const DISK_BASIC_ADDRESS = 0x2401;
/** What DragonDOS saves as a BASIC program's entry: the routine that reports ?FC ERROR. */
const NO_ENTRY = 0x8b8d;

export function hasDragonDosHeader(file: Uint8Array): boolean {
  return file[0] === FIRST_MARK && (file[1] === Type.basic || file[1] === Type.machineCode) && file[8] === LAST_MARK;
}

export function readDragonDosBinary(file: Uint8Array) {
  if (!hasDragonDosHeader(file)) throw new FormatError("it does not start with the nine-byte header of DragonDOS");
  const address = bigEndianAt(file, 2);
  const length = bigEndianAt(file, 4);
  const bytes = Uint8Array.from(file.subarray(HEADER_LENGTH, HEADER_LENGTH + length));
  if (bytes.length < length) {
    throw new FormatError(`the DragonDOS binary is cut short: it has ${bytes.length} of its ${length} bytes`);
  }
  if (address + length > 0x10000) throw new FormatError(`its ${length} bytes at $${hex(address, 4)} run past $FFFF`);
  return { isBasic: file[1] === Type.basic, address, bytes, entry: bigEndianAt(file, 6) };
}

export function writeDragonDosBinary(image: MemoryImage, fill?: number): Uint8Array {
  requireAddressBits(image, 16, "a DragonDOS binary");
  const { address, bytes } = flatten(image, fill);
  return withHeader(Type.machineCode, address, bytes, entryOf(image));
}

export function writeDragonDosBasic(tokens: Uint8Array): Uint8Array {
  return withHeader(Type.basic, DISK_BASIC_ADDRESS, tokens, NO_ENTRY);
}

function withHeader(type: number, address: number, bytes: Uint8Array, entry: number): Uint8Array {
  if (bytes.length > 0xffff) throw new FormatError("a DragonDOS binary holds at most 65535 bytes");
  const words = [address, bytes.length, entry].flatMap((word) => bigEndian(word));
  return concatenate([[FIRST_MARK, type, ...words, LAST_MARK], bytes]);
}
