import type { M6809Bus, M6809Observer, PageAccess } from "./types.js";

export type PageTable = (Uint8Array | undefined)[];

const emptyPageTable = (): PageTable => Array.from({ length: 256 }, () => undefined);

/**
 * The 6809's side of the bus, and its clock. Every cycle of this chip is a bus cycle, so there is no timing table:
 * each access below takes one cycle, and an instruction lasts as long as its accesses.
 */
export abstract class BusUnit {
  pc = 0;
  dataBus = 0;

  /** Time is counted down within a burst of instructions, which keeps the hot counter a small integer. */
  protected cyclesLeft = 0;
  protected burstEnd = 0;

  protected readonly bus: M6809Bus;
  protected observer: M6809Observer | undefined = undefined;

  protected readonly readPages = emptyPageTable();
  private readonly writePages = emptyPageTable();
  private readonly watched = new Uint8Array(256);
  /** The same two tables, less the pages that the observer watches. */
  protected readonly loadPages = emptyPageTable();
  protected readonly storePages = emptyPageTable();
  /**
   * Until the host maps or watches something, accesses go straight to the callbacks. It is compared with `true` because
   * V8 tests a field for truth in a dozen instructions. Each `| 0` likewise spares an overflow check.
   */
  protected paged = false;
  /** What $FFFF holds, or -1 if idle cycles have to read it. */
  private idleByte = -1;
  protected routesChanged = false;

  constructor(bus: M6809Bus) {
    this.bus = bus;
  }

  get cycles(): number {
    return this.burstEnd - this.cyclesLeft;
  }

  map(address: number, bytes: Uint8Array, access: PageAccess = "read-write"): void {
    this.route(address, bytes.length, access, bytes);
  }

  unmap(address: number, length: number, access: PageAccess = "read-write"): void {
    this.route(address, length, access, undefined);
  }

  mapIdleCycles(value: number | undefined): void {
    this.idleByte = value === undefined ? -1 : value & 0xff;
    this.reroute();
  }

  /** What an idle cycle reads, or -1 if only the callback knows. */
  protected get idleValue(): number {
    return this.idleByte >= 0 ? this.idleByte : (this.readPages[0xff]?.[0xff] ?? -1);
  }

  observe(observer: M6809Observer | undefined): void {
    this.observer = observer;
    this.watched.fill(0);
    for (const page of observer?.watchedPages ?? []) this.watched[page] = 1;
    for (let page = 0; page < 256; page++) this.refreshPage(page);
    this.reroute();
  }

  reportAccess(agent: string, kind: "read" | "write", address: number, value: number): void {
    if (this.watched[address >> 8]) this.observer?.memoryAccess?.(kind, address, value, agent);
  }

  private route(address: number, length: number, access: PageAccess, bytes: Uint8Array | undefined): void {
    if (address % 256 !== 0 || length % 256 !== 0 || address < 0 || length < 0 || address + length > 0x10000) {
      throw new RangeError(`${length} bytes at ${address} are not whole 256-byte pages within 64K`);
    }
    if (access !== "read" && access !== "write" && access !== "read-write") {
      throw new RangeError(`access is "read", "write" or "read-write", not "${access}"`);
    }
    for (let offset = 0; offset < length; offset += 256) {
      const page = (address + offset) >> 8;
      // Not `subarray`, which would keep a subclass such as Node's Buffer and make every access polymorphic.
      const view = bytes && new Uint8Array(bytes.buffer, bytes.byteOffset + offset, 256);
      if (access !== "write") this.readPages[page] = view;
      if (access !== "read") this.writePages[page] = view;
      this.refreshPage(page);
    }
    this.reroute();
  }

  private reroute(): void {
    this.paged = true;
    this.routesChanged = true;
    this.endBurst();
  }

  private refreshPage(page: number): void {
    this.loadPages[page] = this.watched[page] ? undefined : this.readPages[page];
    this.storePages[page] = this.watched[page] ? undefined : this.writePages[page];
  }

