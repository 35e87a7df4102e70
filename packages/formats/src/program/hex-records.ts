import { hex } from "../bytes.js";
import { FormatError } from "../format-error.js";
import { characterCodes, TEXT_SAMPLE_LENGTH, textLines } from "../text.js";

export const BYTES_PER_RECORD = 16;

/** The lines of a HEX or S-record file, without the comments that some tools add. */
export function* recordLines(file: Uint8Array): Generator<{ number: number; text: string }> {
  for (const line of textLines(file)) if (!/^([;#*]|\/\/)/.test(line.text)) yield line;
}

/** Whether a file opens with a record of Intel HEX or with an S-record. No raw code can be mistaken for either. */
export function recordFormat(file: Uint8Array): "ihex" | "srec" | undefined {
  const [first] = recordLines(file.subarray(0, TEXT_SAMPLE_LENGTH));
  const line = first?.text ?? "";
  if (/^:[\da-f]{10}/i.test(line)) return "ihex";
  return /^S\d[\da-f]{8}/i.test(line) ? "srec" : undefined;
}

export function lineError(line: number, cause: string): FormatError {
  return new FormatError(`line ${line}: ${cause}`);
}

/** Reads a record's digits. Its first byte counts all but `overhead` of its bytes. */
export function recordBytes(digits: string, overhead: number, line: number): Uint8Array {
  const stranger = /[^\da-f]/i.exec(digits);
  if (stranger) throw lineError(line, `${JSON.stringify(stranger[0])} is not a hexadecimal digit`);
  const length = (Number.parseInt(digits.slice(0, 2), 16) || 0) + overhead;
  if (digits.length !== 2 * length) {
    const fault = digits.length < 2 * length ? "cut short" : "too long";
    throw lineError(line, `the record is ${fault}: it has ${digits.length} digits and should have ${2 * length}`);
  }
  const digit = (index: number) => (digits.charCodeAt(index) & 15) + (digits.charCodeAt(index) > 0x40 ? 9 : 0);
  return new Uint8Array(length).map((_, index) => (digit(2 * index) << 4) | digit(2 * index + 1));
}

export function requireChecksum(record: Uint8Array, expected: number, line: number): void {
  const found = record[record.length - 1];
  if (found !== expected) {
    throw lineError(line, `the checksum is ${hex(found, 2)}, but the record's bytes give ${hex(expected, 2)}`);
  }
}

export function recordDigits(bytes: readonly number[]): string {
  return bytes.map((byte) => hex(byte, 2)).join("");
}

export function recordFile(lines: readonly string[]): Uint8Array {
  return characterCodes(`${lines.join("\n")}\n`);
}
