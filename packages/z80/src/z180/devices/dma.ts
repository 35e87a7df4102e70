import type { ChipReport } from "../types.js";
import { byteOf, Device, hex, onOff, withByte } from "./device.js";

const DSTAT = 0x30;
const DMODE = 0x31;
const DCNTL = 0x32;

/** The wide registers: where each begins, and how many bytes it has. */
const WIDE = [
  ["sar0", 0x20, 3],
  ["dar0", 0x23, 3],
  ["bcr0", 0x26, 2],
  ["mar1", 0x28, 3],
  ["iar1", 0x2b, 2],
  ["bcr1", 0x2e, 2],
] as const;

// A channel's bits as they lie for channel 0. Channel 1's are one place higher.
const DE = 0x40;
const DWE = 0x10;
const DIE = 0x04;
const DMS = 0x04;

const DME = 0x01;
const MMOD = 0x02;

/** What one end of a transfer is, as DMODE encodes it. */
enum End {
  MemoryUp,
  MemoryDown,
  MemoryFixed,
  Port,
}

type DmaChannel = 0 | 1;

export type DmaState = Record<(typeof WIDE)[number][0], number> & {
  dstat: number;
  dmode: number;
  dcntl: number;
  /** A bit for each channel: DREQ is asserted; it has had an edge that is not yet served. */
  requestLevels: number;
  requestEdges: number;
  /** The bytes that cycle steal mode may move before the CPU has another turn. */
  credit: number;
};

/** The cycles that the controller makes, and the signals that reach it from inside the chip. */
export interface DmaWiring {
  read(address: number): number;
  write(address: number, value: number): void;
  input(port: number): number;
  output(port: number, value: number): void;
  transferEnd(channel: DmaChannel): void;
  /** RDRF or TDRE of an ASCI. */
  asciIsReady(channel: number, direction: "receive" | "transmit"): boolean;
  setMemoryWaits(waits: number): void;
}

const RESET = { dstat: 0, dmode: 0, dcntl: 0xf0, requestEdges: 0, credit: 0 };

/**
 * Both DMA channels, and the wait state generator that shares DCNTL with them. A transfer takes the bus between
 * instructions, not between machine cycles; so in cycle steal mode the bytes that an instruction earns all follow it.
 */
export class Dma extends Device<DmaState> {
  readonly #wiring: DmaWiring;

  constructor(wiring: DmaWiring) {
    const wide = WIDE.flatMap(([, first, size]) => Array.from({ length: size }, (_, byte) => first + byte));
    const addresses = { sar0: 0, dar0: 0, bcr0: 0, mar1: 0, iar1: 0, bcr1: 0 };
    super([...wide, DSTAT, DMODE, DCNTL], { ...RESET, ...addresses, requestLevels: 0 });
    this.#wiring = wiring;
  }

  /** The wait states in a cycle to an external port. */
  get portWaits(): number {
    return 1 + ((this.state.dcntl >> 4) & 3);
  }

  /** A level, so it is also raised by a channel that was never started. */
  requestsInterrupt(channel: DmaChannel): boolean {
    return ((this.state.dstat >> channel) & (DE | DIE)) === DIE;
  }

  setRequest(channel: DmaChannel, asserted: boolean): void {
    const { state } = this;
    const bit = 1 << channel;
    if (asserted && !(state.requestLevels & bit) && state.dstat & (DE << channel)) state.requestEdges |= bit;
    state.requestLevels = asserted ? state.requestLevels | bit : state.requestLevels & ~bit;
  }

  /** NMI suspends both channels until software enables one again. */
  suspend(): void {
    this.state.dstat &= ~DME;
  }

  /** A cycle steal transfer is under way, so the CPU must come back after each instruction and `earn` its bytes. */
  get isStealingCycles(): boolean {
    return this.#isCopyingMemory && !(this.state.dmode & MMOD);
  }

  earn(machineCycles: number): void {
    this.state.credit += machineCycles;
  }

