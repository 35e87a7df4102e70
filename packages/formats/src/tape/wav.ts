import { concatenate, littleEndian, littleEndianAt } from "../bytes.js";
import { FormatError } from "../format-error.js";
import { LARGEST_RECORDING } from "../limits.js";
import { characterCodes, characters, hasTextAt } from "../text.js";

/** Sound that is read in place, a little at a time. */
export interface Audio {
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number;
  /** Fills `samples`, on a scale of -1 to 1, from one channel, starting at `frame`. */
  read(channel: number, frame: number, samples: Float32Array): void;
}

const Encoding = { integer: 1, float: 3, extensible: 0xfffe } as const;
const HEADER_LENGTH = 44;
const LOWEST_RATE = 6000;
const HIGHEST_RATE = 768_000;
const MOST_CHANNELS = 8;

export function isWav(file: Uint8Array): boolean {
  return (hasTextAt(file, 0, "RIFF") || hasTextAt(file, 0, "RF64")) && hasTextAt(file, 8, "WAVE");
}

export function readWav(file: Uint8Array): Audio {
  if (!isWav(file)) throw new FormatError("it does not start with the RIFF header of a WAV file");
  if (file.length > LARGEST_RECORDING) throw new FormatError("it is larger than the limit of 1 GB for a recording");
  const { format, data } = findChunks(file);
  const stated = littleEndianAt(format, 0);
  const encoding = stated === Encoding.extensible ? littleEndianAt(format, 24) : stated;
  const channels = littleEndianAt(format, 2);
  const sampleRate = littleEndianAt(format, 4, 4);
  const bits = littleEndianAt(format, 14);
  if (channels < 1 || channels > MOST_CHANNELS) {
    throw new FormatError(`it has ${channels} channels; 1 to ${MOST_CHANNELS} can be read`);
  }
  if (sampleRate < LOWEST_RATE || sampleRate > HIGHEST_RATE) {
    throw new FormatError(`its sample rate is ${sampleRate} Hz; ${LOWEST_RATE} to ${HIGHEST_RATE} can be read`);
  }

  // Samples may sit in wider containers, as 24 bits in 32; the block length then tells.
  const width = Math.max(Math.ceil(bits / 8), Math.floor(littleEndianAt(format, 12) / channels));
  const sampleAt = sampleReader(data, encoding, width);
  const stride = width * channels;
  return {
    sampleRate,
    channels,
    frames: Math.floor(data.length / stride),
    read(channel, frame, samples) {
      const start = frame * stride + channel * width;
      for (let index = 0; index < samples.length; index++) samples[index] = sampleAt(start + index * stride);
    },
  };
}

function findChunks(file: Uint8Array): { format: Uint8Array; data: Uint8Array } {
  let format: Uint8Array | undefined;
  let data: Uint8Array | undefined;
  const nameAt = (offset: number) => /^[ -~]{4}$/.exec(characters(file.subarray(offset, offset + 4)))?.[0];
  for (let offset = 12; offset + 8 <= file.length && !(format && data); ) {
    const name = nameAt(offset);
    if (name === undefined) break;
    const start = offset + 8;
    // A recorder that was stopped abruptly, or wrote to a pipe, leaves the data's length at zero or too large.
    const length = littleEndianAt(file, offset + 4, 4) || (name === "data" ? file.length : 0);
    if (name === "fmt ") format = file.subarray(start, start + length);
    if (name === "data") data = file.subarray(start, start + length);
    offset = start + length;
    // Some writers forget the byte that pads a chunk to an even length.
    if (length % 2 === 1 && (file[offset] === 0 || nameAt(offset) === undefined)) offset++;
  }
  if (!format || format.length < 16)
    throw new FormatError("the WAV file is cut short or damaged: it has no format chunk");
  if (!data) throw new FormatError("the WAV file is cut short or damaged: it has no data chunk");
  return { format, data };
}

function sampleReader(data: Uint8Array, encoding: number, width: number): (offset: number) => number {
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  // One infinity or NaN would stay in a filter for ever.
  const tamed = (sample: number) => (Math.abs(sample) < 2 ** 32 ? sample : 0);
  if (encoding === Encoding.integer) {
    if (width === 1) return (offset) => (data[offset] - 128) / 128;
    if (width === 2) return (offset) => view.getInt16(offset, true) / 2 ** 15;
    if (width === 3) return (offset) => ((view.getInt16(offset + 1, true) << 8) | data[offset]) / 2 ** 23;
    if (width === 4) return (offset) => view.getInt32(offset, true) / 2 ** 31;
  } else if (encoding === Encoding.float) {
    if (width === 4) return (offset) => tamed(view.getFloat32(offset, true));
    if (width === 8) return (offset) => tamed(view.getFloat64(offset, true));
  } else throw new FormatError(`its sound is compressed (WAV encoding ${encoding}); save it as PCM`);
  throw new FormatError(`its samples have ${8 * width} bits; save it as 16-bit PCM`);
}

/** A mono 16-bit WAV file of silence, and a view of its samples, which are little-endian. */
export function blankWav(frames: number, sampleRate: number): { file: Uint8Array; samples: DataView } {
  const length = 2 * frames;
  if (HEADER_LENGTH + length > LARGEST_RECORDING)
    throw new FormatError("the sound would pass the limit of 1 GB of WAV");
  const file = new Uint8Array(HEADER_LENGTH + length);
  const header = [
    characterCodes("RIFF"),
    littleEndian(file.length - 8, 4),
    characterCodes("WAVEfmt "),
    littleEndian(16, 4),
    littleEndian(Encoding.integer),
    littleEndian(1), // channels
    littleEndian(sampleRate, 4),
    littleEndian(2 * sampleRate, 4), // bytes a second
    littleEndian(2), // bytes a frame
    littleEndian(16), // bits a sample
    characterCodes("data"),
    littleEndian(length, 4),
  ];
  file.set(concatenate(header));
  return { file, samples: new DataView(file.buffer, HEADER_LENGTH) };
}

/** Joins pieces of sound into a mono 16-bit WAV file. Floats run from -1 to 1, and are clipped beyond that. */
export function writeWav(pieces: readonly (Float32Array | Int16Array)[], sampleRate: number): Uint8Array {
  if (!Number.isInteger(sampleRate) || sampleRate < 1 || sampleRate >= 2 ** 31) {
    throw new FormatError(`a WAV file cannot have ${sampleRate} samples a second`);
  }
  const frames = pieces.reduce((total, piece) => total + piece.length, 0);
  const { file, samples } = blankWav(frames, sampleRate);
  let offset = 0;
  for (const piece of pieces) {
    const isFloat = piece instanceof Float32Array;
    for (const sample of piece) {
      samples.setInt16(offset, isFloat ? Math.round(Math.max(-1, Math.min(1, sample)) * 0x7fff) : sample, true);
      offset += 2;
    }
  }
  return file;
}
