import type { OutputFile } from "../host/output-files.js";
import type { RunAttachment } from "./attachment.js";

/** Keeps what goes to CP/M's list device, for a file. */
export class CpmPrinter implements RunAttachment {
  readonly #path: string;
  readonly #printed: number[] = [];

  constructor(path: string) {
    this.#path = path;
  }

  readonly write = (byte: number): void => {
    this.#printed.push(byte);
  };

  finish(): OutputFile[] {
    return [{ path: this.#path, content: Uint8Array.from(this.#printed) }];
  }
}
