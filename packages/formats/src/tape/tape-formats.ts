import { FormatError, requireFormat } from "../format-error.js";
import { readCas, writeCas } from "./cas.js";
import { demodulate } from "./demodulator.js";
import { writeTapeWav } from "./modulator.js";
import type { Tape } from "./tape.js";
import { readWav } from "./wav.js";

export type TapeFormat = "cas" | "wav";

export interface DecodeOptions {
  /** Called now and then while a recording is decoded. It starts again from 0 if damage calls for another try. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

const TAPE_FORMATS: readonly TapeFormat[] = ["cas", "wav"];
/** Seconds: about four bytes. */
const CHANCE_LEADER = 0.02;

/** Damage to blocks is not an error: `tapeFiles` reports it. A file with no block at all is. */
export function readTape(file: Uint8Array, format: TapeFormat, { onProgress }: DecodeOptions = {}): Tape {
  requireFormat(format, TAPE_FORMATS);
  const tape = format === "cas" ? readCas(file) : demodulate(readWav(file), onProgress);
  // Noise holds a sync byte now and then, but neither a right checksum nor a leader.
  if (tape.blocks.every(({ fault, start, leaderStart }) => fault && start - leaderStart < CHANCE_LEADER)) {
    throw new FormatError(`no block of a Dragon tape can be ${format === "cas" ? "found" : "heard"} in it`);
  }
  return tape;
}

export function writeTape(tape: Tape, format: TapeFormat): Uint8Array {
  requireFormat(format, TAPE_FORMATS);
  return format === "cas" ? writeCas(tape) : writeTapeWav(tape);
}
