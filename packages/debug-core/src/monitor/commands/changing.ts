import { hex } from "@wyvern8/machine";
import { dollarHex, hexAndDecimal } from "../../language/numbers.js";
import { checkBlock, parseBytes } from "../../language/place.js";
import { plural, splitAt, splitList } from "../../language/words.js";
import { assembleAt, instructionAt } from "../../program/instruction.js";
import { assign, output, store } from "../assignment.js";
import { decodeBlock, encodeBlock } from "../block-file.js";
import {
  argumentsOf,
  type CommandGroup,
  countOf,
  fileAndRest,
  firstWord,
  mapped,
  rangeOf,
  WrongUsage,
} from "../command.js";
import type { MonitorContext } from "../context.js";
import { instructionRow } from "../format.js";

function set(context: MonitorContext, text: string): void {
  const assignment = text.replace(/^(var|variable|reg|register|flag|mem|memory)\s+(?!=)(?=.*\S[\s=]+\S)/i, "");
  const [target, values] = splitAt(assignment, /(?<![=!<>])=(?!=)/) ?? firstWord(assignment);
  if (!target || !values) throw new WrongUsage();
  context.print(assign(context.session, target, values));
}

const endsEntry = (line: string) => /^(\.|end|q|quit)$/i.test(line);

function deposit(context: MonitorContext, text: string): void {
  const [start, ...values] = argumentsOf(text, 1, Number.POSITIVE_INFINITY);
  const { address } = rangeOf(start, context.program);
  if (values.length > 0)
    context.print(store(context.session, address, parseBytes(values.join(","), 1, context.program)));
  else askForBytes(context, address);
}

function askForBytes(context: MonitorContext, start: number): void {
  const { program } = context;
  let address = start;
  context.mode = {
    prompt: () => `${hex(address, 4)}  ${hex(program.peek(address), 2)}  `,
    take(line) {
      if (endsEntry(line)) return false;
      const bytes = line ? parseBytes(line, 1, program) : [];
      if (line) store(context.session, address, bytes);
      address += Math.max(1, bytes.length);
      return address <= 0xffff;
    },
  };
}

function assemble(context: MonitorContext, text: string): void {
  const { program } = context;
  const [start, instruction] = firstWord(text);
  let address = start ? mapped(program.locate(start.replace(/[:,]$/, ""))[0], program) : program.machine.cpu.pc;
  const take = (line: string) => {
    if (line === "" || endsEntry(line)) return false;
    const bytes = assembleAt(program, address, line);
    store(context.session, address, bytes);
    const made = instructionAt(program, address);
    context.print(instructionRow(made.bytes.length === bytes.length ? made : { address, bytes, text: line }, program));
    address += bytes.length;
    return address <= 0xffff;
  };
  if (instruction) take(instruction.replace(/^"(.*)"$/, "$1"));
  else context.mode = { prompt: () => `${hex(address, 4)}  `, take };
}

export const changing: CommandGroup = {
  title: "Changing",
  commands: [
    {
      names: ["set"],
      usage: "PLACE = VALUE",
      summary: "change a register, a flag, memory or a port",
      details: [
        'The = may be left out. Examples: set a=5; set hl\' $1234; set cf=1; set [buffer]=1,2,"text"; set word[total]=1000',
      ],
      run: set,
    },
    {
      names: ["deposit", "poke", "e"],
      usage: "ADDRESS [BYTE...]",
      summary: "put bytes in memory",
      details: [
        "With no bytes it asks for them, moving on as you type. An empty line skips a byte, and a full stop ends.",
      ],
      run: deposit,
    },
    {
      names: ["fill"],
      usage: "ADDRESS LENGTH BYTE...",
      summary: "fill memory with a pattern",
      run(context, text) {
        const [start, count, ...values] = argumentsOf(text, 3, Number.POSITIVE_INFINITY);
        const [address, length] = [rangeOf(start, context.program).address, countOf(count, context.program)];
        const pattern = parseBytes(values.join(","), 1, context.program);
        if (pattern.length === 0) throw new WrongUsage();
        checkBlock(address, length);
        context.print(
          store(
            context.session,
            address,
            Array.from({ length }, (_, index) => pattern[index % pattern.length]),
          ),
        );
      },
    },
    {
      names: ["assemble", "a", "asm"],
      usage: "[LOCATION [INSTRUCTION]]",
      summary: "assemble in place",
      details: ["With no instruction it asks for one after another. An empty line or a full stop ends."],
      run: assemble,
    },
    {
      names: ["in"],
      usage: "PORT",
      summary: "read a port as the CPU would, with any effect on its device",
      repeats: "whole",
      run(context, text) {
        const port = context.program.address(argumentsOf(text, 1)[0]);
        context.print(`read ${hexAndDecimal(context.session.readPort(port))} from port ${dollarHex(port)}`);
      },
    },
    {
      names: ["out"],
      usage: "PORT BYTE...",
      summary: "write to a port",
      run(context, text) {
        const [port, ...values] = argumentsOf(text, 2, Number.POSITIVE_INFINITY);
        context.print(output(context.session, context.program.address(port), values.join(",")));
      },
    },
    {
      names: ["save"],
      usage: "FILE ADDRESS LENGTH",
      summary: "save a block of memory",
      details: [
        "The name chooses the format: .bin, .rom, .raw and .com are bare bytes, .s19 and .srec S-records, others Intel HEX.",
      ],
      run(context, text) {
        const [path, rest] = fileAndRest(text);
        if (splitList(rest).length < 2 && !rest.includes("..")) throw new WrongUsage();
        const { address, length } = rangeOf(rest, context.program);
        checkBlock(address, length);
        context.writeFile(path, encodeBlock(path, address, context.program.peekBytes(address, length)));
        context.print(`saved ${plural(length, "byte")} from ${context.program.describe(address)} in ${path}`);
      },
    },
    {
      names: ["load", "restore"],
      usage: "FILE [ADDRESS]",
      summary: "load a block, to where it came from or to ADDRESS",
      run(context, text) {
        const [path, rest] = fileAndRest(text);
        const segments = decodeBlock(path, context.readFile(path), rest ? context.program.address(rest) : undefined);
        for (const { address, bytes } of segments) checkBlock(address, bytes.length);
        for (const { address, bytes } of segments) {
          store(context.session, address, bytes);
          context.print(`loaded ${plural(bytes.length, "byte")} at ${context.program.describe(address)}`);
        }
      },
    },
  ],
};
