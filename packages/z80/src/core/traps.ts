import { emptyPages, lineBit } from "./page-table.js";
import type { TrapHandler } from "./types.js";

/** The handlers at each logical address, newest first. */
export class Traps {
  /** By page, then by offset. The lists are replaced, never changed, so a handler may remove itself. */
  readonly #pages = emptyPages<(readonly TrapHandler[] | undefined)[]>(256);
  /** For each page, the lines that hold a trap. */
  readonly lines = new Int32Array(256);

  at(address: number): readonly TrapHandler[] | undefined {
    return this.#pages[address >> 8]?.[address & 0xff];
  }

  set(address: number, handlers: readonly TrapHandler[]): void {
    const page = this.#pages[address >> 8] ?? emptyPages<readonly TrapHandler[]>(256);
    page[address & 0xff] = handlers.length > 0 ? handlers : undefined;
    this.#pages[address >> 8] = page;
    this.lines[address >> 8] = page.reduce((lines, here, offset) => (here ? lines | lineBit(offset) : lines), 0);
  }
}
