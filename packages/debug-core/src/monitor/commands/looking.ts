import { hex, type Register } from "@wyvern8/machine";
import { DebuggerError } from "../../error.js";
import { evaluate, portsOf, typedValueOf } from "../../language/expression.js";
import { dollarHex, hexAndDecimal } from "../../language/numbers.js";
import { splitAll, splitList } from "../../language/words.js";
import { registerCell } from "../../program/cpu-model.js";
import { changeLevel, showCallStack, showInstructions, showSource } from "../code-view.js";
import { type CommandGroup, countOf, fileAndRest, rangeOf, WrongUsage } from "../command.js";
import type { MonitorContext } from "../context.js";
import { expressionRow, hexBytes, rowOrReason, variableRow } from "../format.js";
import { findInMemory, showMemory } from "../memory-view.js";
import { registerRow } from "../stop-view.js";

/** Takes gdb's `/8xb` off the front. */
function formatAndRest(text: string): [count: string, letters: string, rest: string] {
  const [, count = "", letters = "", rest = text] = /^\/(\d*)([a-z]*)\s*(.*)$/i.exec(text) ?? [];
  return [count, letters.toLowerCase(), rest];
}

function print(context: MonitorContext, text: string): void {
  const { program } = context;
  const [, letters, rest] = formatAndRest(text);
  if (!rest) throw new WrongUsage();
  const rows = splitAll(rest, /,/g).map((expression) => {
    const typed = letters === "t" ? undefined : typedValueOf(expression, program);
    if (typed) return variableRow(expression, typed, program, letters === "x");
    const row = expressionRow(expression, program);
    const value = evaluate(expression, program);
    if (letters === "t") return `${row} %${(value & 0xffff).toString(2).padStart(value > 0xff ? 16 : 8, "0")}`;
    const isUntyped = program.functions.length > 0 && program.labelAt(value) === expression && !program.lineAt(value);
    if (isUntyped) return `${row}; that is its address, since the debug file gives it no type`;
    // Someone who names a variable, or writes Zilog's (hl), most likely wants to know what is there.
    const inner = /^\(([^()]*)\)$/.exec(expression)?.[1];
    const size = program.dataNamed(inner ?? expression)?.lineSize;
    if (inner === undefined && size !== 1 && size !== 2) return row;
    return `${row}; ${expressionRow(`${size === 2 ? "word" : ""}[${inner ?? expression}]`, program)}`;
  });
  for (const row of rows) context.print(row);
}

function showLocals(context: MonitorContext): void {
  const locals = context.program.scope.locals();
  if (locals.length === 0) context.print("there are no locals that the debug file knows of");
  for (const [name, value] of locals) context.print(rowOrReason(name, () => variableRow(name, value, context.program)));
}

function chooseRegisterSet(context: MonitorContext, alternates: boolean): void {
  const { model, machine } = context.program;
  if (!model.main.some(({ name }) => model.registers.has(`${name}'`)))
    throw new DebuggerError(`the ${machine.cpuName} has no alternate registers`);
  context.showsAlternates = alternates;
  context.print(`stops now show the ${alternates ? "alternate" : "main"} registers`);
  context.host.print(`  ${registerRow(context, new Set())}`);
}

function showRegisters(context: MonitorContext): void {
  const { model, machine, peek } = context.program;
  const { cpu } = machine;
  const row = (registers: readonly Register[]) => registers.map((register) => registerCell(register, cpu)).join(" ");
  const pair = model.registers.get(model.architecture.accumulatorPair ?? "") ?? [];
  context.print(`${row(model.main.filter(({ bits }) => bits !== 16).concat(pair))}  ${row(model.flags)}`);
  for (const register of model.main.filter(({ bits }) => bits === 16)) {
    const value = register.read(cpu);
    const label = context.program.nameOfData(value);
    context.print(`${row([register]).padStart(7)} -> ${hex(peek(value), 2)}${label ? `  <${label}>` : ""}`);
  }
  if (model.other.length > 0) context.print(row(model.other));
}

function examine(context: MonitorContext, text: string): void {
  const [count, letters, rest] = formatAndRest(text);
  if (letters.includes("i")) showInstructions(context, `${rest.replace(/\s+/g, "") || "pc"} ${count || 1}`);
  else showMemory(context, rest, { count: count ? countOf(count, context.program) : undefined, letters });
}

