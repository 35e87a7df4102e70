import { DebuggerError } from "../error.js";
import { checkBlock } from "../language/place.js";
import type { Breakpoint } from "./breakpoints.js";
import type { BackwardMove, Outcome, Progress } from "./move.js";
import type { Hit } from "./probe.js";
import { blamed, findPoint, type Point, replay, seek, stretchesBefore } from "./replay.js";
import type { Rig } from "./rig.js";

/** A moment that a backward move could go to. */
interface Landing {
  readonly cycle: number;
  readonly outcome: Outcome;
}

/**
 * Checks the move at once, and makes it when the result is driven. Each kind replays the history a stretch at a time,
 * latest first, to find where to go. A move that is abandoned leaves the machine where it was.
 */
export function moveBackward(rig: Rig, move: BackwardMove): Progress {
  const search = searchFor(rig, move);
  return (function* () {
    const origin = rig.history.capture();
    let outcome: Outcome | undefined;
    try {
      const landing = yield* search;
      if (landing || move.kind !== "last-write") {
        yield* seek(rig, landing?.cycle ?? rig.history.start);
        outcome = landing?.outcome ?? { reason: "start" };
      }
      return outcome ?? { reason: "not-found" };
    } finally {
      if (!outcome) rig.history.restore(origin);
      rig.lookFor(undefined);
    }
  })();
}

function searchFor(rig: Rig, move: BackwardMove): Progress<Landing | undefined> {
  const { calls, probe, now } = rig;
  const frame = calls.top;
  switch (move.kind) {
    case "back":
      return landAt(findPoint(rig, now, move.count ?? 1));
    case "reverse-next":
      return landAt(findOverCalls(rig, move.count ?? 1));
    case "reverse-finish": {
      if (!frame) throw new DebuggerError("there is no call to go back to: this is the outermost routine");
      const isEntry = () => probe.interrupt === frame.interrupt || frame.interrupt === "TRAP";
      return landAt(findPoint(rig, frame.cycle, 1, isEntry));
    }
    case "reverse-continue":
      return findHit(rig, undefined);
    case "last-write": {
      const { address, length = 1 } = move;
      checkBlock(address, length);
      const trigger = { kind: "memory", address, length, access: "write" } as const;
      return findHit(rig, { id: 0, trigger, enabled: true, ignore: 0, hits: 0 });
    }
  }
}

function* landAt(search: Progress<Point | undefined>): Progress<Landing | undefined> {
  const point = yield* search;
  return point && { cycle: point.cycle, outcome: { reason: "done", interrupt: point.interrupt } };
}

function* findOverCalls(rig: Rig, count: number): Progress<Point | undefined> {
  const { calls, probe, machine, program } = rig;
  let point: Point | undefined;
  for (let left = count; left > 0; left--) {
    if (point) yield* seek(rig, point.cycle);
    const level = calls.top?.cycle ?? -1;
    let previousPc = -1;
    point = yield* findPoint(rig, rig.now, 1, () => {
      if (probe.interrupt !== undefined || (calls.top?.cycle ?? -1) > level) return false;
      const isRepeat = machine.cpu.pc === previousPc && program.model.repeatsAt(program.peek, previousPc);
      previousPc = machine.cpu.pc;
      return !isRepeat;
    });
    if (!point) break;
  }
  return point;
}

/** The latest hit of `watch`, or of any of the user's breakpoints. Counts play no part going backwards. */
function* findHit(rig: Rig, watch: Breakpoint | undefined): Progress<Landing | undefined> {
  const { probe, now: origin } = rig;
  rig.lookFor(watch && [watch]);
  for (const [checkpoint, end] of stretchesBefore(rig, origin)) {
    let latest: Landing | undefined;
    const note = (cycle: number, hits: readonly Hit[]) => {
      for (const { breakpoint, accesses } of rig.catches(hits)) {
        const outcome: Outcome = watch ? { reason: "done", accesses } : { reason: "breakpoint", breakpoint, accesses };
        if (accesses.length > 0 || cycle < origin) latest = { cycle, outcome };
      }
      return false;
    };
    yield* replay(rig, checkpoint, end, note, "hits");
    note(end, probe.takeHits());
    if (latest) return latest.outcome.accesses?.length ? yield* justBefore(rig, latest) : latest;
  }
  return undefined;
}

/** Accesses come to light at the point after them, and the place to stop is the one before. */
function* justBefore(rig: Rig, { cycle, outcome }: Landing): Progress<Landing | undefined> {
  const point = yield* findPoint(rig, cycle, 1);
  return point && { cycle: point.cycle, outcome: { ...blamed(outcome, point), interrupt: point.interrupt } };
}
