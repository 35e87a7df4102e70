import type { Z80Accelerator } from "./accelerator.js";
import { Clock } from "./clock.js";
import { instructionDurations, opcodeDurations } from "./durations.js";
import { PageCache } from "./page-cache.js";
import { FRAME_SIZE, PageTable } from "./page-table.js";
import type { Timing } from "./timing.js";
import { Traps } from "./traps.js";
import type { BusCycle, PageAccess, TrapHandler, Z80Bus, Z80Observer } from "./types.js";
import { WatchList } from "./watch-list.js";

/** Matches no address and no page number. */
const NO_PAGE = 0x20000;

/**
 * The processor's way to memory and ports. The interpreter reaches mapped memory through the page cache. This class
 * fills the cache, and serves the pages that stay out of it: those of the bus callbacks, and those that are watched.
 */
export abstract class BusUnit extends Clock {
  /** @internal */
  readonly bus: Z80Bus;
  /** @internal */
  readonly timing: Timing;
  /** @internal The T-states of an opcode fetch and of any other memory cycle, with programmed wait states. */
  fetchCycles = 0;
  /** @internal */
  memoryCycles = 0;
  /** @internal */
  readonly opcodeCycles = new Uint8Array(256);
  /** @internal */
  readonly instructionCycles = new Uint8Array(256);

  /** @internal The mapped page that code last ran from with no trap or observer to ask, and its address. */
  code: DataView = new DataView(new ArrayBuffer(0));
  /** @internal */
  codeAddress = NO_PAGE;
  /** @internal The same for a page that is not mapped: its number. */
  busPage = NO_PAGE;
  /** @internal Nothing is mapped, translated or watched, so every memory cycle goes straight to its callback. */
  busOnly = false;
  /** @internal */
  observer: Z80Observer | undefined = undefined;
  /** @internal */
  readonly watched = new WatchList();
  /** @internal */
  readonly traps = new Traps();

  readonly #physical: PageTable;
  readonly #cache = new PageCache();
  // The cache's tables are members here too, which saves the interpreter a load on every access.
  /** @internal */
  readonly readPages = this.#cache.readable;
  /** @internal */
  readonly writePages = this.#cache.writable;
  /** @internal */
  readonly codePages = this.#cache.executable;
  /** @internal */
  readonly unguardedPages = this.#cache.unguarded;

  /** @internal */
  constructor(bus: Z80Bus, addressSpace: number, timing: Timing) {
    super();
    this.bus = bus;
    this.timing = timing;
    this.setMemoryWaits(0);
    this.#physical = new PageTable(addressSpace);
    this.refreshBusOnly();
  }

  /** The physical address that a logical one stands for now. */
  abstract translate(address: number): number;
  /** @internal */
  protected abstract inputCycle(port: number): number;
  /** @internal */
  protected abstract outputCycle(port: number, value: number): void;

  /** Serves accesses from `bytes`, without the bus callbacks. The physical address and length are multiples of 256. */
  map(address: number, bytes: Uint8Array, access: PageAccess = "read-write"): void {
    this.#physical.set(address, bytes.length, access, bytes);
    this.#flushCache(address, address + bytes.length);
  }

  /** Gives a range back to the bus callbacks. */
  unmap(address: number, length: number, access: PageAccess = "read-write"): void {
    this.#physical.set(address, length, access);
    this.#flushCache(address, address + length);
  }

  /**
   * Calls `handler` before each instruction at a logical address. Traps are asked newest first, until one ends the run
   * or moves PC. Returns a function that removes the trap.
   */
  trap(address: number, handler: TrapHandler): () => void {
    if ((address & 0xffff) !== address) throw new RangeError("a trap must lie within 64K");
    const entry: TrapHandler = () => handler();
    const update = (change: (handlers: readonly TrapHandler[]) => TrapHandler[]) => {
      this.traps.set(address, change(this.traps.at(address) ?? []));
      this.#refillCache(address >> 8, (address >> 8) + 1);
    };
    update((handlers) => [entry, ...handlers]);
    return () => update((handlers) => handlers.filter((other) => other !== entry));
  }

  /** Attaches the one observer, or detaches it. Call it again when `watchedPages` or `watchedCode` changes. */
  observe(observer: Z80Observer | undefined): void {
    this.observer = observer;
    this.watched.follow(observer);
    this.#refillCache();
    this.endBurst();
  }

  /** Attaches the one accelerator, or detaches it. Call it between runs. */
  accelerate(accelerator: Z80Accelerator | undefined): void {
    this.#cache.accelerator = accelerator;
    this.#refillCache();
  }

  /** @internal */
  protected get accelerator(): Z80Accelerator | undefined {
    return this.#cache.accelerator;
  }

