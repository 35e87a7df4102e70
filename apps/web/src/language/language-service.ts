import type { Place } from "@wyvern8/asm";
import { WorkerQueue } from "../build/worker-queue.js";
import type { Library } from "../project/library.js";
import type { Question } from "./language-worker.js";
import workerUrl from "./language-worker.ts?worker&url";
import type { Answer, Topic } from "./questions.js";

/** Answers questions about the open project, in a worker of its own, so that none holds up a build. */
export class LanguageService {
  readonly #library: Library;
  readonly #queue = new WorkerQueue<Question, unknown>(workerUrl, undefined);
  #revision = 0;

  constructor(library: Library) {
    this.#library = library;
    library.current.watch(() => this.#revision++);
  }

  /** Gives undefined if there is no answer, or a later question has overtaken this one. */
  ask<About extends Topic>(topic: About, at: Place, text = ""): Promise<Answer<About> | undefined> {
    const question = { project: this.#library.project, revision: this.#revision, topic, at, text };
    return this.#queue.ask(question) as Promise<Answer<About> | undefined>;
  }
}
