import type { CardSlotState, DmaBus, SerialPeer } from "@wyvern8/chips";
import { type Clock, type Cpu, Scheduler } from "@wyvern8/machine";
import type { BusCycle } from "@wyvern8/z80";
import type { RamGuard } from "../chip-types/chip-type.js";
import type { BoardDescription, InterruptPin } from "../description/description.js";
import { CPU_TRAITS, PAGE_SIZE, physicalSpace, ramExtent } from "../description/layout.js";
import { CardDrives } from "./card-drives.js";
import { BLANK, Memory } from "./memory.js";
import { MemoryMap } from "./memory-map.js";
import { Pager } from "./pager.js";
import { Peripherals, type Socket } from "./peripherals.js";
import { Timebase, type TimebaseState } from "./timebase.js";

export interface SystemBusState {
  memory: Uint8Array;
  chips: unknown[];
  /** The level of each of the interrupt lines. */
  interrupts: boolean[];
  counterReadAt: number;
  time?: TimebaseState;
  pager?: number[] | undefined;
  cards?: CardSlotState[];
}

/** What a host puts in a board before it is switched on. */
export interface PowerOnOptions {
  readonly cards?: readonly Uint8Array[] | undefined;
  readonly date?: Date | undefined;
}

/** What the bus needs of the CPU's side of the board. */
export interface BusOwner {
  /** Its `stopAt` ends the CPU's present run. */
  readonly clock: Clock;
  readonly cpu: Cpu;
  setInterrupt(pin: InterruptPin, asserted: boolean): void;
  peerOf(port: string): SerialPeer | undefined;
  tell(effect: () => void): void;
  /** Nothing has taken an access to a port, or a write to memory. `vacant` names the chip there, if it lacks a card. */
  unanswered(access: Access, place: number, vacant?: string): void;
}

export type Access = "read-port" | "write-port" | "write";

/** A board's memory and chips, decoded by address and by port, with the interrupt lines that lead from them. */
export class SystemBus {
  readonly memory: Memory;
  readonly peripherals: Peripherals;
  /** For the chips' timers. */
  readonly scheduler: Scheduler;
  readonly time: Timebase;
  readonly cards: CardDrives;
  readonly pager: Pager | undefined;
  readonly #owner: BusOwner;
  readonly #map: MemoryMap;
  #interrupts: boolean[];
  #counterReadAt = -1;
  /** A chip awaits the next write, so all writes come through the bus. */
  #seesAllWrites = false;

