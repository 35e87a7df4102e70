import type { MemoryRegion } from "../description/description.js";
import { PAGE_SIZE, regionExtent } from "../description/layout.js";
import { mix } from "./checksum.js";

/** What an erased EPROM holds, and what a bus reads when nothing drives it. */
export const BLANK = 0xff;

interface Page {
  readonly type: "ram" | "rom";
  /** Where its bytes are kept, which for a mirror is not its own address. */
  readonly offset: number;
  readonly waitStates: number;
}

/** A board's RAM and ROM, by physical address. */
export class Memory {
  bytes: Uint8Array;
  #words: Int32Array;
  readonly #pages: (Page | undefined)[];

  constructor(addressSpace: number, regions: readonly MemoryRegion[]) {
    this.bytes = new Uint8Array(addressSpace);
    this.#words = new Int32Array(this.bytes.buffer);
    this.#pages = new Array(addressSpace / PAGE_SIZE).fill(undefined);
    for (const region of regions) {
      const { start, size, span } = regionExtent(region);
      const { type, waitStates = 0 } = region;
      if (type === "rom") this.bytes.fill(BLANK, start, start + size);
      for (let offset = 0; offset < span; offset += PAGE_SIZE) {
        this.#pages[(start + offset) / PAGE_SIZE] = { type, waitStates, offset: start + (offset % size) };
      }
    }
  }

  /** Keeps the contents in `bytes` from now on. */
  moveTo(bytes: Uint8Array): void {
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.#words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  }

  waitStatesAt(address: number): number {
    return this.#pages[address >> 8]?.waitStates ?? 0;
  }

  typeAt(address: number): "ram" | "rom" | undefined {
    return this.#pages[address >> 8]?.type;
  }

  /** The address at which the byte is kept: its own, unless it lies in a mirror. */
  home(address: number): number {
    const page = this.#pages[address >> 8];
    return page ? page.offset + (address & 0xff) : address;
  }

  read(address: number): number {
    return this.typeAt(address) ? this.bytes[this.home(address)] : BLANK;
  }

  write(address: number, value: number): void {
    if (this.typeAt(address) === "ram") this.burn(address, value);
  }

  /** Writes even to ROM. */
  burn(address: number, value: number): void {
    this.bytes[this.home(address)] = value;
  }

  /** Of the RAM that the CPU can see. */
  checksum(translate: (address: number) => number): number {
    const words = this.#words;
    let checksum = 0;
    for (let address = 0; address < 0x10000; address += PAGE_SIZE) {
      const page = this.#pages[translate(address) >> 8];
      if (page?.type !== "ram") continue;
      const end = (page.offset + PAGE_SIZE) >> 2;
      for (let index = page.offset >> 2; index < end; index++) checksum = mix(checksum, words[index]);
    }
    return checksum;
  }
}
