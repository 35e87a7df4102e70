import { hex } from "@wyvern8/machine";
import type { Register } from "../../cpu/model.js";
import { registerCell } from "../../cpu/models.js";
import { DebuggerError } from "../../error.js";
import { evaluate, portsOf } from "../../language/expression.js";
import { dollarHex, hexAndDecimal } from "../../language/numbers.js";
import { splitAll, splitList } from "../../language/words.js";
import { showCallStack, showInstructions, showSource } from "../code-view.js";
import { type CommandGroup, countOf, fileAndRest, rangeOf, WrongUsage } from "../command.js";
import type { Desk } from "../desk.js";
import { expressionRow, hexBytes } from "../format.js";
import { showMemory } from "../memory-view.js";
import { registerRow } from "../stop-view.js";

/** Takes gdb's `/8xb` off the front. */
function formatAndRest(text: string): [count: string, letters: string, rest: string] {
  const [, count = "", letters = "", rest = text] = /^\/(\d*)([a-z]*)\s*(.*)$/i.exec(text) ?? [];
  return [count, letters.toLowerCase(), rest];
}

function print(desk: Desk, text: string): void {
  const { program } = desk;
  const [, letters, rest] = formatAndRest(text);
  if (!rest) throw new WrongUsage();
  const rows = splitAll(rest, /,/g).map((expression) => {
    const row = expressionRow(expression, program);
    const value = evaluate(expression, program);
    if (letters === "t") return `${row} %${(value & 0xffff).toString(2).padStart(value > 0xff ? 16 : 8, "0")}`;
    // Someone who names a variable, or writes Zilog's (hl), most likely wants to know what is there.
    const inner = /^\(([^()]*)\)$/.exec(expression)?.[1];
    const size = program.sizeOfVariable(inner ?? expression);
    if (inner === undefined && size !== 1 && size !== 2) return row;
    return `${row}; ${expressionRow(`${size === 2 ? "word" : ""}[${inner ?? expression}]`, program)}`;
  });
  for (const row of rows) desk.print(row);
}

function chooseRegisterSet(desk: Desk, alternates: boolean): void {
  const { model, machine } = desk.program;
  if (!model.registers.has("hl'")) throw new DebuggerError(`the ${machine.cpuName} has no alternate registers`);
  desk.showsAlternates = alternates;
  desk.print(`stops now show the ${alternates ? "alternate" : "main"} registers`);
  desk.host.print(`  ${registerRow(desk, new Set())}`);
}

function showRegisters(desk: Desk): void {
  const { model, machine, peek } = desk.program;
  const { cpu } = machine;
  const row = (registers: readonly Register[]) => registers.map((register) => registerCell(register, cpu)).join(" ");
  desk.print(`${row([...model.main.filter(({ bits }) => bits === 8), model.accumulatorPair])}  ${row(model.flags)}`);
  for (const register of model.main.filter(({ bits }) => bits === 16)) {
    const value = register.read(cpu);
    const label = desk.program.nameOfData(value);
    desk.print(`${row([register]).padStart(7)} -> ${hex(peek(value), 2)}${label ? `  <${label}>` : ""}`);
  }
  if (model.other.length > 0) desk.print(row(model.other));
}

function examine(desk: Desk, text: string): void {
  const [count, letters, rest] = formatAndRest(text);
  if (letters.includes("i")) showInstructions(desk, `(${rest || "pc"}) ${count || 1}`);
  else showMemory(desk, rest, { count: count ? countOf(count, desk.program) : undefined, letters });
}

async function showScreen(desk: Desk, text: string): Promise<void> {
  const { screen } = desk.host;
  if (!screen) throw new DebuggerError(`the ${desk.program.machine.name} machine has no screen`);
  if (text === "") {
    const shown = screen.text().trimEnd() || "there is no text on the screen; screen FILE.png saves its picture";
    for (const line of shown.split("\n")) desk.print(line);
  } else {
    const [path] = fileAndRest(text);
    desk.writeFile(path, await screen.png());
    desk.print(`saved the picture in ${path}`);
  }
}

