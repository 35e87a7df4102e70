import type { Chip, SerialPeer, SerialPort } from "@wyvern8/chips";
import { HD6309, M6809 } from "@wyvern8/m6809";
import {
  type Banks,
  type ChipReport,
  type Clock,
  type Cpu,
  type CpuName,
  checkState,
  HostLink,
  type Machine,
  MachineError,
  type MachineInput,
  type PortSpace,
  type ProgramImage,
  Scheduler,
  type Screen,
  type Stop,
} from "@wyvern8/machine";
import { Z80 } from "@wyvern8/z80";
import type { Watched } from "../console/idle-watch.js";
import { answersKeys } from "../console/key-trial.js";
import type { BoardDescription } from "../description/description.js";
import { CPU_TRAITS } from "../description/layout.js";
import type { CardDrives } from "./card-drives.js";
import { M6809Processor } from "./m6809-processor.js";
import type { Memory } from "./memory.js";
import { MONITOR_ENTRY, monitorCall } from "./monitor-call.js";
import type { Processor, ProcessorBus } from "./processor.js";
import { type Access, type PowerOnOptions, SystemBus, type SystemBusState } from "./system-bus.js";
import { Z80Processor, z80Bus } from "./z80-processor.js";
import { Z180Processor } from "./z180-processor.js";

const PAUSED: Stop = { kind: "paused", reason: "paused", message: "the run was paused" };

/** A program that ends sooner than this does not wait for the translator to be loaded. */
const CYCLES_BEFORE_JIT = 20_000_000;

export interface JitOption {
  /**
   * False keeps a Z80 or a Z180 from translating its hot code to WebAssembly, which changes nothing but its speed. The
   * translator is loaded on demand, so it starts only in a host that returns to its event loop between runs.
   */
  readonly jit?: boolean | undefined;
}

const PROCESSORS: Readonly<Record<CpuName, (bus: ProcessorBus) => Processor>> = {
  z80: (bus) => new Z80Processor(new Z80(z80Bus(bus)), bus),
  z180: (bus) => new Z180Processor("z180", bus),
  ab180: (bus) => new Z180Processor("ab180", bus),
  "6809": (bus) => new M6809Processor(M6809, bus),
  "6309": (bus) => new M6809Processor(HD6309, bus),
};

export interface HardwareState extends SystemBusState {
  machine: string;
  cpu: object;
}

/** The hardware that a description stands for, and its run loop. A subclass adds a console, and the ways a run ends. */
export abstract class Computer<State> implements Machine<State> {
  readonly name: string;
  readonly cpuName: CpuName;
  readonly cpu: Cpu;
  readonly host = new HostLink();
  readonly ports: PortSpace | undefined;
  readonly banks: Banks | undefined;
  readonly screen: Screen | undefined;
  readonly analogInputs: readonly string[] | undefined;

  protected readonly memory: Memory;
  protected readonly cards: CardDrives;
  protected readonly processor: Processor;
  /** For the console's timers, which are not hardware. It fires only between instructions. */
  protected readonly consoleScheduler: Scheduler;

  readonly #bus: SystemBus;
  /** Where the CPU's present run should end. If it ends sooner, an observer or a trap has paused it. */
  #sliceEnd = 0;
  #stop: Stop | undefined = undefined;
  #jitStart: number;

  constructor(
    board: BoardDescription,
    peerOf: (port: string) => SerialPeer | undefined = () => undefined,
    options: PowerOnOptions & JitOption = {},
  ) {
    this.#jitStart = options.jit === false ? Number.POSITIVE_INFINITY : CYCLES_BEFORE_JIT;
    this.name = board.name;
    this.cpuName = board.cpu;
    this.processor = PROCESSORS[board.cpu](this.#processorBus(board, peerOf));
    const { cpu, ports, banks } = this.processor;
    this.cpu = cpu;
    this.ports = ports;

    const clock: Clock = {
      get cycles() {
        return cpu.cycles;
      },
      stopAt: (cycle) => this.#endSlice(cycle),
    };
    this.consoleScheduler = new Scheduler(clock);
    this.#bus = new SystemBus(
      board,
      {
        clock,
        peerOf,
        cpu,
        tell: (effect) => this.host.tell(effect),
        setInterrupt: (pin, asserted) => this.processor.setInterrupt(pin, asserted),
        unanswered: (access, place, vacant) => {
          if (access === "write" || !this.processor.ownsPort?.(place)) this.unanswered?.(access, place, vacant);
        },
      },
      options,
    );
    this.memory = this.#bus.memory;
    this.cards = this.#bus.cards;
    this.banks = banks ?? this.#bus.pager?.banks();
    const { screen, analogInputs } = this.#bus.peripherals;
    this.screen = screen;
    this.analogInputs = analogInputs.size > 0 ? [...analogInputs.keys()] : undefined;
  }

