import { DebuggerError } from "../../error.js";
import { plural, splitAt, splitList } from "../../language/words.js";
import type { Program } from "../../program/program.js";
import { placeOf } from "../../program/source-map.js";
import type { AccessKind, Breakpoint, BreakpointSettings, Trigger } from "../../session/breakpoints.js";
import { argumentsOf, type Command, type CommandGroup, countOf, firstWord, textOf, WrongUsage } from "../command.js";
import type { MonitorContext } from "../context.js";
import { breakTrigger, describeTrigger, interruptTrigger, locationOf, watchTrigger } from "../triggers.js";

const QUALIFIERS = "[count N] [if CONDITION]";
const RST_38 = { opcode: 0xff, address: 0x38 };

/** Takes `if CONDITION`, and `count N` or `ignore N`, off the end, in either order. */
function qualified(
  text: string,
  program: Program,
): [subject: string, Pick<BreakpointSettings, "condition" | "ignore">] {
  const [counting = "", word, count] =
    /\s(count|hits?|ignore|after)(?:\s+|\s*=\s*)(\$?\d\w*|\$\w+)(?=\s+if\b|$)/i.exec(text) ?? [];
  const rest = text.replace(counting, "");
  const [subject, condition] = splitAt(rest, /(^|\s)if\b/i) ?? [rest, undefined];
  if (condition === "") throw new DebuggerError('a condition is missing after "if"');
  const ignore = counting ? countOf(count, program) - (/^(count|hit)/i.test(word) ? 1 : 0) : 0;
  return [subject, { condition, ignore }];
}

function show(
  context: MonitorContext,
  { id, trigger, condition, ignore, temporary, enabled, hits, log }: Breakpoint,
): void {
  const notes = [
    log !== undefined && `printing "${log}"`,
    condition && `if ${condition}`,
    ignore > 0 && `ignoring ${plural(ignore, "hit")}`,
    temporary && "once",
    hits > 0 && `hit ${plural(hits, "time")}`,
    !enabled && "disabled",
  ];
  const isWatch = "access" in trigger || "changeOf" in trigger;
  const noun = log !== undefined ? "logpoint" : isWatch ? "watchpoint" : "breakpoint";
  context.print([`${noun} ${id} ${describeTrigger(trigger, context.program)}`, ...notes.filter(Boolean)].join("; "));
}

type TriggerReader = (subject: string, program: Program) => Trigger;

/** Reads a trigger, and gives with it a function that finds the same place in a new build. */
function readTrigger(read: TriggerReader, subject: string, program: Program): [Trigger, again: () => Trigger] {
  const trigger = read(subject, program);
  const here = subject === "" && trigger.kind === "code" ? program.lineAt(program.pc) : undefined;
  const text = here ? placeOf(here) : subject.replace(/^(?=:\d+$)/, () => program.fileNamed());
  // An address that came from a register would be another in a program that has yet to run.
  const names = /:\d+$/.test(text) ? [] : (text.match(/(?<![\w$])[a-z]\w*/gi) ?? []);
  const isFixed = text === "" || names.some((name) => program.model.registers.has(name.toLowerCase()));
  return [trigger, () => (isFixed ? trigger : read(text, program))];
}

function add(
  context: MonitorContext,
  read: TriggerReader,
  subject: string,
  settings: Partial<BreakpointSettings>,
): void {
  const { program, session } = context;
  const [trigger, again] = readTrigger(read, subject, program);
  const breakpoint = session.breakpoints.add({ ...settings, trigger });
  context.triggers.set(breakpoint.id, again);
  show(context, breakpoint);
  const place = read === breakTrigger ? program.lineNamed(subject) : undefined;
  const bound = place && program.source.bind(place.file, place.line);
  if (bound && "refusal" in bound) context.print(`it is on the next code, since ${bound.refusal}`);
  const couldBeLine = read === breakTrigger && /^\d+$/.test(subject) && !program.lineAt(Number(subject));
  if (couldBeLine && program.source.files.length > 0)
    context.print(`that is an address; for the line, write :${subject}`);
}