  /**
   * Tells the observer of an access that `agent`, such as "DMA", has made in the processor's stead. The address is
   * physical, and the observer hears of each logical one that stands for it now.
   */
  reportAccess(
    agent: string,
    kind: "read" | "write" | "read-port" | "write-port",
    address: number,
    value: number,
  ): void {
    const { observer } = this;
    if (observer === undefined) return;
    if (kind === "read-port") observer.portAccess?.("read", address, value, agent);
    else if (kind === "write-port") observer.portAccess?.("write", address, value, agent);
    else {
      for (let logical = address % FRAME_SIZE; logical < 0x10000; logical += FRAME_SIZE) {
        const isWatched = this.watched.hasDataIn(logical >> 8) && this.translate(logical) === address;
        if (isWatched) observer.memoryAccess?.(kind, logical, value, agent);
      }
    }
  }

  /** @internal */
  protected setMemoryWaits(waits: number): void {
    const { timing } = this;
    if (this.memoryCycles === timing.memory + waits) return;
    this.fetchCycles = timing.opcodeFetch + waits;
    this.memoryCycles = timing.memory + waits;
    this.opcodeCycles.set(opcodeDurations(timing, waits));
    this.instructionCycles.set(instructionDurations(timing, waits));
  }

  /** @internal Puts a logical page in the cache, if it is not there. */
  cachePage(page: number): void {
    if (!this.#cache.has(page)) this.#fillPage(page);
  }

  /** @internal Whether a trap or the observer must be asked before an instruction there. */
  isGuarded(address: number): boolean {
    return this.traps.at(address) !== undefined || (this.observer !== undefined && this.watched.hasCodeAt(address));
  }

  #fillPage(page: number): void {
    const address = this.#cache.physical(page << 8);
    const readable = this.#physical.readable(address);
    const isWatched = this.watched.hasDataIn(page);
    const read = isWatched ? undefined : readable?.bytes;
    const write = isWatched ? undefined : this.#physical.writable(address)?.bytes;
    const guardedLines = this.traps.lines[page] | this.watched.codeLines[page];
    this.#cache.fill(page, guardedLines !== 0, read, write, readable?.code);
    this.accelerator?.setPage(page, guardedLines, read, write, readable?.bytes);
  }

  #refillCache(first = 0, end = 256): void {
    for (let page = first; page < end; page++) this.#fillPage(page);
    this.refreshBusOnly();
    this.forgetCodePages();
  }

  /** @internal Call it when `translate` has changed. */
  protected followMmu(): void {
    for (let frame = 0; frame < 16; frame++) this.#cache.relocate(frame, this.translate(frame * FRAME_SIZE));
    this.forgetCodePages();
  }

  #flushCache(start: number, end: number): void {
    this.#cache.flush(start, end);
    this.refreshBusOnly();
    this.forgetCodePages();
  }

  /** @internal Makes the inner loop look up the page of its next instruction afresh. */
  protected forgetCodePages(): void {
    this.codeAddress = this.busPage = NO_PAGE;
  }

  /** @internal */
  input(port: number): number {
    const value = this.inputCycle(port);
    this.observer?.portAccess?.("read", port, value);
    return value;
  }

  /** @internal */
  output(port: number, value: number): void {
    this.outputCycle(port, value);
    this.observer?.portAccess?.("write", port, value);
  }

  /** @internal */
  protected codePageAt(address: number): DataView | undefined {
    return this.#physical.readable(this.translate(address))?.code;
  }

  /** @internal Spends only the wait states that the bus asks for. */
  protected readPhysical(address: number, cycle: BusCycle): number {
    const page = this.#physical.readable(address);
    if (page !== undefined) return page.bytes[address & 0xff];
    const value = this.bus.read(address) & 0xff;
    this.waitForBus(cycle, address);
    return value;
  }

  /** @internal Spends only the wait states that the bus asks for. */
  protected writePhysical(address: number, value: number): void {
    const page = this.#physical.writable(address);
    if (page !== undefined) {
      page.bytes[address & 0xff] = value;
    } else {
      this.bus.write(address, value);
      this.waitForBus("write", address);
    }
  }

  /** @internal */
  protected waitForBus(cycle: BusCycle, address: number): void {
    if (this.bus.waitStates === undefined) return;
    // Asked first, because the hook may end the burst and so change `remaining`.
    const waits = this.bus.waitStates(cycle, address) | 0;
    this.remaining -= waits;
  }

  /** @internal Spends only the wait states that the bus asks for. */
  readSlowly(address: number): number {
    this.cachePage(address >> 8);
    const value = this.readPhysical(this.#cache.physical(address), "read");
    if (this.watched.hasDataIn(address >> 8)) this.observer?.memoryAccess?.("read", address, value);
    return value;
  }

  /** @internal Spends only the wait states that the bus asks for. */
  writeSlowly(address: number, value: number): void {
    this.cachePage(address >> 8);
    this.writePhysical(this.#cache.physical(address), value);
    if (this.watched.hasDataIn(address >> 8)) this.observer?.memoryAccess?.("write", address, value);
  }

  /** @internal */
  protected refreshBusOnly(): void {
    const hasMmu = this.#physical.size > 0x10000;
    this.busOnly = !hasMmu && this.observer === undefined && this.#physical.isEmpty;
  }
}
