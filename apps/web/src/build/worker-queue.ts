interface Job<Request, Reply> {
  readonly request: Request;
  readonly finish: (reply: Reply | undefined) => void;
}

/** Work that is already out of date gets this long to finish, since a new worker starts cold. */
const PATIENCE_MS = 1000;

/** Has a worker answer the latest request. The worker is replaced if it is stuck on one that nobody wants any more. */
export class WorkerQueue<Request, Reply> {
  readonly #url: string;
  readonly #failure: Reply;
  #worker: Worker | undefined = undefined;
  #running: Job<Request, Reply> | undefined = undefined;
  #waiting: Job<Request, Reply> | undefined = undefined;
  #deadline: ReturnType<typeof setTimeout> | undefined = undefined;

  /** `failure` is the reply if the worker dies. */
  constructor(url: string, failure: Reply) {
    this.#url = url;
    this.#failure = failure;
  }

  /** Gives undefined if a later request overtakes this one. */
  ask(request: Request): Promise<Reply | undefined> {
    return new Promise((finish) => {
      this.#waiting?.finish(undefined);
      this.#waiting = { request, finish };
      if (this.#running) this.#deadline ??= setTimeout(() => this.#replaceWorker(), PATIENCE_MS);
      else this.#startNext();
    });
  }

  #startNext(): void {
    this.#running = this.#waiting;
    this.#waiting = undefined;
    if (!this.#running) return;
    if (!this.#worker) {
      this.#worker = new Worker(this.#url, { type: "module" });
      this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#finish(data);
      this.#worker.onerror = this.#worker.onmessageerror = () => this.#replaceWorker();
    }
    this.#worker.postMessage(this.#running.request);
  }

  #finish(reply: Reply): void {
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    this.#running?.finish(this.#waiting ? undefined : reply);
    this.#startNext();
  }

  #replaceWorker(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish(this.#failure);
  }
}
