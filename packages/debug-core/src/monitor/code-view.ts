import { DebuggerError } from "../error.js";
import { offsetAddress, withBank } from "../language/addresses.js";
import { evaluate } from "../language/expression.js";
import { instructionAt } from "../program/instruction.js";
import { compactText, placeOf } from "../program/source-map.js";
import type { StackLevel } from "../session/debugger.js";
import { argumentsOf, bankedRangeOf, countOf } from "./command.js";
import type { MonitorContext } from "./context.js";
import { chainOf, END_OF_MEMORY, expandTabs, instructionRow } from "./format.js";

const DEFAULT_LINES = 10;
const DEFAULT_LEVELS = 40;

export function showInstructions(context: MonitorContext, text: string): void {
  const { program } = context;
  const { pc } = program.machine.cpu;
  const [, first, last] = /^([^,]+),([^,]+)$/.exec(text) ?? [];
  // gdb writes a range with a comma. A count is never so large.
  const isCommaRange =
    last !== undefined && evaluate(last, program) > Math.max(0xff, program.locate(first)[0] & 0xffff);
  const rangeText = isCommaRange ? `${first}..(${last})-1` : text;
  const range = rangeText.includes("..") ? bankedRangeOf(rangeText, program) : undefined;
  const [start, count] = range ? [] : argumentsOf(text, 0, 2);
  let address = range?.address ?? (start ? program.locate(start)[0] : (context.nextInstruction ?? pc));
  const end = range ? range.address + range.length : (address | 0xffff) + 1;
  const origin = address;
  let left = range?.length ?? countOf(count, program, DEFAULT_LINES);
  for (; left > 0 && address < end; left--) {
    const instruction = instructionAt(program, address);
    const line = program.lineAt(address);
    if (instruction.label) context.print(`${instruction.label}:`);
    const row = `${program.isAt(address) ? "=>" : "  "} ${instructionRow(instruction, program)}`;
    context.print(line ? `${row.padEnd(50)} ; ${placeOf(line)}` : row);
    address += instruction.bytes.length;
  }
  if (!range && left > 0) context.print(END_OF_MEMORY);
  context.nextInstruction = offsetAddress(origin, address - origin);
}

export function showSource(context: MonitorContext, text: string): void {
  const { program } = context;
  const current = context.session.callStack[program.scope.level]?.line;
  // A C program spends much of its time in the library, and starts there.
  const main = program.functions.find((routine) => routine.name === "main");
  const caller = main && context.session.callStack.find(({ line }) => line)?.line;
  const [, name, number] = /^(?:(.*):)?(\d+)$/.exec(text) ?? [];
  let centre: { file: string; line: number } | undefined = current ?? caller ?? (main && program.lineAt(main.entry));
  if (number) centre = { file: program.fileNamed(name), line: Number(number) };
  else if (text) centre = program.lineAt(program.locate(text)[0]);
  const first =
    (!text && context.nextLine) || (centre && { ...centre, line: Math.max(1, centre.line - DEFAULT_LINES / 2 + 1) });
  if (!first) throw new DebuggerError("there is no source for that address; try disassemble");
  const lines = program.source.textOf(first.file);
  if (![...lines.values()].some(Boolean)) throw new DebuggerError(`the text of ${first.file} was not found`);
  const numbers = [...lines.keys()].filter((line) => line >= first.line).sort((a, b) => a - b);
  if (numbers.length === 0) throw new DebuggerError(`that is past the end of ${first.file}`);
  for (const line of numbers.slice(0, DEFAULT_LINES)) {
    const marker = current?.file === first.file && current.line === line ? "=>" : "  ";
    context.print(`${marker}${String(line).padStart(5)}  ${expandTabs(lines.get(line) ?? "")}`.trimEnd());
    context.nextLine = { file: first.file, line: line + 1 };
  }
}

function showLevel(context: MonitorContext, number: number, { routine, line, interrupt, ...level }: StackLevel): void {
  const address = withBank(level.address, level.bank);
  const code = line ? `${placeOf(line)}  ${compactText(line.text)}` : instructionAt(context.program, address).text;
  context.print(
    `#${String(number).padEnd(2)} ${context.program.hex(address, "$")}${routine ? ` in ${routine}` : ""}  ${code}`,
  );
  for (const step of line ? chainOf(line) : []) context.print(`      ${step}`);
  if (interrupt) context.print(`    <${interrupt}>`);
}

/** Chooses the level of the call stack whose locals and source are meant, until the next move. */
export function changeLevel(context: MonitorContext, text: string, direction: 1 | -1): void {
  const { scope } = context.program;
  const levels = context.session.callStack;
  if (!levels[scope.level + direction])
    throw new DebuggerError(`this is the ${direction > 0 ? "outermost" : "innermost"} routine`);
  const wanted = scope.level + direction * countOf(text, context.program);
  scope.level = Math.max(0, Math.min(wanted, levels.length - 1));
  context.nextLine = undefined;
  showLevel(context, scope.level, levels[scope.level]);
}

export function showCallStack(context: MonitorContext, text: string): void {
  const levels = context.session.callStack;
  const shown = levels.slice(0, countOf(text, context.program, DEFAULT_LEVELS));
  for (const [number, level] of shown.entries()) showLevel(context, number, level);
  if (levels.length > shown.length) context.print(`and ${levels.length - shown.length} more`);
}
