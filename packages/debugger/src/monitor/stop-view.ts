import { flagLetters } from "@wyvern8/machine";
import { registerCell, registerHex } from "../cpu/models.js";
import { DebuggerError } from "../error.js";
import { dollarHex } from "../language/numbers.js";
import { plural } from "../language/words.js";
import { instructionAt } from "../program/instruction.js";
import type { Program } from "../program/program.js";
import { isIntact, placeOf, squeezed } from "../program/source-map.js";
import type { Changes, MemoryChange } from "../session/changes.js";
import type { Desk } from "./desk.js";
import { chainOf, expandTabs, expressionRow, hexBytes, instructionRow } from "./format.js";

const ROW_WIDTH = 78;
const SPENT_STACK = 32;
const MOST_MEMORY_CHANGES = 4;
const MOST_BYTES_IN_A_CHANGE = 4;
/** These change at nearly every step, or are shown by their parts. */
const UNREMARKABLE = new Set(["pc", "r", "f", "cc"]);

export function showStop(desk: Desk): void {
  const { host, session, program } = desk;
  const { message, accessedBy, changes, interrupt, breakpoint, stop } = session.pause;
  const { pc } = program.machine.cpu;
  const isMonitorCall = breakpoint !== undefined && breakpoint.id === desk.rst38;

  const reason = isMonitorCall
    ? "returned to the monitor"
    : (stop && host.withAdvice?.({ ...stop, message })) || message;
  if (reason) host.print(desk.style("reason", reason));
  if (accessedBy !== undefined && changes.cycles > 0) showCulprit(desk, "by", accessedBy);
  if (isMonitorCall || breakpoint?.trigger.kind === "interrupt") {
    showCulprit(desk, "from", session.callStack[1]?.address ?? pc);
  }

  host.print(`  ${registerRow(desk, new Set(changes.registers.map(({ name }) => name)))}`);
  const elapsed = changes.cycles === 0 ? "" : `${changes.cycles > 0 ? "+" : ""}${changes.cycles} cycles, to `;
  const time = `${elapsed}cycle ${program.cycles}`;
  for (const row of wrapped([time, ...registerChanges(program, changes), ...memoryChanges(program, changes)])) {
    host.print(`  ${row.map((item) => desk.style(item === time ? "faint" : undefined, item)).join("  ")}`);
  }
  for (const display of desk.displays) desk.print(`  ${displayRow(desk, display)}`);
  if (interrupt) host.print(desk.style("reason", `${interrupt} comes next, ahead of:`));
  if (stop?.kind !== "ended" || program.lineAt(pc)?.kind === "instruction") showPosition(desk, pc);
}

function showCulprit(desk: Desk, preposition: string, address: number): void {
  const { program } = desk;
  const line = program.lineAt(address);
  const text = line ? `${placeOf(line)}: ${squeezed(line.text)}` : instructionAt(program, address).text;
  desk.print(`  ${preposition} ${line ? text : `${program.describe(address)}: ${text}`}`);
}

/** The source line at `address`, or the instruction where there is no source or memory no longer matches it. */
function showPosition(desk: Desk, address: number): void {
  const { program, host } = desk;
  const line = program.lineAt(address);
  const near = program.symbols.near(address);
  const isExplained = line?.kind === "instruction" && line.address === address && isIntact(line, program.peek);
  if (line) {
    const label = near ? desk.style("faint", ` <${near}>`) : "";
    host.print(`${desk.style("place", placeOf(line))}${label}  ${desk.style(undefined, expandTabs(line.text).trim())}`);
    for (const step of chainOf(line)) host.print(`  ${desk.style("faint", step)}`);
  }
  if (isExplained) return;
  const label = near && !line ? `${desk.style("place", `<${near}>`)}  ` : "";
  host.print(`${line ? "  now " : label}${desk.style(undefined, instructionRow(instructionAt(program, address)))}`);
}

export function registerRow(desk: Desk, changed: ReadonlySet<string>): string {
  const { model, machine } = desk.program;
  const cells = model.main.map((main) => {
    const register = (desk.showsAlternates && model.registers.get(`${main.name}'`)) || main;
    const cell = registerCell(register, machine.cpu);
    return desk.style(changed.has(register.name) && register.name !== "pc" ? "changed" : undefined, cell);
  });
  return `${cells.join(" ")}  ${flagLetters(machine.cpuName, model.status.read(machine.cpu))}`;
}

function registerChanges({ model }: Program, { registers }: Changes): string[] {
  return registers
    .filter(({ name }) => !UNREMARKABLE.has(name))
    .map(({ name, before, after }) => {
      const bits = model.registers.get(name)?.bits ?? 1;
      return `${name.toUpperCase()} ${registerHex(before, bits)}->${registerHex(after, bits)}`;
    });
}

/** The program's own variables come first. What finished calls left just below the stack is passed over. */
function memoryChanges(program: Program, { memory }: Changes): string[] {
  const sp = program.model.stackPointer.read(program.machine.cpu);
  const isOwn = (address: number) => program.nameOfData(address) !== undefined;
  const isSpent = ({ address, after }: MemoryChange) =>
    ((sp - address - after.length) & 0xffff) < SPENT_STACK && after.length <= SPENT_STACK && !isOwn(address);
  const live = memory.filter((change) => !isSpent(change));
  const own = new Set(live.filter(({ address }) => isOwn(address)));
  const ordered = [...own, ...live.filter((change) => !own.has(change))];
  const items = ordered.slice(0, MOST_MEMORY_CHANGES).map(({ address, before, after }) => {
    const values = [before, after].map((bytes) => hexBytes(bytes).replaceAll(" ", ","));
    const change = after.length > MOST_BYTES_IN_A_CHANGE ? `${after.length} bytes` : values.join("->");
    return `[${program.nameOfData(address) ?? dollarHex(address, 16)}] ${change}`;
  });
  const others = ordered.slice(MOST_MEMORY_CHANGES).reduce((total, { after }) => total + after.length, 0);
  return others > 0 ? [...items, `and ${plural(others, "more byte")}`] : items;
}

function wrapped(items: readonly string[]): string[][] {
  const rows: string[][] = [[]];
  for (const item of items) {
    const row = rows[rows.length - 1];
    if (row.length > 0 && [...row, item].join("  ").length > ROW_WIDTH) rows.push([item]);
    else row.push(item);
  }
  return rows;
}

function displayRow({ program }: Desk, text: string): string {
  try {
    return expressionRow(text, program);
  } catch (error) {
    if (error instanceof DebuggerError) return `${text}: ${error.message}`;
    throw error;
  }
}
