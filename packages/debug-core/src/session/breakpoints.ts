import { checkChoice, DebuggerError } from "../error.js";
import { compile, compileTemplate, type Expression, portsOf, tryEvaluating } from "../language/expression.js";
import { checkBlock } from "../language/place.js";
import type { Program } from "../program/program.js";

export type AccessKind = "read" | "write";

/** What a breakpoint waits for. An address of code or memory may have a bank, as `Debugger.locate` gives it. */
export type Trigger =
  /** The instruction at any of these addresses is next. A line of a macro has one address for each use. */
  | {
      readonly kind: "code";
      readonly addresses: readonly number[];
      /** The line that they were found by. A stop there is shown inside or outside a macro, as that line is. */
      readonly place?: { readonly file: string; readonly line: number } | undefined;
      /** Jumps that lead to them and make no hit, as when a macro that is used on that line loops back to its start. */
      readonly loops?: readonly number[] | undefined;
      /** Or the value of this expression has just changed. It is worked out at every instruction, which is slow. */
      readonly changeOf?: string | undefined;
    }
  /** The CPU, or an agent such as DMA, has touched this range. A port below 256 matches whatever is on the upper address lines. */
  | {
      readonly kind: "memory" | "port";
      readonly address: number;
      readonly length: number;
      readonly access: AccessKind | "any";
    }
  /** The handler of this interrupt, of a Z180's "TRAP", or with no name of any interrupt, is about to start. */
  | { readonly kind: "interrupt"; readonly name?: string | undefined };

export interface BreakpointSettings {
  readonly trigger: Trigger;
  /** An expression that must not be zero. In a watchpoint's, `$value` is the byte that was read or written. */
  readonly condition?: string | undefined;
  /** How many more hits to let pass. */
  readonly ignore?: number | undefined;
  /** Which hits count, going forwards: `5` or `>=5` for the fifth and all after it, `==5`, `<5`, or `%5` for every fifth. */
  readonly hitCondition?: string | undefined;
  /** Makes it a logpoint, which gives this text to `onLog` and does not stop. Each `{expression}` becomes its value. */
  readonly log?: string | undefined;
  /** Deleted once it has stopped the program. */
  readonly temporary?: boolean | undefined;
  readonly enabled?: boolean | undefined;
}

export interface Breakpoint extends BreakpointSettings {
  readonly id: number;
  readonly ignore: number;
  readonly enabled: boolean;
  /** How often it was reached going forwards, with its condition true. */
  readonly hits: number;
}

/** A read or write that a watchpoint saw. */
export interface Access {
  readonly kind: AccessKind;
  readonly address: number;
  readonly value: number;
  /** What made it, unless an instruction did: "DMA", "CP/M", "fast loading", or an interrupt as it was entered. */
  readonly agent?: string | undefined;
}

/** The breakpoints and watchpoints of a debugger, numbered from 1. */
export interface Breakpoints {
  readonly all: readonly Breakpoint[];
  add(settings: BreakpointSettings): Breakpoint;
  change(id: number, settings: Partial<BreakpointSettings>): Breakpoint;
  remove(id: number): void;
}

interface Entry {
  readonly breakpoint: { -readonly [Key in keyof Breakpoint]: Breakpoint[Key] };
  readonly condition: Expression | undefined;
  readonly counts: (hits: number) => boolean;
  readonly watched: Expression | undefined;
  readonly log: (() => string) | undefined;
}

function compileHitCondition(text: string): Entry["counts"] {
  const [, operator = ">=", digits] = /^\s*(==?|[<>]=?|%)?\s*(\d+)\s*$/.exec(text) ?? [];
  const count = Number(digits);
  if (!digits || (operator === "%" && count === 0))
    throw new DebuggerError(`"${text}" is not a count of hits, such as 5, ==5, <5 or %5`);
  if (operator === "%") return (hits) => hits % count === 0;
  return (hits) => operator.includes("<=>"[Math.sign(hits - count) + 1]);
}

