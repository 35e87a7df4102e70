import type { CustomRequests, FromPanel } from "../messages.js";

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void };

export type Input = CustomRequests["wyvern/input"]["input"];

/** The extension, and through it the machine. */
export class Host {
  /** Inputs that may not have reached the machine yet. */
  unanswered = 0;

  readonly #api = acquireVsCodeApi();

  post(message: FromPanel): void {
    this.#api.postMessage(message);
  }

  send(input: Input): void {
    this.unanswered++;
    this.post({ name: "wyvern/input", body: { input } });
  }
}
