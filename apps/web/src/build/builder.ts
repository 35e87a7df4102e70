import { backendFor } from "@wyvern8/toolchain";
import { fetchLibraries, withLibraries } from "../on-demand.js";
import type { Project } from "../project/project.js";
import { type Build, sourceOf } from "./build.js";
import workerUrl from "./build-worker.ts?worker&url";
import { type PackedBuild, unpackBuild } from "./transfer.js";
import { WorkerQueue } from "./worker-queue.js";

const STOPPED: Build = {
  isSource: false,
  settings: {},
  problems: [{ severity: "error", message: "the page's worker stopped; it ran out of memory, or failed to load" }],
};

/** Builds in a worker, and fetches what the page needs to show the result. */
export class Builder {
  readonly #queue = new WorkerQueue<Project, PackedBuild>(workerUrl, { build: STOPPED, signal: undefined });
  #requests = 0;

  /** Gives undefined if a later request overtakes this one. */
  async build(project: Project): Promise<Build | undefined> {
    const request = ++this.#requests;
    const packed = await this.#queue.ask(project);
    if (packed) await fetchLibrariesFor(packed.build);
    return packed && request === this.#requests ? unpackBuild(packed) : undefined;
  }
}

/** The editor and the debugger need the source's assembler. A binary may need anything. */
async function fetchLibrariesFor(build: Build): Promise<void> {
  const source = sourceOf(build);
  if (source) await withLibraries(() => backendFor(source.cpu).name);
  else if (build.machine) await fetchLibraries();
}