  constructor(board: BoardDescription, owner: BusOwner, { cards = [], date }: PowerOnOptions) {
    this.#owner = owner;
    this.memory = new Memory(physicalSpace(board), board.memory);
    this.scheduler = new Scheduler(owner.clock);
    this.time = new Timebase(owner.clock, board.clockHz, board.dividesAtReset);
    this.cards = new CardDrives(cards);
    this.pager = board.paging && new Pager(board.paging, this.memory, (window) => this.#map.show(window));
    this.peripherals = new Peripherals(board, {
      ...{ scheduler: this.scheduler, time: this.time, date, bus: this.#dmaBus(), peerOf: owner.peerOf },
      cardSlot: (label, isBusy) => this.cards.add(label, isBusy),
      tell: owner.tell,
      ramOf: (name) => {
        const chip = board.chips?.find((each) => each.name === name);
        const { start = 0, size = 1 } = (chip && ramExtent(board, chip)) ?? {};
        return (offset) => this.memory.bytes[start + (offset % size)];
      },
    });
    this.#interrupts = this.peripherals.interruptLines.map(() => false);
    this.#map = new MemoryMap(owner.cpu, this.memory, CPU_TRAITS[board.cpu].addressSpace, this.#router());
  }

  moveMemoryTo(bytes: Uint8Array): void {
    this.memory.moveTo(bytes);
    this.#map.showAll();
  }

  /** The physical address that one on the bus stands for now. */
  locate(address: number, access: "read" | "write" = "read"): number {
    return this.pager ? this.pager.locate(address, access) : address;
  }

  read(address: number): number {
    return this.#readChip(this.peripherals.atAddress(address), address) ?? this.memory.read(this.locate(address));
  }

  peek(address: number): number {
    return peekChip(this.peripherals.atAddress(address), address) ?? this.memory.read(this.locate(address));
  }

  write(address: number, value: number): void {
    const socket = this.peripherals.atAddress(address);
    const isRegister = this.pager?.writeAddress(address, value);
    const physical = this.locate(address, "write");
    const isProtected = this.#guardOf(physical)?.protects(physical & 0xff);
    this.#noteWrite();
    if (socket) {
      this.#writeChip(socket, address, value);
    } else if (!isRegister && !isProtected) {
      if (this.memory.typeAt(physical)) this.memory.write(physical, value);
      else this.#owner.unanswered("write", address);
    }
  }

  readPort(port: number): number {
    const socket = this.peripherals.atPort(port);
    if (!socket || socket.isVacant?.()) this.#owner.unanswered("read-port", port, socket?.name);
    return this.#readChip(socket, port) ?? BLANK;
  }

  peekPort(port: number): number {
    return peekChip(this.peripherals.atPort(port), port) ?? BLANK;
  }

  writePort(port: number, value: number): void {
    const socket = this.peripherals.atPort(port);
    const others = this.peripherals.writeOnlyAt(port);
    const isRegister = this.pager?.writePort(port, value);
    this.#noteWrite();
    if (socket) this.#writeChip(socket, port, value);
    for (const other of others) this.#writeChip(other, port, value);
    if (!socket && !isRegister && others.length === 0) this.#owner.unanswered("write-port", port);
  }

  waitStates(cycle: BusCycle, address: number): number {
    const { peripherals } = this;
    if (cycle === "acknowledge") return 0;
    if (cycle === "read-port" || cycle === "write-port") {
      const others = cycle === "write-port" ? peripherals.writeOnlyAt(address) : [];
      return Math.max(peripherals.atPort(address)?.waitStates ?? 0, ...others.map(({ waitStates }) => waitStates));
    }
    const physical = this.locate(address, cycle === "write" ? cycle : "read");
    return peripherals.atAddress(address)?.waitStates ?? this.memory.waitStatesAt(physical);
  }

  acknowledge(): number {
    this.scheduler.catchUp();
    const vector = this.peripherals.daisyChain.acknowledge();
    this.#afterAccess();
    return vector;
  }

  returnFromInterrupt(): void {
    this.peripherals.daisyChain.returnFromInterrupt();
    this.#afterAccess();
  }

  /** Tells the CPU of each interrupt line that has changed. */
  driveInterrupts(): void {
    const lines = this.peripherals.interruptLines;
    for (let index = 0; index < lines.length; index++) {
      const asserted = lines[index].asserted();
      if (asserted === this.#interrupts[index]) continue;
      this.#interrupts[index] = asserted;
      this.#owner.setInterrupt(lines[index].pin, asserted);
    }
  }

  /** Whether a chip could end a guest's loop: it has an event due, is interrupting, or is a counter read since then. */
  isTicking(since: number): boolean {
    return (
      Number.isFinite(this.scheduler.nextDue) ||
      this.#counterReadAt > since ||
      this.peripherals.interruptLines.some((line) => line.asserted())
    );
  }

  reset(): void {
    this.time.reset();
    this.pager?.reset();
    this.peripherals.reset();
    this.#followGuards();
    this.driveInterrupts();
  }

  snapshot(): SystemBusState {
    return {
      memory: this.memory.bytes.slice(),
      chips: this.peripherals.snapshot(),
      interrupts: [...this.#interrupts],
      counterReadAt: this.#counterReadAt,
      time: this.time.snapshot(),
      pager: this.pager?.snapshot(),
      cards: this.cards.snapshot(),
    };
  }

  restore(state: SystemBusState): void {
    this.memory.bytes.set(state.memory);
    this.time.restore(state.time);
    if (state.pager) this.pager?.restore(state.pager);
    this.cards.restore(state.cards);
    this.peripherals.restore(state.chips);
    this.#followGuards();
    this.#interrupts = [...state.interrupts];
    this.#counterReadAt = state.counterReadAt;
  }

  /** The CPU has direct access to every page of memory that holds no chip, guard or register, and needs no wait states. */
  #router(): (address: number, access: "read" | "write") => number | undefined {
    const { memory, peripherals, pager } = this;
    const registerPages = new Set(pager?.addresses.map((address) => address >> 8));
    return (address, access) => {
      const physical = this.locate(address, access);
      const isPlain =
        access === "read"
          ? memory.typeAt(physical)
          : memory.typeAt(physical) === "ram" &&
            !registerPages.has(address >> 8) &&
            !this.#seesAllWrites &&
            !this.#guardOf(physical);
      const hasChip = peripherals.inMemory.some(({ start, end }) => start < address + PAGE_SIZE && address < end);
      return isPlain && !hasChip && memory.waitStatesAt(physical) === 0 ? memory.home(physical) : undefined;
    };
  }

  #readChip(socket: Socket | undefined, address: number): number | undefined {
    if (!socket) return undefined;
    this.scheduler.catchUp();
    if (socket.countsTime) this.#counterReadAt = this.scheduler.now;
    const value = socket.chip.read(socket.registerAt(address));
    this.#afterAccess();
    return value;
  }

  #writeChip(socket: Socket, address: number, value: number): void {
    this.scheduler.catchUp();
    socket.chip.write(socket.registerAt(address), value);
    this.#followGuards();
    this.#afterAccess();
  }

  #guardOf(physical: number): RamGuard | undefined {
    return this.peripherals.ramGuards.get(this.memory.home(physical) >> 8);
  }

  #noteWrite(): void {
    if (!this.#seesAllWrites) return;
    for (const guard of this.peripherals.ramGuards.values()) guard.noteWrite();
    this.#followGuards();
  }

  #followGuards(): void {
    const { ramGuards } = this.peripherals;
    if (ramGuards.size === 0 || [...ramGuards.values()].some((guard) => guard.awaitsWrite) === this.#seesAllWrites)
      return;
    this.#seesAllWrites = !this.#seesAllWrites;
    this.#map.showAll();
  }

  #afterAccess(): void {
    this.driveInterrupts();
    if (this.peripherals.busMaster) this.#owner.clock.stopAt(this.scheduler.now);
  }

  /** The bus as a DMA chip has it, with each cycle made known to a debugger. */
  #dmaBus(): DmaBus {
    const reported = (kind: Parameters<Cpu["reportAccess"]>[1], address: number, value: number) => {
      this.#owner.cpu.reportAccess("DMA", kind, address, value);
      return value;
    };
    return {
      read: (address) => reported("read", address, this.read(address)),
      write: (address, value) => this.write(address, reported("write", address, value)),
      readPort: (port) => reported("read-port", port, this.readPort(port)),
      writePort: (port, value) => this.writePort(port, reported("write-port", port, value)),
    };
  }
}

function peekChip(socket: Socket | undefined, address: number): number | undefined {
  return socket?.chip.peek(socket.registerAt(address));
}
