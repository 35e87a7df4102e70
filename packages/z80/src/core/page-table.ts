import type { PageAccess } from "./types.js";

/** For each 256 bytes of an address space, the memory behind them, or undefined where the slow path must be taken. */
export type Pages<View = Uint8Array> = (View | undefined)[];

export function emptyPages<View = Uint8Array>(count: number): Pages<View> {
  // Not `new Array(count)`, whose every element V8 would go on testing for a hole.
  return Array.from({ length: count }, () => undefined);
}

/** The parts of a physical address space that the host has mapped straight onto its own memory. */
export class PageTable {
  readonly readable: Pages;
  readonly writable: Pages;
  /** The readable pages again, in the form that gives a whole instruction at once. */
  readonly executable: Pages<DataView>;
  isEmpty = true;

  constructor(size: number) {
    this.readable = emptyPages(size >> 8);
    this.writable = emptyPages(size >> 8);
    this.executable = emptyPages(size >> 8);
  }

  /** Without `bytes`, unmaps the range. */
  set(address: number, length: number, access: PageAccess, bytes?: Uint8Array): void {
    const size = this.readable.length << 8;
    if (address % 256 !== 0 || length % 256 !== 0 || address < 0 || length < 0 || address + length > size) {
      throw new RangeError(`${length} bytes at ${address} are not whole 256-byte pages within ${size >> 10}K`);
    }
    if (access !== "read" && access !== "write" && access !== "read-write") {
      throw new RangeError(`access is "read", "write" or "read-write", not "${access}"`);
    }
    for (let offset = 0; offset < length; offset += 256) {
      // Not `subarray`, which would keep a subclass such as Node's Buffer and make every access polymorphic.
      const page = bytes && new Uint8Array(bytes.buffer, bytes.byteOffset + offset, 256);
      const index = (address + offset) >> 8;
      if (access !== "read") this.writable[index] = page;
      if (access === "write") continue;
      this.readable[index] = page;
      this.executable[index] = bytes && new DataView(bytes.buffer, bytes.byteOffset + offset, 256);
    }
    this.isEmpty = !this.readable.some(Boolean) && !this.writable.some(Boolean);
  }
}
