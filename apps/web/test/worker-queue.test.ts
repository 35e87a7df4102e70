import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { WorkerQueue } from "../src/build/worker-queue.js";

let workers = [];

class StubWorker {
  asked = [];
  terminate = vi.fn();

  constructor() {
    workers.push(this);
  }

  postMessage({ name }) {
    this.asked.push(name);
  }

  answer(data) {
    this.onmessage({ data });
  }
}

describe("a worker's queue", () => {
  beforeEach(() => {
    workers = [];
    vi.useFakeTimers().stubGlobal("Worker", StubWorker);
  });
  afterEach(() => vi.useRealTimers().unstubAllGlobals());

  test("builds only the latest of the edits that came while it was busy", async () => {
    const queue = new WorkerQueue("worker.js", "died");
    const builds = ["first", "second", "third"].map((name) => queue.ask({ name }));
    workers[0].answer("stale");
    workers[0].answer("fresh");
    expect(await Promise.all(builds)).toEqual([undefined, undefined, "fresh"]);
    expect(workers.map(({ asked }) => asked)).toEqual([["first", "third"]]);
  });

  test("waits for a slow build that is still wanted, but replaces the worker once it is not", async () => {
    const queue = new WorkerQueue("worker.js", "died");
    const runaway = queue.ask({ name: "runaway" });
    vi.advanceTimersByTime(60_000);
    expect(workers[0].terminate).not.toHaveBeenCalled();
    const mended = queue.ask({ name: "mended" });
    vi.runAllTimers();
    workers[1].answer("fresh");
    expect([await runaway, await mended, workers[0].terminate.mock.calls.length]).toEqual([undefined, "fresh", 1]);
  });

  test("a worker that dies gives the reply for that, and the next build gets another", async () => {
    const queue = new WorkerQueue("worker.js", "died");
    const build = queue.ask({ name: "fatal" });
    workers[0].onerror();
    expect(await build).toBe("died");
    queue.ask({ name: "next" });
    expect(workers[1].asked).toEqual(["next"]);
  });
});
