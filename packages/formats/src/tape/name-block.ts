import { bigEndian, bigEndianAt, concatenate } from "../bytes.js";
import { characterCodes, characters } from "../text.js";
import { BlockType, type TapeBlock } from "./tape.js";

const FILE_TYPES: readonly TapeHeader["type"][] = ["basic", "data", "machine-code"];
const NAME_LENGTH = 8;

/** What a name block says of its file. */
export interface TapeHeader {
  readonly name: string;
  readonly type: "basic" | "data" | "machine-code";
  readonly ascii: boolean;
  /** Each block has a pause and a leader of its own. */
  readonly gapped: boolean;
  /** These two mean something only for machine code. */
  readonly entry: number;
  readonly address: number;
}

export function readHeader({ type, data }: Pick<TapeBlock, "type" | "data">): TapeHeader | undefined {
  if (type !== BlockType.name) return undefined;
  return {
    name: characters(data.subarray(0, NAME_LENGTH)).replaceAll("\0", " ").trimEnd(),
    type: FILE_TYPES[data[8]] ?? "data",
    ascii: data[9] > 0,
    gapped: data[10] >= 0x80,
    entry: bigEndianAt(data, 11),
    address: bigEndianAt(data, 13),
  };
}

export function headerBytes({ name, type, ascii, gapped, entry, address }: TapeHeader): Uint8Array {
  return concatenate([
    characterCodes(name.padEnd(NAME_LENGTH).slice(0, NAME_LENGTH)),
    [FILE_TYPES.indexOf(type), ascii ? 0xff : 0, gapped ? 0xff : 0, ...bigEndian(entry), ...bigEndian(address)],
  ]);
}
