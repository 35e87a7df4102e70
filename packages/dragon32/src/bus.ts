import { FRAME, Sam, SamSelect } from "@wyvern8/chips";
import { HD6309, M6809 } from "@wyvern8/m6809";
import { type MachineWarning, Scheduler, type Stop } from "@wyvern8/machine";
import { CARTRIDGE_START, IO_START, peekWord, RAM_SIZE, ROM_SIZE, ROM_START } from "./memory-map.js";
import type { Model } from "./model.js";
import { Peripherals } from "./peripherals.js";
import type { Cartridge, Cassette } from "./plug-ins.js";
import { Ram } from "./ram.js";
import type { SystemRom } from "./rom.js";
import { keyboardReader } from "./stock-rom.js";
import { SystemClock } from "./system-clock.js";
import { CYCLES_PER_LINE, TICKS_PER_CYCLE } from "./timing.js";
import { Video } from "./video.js";
import { unhandledTrap, wants64k } from "./warnings.js";

const UNMAPPED = -1;
const LOOK_AHEAD_LINES = 8;
/** A PIA takes about a microsecond to move an interrupt line. */
const PIA_DELAY_TICKS = 14;

const A2 = 0x04;
const TRAP_VECTOR = 0xfff0;

const isSamRegister = (address: number) => address >= 0xffc0 && address < 0xffe0;

/** What is plugged into the bus, and where it reports the program's mistakes. */
export interface BusWiring {
  readonly rom: SystemRom;
  readonly cassette: Cassette | undefined;
  readonly cartridge: Cartridge | undefined;
  warn(warning: MachineWarning): void;
  fault(stop: Stop): void;
}

/**
 * The CPU and everything on its bus, decoded by the SAM:
 *
 *     0000-7FFF RAM         FF00-FF1F PIA0             FFC0-FFDF SAM
 *     8000-BFFF ROM         FF20-FF3F PIA1             FFE0-FFFF the top of the ROM
 *     C000-FEFF cartridge   FF40-FF5F cartridge I/O
 *
 * In map type 1, RAM takes the place of the ROM and the cartridge. A Dragon 64 has its 6551 in half of PIA0's space.
 *
 * `read` and `write` can serve every access. Pages for which they would do no more than move a byte are also mapped
 * straight into the CPU, which is much quicker.
 */
export class Bus {
  readonly cpu: M6809;
  readonly sam = new Sam();
  readonly model: Model;
  readonly ram: Ram;
  readonly video: Video;
  readonly clock: SystemClock;
  readonly scheduler: Scheduler;
  readonly peripherals: Peripherals;
  readonly #wiring: BusWiring;
  readonly #roms: Uint8Array;
  /** The 16K of those that is selected. */
  #rom: Uint8Array;
  readonly #cartridge: Cartridge | undefined;
  /** The present run is due to end here. If it ends sooner, a trap or the observer has paused it. */
  #runEnd = 0;
  #stretchesCycles = false;
  /** Below this, an address plus `#pageBase` is an index into the RAM. It is 0 while the SAM is set for the wrong chips. */
  #flatRamEnd = 0;
  #pageBase = 0;
  /** The only bytes that the beam can read before a given cycle. A write to any other need not wait for it to draw. */
  readonly #nearBeam = { start: 0, length: 0, untilCycle: 0 };
  /** For each page that the CPU writes without coming here, the page of RAM that it reaches. */
  readonly #directWrites = new Int16Array(IO_START >> 8).fill(UNMAPPED);

