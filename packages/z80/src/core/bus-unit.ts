import { Clock } from "./clock.js";
import { emptyPages, PageTable } from "./page-table.js";
import type { Timing } from "./timing.js";
import type { BusCycle, PageAccess, Z80Bus, Z80Observer } from "./types.js";
import { WatchList } from "./watch-list.js";

const MMU_PAGE_SIZE = 0x1000;
/** No address or page number comes near it. */
const NOWHERE = 0x20000;

/**
 * The processor's way to memory and ports. It keeps the tables of logical pages that the interpreter uses, and serves
 * the pages missing from them: those of the bus callbacks, and those that a trap or an observer has an eye on.
 */
export abstract class BusUnit extends Clock {
  /** @internal */
  readonly bus: Z80Bus;
  // Each kind of processor provides these, from `pace`.
  /** @internal */
  declare readonly timing: Timing;
  /** @internal The T-states of an opcode fetch and of any other memory cycle, with programmed wait states. */
  declare readonly fetchCycles: number;
  /** @internal */
  declare readonly memoryCycles: number;
  /** @internal Where this processor's opcodes are in the table of durations. */
  declare readonly durationRow: number;

  /** @internal The latest mapped page in which instructions may begin without anyone being asked, and its address. */
  code: DataView = new DataView(new ArrayBuffer(0));
  /** @internal */
  codeAddress = NOWHERE;
  /** @internal The latest such page that is not mapped. */
  busPage = NOWHERE;
  /** @internal 1 for each page in which a trap or the observer must be asked before an instruction. */
  readonly guardedPages = new Uint8Array(256);
  /** @internal Mapped pages with no trap, in which only the addresses that the observer watches need asking about. */
  readonly trapFreePages = emptyPages<DataView>(256);
  /** @internal Nothing is mapped, translated or watched, so every memory cycle goes straight to its callback. */
  busOnly = false;
  /** @internal */
  observer: Z80Observer | undefined = undefined;
  /** @internal */
  readonly watched = new WatchList();
  /** @internal */
  readonly readPages = emptyPages(256);
  /** @internal */
  readonly writePages = emptyPages(256);

  readonly #physical: PageTable;

  /** @internal */
  constructor(bus: Z80Bus, addressSpace: number) {
    super();
    this.bus = bus;
    this.#physical = new PageTable(addressSpace);
    this.refreshBusOnly();
  }

  /** The physical address that a logical one stands for now. */
  abstract translate(address: number): number;
  /** @internal */
  protected abstract inputCycle(port: number): number;
  /** @internal */
  protected abstract outputCycle(port: number, value: number): void;
  /** @internal */
  protected abstract hasTrapIn(page: number): boolean;

  /** Serves accesses from `bytes`, without the bus callbacks. The physical address and length are multiples of 256. */
  map(address: number, bytes: Uint8Array, access: PageAccess = "read-write"): void {
    this.#physical.set(address, bytes.length, access, bytes);
    this.routePages();
  }

  /** Gives a range back to the bus callbacks. */
  unmap(address: number, length: number, access: PageAccess = "read-write"): void {
    this.#physical.set(address, length, access);
    this.routePages();
  }

  /** Attaches the one observer, or detaches it. Call it again when `watchedPages` or `watchedCode` changes. */
  observe(observer: Z80Observer | undefined): void {
    this.observer = observer;
    this.watched.follow(observer);
    this.routePages();
    this.endBurst();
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
      for (let logical = address % MMU_PAGE_SIZE; logical < 0x10000; logical += MMU_PAGE_SIZE) {
        const isWatched = this.watched.hasDataIn(logical >> 8) && this.translate(logical) === address;
        if (isWatched) observer.memoryAccess?.(kind, logical, value, agent);
      }
    }
  }

  /** @internal Rebuilds the fast paths of a range of logical pages. */
  protected routePages(first = 0, end = 256): void {
    const { readable, writable, executable } = this.#physical;
    for (let page = first; page < end; page++) {
      const frame = this.translate(page << 8) >> 8;
      const watched = this.watched.hasDataIn(page);
      const guarded = this.watched.hasCodeIn(page) || this.hasTrapIn(page);
      this.guardedPages[page] = guarded ? 1 : 0;
      this.trapFreePages[page] = this.hasTrapIn(page) ? undefined : executable[frame];
      this.readPages[page] = watched ? undefined : readable[frame];
      this.writePages[page] = watched ? undefined : writable[frame];
    }
    this.refreshBusOnly();
    this.forgetCodePages();
  }

  /** @internal Sends the inner loop the long way round for its next instruction. */
  protected forgetCodePages(): void {
    this.codeAddress = this.busPage = NOWHERE;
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
    return this.#physical.executable[this.translate(address) >> 8];
  }

  /** @internal Spends only the wait states that the bus asks for. */
  protected readPhysical(address: number, cycle: BusCycle): number {
    const page = this.#physical.readable[address >> 8];
    if (page !== undefined) return page[address & 0xff];
    const value = this.bus.read(address) & 0xff;
    this.waitForBus(cycle, address);
    return value;
  }

  /** @internal Spends only the wait states that the bus asks for. */
  protected writePhysical(address: number, value: number): void {
    const page = this.#physical.writable[address >> 8];
    if (page !== undefined) {
      page[address & 0xff] = value;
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
  readCarefully(address: number): number {
    const value = this.readPhysical(this.translate(address), "read");
    if (this.watched.hasDataIn(address >> 8)) this.observer?.memoryAccess?.("read", address, value);
    return value;
  }

  /** @internal Spends only the wait states that the bus asks for. */
  writeCarefully(address: number, value: number): void {
    this.writePhysical(this.translate(address), value);
    if (this.watched.hasDataIn(address >> 8)) this.observer?.memoryAccess?.("write", address, value);
  }

  /** @internal */
  protected refreshBusOnly(): void {
    const { readable, isEmpty } = this.#physical;
    const hasMmu = readable.length > 256;
    this.busOnly = isEmpty && !hasMmu && this.observer === undefined;
  }
}
