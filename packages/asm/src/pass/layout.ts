import { limits } from "../limits.js";
import type { Segment } from "../result.js";
import { outputTooLarge, type Run } from "./output.js";

const empty: Segment = { address: 0, bytes: new Uint8Array(0) };

/** The filled runs, with any that passes the end of memory continued at its start. */
export function filledRuns<Part extends Run & { offset: number }>(runs: readonly Part[], addressSpace: number): Part[] {
  const parts: Part[] = [];
  for (const run of runs) {
    for (let done = 0; run.bytes && done < run.length; ) {
      const address = (((run.address + done) % addressSpace) + addressSpace) % addressSpace;
      const length = Math.min(run.length - done, addressSpace - address);
      parts.push({
        ...run,
        address,
        length,
        offset: run.offset + done,
        bytes: run.bytes.subarray(done, done + length),
      });
      done += length;
    }
  }
  return parts;
}

/** What memory holds once the runs have been loaded in order. `onOverlap` hears of each that lands on another. */
export function segmentsOf<Part extends Run>(
  runs: readonly Part[],
  onOverlap: (run: Part, address: number) => void,
): Segment[] {
  const top = runs.reduce((highest, run) => Math.max(highest, run.address + run.length), 0);
  const memory = new Uint8Array(top);
  const filled = new Uint8Array(top);
  for (const run of runs) {
    const clash = filled.subarray(run.address, run.address + run.length).indexOf(1);
    if (clash >= 0) onOverlap(run, run.address + clash);
    memory.set(run.bytes ?? [], run.address);
    filled.fill(1, run.address, run.address + run.length);
  }
  return filledSegments(memory, filled);
}

/** The parts of memory for which `filled` has a 1. */
export function filledSegments(memory: Uint8Array, filled: Uint8Array): Segment[] {
  const segments: Segment[] = [];
  for (let address = filled.indexOf(1); address >= 0; ) {
    const gap = filled.indexOf(0, address);
    const end = gap < 0 ? filled.length : gap;
    segments.push({ address, bytes: memory.slice(address, end) });
    address = filled.indexOf(1, end);
  }
  return segments;
}

/** Memory from the lowest to the highest byte emitted, with zeros in the gaps. */
export function memoryImage(_runs: readonly Run[], segments: readonly Segment[]): Segment {
  const last = segments.at(-1);
  if (!last) return empty;
  const { address } = segments[0];
  const bytes = new Uint8Array(last.address + last.bytes.length - address);
  for (const segment of segments) bytes.set(segment.bytes, segment.address - address);
  return { address, bytes };
}

/** The runs end to end, whatever their addresses, with zeros for reserved space. */
export function sourceOrder(runs: readonly Run[]): Segment {
  if (runs.length === 0) return empty;
  const length = runs.reduce((sum, run) => sum + run.length, 0);
  if (length > limits.outputBytes) throw outputTooLarge();
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const run of runs) {
    if (run.bytes) bytes.set(run.bytes, offset);
    offset += run.length;
  }
  return { address: runs[0].address, bytes };
}
