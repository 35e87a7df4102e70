import { lineBit } from "./page-table.js";
import type { Z80Observer } from "./types.js";

/** Where an observer wants to be called, in a form that is quick to look up. */
export class WatchList {
  readonly #dataPages = new Uint8Array(256);
  /** For each page, the lines that hold watched code. */
  readonly codeLines = new Int32Array(256);
  /** Undefined where every address of a watched page counts. */
  #codeAddresses: Uint8Array | undefined = undefined;

  follow(observer: Z80Observer | undefined): void {
    this.#dataPages.fill(0);
    for (const page of observer?.watchedPages ?? []) this.#dataPages[page] = 1;

    const code = observer?.watchedCode;
    this.codeLines.fill(observer !== undefined && code === undefined ? ~0 : 0);
    if (code === undefined) {
      this.#codeAddresses = undefined;
      return;
    }
    this.#codeAddresses = this.#codeAddresses?.fill(0) ?? new Uint8Array(0x10000);
    for (const address of code) {
      this.#codeAddresses[address] = 1;
      this.codeLines[address >> 8] |= lineBit(address);
    }
  }

  hasDataIn(page: number): boolean {
    return this.#dataPages[page] === 1;
  }

  /** Only for a processor that has an observer. */
  hasCodeAt(address: number): boolean {
    return this.#codeAddresses === undefined || this.#codeAddresses[address] === 1;
  }
}
