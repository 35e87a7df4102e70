import { flagLetters } from "@wyvern8/machine";
import { dollarHex } from "../language/numbers.js";
import { plural } from "../language/words.js";
import { registerCell, registerHex } from "../program/cpu-model.js";
import { instructionAt } from "../program/instruction.js";
import type { Program } from "../program/program.js";
import { compactText, isIntact, placeOf, type SourceLine } from "../program/source-map.js";
import type { Changes, MemoryChange } from "../session/changes.js";
import type { MonitorContext } from "./context.js";
import { chainOf, expandTabs, expressionRow, hexBytes, instructionRow, rowOrReason } from "./format.js";

const ROW_WIDTH = 78;
const POPPED_BYTES = 32;
const MOST_MEMORY_CHANGES = 4;
const MOST_BYTES_IN_A_CHANGE = 4;

export function showStop(context: MonitorContext): void {
  const { host, session, program } = context;
  const { message, accessedBy, changes, interrupt, breakpoint, stop, diagnosis } = session.pause;
  const { pc } = program.machine.cpu;
  const isMonitorCall = breakpoint !== undefined && breakpoint.id === context.rst38;

  const reason = isMonitorCall
    ? "returned to the monitor"
    : (stop && host.withAdvice?.({ ...stop, message })) || message;
  if (reason) host.print(context.style("reason", reason));
  if (diagnosis) {
    const [code, ...jumps] = diagnosis.details;
    context.print(diagnosis.line ? `  at ${diagnosis.place}${code}` : `  at ${code.trim()}`);
    for (const row of jumps) context.print(row);
    if (diagnosis.cycle < program.machine.cpu.cycles)
      host.print(context.style("faint", "reverse-continue goes back to where it went wrong"));
  }
  if (accessedBy !== undefined && changes.cycles > 0) showInstruction(context, "by", accessedBy);
  if (isMonitorCall || breakpoint?.trigger.kind === "interrupt") {
    showInstruction(context, "from", session.callStack[1]?.address ?? pc);
  }

  host.print(`  ${registerRow(context, new Set(changes.registers.map(({ name }) => name)))}`);
  const elapsed = changes.cycles === 0 ? "" : `${changes.cycles > 0 ? "+" : ""}${changes.cycles} cycles, to `;
  const time = `${elapsed}cycle ${program.cycles}`;
  for (const row of wrapped([time, ...registerChanges(program, changes), ...memoryChanges(program, changes)])) {
    host.print(`  ${row.map((item) => context.style(item === time ? "faint" : undefined, item)).join("  ")}`);
  }
  for (const display of context.displays)
    context.print(`  ${rowOrReason(display, () => expressionRow(display, program))}`);
  if (interrupt) host.print(context.style("reason", `${interrupt} comes next, ahead of:`));
  if (stop?.kind !== "ended" || program.lineAt(pc)?.kind === "instruction") showPosition(context, pc);
}

function showInstruction(context: MonitorContext, preposition: string, address: number): void {
  const { program } = context;
  const line = program.lineAt(address);
  const text = line ? `${placeOf(line)}: ${compactText(line.text)}` : instructionAt(program, address).text;
  context.print(`  ${preposition} ${line ? text : `${program.describe(address)}: ${text}`}`);
}

/** The source line at `address`, or the instruction where there is no source or memory no longer matches it. */
function showPosition(context: MonitorContext, address: number): void {
  const { program, host } = context;
  const line = context.stepsByLine ? outsideMacros(context, address) : program.lineAt(address);
  const near = program.near(address);
  const isExplained = line?.kind === "instruction" && line.address === address && isIntact(line, program.peek);
  if (line) {
    const where = [near, program.source.isBanked && program.hex(program.banked(address), "$")].filter(Boolean);
    const label = where.length > 0 ? context.style("faint", ` <${where.join(", ")}>`) : "";
    host.print(
      `${context.style("place", placeOf(line))}${label}  ${context.style(undefined, expandTabs(line.text).trim())}`,
    );
    for (const step of chainOf(line)) host.print(`  ${context.style("faint", step)}`);
  }
  // In the middle of a compiled line, or where its text was not found, the line does not say enough.
  const needsInstruction = line?.compiled && (!line.compiled.isStart || line.text === "");
  if (isExplained && !needsInstruction) return;
  const label = near && !line ? `${context.style("place", `<${near}>`)}  ` : "";
  host.print(
    `${isExplained ? "  " : line ? "  now " : label}${context.style(undefined, instructionRow(instructionAt(program, program.banked(address)), program))}`,
  );
}

/** The line at `address` or, if that is in a macro that has not been entered, the line that uses the macro. */
function outsideMacros({ program, session }: MonitorContext, address: number): SourceLine | undefined {
  const inner = program.lineAt(address);
  const use = program.nestingAt(address).uses[session.pause.macroDepth ?? 0];
  if (!inner || !use) return inner;
  const { file, line } = use;
  const chain = inner.chain.slice(inner.chain.findLastIndex((step) => placeOf(step) === placeOf(use)) + 1);
  return { ...inner, file, line, chain, text: program.source.textOf(file).get(line) ?? "" };
}

export function registerRow(context: MonitorContext, changed: ReadonlySet<string>): string {
  const { model, machine } = context.program;
  const cells = model.main.map((main) => {
    const register = (context.showsAlternates && model.registers.get(`${main.name}'`)) || main;
    const cell = registerCell(register, machine.cpu);
    return context.style(changed.has(register.name) && register.name !== "pc" ? "changed" : undefined, cell);
  });
  return `${cells.join(" ")}  ${flagLetters(model.architecture, model.status.read(machine.cpu))}`;
}

function registerChanges({ model }: Program, { registers }: Changes): string[] {
  // These change at nearly every step, or are shown by their parts.
  const counters = model.architecture.registers.filter(({ isCounter }) => isCounter).map(({ name }) => name);
  const unremarkable = ["pc", model.status.name, ...counters];
  return registers
    .filter(({ name }) => !unremarkable.includes(name))
    .map(({ name, before, after }) => {
      const bits = model.registers.get(name)?.bits ?? 1;
      return `${name.toUpperCase()} ${registerHex(before, bits)}->${registerHex(after, bits)}`;
    });
}

/** The program's own variables come first. Bytes that were pushed and pulled again are left out. */
function memoryChanges(program: Program, { memory }: Changes): string[] {
  const sp = program.model.stackPointer.read(program.machine.cpu);
  const isOwn = (address: number) => program.nameOfData(address) !== undefined;
  const isPopped = ({ address, after }: MemoryChange) =>
    ((sp - address - after.length) & 0xffff) < POPPED_BYTES && after.length <= POPPED_BYTES && !isOwn(address);
  const live = memory.filter((change) => !isPopped(change));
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