export class BreakpointTable implements Breakpoints {
  onLog: ((text: string) => void) | undefined = undefined;
  readonly #entries = new Map<number, Entry>();
  readonly #program: Program;
  readonly #onChange: () => void;
  #lastId = 0;
  #accessedValue = 0;

  constructor(program: Program, onChange: () => void) {
    this.#program = program;
    this.#onChange = onChange;
  }

  get all(): Breakpoint[] {
    return Array.from(this.#entries.values(), (entry) => entry.breakpoint);
  }

  add(settings: BreakpointSettings): Breakpoint {
    const breakpoint = this.#store({ ...settings, id: this.#lastId + 1, hits: 0 });
    this.#lastId++;
    return breakpoint;
  }

  change(id: number, settings: Partial<BreakpointSettings>): Breakpoint {
    return this.#store({ ...this.#entry(id).breakpoint, ...settings });
  }

  remove(id: number): void {
    this.#entry(id);
    this.#entries.delete(id);
    this.#onChange();
  }

  /** Whether the condition holds. An error in it counts as true, so that the program stops and the user can see why. */
  applies(breakpoint: Breakpoint, access: Access | undefined): boolean {
    this.#accessedValue = access?.value ?? 0;
    const condition = this.#entries.get(breakpoint.id)?.condition;
    return !condition || tryEvaluating(condition) !== 0;
  }

  /** The expression whose changes trigger it, if it has one. */
  watchedBy({ id }: Breakpoint): Expression | undefined {
    return this.#entries.get(id)?.watched;
  }

  /** Counts a hit, logs it if this is a logpoint, and says whether it stops the program. */
  countHit(id: number): boolean {
    const entry = this.#entries.get(id);
    if (!entry) return true;
    const { breakpoint, counts, log } = entry;
    if (!counts(++breakpoint.hits)) return false;
    if (breakpoint.ignore > 0) {
      breakpoint.ignore--;
      return false;
    }
    if (log) this.onLog?.(log());
    return !log;
  }

  #entry(id: number): Entry {
    const entry = this.#entries.get(id);
    if (!entry) throw new DebuggerError(`there is no breakpoint ${id}`);
    return entry;
  }

  #store(settings: BreakpointSettings & Pick<Breakpoint, "id" | "hits">): Breakpoint {
    const { ignore = 0, enabled = true } = settings;
    if (!Number.isInteger(ignore) || ignore < 0) throw new DebuggerError(`${ignore} hits cannot be ignored`);
    const breakpoint = { ...settings, ignore, enabled };
    const { trigger, condition, hitCondition, log } = breakpoint;
    const program = this.#program;
    this.#check(trigger);
    const accessedValue = "access" in trigger ? () => this.#accessedValue : undefined;
    const context = { accessedValue, address: trigger.kind === "code" ? trigger.addresses[0] : undefined };
    this.#entries.set(breakpoint.id, {
      breakpoint,
      condition: condition ? compile(condition, program, context) : undefined,
      counts: compileHitCondition(hitCondition || "1"),
      watched: trigger.kind === "code" && trigger.changeOf ? compile(trigger.changeOf, program) : undefined,
      log: log === undefined ? undefined : compileTemplate(log, program, context),
    });
    this.#onChange();
    return breakpoint;
  }

  #check(trigger: Trigger): void {
    const program = this.#program;
    const { machine } = program;
    checkChoice("a trigger's kind", trigger.kind, ["code", "memory", "port", "interrupt"]);
    if (trigger.kind === "code") {
      for (const address of trigger.addresses) program.check(address);
    } else if (trigger.kind === "interrupt") {
      const { interrupts } = program.model.architecture;
      if (trigger.name !== undefined && !interrupts.includes(trigger.name)) {
        throw new DebuggerError(`the ${machine.cpuName} has no ${trigger.name}; it has ${interrupts.join(", ")}`);
      }
    } else {
      if (trigger.kind === "port") portsOf(machine);
      checkChoice("a watchpoint's access", trigger.access, ["read", "write", "any"]);
      checkBlock(program.check(trigger.address) & 0xffff, trigger.length);
      if (trigger.length === 0) throw new DebuggerError("a watchpoint needs at least one byte");
    }
  }
}
