import { hex } from "@wyvern8/machine";
import { DebuggerError } from "../error.js";
import { peekWord } from "../language/expression.js";
import { peekBytes } from "../language/place.js";
import { rangeOf } from "./command.js";
import type { Desk } from "./desk.js";
import { END_OF_MEMORY, isPrintable } from "./format.js";

const BYTES_A_ROW = 16;
const USUAL_BYTES = 64;
const LONGEST_STRING = 256;

/** What follows the slash in gdb's `x/8xb`. */
export interface DumpFormat {
  readonly count: number | undefined;
  readonly letters: string;
}

export function showMemory(desk: Desk, text: string, { count, letters }: DumpFormat): void {
  const { program } = desk;
  const stranger = /[^bhwxducs]/.exec(letters)?.[0];
  if (stranger) throw new DebuggerError(`x has no format "${stranger}"; it has b, w, x, d, s and i`);
  const isString = letters.includes("s");
  const width = /[hw]/.test(letters) ? 2 : 1;
  const usual = isString ? LONGEST_STRING : (count ?? (letters ? 1 : USUAL_BYTES)) * width;
  const { address, length } = text
    ? rangeOf(text, program, usual)
    : { address: desk.nextDump ?? program.machine.cpu.pc, length: usual };
  const bytes = peekBytes(program.machine, address, Math.min(length, 0x10000 - address));
  const shown = isString
    ? showString(desk, address, bytes)
    : showRows(desk, address, bytes, width, /[du]/.test(letters));
  desk.nextDump = (address + shown) & 0xffff;
  const isCutShort = shown < length && desk.nextDump === 0 && !(isString && bytes.includes(0));
  if (isCutShort) desk.print(END_OF_MEMORY);
}

/** Gives how many bytes that took, the closing zero included. */
function showString(desk: Desk, address: number, bytes: Uint8Array): number {
  const end = bytes.indexOf(0);
  desk.print(
    `${hex(address, 4)}  ${JSON.stringify(String.fromCharCode(...(end < 0 ? bytes : bytes.subarray(0, end))))}`,
  );
  return end < 0 ? bytes.length : end + 1;
}

function showRows(desk: Desk, start: number, bytes: Uint8Array, width: 1 | 2, inDecimal: boolean): number {
  for (let offset = 0; offset < bytes.length; offset += BYTES_A_ROW) {
    const address = start + offset;
    const row = bytes.subarray(offset, offset + BYTES_A_ROW);
    const cells = Array.from({ length: Math.ceil(row.length / width) }, (_, index) => {
      const value = width === 2 ? peekWord(desk.program.machine, address + index * 2) : row[index];
      return inDecimal ? String(value) : hex(value, width * 2);
    });
    const characters = Array.from(row, (byte) => (isPrintable(byte) ? String.fromCharCode(byte) : ".")).join("");
    desk.print(`${hex(address, 4)}  ${cells.join(" ").padEnd(BYTES_A_ROW * 3)} ${characters}`);
  }
  return bytes.length;
}
