import { activationsOf } from "../program/c-scope.js";
import type { MacroUse } from "../program/macro-uses.js";
import type { SourceLine } from "../program/source-map.js";
import type { Move, Outcome } from "./move.js";
import type { RunControl } from "./run-control.js";

/** Undefined if the move does not go by lines. */
export function lineStepOf(control: RunControl, move: Move): LineStep | undefined {
  const { program } = control;
  const [isCompiled, hasLine] = [program.functions.length > 0, program.lineAt(program.pc) !== undefined];
  switch (move.kind) {
    case "finish":
      return move.byLine ? new LineStep(control, "out") : undefined;
    case "step":
    case "back":
    case "next":
    case "reverse-next":
      if (move.byInstruction || !(isCompiled || (move.byLine && hasLine))) return undefined;
      return new LineStep(control, move.kind.endsWith("next") ? "over" : "in");
    default:
      return undefined;
  }
}

/** How many macros count as entered at a stop. One that begins here does not, unless the breakpoint was set inside it. */
export function macroDepthAt({ program }: RunControl, { breakpoint, macroDepth }: Outcome): number {
  const { uses, begun } = program.nestingAt(program.pc);
  const place = breakpoint?.trigger.kind === "code" ? breakpoint.trigger.place : undefined;
  if (!place) return macroDepth ?? begun;
  const line = program.lineAt(program.pc);
  const steps = [...(line?.chain.toReversed() ?? []), ...(line ? [{ ...line, kind: "line" }] : [])];
  const own = steps.findIndex((step) => step.file === place.file && step.line === place.line);
  return own < 0 ? uses.length : steps.slice(0, own).filter(({ kind }) => kind === "macro").length;
}

/**
 * A step by source line from where the machine is. Its test is the same forwards and backwards, so that one undoes the
 * other. It ends where the code of a line starts, and passes through prologues and code that has no lines. A use of a
 * macro is like a call, except that to enter one takes no time.
 */
export class LineStep {
  /** The innermost macro that has been entered. */
  readonly macro: MacroUse | undefined;
  /** The line that is next uses a macro, so a step in need not run anything. */
  readonly isAtUse: boolean;
  readonly #control: RunControl;
  readonly #goesIn: boolean;
  /** For each call under way, by its cycle, its C function. Undefined if the step may end in any call. */
  readonly #levels: ReadonlyMap<number | undefined, unknown> | undefined;
  /** The macros in which the step may end. */
  readonly #entered: Set<MacroUse>;
  #previous: { readonly cycle: number; readonly pc: number; readonly use: MacroUse | undefined } | undefined;

  constructor(control: RunControl, direction: "in" | "over" | "out") {
    const { program, macroDepth } = control;
    this.#control = control;
    this.#goesIn = direction === "in";
    const activations = activationsOf(program);
    const [here, ...callers] = activations.map(({ address }) => program.nestingAt(address).uses);
    this.macro = here[macroDepth - 1];
    this.isAtUse = macroDepth < here.length;
    this.#entered = new Set([...here.slice(0, macroDepth), ...callers.flat()]);
    if (direction === "out") this.#entered.delete(here[macroDepth - 1]);
    // From the start-up code, to go over calls would be to go over the whole program.
    const keepsLevel = !this.#goesIn && activations.some(({ address }) => program.lineAt(address));
    const levels = activations.map(({ address, frame }) => [frame?.cycle, this.#routineAt(address)] as const);
    this.#levels = keepsLevel ? new Map(levels) : undefined;
  }

  /** How many macros count as entered, if the step ends here. */
  get macroDepth(): number {
    const { uses, begun } = this.#control.program.nestingAt(this.#control.machine.cpu.pc);
    return Math.max(begun, uses.findLastIndex((use) => this.#entered.has(use)) + 1);
  }

  /** Whether the step may end at this point. It must be asked at every one, in order, in each stretch that is run. */
  readonly isStop = (): boolean => {
    const { program, calls, probe, machine } = this.#control;
    const { pc, cycles: cycle } = machine.cpu;
    if (probe.interrupt !== undefined || this.#levels?.has(calls.top?.cycle) === false) return false;
    const line = program.lineAt(pc);
    if (line?.address !== pc) return false;
    if (line.compiled) return this.#isCompiledStop(line, line.compiled);

    const { uses, begun } = program.source.nestingOf(line);
    const depth = this.#goesIn ? -1 : uses.findIndex((use) => !this.#entered.has(use));
    const previous = this.#previous && this.#previous.cycle < cycle ? this.#previous : undefined;
    this.#previous = { cycle, pc, use: uses[depth] };
    if (depth >= 0) return previous ? previous.use !== uses[depth] : begun <= depth;
    return !(previous?.pc === pc && program.model.architecture.repeatsAt?.(program.peek, pc));
  };

  #isCompiledStop(line: SourceLine, { isStart, routine }: NonNullable<SourceLine["compiled"]>): boolean {
    if (!isStart || (routine && (line.loadAddress ?? line.address) < routine.body)) return false;
    // A call at the end of a function is often made by a jump, which leaves the frame as it is.
    const { top } = this.#control.calls;
    const own = this.#levels?.get(top?.cycle);
    return !own || routine === own || (top !== undefined && routine === this.#routineAt(top.entry));
  }

  #routineAt(address: number) {
    return this.#control.program.lineAt(address)?.compiled?.routine;
  }
}
