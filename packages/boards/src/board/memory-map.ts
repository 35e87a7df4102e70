import type { Cpu } from "@wyvern8/machine";
import { PAGE_SIZE } from "../description/layout.js";
import type { Memory } from "./memory.js";
import type { Window } from "./pager.js";

/** Gives the offset in memory that serves that kind of access to a page, or undefined if the bus must. */
type Router = (address: number, access: "read" | "write") => number | undefined;

/** A range of addresses that is served in one way throughout. */
interface Stretch {
  readonly address: number;
  readonly length: number;
  readonly read: Uint8Array | undefined;
  readonly write: Uint8Array | undefined;
}

/** Keeps the CPU's page table in step with a board's memory. */
export class MemoryMap {
  readonly #cpu: Cpu;
  readonly #memory: Memory;
  readonly #addressSpace: number;
  readonly #route: Router;
  /** For each window and page, once it has been shown, so that a switch has nothing to work out. */
  readonly #known = new Map<Window, (readonly Stretch[])[]>();

  constructor(cpu: Cpu, memory: Memory, addressSpace: number, route: Router) {
    this.#cpu = cpu;
    this.#memory = memory;
    this.#addressSpace = addressSpace;
    this.#route = route;
    this.showAll();
  }

  /** Call it when the memory has moved, or any page's route may have changed. */
  showAll(): void {
    this.#known.clear();
    this.#apply(this.#stretches(0, this.#addressSpace));
  }

  /** Call it when a window's page has changed. */
  show(window: Window): void {
    const pages = this.#known.get(window) ?? [];
    if (!pages[window.page]) {
      pages[window.page] = this.#stretches(window.start, window.start + window.size);
      this.#known.set(window, pages);
    }
    this.#apply(pages[window.page]);
  }

  #apply(stretches: readonly Stretch[]): void {
    const cpu = this.#cpu;
    for (const { address, length, read, write } of stretches) {
      if (read) cpu.map(address, read, read === write ? "read-write" : "read");
      else cpu.unmap(address, length, "read");
      if (!write) cpu.unmap(address, length, "write");
      else if (write !== read) cpu.map(address, write, "write");
    }
  }

  #stretches(start: number, end: number): Stretch[] {
    const stretches: Stretch[] = [];
    for (let address = start; address < end; ) {
      const [readAt, writeAt] = [this.#route(address, "read"), this.#route(address, "write")];
      let length = PAGE_SIZE;
      const continues = (offset: number | undefined, access: "read" | "write") =>
        this.#route(address + length, access) === (offset === undefined ? undefined : offset + length);
      while (address + length < end && continues(readAt, "read") && continues(writeAt, "write")) length += PAGE_SIZE;
      const view = (offset?: number) =>
        offset === undefined ? undefined : this.#memory.bytes.subarray(offset, offset + length);
      const read = view(readAt);
      stretches.push({ address, length, read, write: writeAt === readAt ? read : view(writeAt) });
      address += length;
    }
    return stretches;
  }
}
