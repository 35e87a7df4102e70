import { bigEndian, bigEndianAt, hex, sum } from "../bytes.js";
import { FormatError } from "../format-error.js";
import {
  BYTES_PER_RECORD,
  lineError,
  recordBytes,
  recordDigits,
  recordFile,
  recordLines,
  requireChecksum,
} from "./hex-records.js";
import { entryOf, joinSegments, type MemoryImage, requireAddressBits, type Segment } from "./image.js";

const Type = { data: 0, end: 1, segmentBase: 2, segmentStart: 3, linearBase: 4, linearStart: 5 } as const;
const BANK = 0x10000;

const checksum = (bytes: Iterable<number>) => -sum(bytes) & 0xff;

export function readIntelHex(file: Uint8Array): MemoryImage {
  const segments: Segment[] = [];
  let entry: number | undefined;
  let base = 0;
  let wrapsInBank = false;
  let ended = false;
  let emptyRecordAt = 0;
  let lastLine = 1;

  for (const { number: line, text } of recordLines(file)) {
    // Files that were joined end to end load whole. Other text after an end record, such as a symbol table, is not data.
    if (ended && !text.startsWith(":")) continue;
    const { type, offset, data } = parseRecord(text, line);
    const value = (length: number) => {
      if (data.length !== length) throw lineError(line, `a record of type ${hex(type, 2)} must hold ${length} bytes`);
      return bigEndianAt(data, 0, length);
    };
    lastLine = line;
    // CP/M's assembler ends with an empty data record. Other tools leave one here and there, which ends nothing.
    ended = type === Type.end || (type === Type.data && data.length === 0);
    emptyRecordAt = ended && type === Type.data ? offset : 0;

    if (type === Type.end) {
      if (offset !== 0) entry ??= offset;
      base = 0;
      wrapsInBank = false;
    } else if (type === Type.data) {
      const room = wrapsInBank ? BANK - offset : data.length;
      segments.push({ address: base + offset, bytes: data.subarray(0, room) });
      if (room < data.length) segments.push({ address: base, bytes: data.subarray(room) });
    } else if (type === Type.segmentBase || type === Type.linearBase) {
      wrapsInBank = type === Type.segmentBase;
      base = value(2) * (wrapsInBank ? 16 : BANK);
    } else if (type === Type.segmentStart) entry = (value(4) >>> 16) * 16 + (value(4) & 0xffff);
    else if (type === Type.linearStart) entry = value(4);
    else throw lineError(line, `there is no record type ${hex(type, 2)}`);
  }
  if (!ended) throw new FormatError(`the file is cut short: no end record (:00000001FF) follows line ${lastLine}`);
  if (emptyRecordAt !== 0) entry ??= emptyRecordAt;
  return { segments: joinSegments(segments), ...(entry !== undefined && { entry }) };
}

function parseRecord(text: string, line: number) {
  if (!text.startsWith(":")) throw lineError(line, "an Intel HEX record must start with a colon");
  const record = recordBytes(text.slice(1), 5, line);
  const type = record[3];
  // lwasm puts the entry point in the end record and leaves its checksum at FF.
  if (type !== Type.end || record[4] !== 0xff) requireChecksum(record, checksum(record.subarray(0, -1)), line);
  return { type, offset: bigEndianAt(record, 1), data: record.subarray(4, -1) };
}

/** A program within 64K gets only data and end records, which is all that 8-bit loaders know. */
export function writeIntelHex(image: MemoryImage): Uint8Array {
  requireAddressBits(image, 32, "Intel HEX");
  const lines: string[] = [];
  const add = (type: number, offset: number, data: Iterable<number> & ArrayLike<number>) => {
    const record = [data.length, ...bigEndian(offset), type, ...data];
    lines.push(`:${recordDigits([...record, checksum(record)])}`);
  };

  let bank = 0;
  for (const { address, bytes } of joinSegments(image.segments)) {
    for (let done = 0; done < bytes.length; ) {
      const offset = (address + done) % BANK;
      if (bank !== (address + done) >>> 16) {
        bank = (address + done) >>> 16;
        add(Type.linearBase, 0, bigEndian(bank));
      }
      const data = bytes.subarray(done, done + Math.min(BYTES_PER_RECORD, BANK - offset));
      add(Type.data, offset, data);
      done += data.length;
    }
  }

  const { entry = 0 } = image;
  const fitsEndRecord = entry < BANK && (entry !== 0 || entryOf(image) === entryOf({ segments: image.segments }));
  if (!fitsEndRecord) add(Type.linearStart, 0, bigEndian(entry, 4));
  add(Type.end, fitsEndRecord ? entry : 0, []);
  return recordFile(lines);
}