function showChips(desk: Desk, text: string): void {
  const reports = desk.program.machine.describe();
  const wanted = reports.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
  if (text && wanted.length === 0) {
    throw new DebuggerError(
      `there is no such chip; this machine has ${reports.map(({ name }) => name).join(", ") || "none"}`,
    );
  }
  if (reports.length === 0) desk.print("this machine has no chips to show");
  for (const { name, facts } of wanted) {
    const width = Math.max(...facts.map(([label]) => label.length));
    desk.host.print(desk.style("place", name));
    for (const [label, value] of facts) desk.print(`  ${label.padEnd(width)}  ${value}`);
  }
}

export const looking: CommandGroup = {
  title: "Looking, which never disturbs a device",
  commands: [
    {
      names: ["print", "p", "eval"],
      usage: "EXPRESSION",
      summary: "show a value in hex and decimal",
      details: ["print/t adds binary. See: help expressions"],
      run: print,
    },
    {
      names: ["registers", "regs", "reg", "flags", "all-registers"],
      usage: "[alternate|main]",
      summary: "show all registers, or choose the set that stops show",
      run(desk, text) {
        if (/^(alt\w*|main)$/i.test(text)) chooseRegisterSet(desk, text.toLowerCase() !== "main");
        else if (text) print(desk, splitList(text).join(","));
        else showRegisters(desk);
      },
    },
    {
      names: ["x", "examine", "memory", "mem", "m", "dump"],
      usage: "[ADDRESS [LENGTH]]",
      summary: "show memory; with no address, carry on",
      details: ["As in gdb: x/8 for 8 bytes, x/4w for words, x/8d in decimal, x/s for a string, x/5i for code."],
      repeats: "bare",
      run: examine,
    },
    {
      names: ["disassemble", "dis", "disas", "disasm"],
      usage: "[LOCATION [COUNT]]",
      summary: "show memory as instructions",
      repeats: "bare",
      run: showInstructions,
    },
    { names: ["list", "l"], usage: "[LINE|LOCATION]", summary: "show source", repeats: "bare", run: showSource },
    {
      names: ["backtrace", "bt", "where", "stack"],
      usage: "[COUNT]",
      summary: "show the call stack",
      run: showCallStack,
    },
    { names: ["frame", "f", "status"], usage: "", summary: "show this stop again", run: (desk) => desk.showStop() },
    {
      names: ["display"],
      usage: "[EXPRESSION]",
      summary: "show a value at every stop",
      run(desk, text) {
        const [, , expression] = formatAndRest(text);
        for (const shown of expression ? [expression] : desk.displays) desk.print(expressionRow(shown, desk.program));
        if (expression && !desk.displays.includes(expression)) desk.displays.push(expression);
      },
    },
    {
      names: ["undisplay"],
      usage: "[EXPRESSION|NUMBER]",
      summary: "stop showing one, or all",
      run(desk, text) {
        const kept = desk.displays.filter((shown, index) => text && text !== shown && text !== String(index + 1));
        if (text && kept.length === desk.displays.length) throw new DebuggerError(`"${text}" is not on display`);
        desk.displays = kept;
      },
    },
    {
      names: ["ports", "port"],
      usage: "PORT [COUNT]",
      summary: "show what ports would give if they were read",
      run(desk, text) {
        const ports = portsOf(desk.program.machine);
        const { address, length } = rangeOf(text, desk.program);
        if (address + length > 0x10000) throw new DebuggerError("the last port is $FFFF");
        const values = Array.from({ length }, (_, index) => ports.peek(address + index));
        desk.print(`port ${dollarHex(address)} = ${length === 1 ? hexAndDecimal(values[0]) : hexBytes(values)}`);
      },
    },
    {
      names: ["chips", "chip", "devices"],
      usage: "[NAME]",
      summary: "show the state of each chip in words",
      run: showChips,
    },
    {
      names: ["screen", "screenshot"],
      usage: "[FILE.png]",
      summary: "show a Dragon's text screen, or save its picture",
      run: showScreen,
    },
    {
      names: ["symbols", "sym"],
      usage: "[TEXT]",
      summary: "list the symbols, or those with TEXT in their names",
      run(desk, text) {
        const found = desk.program.symbols.all.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
        if (found.length === 0) desk.print("there are no such symbols");
        for (const { name, value } of found.toSorted((a, b) => a.value - b.value)) {
          desk.print(`${value < 0 ? value : dollarHex(value, 16)}  ${name}`);
        }
      },
    },
  ],
};
