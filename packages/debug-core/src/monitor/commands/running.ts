import { DebuggerError } from "../../error.js";
import { bytesOfText, plural, unescapeText, unquote } from "../../language/words.js";
import { ADDRESS_BYTES } from "../../session/call-stack.js";
import {
  argumentsOf,
  bankedRangeOf,
  type Command,
  type CommandGroup,
  countOf,
  mapped,
  variableRangeOf,
  WrongUsage,
} from "../command.js";
import type { MonitorContext } from "../context.js";
import { locationOf } from "../triggers.js";
import { rebindBreakpoints } from "./breakpoints.js";

const SLOW_STEP_MS = 500;

function counted(
  kind: "step" | "next" | "back" | "reverse-next",
  byInstruction = false,
): Pick<Command, "usage" | "repeats" | "run"> {
  return {
    usage: "[COUNT]",
    repeats: "whole",
    async run(context, text) {
      await context.move({ kind, byInstruction, byLine: context.stepsByLine, count: countOf(text, context.program) });
    },
  };
}

function plain(kind: "finish" | "reverse-finish"): Pick<Command, "usage" | "repeats" | "run"> {
  return {
    usage: "",
    repeats: "whole",
    async run(context, text) {
      argumentsOf(text, 0);
      await context.move({ kind, ...(context.stepsByLine && { byLine: true }) });
    },
  };
}

async function go(context: MonitorContext, text: string): Promise<void> {
  const { session, program } = context;
  if (text) {
    const address = mapped(locationOf(text, program, true)[0], program);
    const { name, read } = program.model.stackPointer;
    // A program that has returned is given its return address again, which is still just below the stack.
    if (session.pause.stop?.reason === "return")
      session.setRegister(name, (read(session.machine.cpu) - ADDRESS_BYTES) & 0xffff);
    session.setRegister("pc", address);
  }
  await context.move({ kind: "continue" });
}

function warnIfChanged(context: MonitorContext): void {
  if (context.host.hasProgramChanged?.())
    context.print("the source has changed since it was loaded; reload takes the new");
}

function reload(context: MonitorContext, text: string): void {
  const { session, host } = context;
  argumentsOf(text, 0);
  if (!host.rebuild) throw new DebuggerError("the program cannot be built again here");
  session.reload(host.rebuild());
  rebindBreakpoints(context);
  context.showStop();
}

async function lastWrite(context: MonitorContext, text: string): Promise<void> {
  await context.move({
    kind: "last-write",
    ...(variableRangeOf(text, context.program) ?? bankedRangeOf(text, context.program)),
  });
}

