import { type Chip, ClockLine, DaisyChain, type DaisyDevice, type SerialPort } from "@wyvern8/chips";
import type { ChipReport, Screen } from "@wyvern8/machine";
import {
  type BoardWiring,
  type BusMaster,
  type ClockInput,
  type RamGuard,
  signalName,
  type WiredChip,
} from "../chip-types/chip-type.js";
import { CHIP_TYPES } from "../chip-types/index.js";
import type { BoardDescription, ChipDescription, InterruptPin } from "../description/description.js";
import { CPU_TRAITS, chipExtent, PORT_COUNT, ramExtent, registerOrder } from "../description/layout.js";

/** A chip where the address decoder puts it. */
export interface Socket {
  readonly name: string;
  readonly chip: Chip;
  readonly countsTime: boolean;
  readonly waitStates: number;
  readonly isVacant: (() => boolean) | undefined;
  readonly start: number;
  readonly end: number;
  registerAt(address: number): number;
}

/** A board's chips, and the wires that run to and between them. */
export class Peripherals {
  readonly serialPorts: Record<string, SerialPort> = Object.create(null);
  readonly inMemory: Socket[] = [];
  readonly analogInputs = new Map<string, (volts: number) => void>();
  /** By the number of the physical page that each guards. */
  readonly ramGuards = new Map<number, RamGuard>();
  readonly daisyChain: DaisyChain;
  /** Each CPU pin that something is wired to, and whether that pulls it now. */
  readonly interruptLines: { readonly pin: InterruptPin; asserted(): boolean }[] = [];

  readonly #board: BoardDescription;
  readonly #chips = new Map<string, WiredChip>();
  readonly #byPort = new Array<Socket | undefined>(PORT_COUNT).fill(undefined);
  /** Those that share a port by never driving the bus. */
  readonly #writeOnly: Socket[][] = Array.from({ length: PORT_COUNT }, () => []);
  readonly #time: BoardWiring["time"];
  readonly #clocks = new Map<string, ClockLine>();
  readonly #readySignals = new Map<string, () => boolean>([
    ["high", () => true],
    ["low", () => false],
  ]);
  readonly #busMasters: BusMaster[] = [];

  constructor(board: BoardDescription, connections: Omit<BoardWiring, "clock" | "isHigh">) {
    this.#board = board;
    this.#time = connections.time;
    const wiring: BoardWiring = {
      ...connections,
      clock: (signal) => this.#clock(signal),
      isHigh: (signal) => this.#readySignals.get(signal)?.() === true,
    };
    for (const description of board.chips ?? []) this.#add(description, wiring);
    for (const { join } of this.#chips.values()) join?.(this.serialPorts);
    this.daisyChain = this.#wireInterrupts();
  }

  /** That of the first chip to have one. */
  get screen(): Screen | undefined {
    return [...this.#chips.values()].find(({ screen }) => screen)?.screen;
  }

  /** The chip that wants the bus. */
  get busMaster(): BusMaster | undefined {
    return this.#busMasters.find((master) => master.busRequest);
  }

  named(name: string): Chip | undefined {
    return this.#chips.get(name)?.chip;
  }

  /** Only the low byte of a port's address is decoded. */
  atPort(port: number): Socket | undefined {
    return this.#byPort[port & 0xff];
  }

  writeOnlyAt(port: number): readonly Socket[] {
    return this.#writeOnly[port & 0xff];
  }

  /** Passes a byte of the CSI/O to every chip on it, and returns what they send. The line idles high. */
  shift(byte: number): number {
    let answer = 0xff;
    for (const { shift } of this.#chips.values()) answer &= shift?.(byte) ?? 0xff;
    return answer;
  }

  atAddress(address: number): Socket | undefined {
    return this.inMemory.find(({ start, end }) => address >= start && address < end);
  }

  reset(): void {
    for (const { chip } of this.#chips.values()) chip.reset();
  }

  describe(): ChipReport[] {
    return [...this.#chips].map(([label, { chip }]) => {
      const { name, facts } = chip.describe();
      return { name: `${name} (${label})`, facts };
    });
  }

  snapshot(): unknown[] {
    return [...this.#chips.values()].map(({ chip }) => chip.snapshot());
  }

  restore(states: readonly unknown[]): void {
    for (const [index, { chip }] of [...this.#chips.values()].entries()) chip.restore(states[index]);
  }

  #add(description: ChipDescription, wiring: BoardWiring): void {
    const { name, type, waitStates = 0 } = description;
    const wired = CHIP_TYPES[type].build(description, wiring);
    const { chip, serial = {}, ready = {}, analog = {}, ramGuard, busMaster, isVacant, countsTime = false } = wired;
    this.#chips.set(name, wired);
    for (const [output, port] of Object.entries(serial)) this.serialPorts[signalName(name, output)] = port;
    for (const [output, level] of Object.entries(ready)) this.#readySignals.set(signalName(name, output), level);
    for (const [pin, set] of Object.entries(analog)) this.analogInputs.set(signalName(name, pin), set);
    const ram = ramExtent(this.#board, description);
    if (ramGuard && ram) this.ramGuards.set(ram.start >> 8, ramGuard);
    if (busMaster) this.#busMasters.push(busMaster);

    const { start, span } = chipExtent(description);
    const order = registerOrder(description);
    // A port may come with a high byte, which is not decoded.
    const mask = description.port === undefined ? -1 : PORT_COUNT - 1;
    const registerAt = (address: number) => order[((address & mask) - start) % order.length];
    const socket = { name, chip, countsTime, waitStates, isVacant, start, end: start + span, registerAt };
    if (description.port === undefined) this.inMemory.push(socket);
    else if (!CHIP_TYPES[type].isWriteOnly) this.#byPort.fill(socket, start, socket.end);
    else for (const sockets of this.#writeOnly.slice(start, socket.end)) sockets.push(socket);
  }

  #clock(input: ClockInput | null | undefined): ClockLine | undefined {
    if (typeof input === "number") return this.#time.oscillator(input);
    if (!input) return undefined;
    if (!this.#clocks.has(input)) this.#clocks.set(input, new ClockLine());
    return this.#clocks.get(input);
  }

  /** The Z80-family chips on INT form the daisy chain. Every other interrupt output is simply wired to its pin. */
  #wireInterrupts(): DaisyChain {
    const { cpu, chips = [], interrupts = [...this.#chips.keys()] } = this.#board;
    const pins = CPU_TRAITS[cpu].interruptPins;
    const chained: DaisyDevice[] = [];
    const chain = new DaisyChain(chained);
    for (const pin of pins) {
      const names = interrupts.filter(
        (name) => (chips.find((chip) => chip.name === name)?.interruptPin ?? pins[0]) === pin,
      );
      const outputs: (() => boolean)[] = [];
      for (const output of names.flatMap((name) => this.#chips.get(name)?.interrupt ?? [])) {
        if (typeof output === "function") {
          outputs.push(output);
        } else if (pin !== "int") {
          const alone = new DaisyChain([output]);
          outputs.push(() => alone.requesting);
        } else if (chained.push(output) === 1) {
          outputs.push(() => chain.requesting);
        }
      }
      if (outputs.length > 0) this.interruptLines.push({ pin, asserted: () => outputs.some((output) => output()) });
    }
    return chain;
  }
}
