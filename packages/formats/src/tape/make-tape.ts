import { chunks, concatenate } from "../bytes.js";
import { dragonName } from "../dragon-name.js";
import { entryOf, flatten, type MemoryImage, requireAddressBits } from "../program/image.js";
import { blockBytes } from "./blocks.js";
import { playStretches } from "./modulator.js";
import { headerBytes, type TapeHeader } from "./name-block.js";
import {
  BlockType,
  LEADER_BYTE,
  LEADER_LENGTH,
  LONGEST_BLOCK,
  MOTOR_PAUSE,
  STANDARD_TONES,
  type Stretch,
  type Tape,
} from "./tape.js";

export interface NewTapeFile {
  readonly header: TapeHeader;
  readonly data: Uint8Array;
}

/** The tape that the ROM would write for these files. */
export function tapeOf(files: readonly NewTapeFile[]): Tape {
  return playStretches(
    files.flatMap(({ header, data }) => {
      const name = blockBytes(BlockType.name, headerBytes(header));
      const blocks = chunks(data, LONGEST_BLOCK).map((part) => blockBytes(BlockType.data, part));
      blocks.push(blockBytes(BlockType.end, new Uint8Array(0)));
      return [name, ...(header.gapped ? blocks : [concatenate(blocks)])].map(afterLeader);
    }),
  );
}

function afterLeader(blocks: Uint8Array): Stretch {
  const leader = new Uint8Array(LEADER_LENGTH).fill(LEADER_BYTE);
  return { pause: MOTOR_PAUSE, bytes: concatenate([leader, blocks]), ...STANDARD_TONES };
}

export function machineCodeFile(image: MemoryImage, path: string, fill?: number): NewTapeFile {
  requireAddressBits(image, 16, "a tape");
  const { address, bytes } = flatten(image, fill);
  const name = dragonName(path);
  return {
    header: { name, type: "machine-code", ascii: false, gapped: false, entry: entryOf(image), address },
    data: bytes,
  };
}
