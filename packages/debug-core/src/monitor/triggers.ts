// Reads what a breakpoint or a watchpoint waits for, and puts it into words.
import { DebuggerError } from "../error.js";
import { tryEvaluating, typedValueOf } from "../language/expression.js";
import { dollarHex } from "../language/numbers.js";
import { plural, splitList } from "../language/words.js";
import { findRegister } from "../program/cpu-model.js";
import { enclosingInstruction } from "../program/instruction.js";
import type { Program } from "../program/program.js";
import { placeOf } from "../program/source-map.js";
import type { AccessKind, Trigger } from "../session/breakpoints.js";
import { bankedRangeOf, firstWord, variableRangeOf, WrongUsage } from "./command.js";

/** The addresses of a place in the code, each checked to be the start of an instruction. */
export function locationOf(text: string, program: Program, atEntry = false): number[] {
  if (!text) throw new WrongUsage();
  const addresses = atEntry ? program.locate(text) : program.locateStops(text);
  for (const address of addresses) {
    const start = enclosingInstruction(program, address);
    if (start !== undefined) {
      throw new DebuggerError(`${program.hex(address, "$")} is inside the instruction at ${program.describe(start)}`);
    }
  }
  return addresses;
}

/** Throws if the line is data, or is not assembled. */
export function lineTrigger(file: string, line: number, program: Program): Extract<Trigger, { kind: "code" }> {
  const bound = program.source.bind(file, line);
  if ("refusal" in bound) throw new DebuggerError(bound.refusal);
  const place = { file, line: bound.line };
  const loops = bound.addresses.flatMap((address) => loopsBackTo(address, placeOf(place), program));
  return { kind: "code", addresses: bound.addresses, place, loops };
}

/** The jumps to `address` from within the macro that starts there, if `place` uses one. */
function loopsBackTo(address: number, place: string, program: Program): number[] {
  const { source } = program;
  const use = program.nestingAt(address).uses.find((each) => placeOf(each) === place);
  const own = use ? source.lines.filter((line) => source.nestingOf(line).uses.includes(use)) : [];
  return own
    .filter((line) => line.kind === "instruction" && program.decode(line).target === (address & 0xffff))
    .map((line) => line.address);
}

export function interruptTrigger(name: string, { model }: Program): Trigger {
  const upper = name.toUpperCase();
  if (/^(|ANY|ALL|INTERRUPTS?)$/.test(upper)) return { kind: "interrupt" };
  // Each family has its own name for the ordinary interrupt.
  return { kind: "interrupt", name: /^(INT|IRQ)$/.test(upper) ? model.architecture.interrupts[0] : upper };
}

export function breakTrigger(subject: string, program: Program): Trigger {
  if (subject === "") return { kind: "code", addresses: [program.machine.cpu.pc] };
  const [word, rest] = firstWord(subject);
  if (program.symbolValue(subject) === undefined) {
    if (/^(on|interrupts?)$/i.test(word)) return interruptTrigger(rest, program);
    const isInterrupt =
      /^(int|irq|firq|nmi|trap)$/i.test(subject) ||
      program.model.architecture.interrupts.includes(subject.toUpperCase());
    if (isInterrupt) return interruptTrigger(subject, program);
  }
  const place = program.lineNamed(subject);
  const bound = place && tryEvaluating(() => lineTrigger(place.file, place.line, program));
  return bound ?? { kind: "code", addresses: locationOf(subject, program) };
}

const ACCESS_WORDS = new Map<string, AccessKind | "any">([
  ...["read", "r", "in"].map((word) => [word, "read"] as const),
  ...["write", "w", "out"].map((word) => [word, "write"] as const),
  ...["access", "rw", "any"].map((word) => [word, "any"] as const),
]);

/** A comparison, a bare register, and anything made of a flag or a byte register are values. `ix+3` is an address. */
function isValue(subject: string, program: Program): boolean {
  const { model } = program;
  const outside = subject.replace(/\[.*?\]+|'.'/g, "[]");
  if (/[=!]|&&|\|\||(?<![<>])[<>](?![<>])/.test(outside) || model.registers.has(subject.toLowerCase())) return true;
  if (splitList(subject).length !== 1 || outside.includes("..")) return false;
  const isNarrow = (name: string) =>
    program.symbolValue(name) === undefined && (findRegister(name, model)?.bits ?? 16) < 16;
  return (
    /\][^\]]*[-+*/&|^]/.test(outside) || (outside.match(/(?<![\w$%&.])[a-z][\w.]*'?(?![\w[])/gi) ?? []).some(isNarrow)
  );
}

export function watchTrigger(subject: string, program: Program, usual: AccessKind | "any" | undefined): Trigger {
  const variable = typedValueOf(subject, program);
  if (variable ? variable.where !== undefined : isValue(subject, program)) {
    if (usual)
      throw new DebuggerError(`only memory and ports are read; for the byte at that address, write [${subject}]`);
    return { kind: "code", addresses: [], changeOf: subject };
  }
  const words = splitList(subject.replace(/(^|\s)port\[([^\]]*)\]/i, "$1port $2"));
  const take = (isWanted: (word: string) => boolean) => {
    const index = words.findIndex((word) => isWanted(word.toLowerCase()) && program.symbolValue(word) === undefined);
    return index >= 0 && words.length > 1 ? words.splice(index, 1)[0].toLowerCase() : undefined;
  };
  const isPort = /^port$/i.test(words[0] ?? "") && words.length > 1 ? words.shift() : take((word) => word === "port");
  const accessWord = take((word) => ACCESS_WORDS.has(word)) ?? "";
  const access = ACCESS_WORDS.get(accessWord) ?? usual ?? (isPort ? "any" : "write");
  const kind = isPort || accessWord === "in" || accessWord === "out" ? "port" : "memory";
  const range = kind === "memory" ? variableRangeOf(words.join(" "), program) : undefined;
  if (range) return { kind, access, ...range };
  const length = kind === "memory" ? program.dataNamed(words[0] ?? "")?.lineSize : 1;
  return { kind, access, ...bankedRangeOf(words.join(","), program, length) };
}

export function describeTrigger(trigger: Trigger, program: Program): string {
  if (trigger.kind === "interrupt") return `on ${trigger.name ?? "any interrupt"}`;
  if (trigger.kind === "code") {
    if (trigger.changeOf) return `on changes of ${trigger.changeOf}`;
    const [first, ...others] = trigger.addresses;
    const line = program.lineAt(first);
    const more = others.length > 0 ? `, and ${plural(others.length, "more place")}` : "";
    return `at ${program.describe(first)}${line ? `, ${placeOf(line)}` : ""}, opcode ${dollarHex(program.peek(first))}${more}`;
  }
  const { kind, access, address, length } = trigger;
  const place = kind === "port" ? `port ${dollarHex(address)}` : program.describe(address);
  const accesses = { read: "reads of", write: "writes to", any: "reads and writes of" }[access];
  return `on ${accesses} ${place}${length > 1 ? `, ${plural(length, kind === "port" ? "port" : "byte")}` : ""}`;
}