  constructor(model: Model, wiring: BusWiring) {
    const { rom, cassette, cartridge } = wiring;
    this.#wiring = wiring;
    this.cpu = model.cpu === "6309" ? new HD6309(this) : new M6809(this);
    this.clock = new SystemClock(this.cpu);
    this.ram = new Ram(model.ram);
    this.video = new Video(model, this.sam, this.ram);
    const { cpu, clock, video } = this;
    this.model = model;
    this.#roms = rom.bytes;
    this.#rom = rom.bytes.subarray(0, ROM_SIZE);
    this.#cartridge = cartridge;
    this.scheduler = new Scheduler({
      get cycles() {
        return clock.now;
      },
      stopAt: (tick) => this.#endRunBy(cpu.cycles + clock.cyclesUntil(tick)),
    });
    this.peripherals = new Peripherals(model, {
      cassette,
      now: () => clock.now,
      scheduler: this.scheduler,
      setInterrupts: (irq, firq, tick) => {
        const cycle = clock.cycleAt(tick + PIA_DELAY_TICKS);
        cpu.setIrq(irq, cycle);
        cpu.setFirq(firq, cycle);
      },
      setVdgPins: (pins) => video.setVdgPins(pins, clock.now),
      selectRom: (second) => this.#selectRom(second),
      keyboardReader: () => keyboardReader(rom.kind, model.platform, cpu, this),
    });
    cpu.mapIdleCycles(rom.bytes[ROM_SIZE - 1]);
  }

  reset(): void {
    this.video.catchUp(this.clock.now);
    this.sam.reset();
    this.clock.setRate(this.sam.rate, this.cpu.cycles);
    this.mapPages();
    this.peripherals.reset();
    this.#cartridge?.reset();
    this.cpu.reset();
    this.scheduler.catchUp();
  }

  /** Puts other code in the system ROM. */
  replaceRom(bytes: Uint8Array): void {
    this.#rom.set(bytes);
    this.cpu.mapIdleCycles(bytes[ROM_SIZE - 1]);
    this.mapPages();
  }

  /** Runs up to `cycles` cycles, or to the next event. Returns false if a trap or the observer paused the CPU. */
  runSlice(cycles: number): boolean {
    const { cpu, scheduler } = this;
    const allowed = Math.min(cycles, this.clock.cyclesUntil(scheduler.nextDue));
    this.#runEnd = cpu.cycles + allowed;
    cpu.run(allowed);
    const finished = cpu.cycles >= this.#runEnd;
    scheduler.catchUp();
    return finished;
  }

