import type { TestResult } from "@wyvern8/debugger";
import { sourceOf } from "../build/build.js";
import { WorkerQueue } from "../build/worker-queue.js";
import type { Cell, Marks } from "../editor/margin.js";
import type { Problem } from "../problem.js";
import { Signal } from "../signal.js";
import { countOf } from "../ui/dom.js";
import type { Workbench } from "../workbench.js";
import type { TestReport, TestRequest } from "./test-project.js";
import workerUrl from "./test-worker.ts?worker&url";

/** Runs the `;@test` lines after every good build, in a worker, and holds the latest report. */
export class TestRuns extends Signal<TestReport> {
  readonly #workbench: Workbench;
  readonly #queue = new WorkerQueue<TestRequest, TestReport>(workerUrl, "the page's worker stopped");

  constructor(workbench: Workbench) {
    super([]);
    this.#workbench = workbench;
    workbench.build.watch(() => void this.#run());
  }

  get #results(): readonly TestResult[] {
    return typeof this.value === "string" ? [] : this.value;
  }

  get summary(): string {
    const { length } = this.#results;
    const passed = this.#results.filter(({ outcome }) => outcome === "passed").length;
    return length === 0 ? "" : `${passed === length ? "" : `${passed} of `}${countOf(length, "test")} passed`;
  }

  get problems(): Problem[] {
    if (typeof this.value === "string") return [{ severity: "error", message: `the tests cannot run: ${this.value}` }];
    return this.value.flatMap(({ name, problems }) =>
      problems.map(({ message, hints, file, line, column, length }) => ({
        ...{ severity: "error", place: { file, line, column }, length },
        message: [`test “${name}”: ${message}`, ...hints].join("; "),
      })),
    );
  }

  /** A test in a macro has a result for each call, of which a failure is the one to show. */
  marksIn(file: string): Marks {
    const own = this.#results.filter((result) => result.file === file);
    const failuresLast = own.sort((a, b) => a.problems.length - b.problems.length);
    return new Map(failuresLast.map((result) => [result.line, cellsOf(result)]));
  }

  async #run(): Promise<void> {
    const { build, building, library, roms } = this.#workbench;
    const latest = build.value;
    const result = sourceOf(latest)?.result;
    const hasTests = result?.ok && result.settings.some(({ name }) => name === "test");
    if (!hasTests && this.value.length === 0) return;
    const report = hasTests ? await this.#queue.ask({ project: library.project, roms: roms.value }) : [];
    if (report && latest === build.value && !(hasTests && building.value)) this.value = report;
  }
}

function cellsOf({ outcome, cycles, problems }: TestResult): Cell[] {
  const hasPassed = outcome === "passed";
  const title = hasPassed ? "The test passed" : problems.map(({ message }) => message).join("\n");
  return [
    { class: hasPassed ? "passed" : "failed", title, text: hasPassed ? "✓ pass" : "✗ fail" },
    { class: "cycles", title: "Cycles", text: String(cycles ?? "") },
  ];
}
