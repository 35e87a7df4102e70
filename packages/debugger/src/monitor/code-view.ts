import { DebuggerError } from "../error.js";
import { evaluate } from "../language/expression.js";
import { dollarHex } from "../language/numbers.js";
import { instructionAt } from "../program/instruction.js";
import { placeOf, squeezed } from "../program/source-map.js";
import { argumentsOf, countOf, rangeOf } from "./command.js";
import type { Desk } from "./desk.js";
import { chainOf, END_OF_MEMORY, expandTabs, instructionRow } from "./format.js";

const USUAL_LINES = 10;
const USUAL_LEVELS = 40;

export function showInstructions(desk: Desk, text: string): void {
  const { program } = desk;
  const { pc } = program.machine.cpu;
  const [, first, last] = /^([^,]+),([^,]+)$/.exec(text) ?? [];
  // gdb writes a range with a comma. A count is never so large.
  const isCommaRange = last !== undefined && evaluate(last, program) > Math.max(0xff, program.locate(first)[0]);
  const rangeText = isCommaRange ? `${first}..(${last})-1` : text;
  const range = rangeText.includes("..") ? rangeOf(rangeText, program) : undefined;
  const [start, count] = range ? [] : argumentsOf(text, 0, 2);
  let address = range?.address ?? (start ? program.locate(start)[0] : (desk.nextInstruction ?? pc));
  const end = range ? range.address + range.length : 0x10000;
  let left = range?.length ?? countOf(count, program, USUAL_LINES);
  for (; left > 0 && address < end; left--) {
    const instruction = instructionAt(program, address);
    const line = program.lineAt(address);
    if (instruction.label) desk.print(`${instruction.label}:`);
    const row = `${address === pc ? "=>" : "  "} ${instructionRow(instruction)}`;
    desk.print(line ? `${row.padEnd(50)} ; ${placeOf(line)}` : row);
    address += instruction.bytes.length;
  }
  if (!range && left > 0) desk.print(END_OF_MEMORY);
  desk.nextInstruction = address & 0xffff;
}

export function showSource(desk: Desk, text: string): void {
  const { program } = desk;
  const current = program.lineAt(program.machine.cpu.pc);
  const [, name, number] = /^(?:(.*):)?(\d+)$/.exec(text) ?? [];
  let centre: { file: string; line: number } | undefined = current;
  if (number) centre = { file: program.fileNamed(name), line: Number(number) };
  else if (text) centre = program.lineAt(program.locate(text)[0]);
  const first =
    (!text && desk.nextLine) || (centre && { ...centre, line: Math.max(1, centre.line - USUAL_LINES / 2 + 1) });
  if (!first) throw new DebuggerError("there is no source for that address; try disassemble");
  const lines = program.source.textOf(first.file);
  const numbers = [...lines.keys()].filter((line) => line >= first.line).sort((a, b) => a - b);
  if (numbers.length === 0) throw new DebuggerError(`that is past the end of ${first.file}`);
  for (const line of numbers.slice(0, USUAL_LINES)) {
    const marker = current?.file === first.file && current.line === line ? "=>" : "  ";
    desk.print(`${marker}${String(line).padStart(5)}  ${expandTabs(lines.get(line) ?? "")}`.trimEnd());
    desk.nextLine = { file: first.file, line: line + 1 };
  }
}

export function showCallStack(desk: Desk, text: string): void {
  const levels = desk.session.callStack;
  const shown = levels.slice(0, countOf(text, desk.program, USUAL_LEVELS));
  for (const [number, { address, routine, line, interrupt }] of shown.entries()) {
    const code = line ? `${placeOf(line)}  ${squeezed(line.text)}` : instructionAt(desk.program, address).text;
    desk.print(`#${String(number).padEnd(2)} ${dollarHex(address, 16)}${routine ? ` in ${routine}` : ""}  ${code}`);
    for (const step of line ? chainOf(line) : []) desk.print(`      ${step}`);
    if (interrupt) desk.print(`    <${interrupt}>`);
  }
  if (levels.length > shown.length) desk.print(`and ${levels.length - shown.length} more`);
}
