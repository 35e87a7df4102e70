import type { Z80Accelerator } from "./accelerator.js";
import { emptyPages, FRAME_SIZE } from "./page-table.js";

/**
 * The host's memory by logical page, as the interpreter looks it up. Like a TLB it is filled on demand, so a bank
 * switch has only to drop the few pages that were used since the last one. An entry is undefined if it has not been
 * filled, or if accesses to that page must take the slow path.
 */
export class PageCache {
  readonly readable = emptyPages<Uint8Array>(256);
  readonly writable = emptyPages<Uint8Array>(256);
  readonly executable = emptyPages<DataView>(256);
  /** 1 for each filled page in which instructions may begin without asking a trap or the observer. */
  readonly unguarded = new Uint8Array(256);
  /** It keeps a copy of the cache. */
  accelerator: Z80Accelerator | undefined = undefined;
  /** For each logical 4K, its physical address. */
  readonly #bases = Int32Array.from({ length: 16 }, (_, frame) => frame * FRAME_SIZE);
  /** For each logical 4K, a bit for each page that has been filled. */
  readonly #filled = new Uint16Array(16);

  physical(address: number): number {
    return this.#bases[address >> 12] | (address & 0xfff);
  }

  has(page: number): boolean {
    return ((this.#filled[page >> 4] >> (page & 15)) & 1) !== 0;
  }

  fill(page: number, guarded: boolean, readable?: Uint8Array, writable?: Uint8Array, executable?: DataView): void {
    this.#filled[page >> 4] |= 1 << (page & 15);
    this.unguarded[page] = guarded ? 0 : 1;
    this.readable[page] = readable;
    this.writable[page] = writable;
    this.executable[page] = executable;
  }

  /** Moves one logical 4K to a physical address. */
  relocate(frame: number, base: number): void {
    if (this.#bases[frame] === base) return;
    this.#bases[frame] = base;
    this.#flushFrame(frame);
  }

  /** Drops at least the pages that lie in a physical range. */
  flush(start: number, end: number): void {
    for (let frame = 0; frame < 16; frame++) {
      const base = this.#bases[frame];
      if (base < end && start < base + FRAME_SIZE) this.#flushFrame(frame);
    }
  }

  #flushFrame(frame: number): void {
    for (let bits = this.#filled[frame]; bits !== 0; bits &= bits - 1) {
      const page = 16 * frame + 31 - Math.clz32(bits & -bits);
      this.readable[page] = this.writable[page] = this.executable[page] = undefined;
      this.unguarded[page] = 0;
      this.accelerator?.setPage(page, 0);
    }
    this.#filled[frame] = 0;
  }
}