  get clockHz(): number {
    return this.#bus.time.cpuHz;
  }

  get seconds(): number {
    return this.#bus.time.seconds;
  }

  abstract get waitingForInput(): boolean;
  abstract load(image: ProgramImage): void;
  abstract send(input: MachineInput): void;
  abstract snapshot(): State;
  abstract restore(state: State): void;

  /** Why the machine has stopped for good, if it has. It is asked between slices, so every later run reports it too. */
  protected abstract permanentStop(): Stop | undefined;
  /** Whether a program's usual endings, such as HALT or SWI, end the run. */
  protected abstract get mayEnd(): boolean;
  /** The host has changed the machine, so a guest that was waiting for input may no longer be. */
  protected abstract restartIdleWatch(): void;
  /** Another machine of this kind, which reaches no host, and calls `answered` when its guest prints. */
  protected abstract createCopy(answered: () => void): Machine<State>;

  /** Told of each access that nothing on the board answers. */
  protected unanswered?(access: Access, place: number, vacant: string | undefined): void;

  reset(): void {
    this.resetChips();
    this.cpu.reset();
    this.restartIdleWatch();
  }

  run(cycles: number): Stop | undefined {
    const { cpu } = this;
    const end = cpu.cycles + Math.ceil(cycles);
    if (cpu.cycles > this.#jitStart) {
      this.#jitStart = Number.POSITIVE_INFINITY;
      this.processor.startJit?.(this.memory.bytes.length, (bytes) => this.#bus.moveMemoryTo(bytes));
    }
    for (;;) {
      this.#bus.scheduler.catchUp();
      this.consoleScheduler.catchUp();
      this.#bus.driveInterrupts();
      const master = this.#bus.peripherals.busMaster;
      const stop = this.#stop ?? (master ? undefined : this.permanentStop());
      this.#stop = undefined;
      if (stop || !(cpu.cycles < end)) return stop;

      if (master) {
        this.processor.holdBus?.(master.transfer());
      } else {
        this.#sliceEnd = Math.min(end, this.#bus.scheduler.nextDue, this.consoleScheduler.nextDue);
        cpu.run(this.#sliceEnd - cpu.cycles);
        if (cpu.cycles < this.#sliceEnd) this.#stop ??= PAUSED;
      }
    }
  }

  peek(address: number): number {
    return this.#bus.peek(this.processor.translate(address & 0xffff));
  }

  poke(address: number, value: number): void {
    this.store(address, value);
    this.restartIdleWatch();
  }

  describe(): ChipReport[] {
    const { pager, peripherals } = this.#bus;
    return [...(this.processor.describe?.() ?? []), ...(pager ? [pager.describe()] : []), ...peripherals.describe()];
  }

  /** The physical address that the program reads at `address` now. */
  protected locate(address: number): number {
    return this.#bus.locate(this.processor.translate(address));
  }

  protected store(address: number, value: number): void {
    this.#bus.write(this.processor.translate(address & 0xffff), value & 0xff);
  }

  protected resetChips(): void {
    this.#bus.reset();
  }

  protected chip(name: string): Chip | undefined {
    return this.#bus.peripherals.named(name);
  }

  protected setVoltage(input: string, volts: number): void {
    const set = this.#bus.peripherals.analogInputs.get(input);
    if (!set)
      throw new MachineError(`${this.name} has no input "${input}"; it has ${this.analogInputs?.join(", ") ?? "none"}`);
    if (!Number.isFinite(volts)) throw new MachineError(`${volts} is not a voltage`);
    this.#bus.scheduler.catchUp();
    set(volts);
    this.restartIdleWatch();
  }

  protected serialPort(name: string): SerialPort | undefined {
    return this.#bus.peripherals.serialPorts[name] ?? this.processor.serialPorts[name];
  }

  protected get hasNmiSource(): boolean {
    return this.#bus.peripherals.interruptLines.some(({ pin }) => pin === "nmi");
  }

  /** Ends the run from a trap or a hook of the CPU, which must return this `true`. */
  protected stopWith(stop: Stop): true {
    this.#stop = stop;
    return true;
  }

  /**
   * Makes an undefined opcode a fault, for as long as the reset address holds these bytes rather than a handler of the
   * program's. Returns a function that undoes it.
   */
  protected reportUnhandledTraps(untouched: readonly number[]): (() => void) | undefined {
    const { processor } = this;
    if (!processor.trapFault) return undefined;
    return this.cpu.trap(processor.resetAddress, () => {
      const unhandled = untouched.every((byte, offset) => this.peek(processor.resetAddress + offset) === byte);
      const fault = unhandled ? processor.trapFault?.() : undefined;
      return fault !== undefined && this.stopWith(fault);
    });
  }

  /** Ends the run at a Z80's RST 38H for as long as nothing handles it. Returns a function that undoes it. */
  protected endAtMonitorCalls(): (() => void) | undefined {
    if (!CPU_TRAITS[this.cpuName].isZ80Family) return undefined;
    return this.cpu.trap(MONITOR_ENTRY, () => {
      const stop = monitorCall(this.processor, (address) => this.peek(address));
      return stop !== undefined && this.stopWith(stop);
    });
  }

  protected watched(transmitting: () => boolean): Watched {
    const { cpu, clockHz, processor, memory } = this;
    return {
      cpu,
      clockHz,
      transmitting,
      answersKeys: () => answersKeys(this.snapshot(), (answered) => this.createCopy(answered)),
      asleep: () => processor.asleep,
      registerChecksum: () => processor.registerChecksum(),
      memoryChecksum: () => memory.checksum((address) => this.locate(address)),
      ticking: (since) => processor.ticking || this.#bus.isTicking(since),
    };
  }

  protected saveHardware(): HardwareState {
    return { machine: this.name, cpu: this.cpu.snapshot(), ...this.#bus.snapshot() };
  }

  protected restoreHardware(state: HardwareState): void {
    if (state?.machine !== this.name) throw new MachineError(`the snapshot is not of the ${this.name} machine`);
    checkState(state, { cpu: this.cpu.snapshot(), memory: this.memory.bytes, chips: [], interrupts: [] });
    this.cpu.restore(state.cpu);
    this.#bus.restore(state);
  }

  #processorBus({ memory, chips = [] }: BoardDescription, peerOf: ProcessorBus["peerOf"]): ProcessorBus {
    const hasWaits = [...memory, ...chips].some(({ waitStates }) => waitStates);
    return {
      read: (address) => this.#bus.read(address),
      write: (address, value) => this.#bus.write(address, value),
      readPort: (port) => this.#bus.readPort(port),
      writePort: (port, value) => this.#bus.writePort(port, value),
      peek: (address) => this.peek(address),
      peekPhysical: (address) => this.#bus.peek(address),
      peekPort: (port) => this.#bus.peekPort(port),
      waitStates: hasWaits ? (cycle, address) => this.#bus.waitStates(cycle, address) : undefined,
      clockControl: (control, on) => {
        this.#bus.scheduler.catchUp();
        this.#bus.time.set(control, on);
      },
      shift: (byte) => this.#bus.peripherals.shift(byte),
      acknowledge: () => this.#bus.acknowledge(),
      returnFromInterrupt: () => this.#bus.returnFromInterrupt(),
      halted: () => this.#endSlice(this.cpu.cycles),
      finished: (stop) => this.mayEnd && this.stopWith(stop),
      warn: (warning) => this.host.warn(warning),
      peerOf,
    };
  }

  #endSlice(cycle: number): void {
    this.#sliceEnd = Math.min(this.#sliceEnd, cycle);
    this.cpu.stopAt(cycle);
  }
}
