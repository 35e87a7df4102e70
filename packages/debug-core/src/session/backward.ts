import { DebuggerError } from "../error.js";
import { checkBlock } from "../language/place.js";
import type { Breakpoint } from "./breakpoints.js";
import { type LineStep, lineStepOf } from "./line-steps.js";
import type { BackwardMove, Outcome, Progress } from "./move.js";
import type { Hit } from "./probe.js";
import { attributed, findPoint, intervalsBefore, type Point, replay, seek } from "./replay.js";
import type { RunControl } from "./run-control.js";

/** A moment that a backward move could go to. */
interface Destination {
  readonly cycle: number;
  readonly outcome: Outcome;
}

/**
 * Checks the move at once, and makes it when the result is driven. Each kind replays the history an interval at a time,
 * latest first, to find where to go. A move that is abandoned leaves the machine where it was.
 */
export function moveBackward(control: RunControl, move: BackwardMove, faultCycle: number | undefined): Progress {
  const step = lineStepOf(control, move);
  const search = step
    ? findLine(control, step, ("count" in move && move.count) || 1)
    : searchFor(control, move, faultCycle);
  return (function* () {
    const origin = control.history.capture();
    let outcome: Outcome | undefined;
    try {
      const destination = yield* search;
      if (destination || move.kind !== "last-write") {
        yield* seek(control, destination?.cycle ?? control.history.start);
        outcome = destination?.outcome ?? { reason: "start" };
        if (step && destination) outcome = { macroDepth: step.macroDepth, ...outcome };
      }
      return outcome ?? { reason: "not-found" };
    } finally {
      if (!outcome) control.history.restore(origin);
      control.arm(undefined);
    }
  })();
}

function searchFor(
  control: RunControl,
  move: BackwardMove,
  faultCycle: number | undefined,
): Progress<Destination | undefined> {
  const { calls, probe, now } = control;
  const frame = calls.top;
  switch (move.kind) {
    case "back":
      return destinationOf(findPoint(control, now, move.count ?? 1));
    case "reverse-next":
      return destinationOf(findOverCalls(control, move.count ?? 1));
    case "reverse-finish": {
      if (!frame) throw new DebuggerError("there is no call to go back to: this is the outermost routine");
      const isEntry = () => probe.interrupt === frame.interrupt || frame.interrupt === "TRAP";
      return destinationOf(findPoint(control, frame.cycle, 1, isEntry));
    }
    case "reverse-continue":
      return faultCycle !== undefined && faultCycle < now && faultCycle >= control.history.start
        ? arrivingAt(faultCycle)
        : findHit(control, undefined);
    case "last-write": {
      const { address, length = 1 } = move;
      checkBlock(control.program.check(address) & 0xffff, length);
      const trigger = { kind: "memory", address, length, access: "write" } as const;
      return findHit(control, { id: 0, trigger, enabled: true, ignore: 0, hits: 0 });
    }
  }
}

function* arrivingAt(cycle: number): Progress<Destination> {
  yield;
  return { cycle, outcome: { reason: "done" } };
}

function* destinationOf(search: Progress<Point | undefined>): Progress<Destination | undefined> {
  const point = yield* search;
  return point && { cycle: point.cycle, outcome: { reason: "done", interrupt: point.interrupt } };
}

function* findLine(control: RunControl, step: LineStep, count: number): Progress<Destination | undefined> {
  const { program, macroDepth, now } = control;
  const mayHaveEntered = count === 1 && macroDepth > program.nestingAt(program.pc).begun;
  const point = yield* findPoint(control, now, count, step.isStop);
  // The first instruction of a macro may also have been reached by a loop within it.
  const hasEntered = mayHaveEntered && !(point && program.nestingAt(point.pc).uses.some((use) => use === step.macro));
  if (hasEntered) return { cycle: now, outcome: { reason: "done", macroDepth: macroDepth - 1 } };
  return point && { cycle: point.cycle, outcome: { reason: "done" } };
}

function* findOverCalls(control: RunControl, count: number): Progress<Point | undefined> {
  const { calls, probe, machine, program } = control;
  let point: Point | undefined;
  for (let left = count; left > 0; left--) {
    if (point) yield* seek(control, point.cycle);
    const level = calls.top?.cycle ?? -1;
    let previousPc = -1;
    point = yield* findPoint(control, control.now, 1, () => {
      if (probe.interrupt !== undefined || (calls.top?.cycle ?? -1) > level) return false;
      const isRepeat =
        machine.cpu.pc === previousPc && program.model.architecture.repeatsAt?.(program.peek, previousPc);
      previousPc = machine.cpu.pc;
      return !isRepeat;
    });
    if (!point) break;
  }
  return point;
}

/** The latest hit of `watch`, or of any of the user's breakpoints. Counts play no part going backwards. */
function* findHit(control: RunControl, watch: Breakpoint | undefined): Progress<Destination | undefined> {
  const { probe, now: origin } = control;
  control.arm(watch && [watch]);
  for (const [checkpoint, end] of intervalsBefore(control, origin)) {
    let latest: Destination | undefined;
    const note = (cycle: number, hits: readonly Hit[]) => {
      for (const { breakpoint, ...causes } of control.triggered(hits)) {
        if (breakpoint.log !== undefined) continue;
        const { accesses } = causes;
        const outcome: Outcome = watch ? { reason: "done", accesses } : { reason: "breakpoint", breakpoint, ...causes };
        if (accesses.length > 0 || cycle < origin) latest = { cycle, outcome };
      }
      return false;
    };
    yield* replay(control, checkpoint, end, note, "hits");
    note(end, probe.takeHits());
    if (latest) return latest.outcome.accesses?.length ? yield* justBefore(control, latest) : latest;
  }
  return undefined;
}

/** Accesses are reported at the point after them, and the place to stop is the one before. */
function* justBefore(control: RunControl, { cycle, outcome }: Destination): Progress<Destination | undefined> {
  const point = yield* findPoint(control, cycle, 1);
  return point && { cycle: point.cycle, outcome: { ...attributed(outcome, point), interrupt: point.interrupt } };
}
