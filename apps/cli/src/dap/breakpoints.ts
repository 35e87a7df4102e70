import type { DebugProtocol } from "@vscode/debugprotocol";
import { type Breakpoint, type BreakpointSettings, DebuggerError, type Trigger } from "@wyvern8/debugger";
import type { Client } from "./client.js";
import type { Debuggee } from "./debuggee.js";
import { addressOf, referenceOf } from "./references.js";

/** A breakpoint of any kind, as a client asks for it. */
type Wish = Pick<DebugProtocol.SourceBreakpoint, "condition" | "hitCondition" | "logMessage">;

interface Entry {
  /** The client's number for it, which outlasts a restart. */
  readonly id: number;
  readonly wish: Wish;
  /** As the reason for a stop. */
  readonly kind: string;
  readonly triggerIn: (debuggee: Debuggee) => Trigger;
  /** The debugger's number for it, if it is bound. */
  boundAs?: number | undefined;
  report: DebugProtocol.Breakpoint;
}

export const EXCEPTION_FILTERS: DebugProtocol.ExceptionBreakpointsFilter[] = [
  { filter: "end", label: "End of the program", description: "Stop at the end, to look around or to go back" },
  { filter: "interrupt", label: "Interrupts", description: "Stop as any interrupt's handler starts" },
];

/** The breakpoints that the client wants, in the sets that it replaces whole, bound to the debuggee of the moment. */
export class BreakpointBook {
  readonly #client: Client;
  readonly #sets = new Map<string, Entry[]>();
  #debuggee: Debuggee | undefined = undefined;
  #stopsAtEnd = false;
  #lastId = 0;

  constructor(client: Client) {
    this.#client = client;
  }

  get stopsAtEnd(): boolean {
    return this.#stopsAtEnd && !this.#debuggee?.launch.noDebug;
  }

  get #entries(): Entry[] {
    return [...this.#sets.values()].flat();
  }

  /** Binds them all to a new launch. */
  attach(debuggee: Debuggee): void {
    this.#debuggee = debuggee;
    for (const entry of this.#entries) {
      this.#bind(entry);
      if (entry.kind !== "interrupt") this.#client.event("breakpoint", { reason: "changed", breakpoint: entry.report });
    }
  }

  /** Tells the client of those that were deleted in the monitor. */
  noteDeletions(): void {
    for (const entry of this.#entries) {
      if (entry.boundAs === undefined || this.#isLive(entry)) continue;
      entry.boundAs = undefined;
      entry.report = { id: entry.id, verified: false, reason: "failed", message: "it was deleted in the console" };
      this.#client.event("breakpoint", { reason: "changed", breakpoint: entry.report });
    }
  }

  setLines(request: DebugProtocol.SetBreakpointsArguments): DebugProtocol.Breakpoint[] {
    const {
      source,
      lines = [],
      breakpoints = lines.map((line): DebugProtocol.SourceBreakpoint => ({ line })),
    } = request;
    return this.#replace(
      "breakpoint",
      `${source.sourceReference || source.path}`,
      breakpoints,
      ({ line }, { inspector }) => {
        const file = this.#client.fileOf(source, inspector.files);
        if (file !== undefined) return inspector.lineTrigger(file, line + this.#client.lineShift);
        throw new DebuggerError(
          inspector.files.length > 0
            ? "this file is not part of the program"
            : "the program is a binary with no lines; build it with --debug",
        );
      },
    );
  }

  setFunctions({ breakpoints }: DebugProtocol.SetFunctionBreakpointsArguments): DebugProtocol.Breakpoint[] {
    return this.#replace("function breakpoint", "", breakpoints, ({ name }, { inspector }) =>
      inspector.breakTrigger(name),
    );
  }

