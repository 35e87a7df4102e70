import { DebuggerError } from "../error.js";
import { isNearMiss } from "../program/symbols.js";
import { type Command, type CommandGroup, firstWord } from "./command.js";
import { breakpoints } from "./commands/breakpoints.js";
import { changing } from "./commands/changing.js";
import { general } from "./commands/general.js";
import { looking } from "./commands/looking.js";
import { goingBack, running } from "./commands/running.js";
import type { MonitorContext } from "./context.js";

const EXPRESSION_HELP = [
  "Numbers    256  0x100  $100  100h  %1010  'A'",
  "Registers  by name: a, hl, ix, hl', x, dp. $ is PC, and cycles the count so far",
  "Flags      the letter and f, as zf and cf; or zero, carry, sign, overflow",
  "Symbols    the program's labels and constants",
  "C          variables by their types: total, list[i].name, *p, p->next, &total, file.c::count, (char *)p",
  "Memory     [ADDRESS] is a byte, word[ADDRESS] a word in the CPU's order, port[PORT] a port",
  "Operators  ! ~ -   * / %   + -   << >>   &   ^   |   < <= > >=   == !=   &&   ||",
];

const help: Command = {
  names: ["help", "h", "?"],
  usage: "[COMMAND|expressions]",
  summary: "list the commands, or explain one",
  run(context, text) {
    if (/^expr/i.test(text)) for (const line of EXPRESSION_HELP) context.print(line);
    else if (text) explain(context, findCommand(text).command);
    else listCommands(context);
  },
};

const groups = (): CommandGroup[] => [
  running,
  goingBack,
  breakpoints,
  looking,
  changing,
  { ...general, commands: [help, ...general.commands] },
];

export const allCommands = () => groups().flatMap(({ commands }) => commands);

export const usageOf = ({ names, usage }: Command) => `${names[0]} ${usage}`.trim();

function listCommands(context: MonitorContext): void {
  for (const { title, commands } of groups()) {
    context.host.print(context.style("place", title));
    for (const { names, summary } of commands) {
      const short = names.slice(1).find((name) => name.length <= 3);
      context.print(`  ${`${names[0]}${short ? `, ${short}` : ""}`.padEnd(21)} ${summary}`);
    }
  }
  context.print("help COMMAND says more, and so does help expressions. An empty line repeats a step. Tab completes.");
}

function explain(context: MonitorContext, command: Command): void {
  context.host.print(context.style("place", usageOf(command)));
  const others = command.names.length > 1 ? [`Also spelt: ${command.names.slice(1).join(", ")}`] : [];
  const summary = `${command.summary[0].toUpperCase()}${command.summary.slice(1)}.`;
  for (const line of [summary, ...(command.details ?? []), ...others]) context.print(`  ${line}`);
}

/** The command that a line starts with, by any of its names or enough of the first, and its arguments. */
export function findCommand(line: string): { command: Command; text: string } {
  const [, typed, text] = /^([a-z][\w-]*|\S)\s*(.*)$/is.exec(line) as RegExpExecArray;
  const word = typed.toLowerCase();
  if (word === "reverse" && text) return findCommand(`reverse-${text}`);
  if (word === "info" || word === "i" || word === "show") return findTopic(text);

  const commands = allCommands();
  const exact = commands.find(({ names }) => names.includes(word));
  // These came later than the short spellings that they would make ambiguous.
  const abbreviated = commands.filter(({ names }) => !/(step|next)i$|^(locals|lines)$/.test(names[0]));
  const candidates = exact ? [exact] : abbreviated.filter(({ names }) => names[0].startsWith(word));
  if (candidates.length === 1) return { command: candidates[0], text };
  if (candidates.length > 1)
    throw new DebuggerError(`"${typed}" could be ${candidates.map(({ names }) => names[0]).join(" or ")}`);
  const near = commands.find(({ names }) => isNearMiss(word, names[0]));
  throw new DebuggerError(
    `unknown command "${firstWord(line)[0]}"; ${near ? `did you mean ${near.names[0]}?` : "try help"}`,
  );
}

/** gdb's `info registers`, `info b` and the rest are the commands that list those things. Other topics are chips. */
function findTopic(line: string): { command: Command; text: string } {
  const topics = [
    "breakpoints",
    "registers",
    "stack",
    "frame",
    "display",
    "symbols",
    "chips",
    "history",
    "ports",
    "watchpoints",
    "locals",
  ];
  const [word, rest] = firstWord(line);
  if (!word) throw new DebuggerError(`info takes one of ${topics.join(", ")}, or a chip's name`);
  const topic = [...topics, "regs", "all-registers", "flags", "devices", "args"].find((name) =>
    name.startsWith(word.toLowerCase()),
  );
  return findCommand(topic ? `${topic} ${rest}` : `chips ${line}`);
}
