import type { AssembledLine } from "@wyvern8/asm";
import { compile } from "../language/expression.js";
import { dollarHex } from "../language/numbers.js";
import { assign, store } from "../monitor/assignment.js";
import { mapped } from "../monitor/command.js";
import { breakTrigger, describeTrigger, lineTrigger, watchTrigger } from "../monitor/triggers.js";
import { activationsOf } from "../program/c-scope.js";
import { findRegister } from "../program/cpu-model.js";
import { type Instruction, instructionAt } from "../program/instruction.js";
import type { Program } from "../program/program.js";
import type { Trigger } from "../session/breakpoints.js";
import { LONGEST_INSTRUCTION } from "../session/call-stack.js";
import type { Debugger } from "../session/debugger.js";
import { dataVariable, group, numberText, registerVariable, typedVariable, type Variable } from "./variables.js";

/** A call, an interrupt or a use of a macro that is under way. */
export interface SourceFrame {
  readonly kind: "routine" | "macro";
  readonly name: string;
  /** Its index in `Debugger.callStack`. A macro has that of the routine that uses it. */
  readonly level: number;
  /** With a bank only if that is needed to tell what is there. */
  readonly address: number;
  readonly place: Pick<AssembledLine, "file" | "line"> | undefined;
  /** The interrupt that entered it. */
  readonly interrupt?: string | undefined;
}

/** A disassembly that starts at a guess has usually found the instructions' true starts within so many bytes. */
const BYTES_TO_SETTLE = 24;

/** What the panes of a debugger show and change: frames, variables, memory and code. Mistakes throw `DebuggerError`. */
export class Inspector {
  readonly #session: Debugger;
  readonly #program: Program;

  constructor(session: Debugger) {
    this.#session = session;
    this.#program = session.program;
  }

  /** The program's sources, the main one first. */
  get files(): readonly string[] {
    return this.#program.source.files;
  }