  protected startBurst(now: number, cycles: number): void {
    this.cyclesLeft = cycles;
    this.burstEnd = now + cycles;
  }

  /** Makes the present instruction the last of its burst, so that the control inputs are looked at next. */
  protected endBurst(): void {
    this.burstEnd -= this.cyclesLeft;
    this.cyclesLeft = 0;
  }

  /** A read that is not of data: part of an instruction, or a dummy cycle. */
  protected read(address: number): number {
    const value = (this.paged === true ? this.readPage(address) : this.bus.read(address)) & 0xff;
    this.dataBus = value;
    this.cyclesLeft = (this.cyclesLeft - 1) | 0;
    return value;
  }

  private readPage(address: number): number {
    const page = this.readPages[address >> 8];
    return page !== undefined ? page[address & 0xff] : this.bus.read(address);
  }

  /** A dummy cycle that reads the byte at PC. */
  protected readAhead(): void {
    this.read(this.pc);
  }

  protected fetch(): number {
    const address = this.pc;
    this.pc = (address + 1) & 0xffff;
    return this.read(address);
  }

  protected fetchWord(): number {
    return (this.fetch() << 8) | this.fetch();
  }

  /** A cycle in which the CPU has no use for the bus, and so reads $FFFF. */
  protected idle(): void {
    if (this.paged === true) this.idlePaged(1);
    else this.read(0xffff);
  }

  protected idleFor(count: number): void {
    if (this.paged === true) this.idlePaged(count);
    else {
      // The usual counts are spared the loop.
      this.read(0xffff);
      if (count > 1) this.read(0xffff);
      if (count > 2) this.readIdle(count - 2);
    }
  }

  private idlePaged(count: number): void {
    if (this.idleByte >= 0) {
      this.dataBus = this.idleByte;
      this.cyclesLeft = (this.cyclesLeft - count) | 0;
    } else this.readIdle(count);
  }

  private readIdle(count: number): void {
    for (let cycle = 0; cycle < count; cycle++) this.read(0xffff);
  }

  /** Idles to the end of the burst: at once, unless each cycle has to reach the callback. */
  protected idleOutBurst(): void {
    while (this.cyclesLeft > 0) {
      this.idle();
      if (this.idleValue >= 0) this.cyclesLeft = Math.min(this.cyclesLeft, 0);
    }
  }

  protected load(address: number): number {
    const value = (this.paged === true ? this.loadPage(address) : this.bus.read(address)) & 0xff;
    this.dataBus = value;
    this.cyclesLeft = (this.cyclesLeft - 1) | 0;
    return value;
  }

  private loadPage(address: number): number {
    const page = this.loadPages[address >> 8];
    return page !== undefined ? page[address & 0xff] : this.loadSlowly(address);
  }

  private loadSlowly(address: number): number {
    const value = this.readPage(address) & 0xff;
    if (this.watched[address >> 8]) this.observer?.memoryAccess?.("read", address, value);
    return value;
  }

  protected loadWord(address: number): number {
    return (this.load(address) << 8) | this.load((address + 1) & 0xffff);
  }

  protected store(address: number, value: number): void {
    this.dataBus = value;
    if (this.paged === true) this.storePage(address, value);
    else this.bus.write(address, value);
    this.cyclesLeft = (this.cyclesLeft - 1) | 0;
  }

  private storePage(address: number, value: number): void {
    const page = this.storePages[address >> 8];
    if (page !== undefined) page[address & 0xff] = value;
    else this.storeSlowly(address, value);
  }

  private storeSlowly(address: number, value: number): void {
    if (this.watched[address >> 8]) this.observer?.memoryAccess?.("write", address, value);
    const page = this.writePages[address >> 8];
    if (page !== undefined) page[address & 0xff] = value;
    else this.bus.write(address, value);
  }

  protected storeWord(address: number, value: number): void {
    this.store(address, value >> 8);
    this.store((address + 1) & 0xffff, value & 0xff);
  }
}
