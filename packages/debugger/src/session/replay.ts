import type { Breakpoint } from "./breakpoints.js";
import type { Checkpoint } from "./history.js";
import type { Outcome, Progress } from "./move.js";
import type { Judge } from "./probe.js";
import type { Rig } from "./rig.js";

/** A moment when an instruction or an interrupt entry is next. */
export interface Point {
  readonly cycle: number;
  readonly pc: number;
  readonly interrupt: string | undefined;
}

const NO_BREAKPOINTS: readonly Breakpoint[] = [];

/** The `count`th point before `before`, of those that `accepts`. It leaves the machine somewhere in its past. */
export function* findPoint(rig: Rig, before: number, count: number, accepts = () => true): Progress<Point | undefined> {
  const { probe, machine } = rig;
  rig.lookFor(NO_BREAKPOINTS);
  let left = count;
  for (const [checkpoint, end] of stretchesBefore(rig, before)) {
    const point = { cycle: 0, pc: 0, interrupt: undefined as string | undefined };
    let [seen, wanted] = [0, Number.POSITIVE_INFINITY];
    const judge: Judge = (cycle) => {
      if (cycle >= end || seen === wanted || !accepts()) return false;
      point.cycle = cycle;
      point.pc = machine.cpu.pc;
      point.interrupt = probe.interrupt;
      seen++;
      return false;
    };
    yield* replay(rig, checkpoint, end, judge, "every point");
    if (seen < left) {
      left -= seen;
      continue;
    }
    if (left > 1) {
      [seen, wanted] = [0, seen - left + 1];
      yield* replay(rig, checkpoint, end, judge, "every point");
    }
    return point;
  }
  return undefined;
}

/** Puts the CPU's share of an outcome's accesses down to what was next at `point`. */
export function blamed(outcome: Outcome, { pc, interrupt }: Point): Outcome {
  const accesses = outcome.accesses?.map((access) => ({ ...access, agent: access.agent ?? interrupt }));
  return { ...outcome, accesses, accessedBy: accesses?.some(({ agent }) => agent === undefined) ? pc : undefined };
}

/** From each checkpoint to where the stretch after it began, going back from `before`. */
export function* stretchesBefore({ history }: Rig, before: number): Generator<[Checkpoint, end: number]> {
  for (let end = before; end > history.start; ) {
    const checkpoint = history.checkpointBefore(end);
    yield [checkpoint, end];
    end = checkpoint.cycle;
  }
}

export function* seek(rig: Rig, cycle: number): Progress<void> {
  rig.lookFor(NO_BREAKPOINTS);
  yield* replay(rig, rig.history.checkpointBefore(cycle + 1), cycle, () => false, "hits");
}

export function* replay(
  rig: Rig,
  from: Checkpoint,
  end: number,
  judge: Judge,
  at: "hits" | "every point",
): Progress<void> {
  rig.history.restore(from);
  rig.probe.listen(judge, at === "every point");
  while (rig.now < end) {
    rig.run(end - rig.now);
    yield;
  }
}