  setInstructions({ breakpoints }: DebugProtocol.SetInstructionBreakpointsArguments): DebugProtocol.Breakpoint[] {
    return this.#replace("instruction breakpoint", "", breakpoints, ({ instructionReference, offset = 0 }) => ({
      kind: "code",
      addresses: [addressOf(instructionReference) + offset],
    }));
  }

  setData({ breakpoints }: DebugProtocol.SetDataBreakpointsArguments): DebugProtocol.Breakpoint[] {
    return this.#replace("data breakpoint", "", breakpoints, ({ dataId, accessType = "write" }, { inspector }) =>
      inspector.watchTrigger(dataId, accessType === "readWrite" ? "any" : accessType),
    );
  }

  setFilters({ filters }: DebugProtocol.SetExceptionBreakpointsArguments): void {
    this.#stopsAtEnd = filters.includes("end");
    this.#replace("interrupt", "", filters.includes("interrupt") ? [{}] : [], () => ({ kind: "interrupt" }));
  }

  /** One that was set in the monitor is not in the book. */
  stopFor({ id, trigger }: Breakpoint, message: string): DebugProtocol.StoppedEvent["body"] {
    const entry = this.#entries.find(({ boundAs }) => boundAs === id);
    // The debugger's numbers would mean nothing in the editor.
    const description = /: (.*)/.exec(message)?.[1];
    if (description && trigger.kind !== "code" && entry) this.#client.print(description);
    return {
      reason: entry?.kind ?? "breakpoint",
      ...(description && { description }),
      ...(entry && { hitBreakpointIds: [entry.id] }),
    };
  }

  /** A breakpoint that is asked for again keeps its count of hits. */
  #replace<Given extends Wish>(
    kind: string,
    file: string,
    wishes: readonly Given[],
    triggerOf: (wish: Given, debuggee: Debuggee) => Trigger,
  ): DebugProtocol.Breakpoint[] {
    const key = `${kind} ${file}`;
    const old = [...(this.#sets.get(key) ?? [])];
    const entries = wishes.map((wish) => {
      const index = old.findIndex((entry) => JSON.stringify(entry.wish) === JSON.stringify(wish));
      const id = index >= 0 ? old[index].id : ++this.#lastId;
      if (index >= 0 && this.#isLive(old[index])) return old.splice(index, 1)[0];
      const report = { id, verified: false, reason: "pending", message: "the program is not loaded yet" } as const;
      const entry: Entry = { id, wish, kind, report, triggerIn: (debuggee) => triggerOf(wish, debuggee) };
      this.#bind(entry);
      return entry;
    });
    for (const entry of old)
      if (this.#isLive(entry)) this.#debuggee?.session.breakpoints.remove(entry.boundAs as number);
    this.#sets.set(key, entries);
    return entries.map(({ report }) => report);
  }

  #isLive({ boundAs }: Entry): boolean {
    return this.#debuggee?.session.breakpoints.all.some(({ id }) => id === boundAs) ?? false;
  }

  #bind(entry: Entry): void {
    const debuggee = this.#debuggee;
    if (!debuggee) return;
    const { id, wish } = entry;
    entry.boundAs = undefined;
    try {
      if (debuggee.launch.noDebug) throw new DebuggerError("the program is being run without debugging");
      const trigger = entry.triggerIn(debuggee);
      const { condition, hitCondition, logMessage } = wish;
      const settings: BreakpointSettings = { trigger, condition, hitCondition, log: logMessage || undefined };
      entry.boundAs = debuggee.session.breakpoints.add(settings).id;
      entry.report = { id, verified: true, ...this.#placeOf(trigger, debuggee) };
    } catch (error) {
      if (!(error instanceof DebuggerError)) throw error;
      entry.report = { id, verified: false, reason: "failed", message: error.message };
    }
  }

  #placeOf(trigger: Trigger, { session, inspector }: Debuggee): Partial<DebugProtocol.Breakpoint> {
    const message = inspector.describe(trigger);
    if (trigger.kind !== "code" || trigger.addresses.length === 0) return { message };
    const [address] = trigger.addresses;
    const place = trigger.place ?? session.lineAt(address);
    const { source, line } = place ? this.#client.locate(place) : {};
    return {
      message,
      instructionReference: referenceOf(address),
      ...(source && line !== undefined && { source, line }),
    };
  }
}