  /** The channel that wants the bus now. */
  get readyChannel(): DmaChannel | undefined {
    if (this.#isCopyingMemory) return this.state.dmode & MMOD || this.state.credit > 0 ? 0 : undefined;
    if (this.#isRunning(0) && this.#channel0IsRequested()) return 0;
    return this.#isRunning(1) && this.#pinRequests(1) ? 1 : undefined;
  }

  /** Moves one byte. */
  transfer(channel: DmaChannel): void {
    const { state } = this;
    const { from, to, source, destination, count } = this.#route(channel);
    state.requestEdges &= ~(1 << channel);
    state.credit = Math.max(0, state.credit - 1);

    const wiring = this.#wiring;
    const value = from === End.Port ? wiring.input(state[source] & 0xffff) : wiring.read(state[source]);
    if (state[count] === 1) wiring.transferEnd(channel);
    if (to === End.Port) wiring.output(state[destination] & 0xffff, value);
    else wiring.write(state[destination], value);

    state[source] = stepped(state[source], from);
    state[destination] = stepped(state[destination], to);
    state[count] = (state[count] - 1) & 0xffff;
    if (state[count] === 0) state.dstat &= ~(DE << channel);
  }

  override peek(register: number): number {
    const { state } = this;
    if (register === DSTAT) return state.dstat | DWE | (DWE << 1);
    if (register === DMODE) return state.dmode;
    if (register === DCNTL) return state.dcntl;
    const [name, first] = wideRegisterAt(register);
    return byteOf(state[name], register - first);
  }

  override write(register: number, value: number): void {
    const { state } = this;
    if (register === DSTAT) {
      this.#writeStatus(value);
    } else if (register === DMODE) {
      state.dmode = value & 0x3e;
    } else if (register === DCNTL) {
      state.dcntl = value;
      this.#wiring.setMemoryWaits(value >> 6);
    } else {
      const [name, first] = wideRegisterAt(register);
      state[name] = withByte(state[name], register - first, value) & 0xfffff;
    }
  }

  override reset(): void {
    this.restore({ ...this.state, ...RESET });
  }

  override restore(state: DmaState): void {
    super.restore(state);
    this.#wiring.setMemoryWaits(state.dcntl >> 6);
  }

  override describe(): ChipReport {
    const { state } = this;
    const describeChannel = (channel: DmaChannel) => {
      const { from, to, source, destination, count } = this.#route(channel);
      const progress = this.#isRunning(channel) ? "running" : state.dstat & (DE << channel) ? "suspended" : "idle";
      const path = `${describeEnd(from, state[source])} to ${describeEnd(to, state[destination])}`;
      const interrupt = onOff(state.dstat & (DIE << channel));
      return [`channel ${channel}`, `${progress}, ${path}, count ${state[count]}, interrupt ${interrupt}`] as const;
    };
    return { name: "DMA", facts: [describeChannel(0), describeChannel(1)] };
  }

  /** DE changes only where DWE is written as 0, and setting it also sets DME. */
  #writeStatus(value: number): void {
    const { state } = this;
    const writable = (~value << 2) & (DE | (DE << 1));
    const changing = writable | DIE | (DIE << 1);
    state.dstat = (state.dstat & ~changing) | (value & changing) | (value & writable ? DME : 0);
    if (writable & DE) state.credit = 0;
  }

  #route(channel: DmaChannel) {
    const { dmode, dcntl } = this.state;
    if (channel === 0) {
      return { from: (dmode >> 2) & 3, to: dmode >> 4, source: "sar0", destination: "dar0", count: "bcr0" } as const;
    }
    const memory = dcntl & 1 ? End.MemoryDown : End.MemoryUp;
    return dcntl & 2
      ? ({ from: End.Port, to: memory, source: "iar1", destination: "mar1", count: "bcr1" } as const)
      : ({ from: memory, to: End.Port, source: "mar1", destination: "iar1", count: "bcr1" } as const);
  }

  #isRunning(channel: DmaChannel): boolean {
    return (this.state.dstat & DME) !== 0 && (this.state.dstat & (DE << channel)) !== 0;
  }

  get #isCopyingMemory(): boolean {
    if (!this.#isRunning(0)) return false;
    const { from, to } = this.#route(0);
    return !isFixed(from) && !isFixed(to);
  }

  /** Bits 16 and 17 of a port's address choose what paces it: DREQ0, ASCI 0 or ASCI 1. */
  #channel0IsRequested(): boolean {
    const { from, to } = this.#route(0);
    if (isFixed(from) && isFixed(to)) return false; // Reserved
    const portAddress = from === End.Port ? this.state.sar0 : to === End.Port ? this.state.dar0 : 0;
    const pacer = (portAddress >> 16) & 3;
    if (pacer === 0) return this.#pinRequests(0);
    return this.#wiring.asciIsReady(pacer - 1, from === End.Port ? "receive" : "transmit");
  }

  #pinRequests(channel: DmaChannel): boolean {
    const { dcntl, requestEdges, requestLevels } = this.state;
    return ((dcntl & (DMS << channel) ? requestEdges : requestLevels) & (1 << channel)) !== 0;
  }
}

function wideRegisterAt(register: number) {
  return WIDE[WIDE.findLastIndex(([, first]) => first <= register)];
}

function isFixed(end: End): boolean {
  return end === End.MemoryFixed || end === End.Port;
}

function stepped(address: number, end: End): number {
  return isFixed(end) ? address : (address + (end === End.MemoryUp ? 1 : -1)) & 0xfffff;
}

function describeEnd(end: End, address: number): string {
  if (end === End.Port) return `port ${hex(address & 0xffff, 4)}`;
  return `${hex(address, 5)} ${["upwards", "downwards", "fixed"][end]}`;
}