  read(address: number): number {
    if (address >= this.#flatRamEnd) return this.#decodeRead(address);
    if (this.#stretchesCycles) this.clock.stretchCycle();
    return this.ram.bytes[address + this.#pageBase];
  }

  write(address: number, value: number): void {
    if (address >= this.#flatRamEnd) {
      this.#stretchIfSlow(address);
      if (address > this.ram.mask && this.sam.strobesRam(address)) this.warn(wants64k(this.cpu.previousPc));
      this.#store(address, value, this.cpu.cycles + 1);
      return;
    }
    if (this.#stretchesCycles) this.clock.stretchCycle();
    const { start, length, untilCycle } = this.#nearBeam;
    const index = address + this.#pageBase;
    if (((index - start) & this.ram.mask) < length || this.cpu.cycles >= untilCycle) this.#drawUpToWrite();
    this.ram.bytes[index] = value;
  }

  /** Programs follow the beam by polling PIA0's control registers. A timer would end the run before it changed one. */
  steadyUntil(address: number): number {
    const isControlRegister = this.sam.select(address, false) === SamSelect.pia0 && address & 1;
    if (!isControlRegister || this.#missesPias(address) || this.sam.rate !== "slow") return 0;
    return this.clock.cycleAt(this.peripherals.nextSyncEdge);
  }

  warn(warning: MachineWarning): void {
    this.#wiring.warn(warning);
  }

  /** The ROMs, which were made for a 6809, leave the vector of a 6309's trap as zero. */
  trapped(_address: number, cause: string): boolean {
    const isUnhandled = peekWord(this, TRAP_VECTOR) === 0;
    if (isUnhandled) this.#wiring.fault(unhandledTrap(cause));
    return isUnhandled;
  }

  /** Ends the run, so that the machine can report it at once. */
  lockUp(): boolean {
    return true;
  }

  peek(address: number): number {
    const select = this.sam.select(address, false);
    // A program's read of an empty address most often follows an idle cycle, which leaves the last byte of the ROM.
    const floating = this.#rom[ROM_SIZE - 1];
    if (select === SamSelect.cartridgeIo) return this.#cartridge?.peek(address) ?? floating;
    if (select === SamSelect.pia0 || select === SamSelect.pia1) {
      if (this.#missesPias(address)) return this.#acia(select)?.peek(address) ?? floating;
      return this.peripherals.peek(this.#pia(select), address & 3, this.clock.now);
    }
    return this.#readMemory(select, address, floating);
  }

  poke(address: number, value: number): void {
    this.#store(address, value, this.cpu.cycles);
  }

  /** Chooses afresh which pages the CPU reaches directly. */
  mapPages(): void {
    const { cpu, sam } = this;
    this.#stretchesCycles = sam.rate === "address-dependent";
    this.#pageBase = sam.pageBase & this.ram.mask;
    this.#mapUpperHalf();
    if (this.#ramIsPlain) cpu.map(0, this.ram.bytes.subarray(this.#pageBase, this.#pageBase + RAM_SIZE), "read");
    else cpu.unmap(0, RAM_SIZE, "read");
    this.watchVideoPages();
  }

  /** A program may change the map type every few bytes, as it copies the ROM. So writes wait for `watchVideoPages`. */
  #mapUpperHalf(): void {
    const { cpu, sam } = this;
    const isAllRam = sam.mapType === 1 && this.model.ram === 64 && this.#pageBase === 0;
    this.#flatRamEnd = sam.ramSize < 2 ? 0 : isAllRam ? IO_START : RAM_SIZE;
    cpu.unmap(RAM_SIZE, 0x10000 - RAM_SIZE);
    this.#directWrites.fill(UNMAPPED, RAM_SIZE >> 8);
    if (sam.mapType === 0) {
      cpu.map(ROM_START, this.#rom, "read");
      const rom = this.#cartridge?.rom;
      for (let address = CARTRIDGE_START; rom?.length && address < IO_START; address += rom.length) {
        cpu.map(address, rom.subarray(0, IO_START - address), "read");
      }
    } else if (isAllRam && this.#ramIsPlain) cpu.map(RAM_SIZE, this.ram.bytes.subarray(RAM_SIZE, IO_START), "read");
  }

  /** Unmaps for writing each page that this field could show, so that the picture is drawn up to a write before it lands. */
  watchVideoPages(): void {
    const counter = this.sam.video;
    const first = counter.address >> 8;
    const last = (counter.address + counter.reach(FRAME.pictureHeight)) >> 8;
    const plainPages = this.#ramIsPlain ? this.#flatRamEnd >> 8 : 0;
    const pageMask = this.ram.mask >> 8;
    this.#nearBeam.untilCycle = 0;
    for (let page = 0; page < this.#directWrites.length; page++) {
      const ramPage = page + (this.#pageBase >> 8);
      const target = page < plainPages && ((ramPage - first) & pageMask) > last - first ? ramPage : UNMAPPED;
      if (target === this.#directWrites[page]) continue;
      this.#directWrites[page] = target;
      if (target === UNMAPPED) this.cpu.unmap(page << 8, 256, "write");
      else this.cpu.map(page << 8, this.ram.bytes.subarray(target << 8, (target + 1) << 8), "write");
    }
  }

  /** A machine that was given one ROM has it in both sockets. */
  #selectRom(second: boolean): void {
    const offset = second ? this.#roms.length - ROM_SIZE : 0;
    if (offset === this.#rom.byteOffset) return;
    this.#rom = this.#roms.subarray(offset, offset + ROM_SIZE);
    this.cpu.mapIdleCycles(this.#rom[ROM_SIZE - 1]);
    if (this.sam.mapType === 0) this.cpu.map(ROM_START, this.#rom, "read");
  }

  get #ramIsPlain(): boolean {
    return this.#flatRamEnd > 0 && !this.#stretchesCycles;
  }

  #pia(select: number) {
    return select === SamSelect.pia0 ? this.peripherals.pia0 : this.peripherals.pia1;
  }

  #missesPias(address: number): boolean {
    return this.model.hasAcia && (address & A2) !== 0;
  }

  #acia(select: number) {
    return select === SamSelect.pia0 ? this.peripherals.serialSocket?.acia : undefined;
  }

  #endRunBy(cycle: number): void {
    this.#runEnd = Math.min(this.#runEnd, cycle);
    this.cpu.stopAt(cycle);
  }

  /** Each timer that is set brings the run's end forward, so none is due before that. */
  #fireTimers(): void {
    if (this.cpu.cycles >= this.#runEnd) this.scheduler.catchUp();
  }

  #stretchIfSlow(address: number): void {
    if (this.#stretchesCycles && this.sam.isSlowAddress(address)) this.clock.stretchCycle();
  }

  #decodeRead(address: number): number {
    this.#stretchIfSlow(address);
    const select = this.sam.select(address, false);
    if (select < SamSelect.pia0 || select === SamSelect.none) return this.#readMemory(select, address);
    this.#fireTimers();
    if (select === SamSelect.cartridgeIo) return this.#cartridge?.read(address) ?? this.cpu.dataBus;
    if (this.#missesPias(address)) return this.#acia(select)?.read(address) ?? this.cpu.dataBus;
    return this.peripherals.read(this.#pia(select), address & 3, this.clock.now);
  }

  #readMemory(select: number, address: number, floating = this.cpu.dataBus): number {
    if (select === SamSelect.ram) {
      const index = this.ram.locate(this.sam.multiplexCpu(address));
      return index < 0 ? 0xff : this.ram.bytes[index];
    }
    if (select === SamSelect.rom0 || select === SamSelect.rom1) return this.#rom[address & (ROM_SIZE - 1)];
    const rom = select === SamSelect.cartridgeRom ? this.#cartridge?.rom : undefined;
    return rom?.length ? rom[(address - CARTRIDGE_START) % rom.length] : floating;
  }

  #store(address: number, value: number, nextCycle: number): void {
    const select = this.sam.select(address, true);
    if (this.sam.strobesRam(address)) {
      // A 32K board's decoder ignores R/W. So in map type 1 a ROM answers a write too, and overpowers the CPU.
      this.#writeRam(address, this.model.ram === 64 ? value : this.#readMemory(select, address, value));
    } else if (address >= IO_START) {
      this.#fireTimers();
      if (isSamRegister(address)) this.#writeSam(address, nextCycle);
      else if (select === SamSelect.cartridgeIo) this.#cartridge?.write(address, value);
      else if (select === SamSelect.pia0 || select === SamSelect.pia1) {
        if (this.#missesPias(address)) this.#acia(select)?.write(address, value);
        else this.peripherals.write(this.#pia(select), address & 3, value, this.clock.now);
      }
    }
  }

  #drawUpToWrite(): void {
    this.video.catchUp(this.clock.now);
    const counter = this.sam.video;
    this.#nearBeam.start = counter.address & ~31;
    this.#nearBeam.length = counter.reach(LOOK_AHEAD_LINES + 1);
    this.#nearBeam.untilCycle = this.cpu.cycles + LOOK_AHEAD_LINES * CYCLES_PER_LINE;
  }

  #writeRam(address: number, value: number): void {
    const index = this.ram.locate(this.sam.multiplexCpu(address));
    if (index < 0) return;
    this.video.catchUp(this.clock.now);
    this.ram.bytes[index] = value;
  }

  #writeSam(address: number, nextCycle: number): void {
    const { sam } = this;
    const { videoMode, rate, ramSize, mapType, pageBase } = sam;
    // The SAM needs only the address, so the change comes ahead of this cycle's video fetch.
    this.video.catchUp(this.clock.now - TICKS_PER_CYCLE);
    sam.write(address);
    if (sam.rate !== rate) {
      this.clock.setRate(sam.rate, nextCycle);
      this.#endRunBy(nextCycle);
    }
    if (sam.rate !== rate || sam.ramSize !== ramSize || sam.pageBase !== pageBase) this.mapPages();
    else if (sam.mapType !== mapType) this.#mapUpperHalf();
    else if (sam.videoMode !== videoMode) this.watchVideoPages();
  }
}