  /** One of those, as far as it was assembled. */
  textOf(file: string): string {
    const lines: string[] = [];
    for (const [number, text] of this.#program.source.textOf(file)) lines[number - 1] = text;
    return lines.join("\n");
  }

  /** The call stack with the macros that have been entered, innermost first. */
  get frames(): SourceFrame[] {
    const program = this.#program;
    return activationsOf(program).flatMap(({ address: banked, frame }, level) => {
      const address = program.isMapped(banked) && !program.source.hasBankAt(banked & 0xffff) ? banked & 0xffff : banked;
      const { uses } = program.nestingAt(banked);
      const places = [...uses, program.lineAt(banked)];
      const macros = uses
        .slice(0, level === 0 ? this.#session.pause.macroDepth : undefined)
        .map(({ name }, depth): SourceFrame => ({ kind: "macro", name, level, address, place: places[depth + 1] }));
      const name = program.routineOver(banked, frame?.entry) ?? program.hex(frame?.entry ?? banked, "$");
      const routine = { name, level, address, place: places[0], interrupt: frame?.interrupt };
      return [...macros.reverse(), { kind: "routine" as const, ...routine }];
    });
  }

  /** Those that there are of: Locals, Registers, Flags, Variables, Chips and Screen. */
  groups(level = 0): Variable[] {
    const program = this.#program;
    const { machine, model, scope } = program;
    const typed = (variables: ReturnType<typeof scope.locals>) =>
      variables.map(([name, value]) => typedVariable(name, name, value, program));
    const isInC = program.lineAt(activationsOf(program)[level]?.address ?? program.pc)?.compiled?.routine;
    const text = machine.screen?.text?.read() ?? machine.panel?.read().text;
    const rows = (lines: string) => lines.split("\n").map((value, row) => ({ name: String(row + 1), value }));
    const chips = machine
      .describe()
      .map(({ name, facts }) => group(name, () => facts.map(([name, value]) => ({ name, value }))));
    return [
      isInC && group("Locals", () => typed(scope.atLevel(level, () => scope.locals()))),
      group("Registers", () => [
        ...[...model.main, ...model.other].map((register) => registerVariable(register, program)),
        { name: "cycles", value: String(program.cycles) },
      ]),
      group("Flags", () => model.flags.map((flag) => registerVariable(flag, program))),
      this.files.length > 0 && group("Variables", () => [...typed(scope.globals()), ...this.#dataVariables()]),
      chips.length > 0 && group("Chips", () => chips),
      text !== undefined && group("Screen", () => rows(text.trimEnd())),
    ].filter((each) => typeof each === "object");
  }

  /** A label of data gives what is there, as well as its address. So does an address in round brackets, as in `(hl)`. */
  evaluate(text: string, level = 0): Variable {
    const program = this.#program;
    const name = text.trim();
    const expression = program.scope.atLevel(level, () => compile(name, program));
    if (expression.typed) return typedVariable(name, name, expression.typed, program);
    const data = program.dataNamed(name);
    if (data) {
      const variable = dataVariable(name, data, program);
      return { ...variable, value: `${variable.value} at ${program.hex(data.address, "$")}` };
    }
    const value = expression();
    const register = findRegister(name, program.model);
    if (register?.read(program.machine.cpu) === value) return { ...registerVariable(register, program), name };
    if (!Number.isInteger(value)) return { name, value: String(value) };
    const address = value >= 0 && value <= 0xffff ? value : undefined;
    const shown = numberText(value, /^(w|word)\[[^\]]*\]$/i.test(name) ? 16 : undefined, program);
    const isIndirect = address !== undefined && /^\([^()]*\)$/.test(name);
    const target = isIndirect ? ` -> ${numberText(program.peek(address), 8, program)}` : "";
    return { name, expression: name, address, value: shown + target };
  }

  /** Does what the monitor's `set` does. The value may still have the notes that follow one in a `Variable`. */
  assign(expression: string, value: string, level = 0): void {
    const bare = value.trim().replace(/^(\$[\dA-F]+|-?\d+) (?:\([\w -]+\)|<\S+>|'.+'|[.\w]{8}$).*/i, "$1");
    this.#program.scope.atLevel(level, () => assign(this.#session, expression.trim(), bare));
  }

  /** The address may have a bank. */
  readMemory(address: number, length: number): Uint8Array {
    return this.#program.peekBytes(this.#program.check(address), length);
  }

  /** Refuses ROM, and a bank that is switched out. */
  writeMemory(address: number, bytes: ArrayLike<number>): void {
    store(this.#session, mapped(this.#program.check(address), this.#program), bytes);
  }

  /**
   * `count` instructions, from the one that is `offset` instructions after that at `address`, or before it. Those beyond
   * the ends of memory are undefined.
   */
  instructions(address: number, offset: number, count: number): (Instruction | undefined)[] {
    const bank = this.#program.check(address) & ~0xffff;
    const start = Math.max(bank, address + offset * LONGEST_INSTRUCTION - BYTES_TO_SETTLE);
    const before = offset < 0 ? this.#sweep(start, address, Number.POSITIVE_INFINITY) : [];
    const all = [...before, ...this.#sweep(address, bank + 0x10000, offset + count)];
    return Array.from({ length: count }, (_, index) => all[before.length + offset + index]);
  }

  /** For a breakpoint on a line, with the place where it really is. The error says why a line can have none. */
  lineTrigger(file: string, line: number): Extract<Trigger, { kind: "code" }> {
    return lineTrigger(this.#program.source.findFile(file), line, this.#program);
  }

  /** For what the monitor's `break` takes: a label, a function, an address or an interrupt. */
  breakTrigger(location: string): Trigger {
    return breakTrigger(location.trim(), this.#program);
  }

  /** For what the monitor's `watch` takes: a variable, memory, a port, or a value whose changes are wanted. */
  watchTrigger(subject: string, access: "read" | "write" | "any", level = 0): Trigger {
    const program = this.#program;
    const trigger = program.scope.atLevel(level, () =>
      watchTrigger(subject.trim(), program, access === "write" ? undefined : access),
    );
    return "access" in trigger ? { ...trigger, access } : trigger;
  }

  describe(trigger: Trigger): string {
    return describeTrigger(trigger, this.#program);
  }

  #dataVariables(): Variable[] {
    const program = this.#program;
    return program.symbols.all.flatMap(({ name, address, kind }) => {
      const data = kind === "label" ? program.dataAt(address) : undefined;
      return data ? [dataVariable(name, data, program)] : [];
    });
  }

  /** What would run on past `end`, or into a line of the source, is shown as bytes. */
  #sweep(start: number, end: number, most: number): Instruction[] {
    const program = this.#program;
    const found: Instruction[] = [];
    for (let address = start; address < end && found.length < most; ) {
      const instruction = instructionAt(program, address);
      const isStart = (at: number) => at === end || program.lineAt(at)?.address === (at & 0xffff);
      const cut = instruction.bytes.findIndex((_, index) => index > 0 && isStart(address + index));
      const bytes = cut < 0 ? instruction.bytes : instruction.bytes.slice(0, cut);
      const text = cut < 0 ? instruction.text : Array.from(bytes, (byte) => dollarHex(byte)).join(",");
      found.push({ ...instruction, bytes, text });
      address += bytes.length;
    }
    return found;
  }
}