async function showScreen(context: MonitorContext, text: string): Promise<void> {
  const { screen } = context.host;
  if (!screen) throw new DebuggerError(`the ${context.program.machine.name} machine has no screen`);
  if (text === "") {
    const shown = screen.text().trimEnd() || "there is no text on the screen; screen FILE.png saves its picture";
    for (const line of shown.split("\n")) context.print(line);
  } else {
    const [path] = fileAndRest(text);
    context.writeFile(path, await screen.png());
    context.print(`saved the picture in ${path}`);
  }
}

function showChips(context: MonitorContext, text: string): void {
  const reports = context.program.machine.describe();
  const wanted = reports.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
  if (text && wanted.length === 0) {
    throw new DebuggerError(
      `there is no such chip; this machine has ${reports.map(({ name }) => name).join(", ") || "none"}`,
    );
  }
  if (reports.length === 0) context.print("this machine has no chips to show");
  for (const { name, facts } of wanted) {
    const width = Math.max(...facts.map(([label]) => label.length));
    context.host.print(context.style("place", name));
    for (const [label, value] of facts) context.print(`  ${label.padEnd(width)}  ${value}`);
  }
}

export const looking: CommandGroup = {
  title: "Looking, which never disturbs a device",
  commands: [
    {
      names: ["print", "p", "eval"],
      usage: "EXPRESSION",
      summary: "show a value in hex and decimal",
      details: ["print/t adds binary, and print/x gives a C value in hex. See: help expressions"],
      run: print,
    },
    { names: ["locals", "args"], usage: "", summary: "show a C function's parameters and locals", run: showLocals },
    {
      names: ["registers", "regs", "reg", "flags", "all-registers"],
      usage: "[alternate|main]",
      summary: "show all registers, or choose the set that stops show",
      run(context, text) {
        if (/^(alt\w*|main)$/i.test(text)) chooseRegisterSet(context, text.toLowerCase() !== "main");
        else if (text) print(context, splitList(text).join(","));
        else showRegisters(context);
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
      names: ["find", "search"],
      usage: "[FIRST..LAST] BYTE...",
      summary: "list the places in memory that hold these bytes or this text",
      details: ['find/w looks for words. Examples: find "READY"; find $8000..$8FFF $CD,5,0; find/w buffer'],
      run(context, text) {
        const [, letters, rest] = formatAndRest(text);
        findInMemory(context, rest, /[hw]/.test(letters) ? 2 : 1);
      },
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
    {
      names: ["up"],
      usage: "[COUNT]",
      summary: "look at the caller's locals and source",
      repeats: "whole",
      run: (context, text) => changeLevel(context, text, 1),
    },
    {
      names: ["down"],
      usage: "[COUNT]",
      summary: "undo an up",
      repeats: "whole",
      run: (context, text) => changeLevel(context, text, -1),
    },
    {
      names: ["frame", "f", "status"],
      usage: "",
      summary: "show this stop again",
      run: (context) => context.showStop(),
    },
    {
      names: ["display"],
      usage: "[EXPRESSION]",
      summary: "show a value at every stop",
      run(context, text) {
        const [, , expression] = formatAndRest(text);
        for (const shown of expression ? [expression] : context.displays)
          context.print(expressionRow(shown, context.program));
        if (expression && !context.displays.includes(expression)) context.displays.push(expression);
      },
    },
    {
      names: ["undisplay"],
      usage: "[EXPRESSION|NUMBER]",
      summary: "stop showing one, or all",
      run(context, text) {
        const kept = context.displays.filter((shown, index) => text && text !== shown && text !== String(index + 1));
        if (text && kept.length === context.displays.length) throw new DebuggerError(`"${text}" is not on display`);
        context.displays = kept;
      },
    },
    {
      names: ["ports", "port"],
      usage: "PORT [COUNT]",
      summary: "show what ports would give if they were read",
      run(context, text) {
        const ports = portsOf(context.program.machine);
        const { address, length } = rangeOf(text, context.program);
        if (address + length > 0x10000) throw new DebuggerError("the last port is $FFFF");
        const values = Array.from({ length }, (_, index) => ports.peek(address + index));
        context.print(`port ${dollarHex(address)} = ${length === 1 ? hexAndDecimal(values[0]) : hexBytes(values)}`);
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
      summary: "show the screen's text, or save its picture",
      run: showScreen,
    },
    {
      names: ["symbols", "sym"],
      usage: "[TEXT]",
      summary: "list the symbols, or those with TEXT in their names",
      run(context, text) {
        const found = context.program.symbols.all.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
        if (found.length === 0) context.print("there are no such symbols");
        for (const { name, value } of found.toSorted((a, b) => a.value - b.value)) {
          context.print(`${value < 0 ? value : dollarHex(value, 16)}  ${name}`);
        }
      },
    },
  ],
};
