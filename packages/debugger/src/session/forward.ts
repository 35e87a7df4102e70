import { DebuggerError } from "../error.js";
import { checkAddress } from "../language/numbers.js";
import type { ForwardMove, Outcome, Progress } from "./move.js";
import type { Hit } from "./probe.js";
import { blamed, findPoint } from "./replay.js";
import type { Rig } from "./rig.js";

/** Asked at every point, the one where the move starts included. True when the move has arrived. */
type Goal = (cycle: number) => boolean;

/** Long enough for a breakpoint in an interrupt handler to be reached while the main program waits for a key. */
const SECONDS_OF_WAITING = 2;

const RETURNED: Outcome = {
  reason: "stopped",
  stop: { kind: "ended", reason: "return", message: "the program returned" },
};

/** Checks the move at once, and makes it when the result is driven. */
export function moveForward(rig: Rig, move: ForwardMove): Progress {
  const goal = goalOf(rig, move);
  return (function* () {
    const outcome = yield* run(rig, move, goal);
    return outcome.accesses?.length ? withCulprit(rig, outcome) : outcome;
  })();
}

/** Looking back for the instruction that has just run costs far less than following every one. It is done in one go. */
function withCulprit(rig: Rig, outcome: Outcome): Outcome {
  const present = rig.history.capture();
  rig.allowance = Number.POSITIVE_INFINITY;
  const search = findPoint(rig, rig.now, 1);
  let progress = search.next();
  while (!progress.done) progress = search.next();
  rig.history.restore(present);
  rig.lookFor(undefined);
  return progress.value ? blamed(outcome, progress.value) : outcome;
}

function goalOf(rig: Rig, move: ForwardMove): Goal | undefined {
  const { calls, probe, machine, now: start } = rig;
  switch (move.kind) {
    case "continue":
      return undefined;
    case "step": {
      let left = move.count ?? 1;
      return (cycle) => cycle > start && --left <= 0;
    }
    case "next":
      return nextGoal(rig, move.count ?? 1);
    case "finish": {
      const frame = calls.top;
      if (!frame) throw new DebuggerError("there is no call to finish: this is the outermost routine");
      return () => (calls.top?.cycle ?? -1) < frame.cycle;
    }
    case "until":
      move.addresses.forEach(checkAddress);
      return (cycle) => cycle > start && probe.interrupt === undefined && move.addresses.includes(machine.cpu.pc);
  }
}

function nextGoal({ calls, probe, machine, program, now: start }: Rig, count: number): Goal {
  let left = count;
  /** The instruction being run, and when it began. Until there is one, an interrupt has come first. */
  let running: { pc: number; cycle: number } | undefined;
  let sawStart = false;
  return (cycle) => {
    sawStart ||= cycle === start;
    if (probe.interrupt !== undefined || (calls.top?.cycle ?? -1) > (running?.cycle ?? start)) return false;
    const { pc } = machine.cpu;
    if (pc === running?.pc && program.model.repeatsAt(program.peek, pc)) return false;
    // A CPU that was waiting at the start has now finished its HALT or SYNC.
    if ((running || !sawStart) && --left <= 0) return true;
    running = { pc, cycle };
    return false;
  };
}

function* run(rig: Rig, move: ForwardMove, goal: Goal | undefined): Progress {
  const { probe, machine, now: start } = rig;
  const givesUpWhenIdle = move.kind === "step" || move.kind === "next";
  const stopsAtOnce = move.kind === "continue" && move.stopsAtOnce;
  let outcome: Outcome | undefined;
  let lastBusy = start;
  probe.listen((cycle, hits) => {
    if (hits.length > 0 && (cycle > start || stopsAtOnce)) outcome = stopFor(rig, hits);
    if (!outcome && cycle > start && rig.hasReturned) outcome = RETURNED;
    if (!outcome && goal?.(cycle)) outcome = { reason: "done" };
    return outcome !== undefined;
  }, goal !== undefined);

  // A step, or an access that has been seen, waits a second at most for a CPU that is halted or off the bus.
  const patience = () => {
    const since = givesUpWhenIdle ? Math.max(start, probe.lastPoint) : probe.pendingSince;
    return (since ?? Number.POSITIVE_INFINITY) + Math.ceil(machine.clockHz) - rig.now;
  };
  for (;;) {
    const stop = rig.run(patience());
    if (outcome) return { ...(outcome as Outcome), interrupt: probe.interrupt };
    if (!machine.waitingForInput) lastBusy = rig.now;
    rig.wantsInput = stop?.kind === "blocked" || rig.now - lastBusy > machine.clockHz * SECONDS_OF_WAITING;
    if (stop && stop.kind !== "blocked") return stopFor(rig, probe.takeHits()) ?? { reason: "stopped", stop };
    if (patience() <= 0) {
      const caught = stopFor(rig, probe.takeHits());
      if (caught || givesUpWhenIdle) return caught ?? { reason: "idle" };
    }
    yield;
  }
}

function stopFor(rig: Rig, hits: readonly Hit[]): Outcome | undefined {
  const stopping = rig.catches(hits).filter(({ breakpoint }) => rig.breakpoints.countHit(breakpoint.id));
  return stopping.length > 0 ? { reason: "breakpoint", ...stopping[0] } : undefined;
}
