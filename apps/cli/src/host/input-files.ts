import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { InputError, systemCause } from "./failure.js";
import { checkNamed, isStandardInput } from "./paths.js";

const MEGABYTE = 2 ** 20;
const LARGEST_FILE = 64 * MEGABYTE;
const LARGEST_RECORDING = 1024 * MEGABYTE;
const FIRST_READ = 65536;
const RETRY_MS = 5;

/** Reads a whole file, pipe or device, or standard input for "-". More than 64 MB, or 1 GB of WAV, is refused without reading on. */
export function readInput(path: string): Uint8Array {
  checkNamed(path);
  let descriptor: number | undefined;
  try {
    if (!isStandardInput(path)) descriptor = openSync(path, "r");
    return readWithinLimit(descriptor ?? 0, path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot read it: ${systemCause(error)}`, path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function readWithinLimit(descriptor: number, path: string): Uint8Array {
  const { size } = fstatSync(descriptor);
  let bytes = new Uint8Array(FIRST_READ);
  let length = 0;
  for (;;) {
    const count = readSome(descriptor, bytes.subarray(length));
    if (count === 0) return bytes.subarray(0, length);
    length += count;

    const isRecording = String.fromCharCode(...bytes.subarray(8, 12)) === "WAVE";
    const limit = isRecording ? LARGEST_RECORDING : LARGEST_FILE;
    if (Math.max(size, length) > limit) {
      throw new InputError("it is too large: the limit is 32 MB for source, 1 GB for WAV and 64 MB for the rest", path);
    }
    if (length === bytes.length) {
      // A pipe has no size, so its buffer doubles. The spare byte lets the next read find the end.
      const larger = new Uint8Array((size >= length ? size : Math.min(length * 2, limit)) + 1);
      larger.set(bytes);
      bytes = larger;
    }
  }
}

/** Whoever gave us standard input may have set it not to block. */
function readSome(descriptor: number, into: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, into);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
