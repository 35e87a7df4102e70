import { modelOf } from "../cpu/models.js";
import { checkChoice, DebuggerError } from "../error.js";
import { compile, type Expression, portsOf, type Scope } from "../language/expression.js";
import { checkAddress } from "../language/numbers.js";
import { checkBlock } from "../language/place.js";

export type AccessKind = "read" | "write";

/** What a breakpoint waits for. */
export type Trigger =
  /** The instruction at any of these addresses is next. A line of a macro has one address for each use. */
  | { readonly kind: "code"; readonly addresses: readonly number[] }
  /** The CPU, or something in its stead, has touched this range. A port below 256 matches whatever is on the upper address lines. */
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
}

export class BreakpointTable implements Breakpoints {
  readonly #entries = new Map<number, Entry>();
  readonly #scope: Scope;
  readonly #onChange: () => void;
  #lastId = 0;
  #accessedValue = 0;

  constructor(scope: Scope, onChange: () => void) {
    this.#scope = scope;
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

  /** Whether the condition holds. One that cannot be worked out does, so that the user gets to see why. */
  applies(breakpoint: Breakpoint, access: Access | undefined): boolean {
    this.#accessedValue = access?.value ?? 0;
    try {
      return this.#entries.get(breakpoint.id)?.condition?.() !== 0;
    } catch (error) {
      if (error instanceof DebuggerError) return true;
      throw error;
    }
  }

  /** Counts a hit, and says whether it stops the program. */
  countHit(id: number): boolean {
    const breakpoint = this.#entries.get(id)?.breakpoint;
    if (!breakpoint) return true;
    breakpoint.hits++;
    if (breakpoint.ignore === 0) return true;
    breakpoint.ignore--;
    return false;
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
    this.#check(breakpoint.trigger);
    const accessedValue = "access" in breakpoint.trigger ? () => this.#accessedValue : undefined;
    const condition = breakpoint.condition ? compile(breakpoint.condition, this.#scope, accessedValue) : undefined;
    this.#entries.set(breakpoint.id, { breakpoint, condition });
    this.#onChange();
    return breakpoint;
  }

  #check(trigger: Trigger): void {
    const { machine } = this.#scope;
    checkChoice("a trigger's kind", trigger.kind, ["code", "memory", "port", "interrupt"]);
    if (trigger.kind === "code") {
      trigger.addresses.forEach(checkAddress);
    } else if (trigger.kind === "interrupt") {
      const { interrupts } = modelOf(machine.cpuName);
      if (trigger.name !== undefined && !interrupts.includes(trigger.name)) {
        throw new DebuggerError(`the ${machine.cpuName} has no ${trigger.name}; it has ${interrupts.join(", ")}`);
      }
    } else {
      if (trigger.kind === "port") portsOf(machine);
      checkChoice("a watchpoint's access", trigger.access, ["read", "write", "any"]);
      checkBlock(trigger.address, trigger.length);
      if (trigger.length === 0) throw new DebuggerError("a watchpoint needs at least one byte");
    }
  }
}