function adding(read: TriggerReader, temporary = false): Command["run"] {
  return (context, text) => {
    const [subject, settings] = qualified(text, context.program);
    add(context, read, subject, { temporary, ...settings });
  };
}

function addLogpoint(context: MonitorContext, text: string): void {
  const [subject, settings] = qualified(text, context.program);
  const [location, message] = firstWord(subject);
  if (!message) throw new WrongUsage();
  add(context, breakTrigger, location.replace(/,$/, ""), { ...settings, log: textOf(message) });
}

/** After a new build, finds each breakpoint's place and symbols again. One that has lost them is deleted. */
export function rebindBreakpoints(context: MonitorContext): void {
  const { breakpoints } = context.session;
  for (const { id, trigger } of breakpoints.all) {
    try {
      show(context, breakpoints.change(id, { trigger: context.triggers.get(id)?.() ?? trigger }));
    } catch (error) {
      if (!(error instanceof DebuggerError)) throw error;
      breakpoints.remove(id);
      context.print(`deleted ${id}: ${error.message}`);
    }
  }
}

const watching = (access?: AccessKind | "any") => adding((subject, program) => watchTrigger(subject, program, access));

/** The breakpoints with these numbers or at these places; with no text, all of them. */
function chosen({ session, program }: MonitorContext, text: string): Breakpoint[] {
  const { all } = session.breakpoints;
  if (/^(|all|breakpoints)$/i.test(text)) return [...all];
  const lists = splitList(text).map((item) => {
    const isNumber = /^\d+$/.test(item);
    const addresses = isNumber ? [] : program.locateStops(item);
    const found = all.filter(({ id, trigger }) => {
      if (isNumber) return id === Number(item);
      if (trigger.kind === "code") return trigger.addresses.some((address) => addresses.includes(address));
      return trigger.kind === "memory" && addresses.includes(trigger.address);
    });
    if (found.length === 0) throw new DebuggerError(`there is no breakpoint ${isNumber ? "" : "at "}${item}`);
    return found;
  });
  return [...new Set(lists.flat())];
}

/** A command of the form `NUMBER REST` that changes one breakpoint. */
function changing(settingsOf: (rest: string, program: Program) => Partial<BreakpointSettings>): Command["run"] {
  return (context, text) => {
    const [which, rest] = firstWord(text);
    if (!which) throw new WrongUsage();
    const settings = settingsOf(rest, context.program);
    for (const { id } of chosen(context, which)) show(context, context.session.breakpoints.change(id, settings));
  };
}

function move(context: MonitorContext, text: string): void {
  const [which, location] = firstWord(text);
  const read: TriggerReader = (subject, program) => ({ kind: "code", addresses: locationOf(subject, program) });
  const [trigger, again] = readTrigger(read, location, context.program);
  for (const { id } of chosen(context, which)) {
    show(context, context.session.breakpoints.change(id, { trigger }));
    context.triggers.set(id, again);
  }
}

function enabling(enabled: boolean): Command["run"] {
  return (context, text) => {
    for (const { id } of chosen(context, text)) show(context, context.session.breakpoints.change(id, { enabled }));
  };
}

