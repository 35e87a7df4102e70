import { DebuggerError } from "../error.js";
import { type LineStep, lineStepOf } from "./line-steps.js";
import type { ForwardMove, Outcome, Progress } from "./move.js";
import type { Hit } from "./probe.js";
import { attributed, findPoint } from "./replay.js";
import type { RunControl } from "./run-control.js";

/** Asked at every point, the one where the move starts included. True when the move has arrived. */
type Goal = (cycle: number) => boolean;

/** Long enough for a breakpoint in an interrupt handler to be reached while the main program waits for a key. */
const SECONDS_OF_WAITING = 2;

const RETURNED: Outcome = {
  reason: "stopped",
  stop: { kind: "ended", reason: "return", message: "the program returned" },
};

/** Checks the move at once, and makes it when the result is driven. */
export function moveForward(control: RunControl, move: ForwardMove): Progress {
  const step = lineStepOf(control, move);
  const goal = step && (move.kind !== "finish" || step.macro) ? lineGoal(control, move, step) : goalOf(control, move);
  const entersMacro = move.kind === "step" && (move.count ?? 1) === 1 && step?.isAtUse;
  return (function* (): Progress {
    if (entersMacro) return { reason: "done", macroDepth: control.macroDepth + 1 };
    let outcome: Outcome;
    try {
      outcome = yield* run(control, move, goal, move.kind === "step" && !step);
    } finally {
      control.profile?.mark(control.now, false);
    }
    if (outcome.reason === "done") return { ...outcome, macroDepth: step?.macroDepth };
    return outcome.accesses?.length ? withAccessor(control, outcome) : outcome;
  })();
}

/** Finds the instruction that made the accesses by a replay, which costs far less than following every instruction. */
function withAccessor(control: RunControl, outcome: Outcome): Outcome {
  const present = control.history.capture();
  control.cycleBudget = Number.POSITIVE_INFINITY;
  const search = findPoint(control, control.now, 1);
  let progress = search.next();
  while (!progress.done) progress = search.next();
  control.history.restore(present);
  control.arm(undefined);
  return progress.value ? attributed(outcome, progress.value) : outcome;
}

function goalOf(control: RunControl, move: ForwardMove): Goal | undefined {
  const { calls, probe, program, now: start } = control;
  switch (move.kind) {
    case "continue":
      return undefined;
    case "step": {
      let left = move.count ?? 1;
      return (cycle) => cycle > start && --left <= 0;
    }
    case "next":
      return nextGoal(control, move.count ?? 1);
    case "finish": {
      const frame = calls.top;
      if (!frame) throw new DebuggerError("there is no call to finish: this is the outermost routine");
      return () => (calls.top?.cycle ?? -1) < frame.cycle;
    }
    case "until":
      for (const address of move.addresses) program.check(address);
      return (cycle) =>
        cycle > start && probe.interrupt === undefined && move.addresses.some((address) => program.isAt(address));
  }
}

function lineGoal({ probe, machine, now: start }: RunControl, move: ForwardMove, step: LineStep): Goal {
  let left = ("count" in move && move.count) || 1;
  /** Where the step starts, if an interrupt comes ahead of the instruction there. */
  let putOff: number | undefined;
  return (cycle) => {
    const { pc } = machine.cpu;
    if (cycle === start && probe.interrupt !== undefined) putOff = pc;
    if (!step.isStop() || cycle === start) return false;
    if (pc !== putOff) return --left <= 0;
    putOff = undefined;
    return false;
  };
}

function nextGoal({ calls, probe, machine, program, now: start }: RunControl, count: number): Goal {
  let left = count;
  /** The instruction being run, and when it began. Until there is one, an interrupt has come first. */
  let running: { pc: number; cycle: number } | undefined;
  let sawStart = false;
  return (cycle) => {
    sawStart ||= cycle === start;
    if (probe.interrupt !== undefined || (calls.top?.cycle ?? -1) > (running?.cycle ?? start)) return false;
    const { pc } = machine.cpu;
    if (pc === running?.pc && program.model.architecture.repeatsAt?.(program.peek, pc)) return false;
    // A CPU that was waiting at the start has now finished its HALT or SYNC.
    if ((running || !sawStart) && --left <= 0) return true;
    running = { pc, cycle };
    return false;
  };
}

function* run(control: RunControl, move: ForwardMove, goal: Goal | undefined, isOneInstruction: boolean): Progress {
  const { probe, machine, faults, profile, now: start } = control;
  const givesUpWhenIdle = move.kind === "step" || move.kind === "next";
  const stopsAtOnce = move.kind === "continue" && move.stopsAtOnce;
  let outcome: Outcome | undefined;
  let lastBusy = start;
  probe.listen(
    (cycle, hits) => {
      profile?.mark(cycle, probe.interrupt === undefined);
      if (hits.length > 0 && (cycle > start || stopsAtOnce)) outcome = stopFor(control, hits);
      if (!outcome && cycle > start && control.hasReturned) outcome = RETURNED;
      if (!outcome && goal?.(cycle)) outcome = { reason: "done" };
      return outcome !== undefined;
    },
    goal !== undefined || profile !== undefined,
  );

  // A step, or an access that has been seen, waits a second at most for a CPU that is halted or off the bus.
  const cyclesLeftToWait = () => {
    const since = givesUpWhenIdle ? Math.max(start, probe.lastPoint) : probe.pendingSince;
    return (since ?? Number.POSITIVE_INFINITY) + Math.ceil(machine.clockHz) - control.now;
  };
  for (;;) {
    const runOnce = () => control.run(cyclesLeftToWait());
    // A step is never refused, even into empty memory, since the user can see where it goes.
    const { stop, diagnosis } = isOneInstruction ? faults.explain(runOnce()) : faults.watch(runOnce);
    if (outcome) return { ...(outcome as Outcome), interrupt: probe.interrupt };
    if (!machine.waitingForInput) lastBusy = control.now;
    control.wantsInput = stop?.kind === "blocked" || control.now - lastBusy > machine.clockHz * SECONDS_OF_WAITING;
    if (stop && stop.kind !== "blocked")
      return stopFor(control, probe.takeHits()) ?? { reason: "stopped", stop, ...(diagnosis && { diagnosis }) };
    if (cyclesLeftToWait() <= 0) {
      const hit = stopFor(control, probe.takeHits());
      if (hit || givesUpWhenIdle) return hit ?? { reason: "idle" };
    }
    yield;
  }
}

function stopFor(control: RunControl, hits: readonly Hit[]): Outcome | undefined {
  const stopping = control.triggered(hits).filter(({ breakpoint }) => control.breakpoints.countHit(breakpoint.id));
  return stopping.length > 0 ? { reason: "breakpoint", ...stopping[0] } : undefined;
}
