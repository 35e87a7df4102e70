import type { PageAccess } from "./types.js";

/** 256 bytes of the host's memory. */
export interface HostPage {
  readonly bytes: Uint8Array;
  /** The same bytes, in the form that gives a whole instruction at once. */
  readonly code: DataView;
  /** This page and the next 15, once they have been mapped together. */
  frame: Frame | undefined;
}

/** The 16 pages of 4K of the address space. Frames are shared, and so are never changed. */
type Frame = readonly (HostPage | undefined)[];

export const FRAME_SIZE = 0x1000;

/** A page has 32 lines of 8 bytes, so one number can stand for a set of them. */
export function lineBit(address: number): number {
  return 1 << ((address & 0xff) >> 3);
}

export function emptyPages<Page>(count: number): (Page | undefined)[] {
  // Not `new Array(count)`, whose every element V8 would go on testing for a hole.
  return Array.from({ length: count }, () => undefined);
}

const UNMAPPED: Frame = emptyPages(16);

/** The pages of one of the host's buffers. They are kept, so that a bank that is mapped again needs no new views. */
class HostBuffer {
  readonly #buffer: ArrayBufferLike;
  readonly #pages = new Map<number, HostPage>();

  constructor(buffer: ArrayBufferLike) {
    this.#buffer = buffer;
  }

  pageAt(offset: number): HostPage {
    let page = this.#pages.get(offset);
    if (page === undefined) {
      // Not `subarray`, which would keep a subclass such as Node's Buffer and make every access polymorphic.
      const bytes = new Uint8Array(this.#buffer, offset, 256);
      page = { bytes, code: new DataView(this.#buffer, offset, 256), frame: undefined };
      this.#pages.set(offset, page);
    }
    return page;
  }

  frameAt(offset: number): Frame {
    const first = this.pageAt(offset);
    first.frame ??= this.#makeFrame(offset);
    return first.frame;
  }

  #makeFrame(offset: number): Frame {
    return Array.from(UNMAPPED, (_, index) => this.pageAt(offset + 256 * index));
  }
}

/**
 * The parts of a physical address space that the host has mapped straight onto its own memory. It has two levels, so
 * switching a bank changes one entry for each 4K.
 */
export class PageTable {
  readonly size: number;
  readonly #readable: Frame[];
  readonly #writable: Frame[];
  readonly #buffers = new WeakMap<ArrayBufferLike, HostBuffer>();

  constructor(size: number) {
    this.size = size;
    this.#readable = Array.from({ length: size / FRAME_SIZE }, () => UNMAPPED);
    this.#writable = [...this.#readable];
  }

  get isEmpty(): boolean {
    return this.#readable.every(isUnmapped) && this.#writable.every(isUnmapped);
  }

  readable(address: number): HostPage | undefined {
    return this.#readable[address >> 12]?.[(address >> 8) & 15];
  }

  writable(address: number): HostPage | undefined {
    return this.#writable[address >> 12]?.[(address >> 8) & 15];
  }

  /** Without `bytes`, unmaps the range. */
  set(address: number, length: number, access: PageAccess, bytes?: Uint8Array): void {
    const end = address + length;
    if (address % 256 !== 0 || length % 256 !== 0 || address < 0 || length < 0 || end > this.size) {
      throw new RangeError(`${length} bytes at ${address} are not whole 256-byte pages within ${this.size >> 10}K`);
    }
    if (access !== "read" && access !== "write" && access !== "read-write") {
      throw new RangeError(`access is "read", "write" or "read-write", not "${access}"`);
    }
    const host = bytes && this.#hostBuffer(bytes.buffer);
    const shift = (bytes?.byteOffset ?? 0) - address;
    for (let at = address; at < end; ) {
      const index = at >> 12;
      if (at % FRAME_SIZE === 0 && at + FRAME_SIZE <= end) {
        const frame = host?.frameAt(at + shift) ?? UNMAPPED;
        if (access !== "write") this.#readable[index] = frame;
        if (access !== "read") this.#writable[index] = frame;
        at += FRAME_SIZE;
      } else {
        const page = host?.pageAt(at + shift);
        if (access !== "write") this.#readable[index] = withPage(this.#readable[index], at, page);
        if (access !== "read") this.#writable[index] = withPage(this.#writable[index], at, page);
        at += 256;
      }
    }
  }

  #hostBuffer(buffer: ArrayBufferLike): HostBuffer {
    let host = this.#buffers.get(buffer);
    if (host === undefined) {
      host = new HostBuffer(buffer);
      this.#buffers.set(buffer, host);
    }
    return host;
  }
}

function withPage(frame: Frame, address: number, page: HostPage | undefined): Frame {
  const changed = [...frame];
  changed[(address >> 8) & 15] = page;
  return changed.some(Boolean) ? changed : UNMAPPED;
}

function isUnmapped(frame: Frame): boolean {
  return frame === UNMAPPED;
}