export const running: CommandGroup = {
  title: "Running",
  commands: [
    {
      names: ["continue", "c", "cont"],
      usage: "[COUNT]",
      summary: "run to a breakpoint or the end, or until you break in",
      details: ["With a count, the breakpoint that the program is at stops it on the COUNTth time."],
      repeats: "bare",
      async run(context, text) {
        const { breakpoints, pause } = context.session;
        const current = breakpoints.all.find(({ id }) => id === pause.breakpoint?.id);
        if (text && !current)
          throw new DebuggerError("a count needs a stop at a breakpoint; to run from an address, use go");
        if (text && current) breakpoints.change(current.id, { ignore: countOf(text, context.program) - 1 });
        await context.move({ kind: "continue" });
      },
    },
    {
      names: ["step", "s"],
      summary: "run one instruction, one round of a block instruction, or one interrupt entry; in C, a line",
      ...counted("step"),
    },
    {
      names: ["next", "n", "over"],
      summary: "step over calls, block instructions and interrupts",
      ...counted("next"),
    },
    { names: ["stepi", "si"], summary: "step one instruction, even in C", ...counted("step", true) },
    { names: ["nexti", "ni"], summary: "step over one instruction, even in C", ...counted("next", true) },
    { names: ["finish", "fin"], summary: "run until the current routine returns", ...plain("finish") },
    {
      names: ["lines"],
      usage: "[on|off]",
      summary: "step by source line, with a macro as a call",
      details: ["It serves step, next, finish, back and reverse-next. It is off at first, and C always goes by line."],
      run(context, text) {
        if (!/^(|on|off)$/i.test(text)) throw new WrongUsage();
        context.stepsByLine = text.toLowerCase() !== "off";
        context.print(`steps in assembly now go by ${context.stepsByLine ? "line" : "instruction"}`);
      },
    },
    {
      names: ["until", "u", "advance"],
      usage: "LOCATION",
      summary: "run to a place",
      async run(context, text) {
        await context.move({ kind: "until", addresses: locationOf(text, context.program) });
      },
    },
    { names: ["go", "g", "jump"], usage: "[LOCATION]", summary: "run from a place, or from PC", run: go },
    {
      names: ["slow", "animate"],
      usage: "[COUNT [MILLISECONDS]]",
      summary: "step again and again, showing each stop",
      details: [
        `The steps are ${SLOW_STEP_MS} ms apart. They go on to a breakpoint, for COUNT steps, or until you break in.`,
      ],
      async run(context, text) {
        const [count, delay] = argumentsOf(text, 0, 2);
        if (!count && !context.host.wait) throw new DebuggerError("give a count: there is no way to break in here");
        const milliseconds = delay ? context.session.evaluate(delay) : SLOW_STEP_MS;
        for (let left = countOf(count, context.program, Number.POSITIVE_INFINITY); left > 0; left--) {
          const { reason } = await context.move({ kind: "step", byLine: context.stepsByLine });
          if (reason !== "done" || left === 1 || (await context.host.wait?.(milliseconds)) === false) break;
        }
      },
    },
    {
      names: ["run", "r"],
      usage: "[LOCATION]",
      summary: "run the program from its start",
      details: ["If nothing has run yet, edits are kept. With a location it is the same as go."],
      async run(context, text) {
        const { session } = context;
        if (text) return go(context, text);
        warnIfChanged(context);
        if (session.history.end > session.history.start) session.restart();
        await context.move({ kind: "continue", stopsAtOnce: true });
      },
    },
    {
      names: ["restart", "start"],
      usage: "",
      summary: "go back to the program as it was loaded, keeping the breakpoints",
      run(context, text) {
        argumentsOf(text, 0);
        warnIfChanged(context);
        context.session.restart();
        context.showStop();
      },
    },
    {
      names: ["reload"],
      usage: "",
      summary: "build the program again from its files, and go to its start",
      details: ["Breakpoints are set again by the labels and line numbers that they were given."],
      run: reload,
    },
    {
      names: ["reset"],
      usage: "",
      summary: "press the reset button: RAM is kept, breakpoints and history are not",
      run(context, text) {
        const { session } = context;
        argumentsOf(text, 0);
        for (const { id } of session.breakpoints.all) session.breakpoints.remove(id);
        session.startAfresh(() => session.machine.reset());
        context.showStop();
      },
    },
    {
      names: ["input", "type"],
      usage: "TEXT",
      summary: "type a line on the program's console or keyboard",
      details: ['Text in quotes is sent without Enter. Both forms take \\r, \\n, \\t, \\e and \\xHH: input "y\\r".'],
      run(context, text) {
        const typed = unquote(text) ?? `${unescapeText(text)}\r`;
        if (typed === "") throw new WrongUsage();
        context.session.type(Uint8Array.from(bytesOfText(typed)));
        context.print(`${plural(typed.length, "key")} waiting for the program`);
      },
    },
    {
      names: ["voltage"],
      usage: "INPUT VOLTS",
      summary: "set the level at one of a board's analog inputs",
      details: ["Example: voltage adc.0 2.5. Stepping back undoes it."],
      run(context, text) {
        const { name, analogInputs } = context.program.machine;
        if (!analogInputs) throw new DebuggerError(`the ${name} machine has no analog inputs`);
        const [, input, volts] = /^([^\s=]+)[\s=]+(-?\d*\.?\d+)\s*v?$/i.exec(text) ?? [];
        if (!input) throw new WrongUsage();
        context.session.send({ kind: "voltage", input, volts: Number(volts) });
        context.print(`${input} is at ${Number(volts)} V`);
      },
    },
  ],
};

export const goingBack: CommandGroup = {
  title: "Going back",
  commands: [
    { names: ["back", "reverse-step", "rs"], summary: "undo a step", ...counted("back") },
    { names: ["reverse-next", "rn"], summary: "undo a next", ...counted("reverse-next") },
    { names: ["reverse-stepi", "rsi"], summary: "undo a stepi", ...counted("back", true) },
    { names: ["reverse-nexti", "rni"], summary: "undo a nexti", ...counted("reverse-next", true) },
    {
      names: ["reverse-finish", "rf"],
      summary: "go back to the call of the current routine",
      ...plain("reverse-finish"),
    },
    {
      names: ["reverse-continue", "rc"],
      usage: "[ADDRESS]",
      summary: "go back to the latest breakpoint or watched access",
      details: ["With an address it is the same as last-write."],
      repeats: "whole",
      async run(context, text) {
        await (text ? lastWrite(context, text) : context.move({ kind: "reverse-continue" }));
      },
    },
    {
      names: ["last-write", "lw", "lastwrite"],
      usage: "ADDRESS [LENGTH]",
      summary: "go back to the instruction that last wrote there",
      repeats: "whole",
      run: lastWrite,
    },
    {
      names: ["history"],
      usage: "",
      summary: "show how far back and forward the record goes",
      run(context) {
        const { start, end, bytes } = context.session.history;
        const { cycles, machine } = context.program;
        const [first, last] = [start, end].map((cycle) => cycle - machine.cpu.cycles + cycles);
        context.print(
          `cycles ${first} to ${last} are recorded in ${(bytes / 2 ** 20).toFixed(1)} MB; this is cycle ${cycles}`,
        );
      },
    },
  ],
};