export const breakpoints: CommandGroup = {
  title: "Breakpoints",
  commands: [
    {
      names: ["break", "b", "br", "bp"],
      usage: `[LOCATION] ${QUALIFIERS}`,
      summary: "stop before an instruction",
      details: [
        "A location is a label, an address, BANK:ADDRESS, FILE:LINE, or :LINE in the current file.",
        "With count N the first stop is at the Nth hit.",
        "Examples: break loop if a==3; break game.asm:120; break $8004 count 10",
      ],
      run: adding(breakTrigger),
    },
    {
      names: ["tbreak", "tb"],
      usage: `[LOCATION] ${QUALIFIERS}`,
      summary: "the same, once",
      run: adding(breakTrigger, true),
    },
    {
      names: ["logpoint", "log", "lp"],
      usage: `LOCATION TEXT ${QUALIFIERS}`,
      summary: "print a line before an instruction, and run on",
      details: [
        'Each {EXPRESSION} in the text becomes its value. Example: logpoint loop "b={b}, next is {[hl]}" if b<3',
      ],
      run: addLogpoint,
    },
    {
      names: ["watch", "w"],
      usage: `[read|write|access] [port] ADDRESS [LENGTH] ${QUALIFIERS}`,
      summary: "stop after memory is written, a port is used, or a value changes",
      details: [
        "A label of a word or of reserved space is watched whole. In a condition, $value is the byte read or written.",
        "A register, a flag or a comparison is watched for changes in its value, which is much slower.",
        "Examples: watch score; watch read table..table+9; watch write port $81 if $value==13; watch a==5",
      ],
      run: watching(),
    },
    { names: ["rwatch"], usage: `ADDRESS [LENGTH] ${QUALIFIERS}`, summary: "watch for reads", run: watching("read") },
    { names: ["awatch"], usage: `ADDRESS [LENGTH] ${QUALIFIERS}`, summary: "watch for both", run: watching("any") },
    {
      names: ["catch"],
      usage: `[INTERRUPT|trap] ${QUALIFIERS}`,
      summary: "stop as an interrupt's handler, or a Z180's trap, starts",
      details: ["With no name it triggered any. Examples: catch irq; catch nmi; catch trap"],
      run: adding((subject, program) => interruptTrigger(subject.replace(/^interrupts?\s+/i, ""), program)),
    },
    {
      names: ["breakpoints", "bl", "watchpoints"],
      usage: "",
      summary: "list them",
      run(context) {
        const { all } = context.session.breakpoints;
        if (all.length === 0) context.print("there are no breakpoints");
        for (const breakpoint of all) show(context, breakpoint);
      },
    },
    {
      names: ["delete", "d", "del", "clear", "unwatch"],
      usage: "[NUMBER|LOCATION...]",
      summary: "delete some, or all",
      run(context, text) {
        const ids = chosen(context, text).map(({ id }) => id);
        for (const id of ids) context.session.breakpoints.remove(id);
        context.print(ids.length > 0 ? `deleted ${ids.join(", ")}` : "there are no breakpoints");
      },
    },
    { names: ["disable"], usage: "[NUMBER...]", summary: "switch some off, or all", run: enabling(false) },
    { names: ["enable"], usage: "[NUMBER...]", summary: "switch them on again", run: enabling(true) },
    {
      names: ["condition", "cond"],
      usage: "NUMBER [CONDITION]",
      summary: "change or remove a condition",
      run: changing((rest) => ({ condition: rest.replace(/^if\s+/i, "") || undefined })),
    },
    {
      names: ["ignore"],
      usage: "NUMBER COUNT",
      summary: "let so many hits pass",
      run: changing((rest, program) => ({ ignore: rest === "0" ? 0 : countOf(argumentsOf(rest, 1)[0], program) })),
    },
    {
      names: ["move"],
      usage: "NUMBER LOCATION",
      summary: "put a breakpoint somewhere else",
      run: move,
    },
    {
      names: ["rst38"],
      usage: "[on|off]",
      summary: "make address 38H mean: return to the monitor",
      details: ["It serves RST 38H and CALL 0038H alike. It is off at first, because interrupt mode 1 goes there too."],
      run(context, text) {
        const { breakpoints } = context.session;
        if (!/^(|on|off)$/i.test(text)) throw new WrongUsage();
        const { name, disassemble } = context.program.model.architecture;
        if (disassemble(() => RST_38.opcode, 0).target !== RST_38.address)
          throw new DebuggerError(`the ${name} has no RST 38H`);
        const isOn = text.toLowerCase() !== "off";
        for (const { id } of breakpoints.all) if (id === context.rst38) breakpoints.remove(id);
        context.rst38 = isOn
          ? breakpoints.add({ trigger: { kind: "code", addresses: [RST_38.address] } }).id
          : undefined;
        context.print(`RST 38H ${isOn ? "returns" : "does not return"} to the monitor`);
      },
    },
  ],
};
