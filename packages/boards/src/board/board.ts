import type { SerialPeer } from "@wyvern8/chips";
import {
  type Drive,
  hex,
  MachineError,
  type MachineInput,
  type ProgramImage,
  type SerialConsole,
  type SerialLine,
  type Stop,
} from "@wyvern8/machine";
import { Terminal, type TerminalState } from "../console/terminal.js";
import type { BoardDescription } from "../description/description.js";
import { chipExtent, PAGE_SIZE, serialPortNames } from "../description/layout.js";
import { Computer, type HardwareState, type JitOption } from "./computer.js";
import type { RomWindow } from "./jumpers.js";
import { covers, entryOf, findStackTop, firmwareSegments, located, place } from "./placement.js";
import { ended } from "./processor.js";
import { SerialCable, type SerialCableState } from "./serial-cable.js";
import type { Access } from "./system-bus.js";
import { type UnansweredState, UnansweredWatch } from "./unanswered.js";

const RETURNED = ended("return", "the program returned");

/** Firmware gets this long to start up, unless its board says otherwise, before a program is called on top of it. */
const BOOT_SECONDS = 3;
const BOOT_SLICE = 10_000;

export interface BoardOptions extends JitOption {
  /** Receives the console's output. */
  readonly write: (byte: number) => void;
  /** Firmware to boot: a ROM's image, or segments with their addresses. A board without ROM takes it in RAM. */
  readonly rom?: Uint8Array | ProgramImage | undefined;
  /** Sets the jumpers of an EPROM that has a `bank`. */
  readonly romWindow?: RomWindow | undefined;
  /** Raw images for the drives, from the first. They never change, and no snapshot holds them. */
  readonly cards?: readonly Uint8Array[] | undefined;
  /** What a clock chip shows at power-on, as local time. By default the start of 2000. */
  readonly date?: Date | undefined;
}

/** A program is called as a subroutine; it has returned when the CPU is here, with the stack as it was. */
interface Caller {
  readonly address: number;
  readonly stackPointer: number;
  /** Neither the program nor any firmware lies in the page that the CPU resets into. */
  readonly resetPageEmpty: boolean;
}

export interface BoardState extends HardwareState {
  terminal: TerminalState;
  caller: Caller | null;
  unanswered?: UnansweredState;
  cable?: SerialCableState | undefined;
}

export class Board extends Computer<BoardState> {
  readonly serialConsole: SerialConsole | undefined;
  readonly serialLine: SerialLine | undefined;
  readonly drives: readonly Drive[] | undefined;
  readonly #description: BoardDescription;
  readonly #cardImages: BoardOptions["cards"];
  readonly #cable: SerialCable | undefined;
  readonly #unanswered: UnansweredWatch;
  #hearLine: ((byte: number) => void) | undefined = undefined;
  readonly #terminal: Terminal;
  readonly #hasFirmware: boolean;
  #caller: Caller | null = null;
  #trapRemovers: ((() => void) | undefined)[] = [];
  #muted = false;

  constructor(description: BoardDescription, { write, rom, cards, date, jit }: BoardOptions) {
    const { console, serialLine = serialPortNames(description).find((name) => name !== console) } = description;
    const terminal: SerialPeer = {
      transmit: (byte) => {
        this.#unanswered.consoleWritten();
        this.#terminal.transmit(byte);
      },
      polled: () => {
        this.#unanswered.consolePolled();
        this.#terminal.polled();
      },
      taken: () => this.#terminal.taken(),
    };
    const line: SerialPeer = { transmit: (byte) => this.host.tell(() => this.#hearLine?.(byte)) };
    super(description, (port) => (port === console ? terminal : port === serialLine ? line : undefined), {
      cards,
      date,
      jit,
    });
    const { drives } = this.cards;
    if (cards && cards.length > drives.length) {
      const room = drives.length === 0 ? "no drive for a card" : `room for only ${drives.length} of the cards`;
      throw new MachineError(`the ${this.name} machine has ${room}`);
    }
    this.drives = drives.length > 0 ? drives : undefined;
    this.#cardImages = cards;
    const port = description.console === undefined ? undefined : this.serialPort(description.console);
    const watched = this.watched(() => port?.transmitting ?? false);
    this.#description = description;
    this.#hasFirmware = rom !== undefined;
    this.serialConsole = { isSystem: this.#hasFirmware || description.memory.some(({ type }) => type === "rom") };
    this.#terminal = new Terminal(
      this.consoleScheduler,
      watched,
      port,
      (byte) => {
        if (!this.#muted) this.host.tell(() => write(byte));
      },
      description.bootSeconds,
    );
    this.#unanswered = new UnansweredWatch(watched);
    const linePort = serialLine === undefined ? undefined : this.serialPort(serialLine);
    this.#cable = linePort && new SerialCable(this.consoleScheduler, linePort, () => this.restartIdleWatch());
    this.serialLine = linePort && {
      connect: (listener) => {
        this.#hearLine = listener;
      },
    };
    if (rom) {
      place(firmwareSegments(rom, description, this.memory), this.memory, this.name);
      this.reset();
    }
  }

  get waitingForInput(): boolean {
    if (this.#cable?.isSending) return false;
    // Firmware that has stopped for good will never do more than wait, though it takes no input.
    return this.#terminal.waitingForInput || (!this.hasNmiSource && this.processor.deadlock !== undefined);
  }

  /** An image that fills the place in ROM where the CPU starts is firmware, and is booted. Any other is called. */
  load(image: ProgramImage): void {
    const { memory, processor } = this;
    const locate = (address: number) => this.locate(address);
    if (!this.#hasFirmware) {
      this.resetChips();
      processor.resetQuietly();
    }
    const start = locate(processor.resetAddress);
    const fills = (address: number) => covers(image.segments, memory, address);
    if (memory.typeAt(start) === "rom" && (fills(start) || fills(processor.resetAddress))) {
      // Its addresses may be those of the ROM itself, or those at which the CPU sees it.
      place(fills(start) ? image.segments : located(image.segments, locate), memory, this.name);
      this.reset();
      return;
    }

    const entry = entryOf(image);
    const chips = (this.#description.chips ?? []).filter(({ port }) => port === undefined).map(chipExtent);
    if (chips.some(({ start, span }) => entry >= start && entry < start + span)) {
      throw new MachineError(`the program starts at $${hex(entry, 4)}, where the ${this.name} machine has a chip`);
    }
    if (this.#hasFirmware) this.#boot();
    if (!memory.typeAt(locate(entry)))
      throw new MachineError(`the ${this.name} machine has no memory at $${hex(entry, 4)}`);
    if (memory.typeAt(locate(entry)) === "rom" && this.#hasRamToPageIn) {
      const message = `the program starts at $${hex(entry, 4)}, where the ${this.name} machine has ROM paged in`;
      throw new MachineError(message, { needs: this.#hasFirmware ? [] : ["board-rom"] });
    }
    const segments = located(image.segments, locate);
    place(segments, memory, this.name);
    const reserved = [...chips, ...(processor.vectors ? [processor.vectors] : [])];
    this.#call(entry, this.#hasFirmware ? processor.stackPointer : findStackTop(segments, memory, locate, reserved));
    this.restartIdleWatch();
  }

  override reset(): void {
    this.#setCaller(null);
    this.#unanswered.reset();
    super.reset();
  }

  override run(cycles: number): Stop | undefined {
    const stop = super.run(cycles);
    if (!this.#caller && this.#description.console !== undefined) {
      const hasStopped = (stop !== undefined && stop.kind !== "paused") || this.waitingForInput;
      const warning = this.#unanswered.explainSilence(this.name, hasStopped);
      if (warning) this.host.warn(warning);
    }
    return stop;
  }

  send(input: MachineInput): void {
    if (input.kind === "serial") this.#cable?.send(input.bytes);
    if (input.kind === "voltage") this.setVoltage(input.input, input.volts);
    this.cards.send(input);
    this.#terminal.send(input);
  }

  snapshot(): BoardState {
    return {
      ...this.saveHardware(),
      terminal: this.#terminal.snapshot(),
      caller: this.#caller && { ...this.#caller },
      unanswered: this.#unanswered.snapshot(),
      cable: this.#cable?.snapshot(),
    };
  }

  restore(state: BoardState): void {
    this.restoreHardware(state);
    this.#setCaller(state.caller && { ...state.caller });
    this.#terminal.restore(state.terminal);
    this.#unanswered.restore(state.unanswered);
    this.#cable?.restore(state.cable);
  }

  protected get mayEnd(): boolean {
    return (this.#caller !== null || this.#description.endWhenHalted !== false) && !this.hasNmiSource;
  }

  protected permanentStop(): Stop | undefined {
    const { deadlock, interruptible } = this.processor;
    // A return on a run's last cycle has not reached its trap yet. If an interrupt could come first, wait for the trap.
    if (this.#hasReturned && !interruptible && !this.hasNmiSource) return RETURNED;
    return deadlock && this.mayEnd ? deadlock : undefined;
  }

  protected restartIdleWatch(): void {
    this.#terminal.restartWatch();
  }

  protected createCopy(answered: () => void): Board {
    return new Board(this.#description, { write: answered, jit: false, cards: this.#cardImages });
  }

  protected override unanswered(access: Access, place: number, vacant: string | undefined): void {
    const port = place & 0xff;
    if (access === "write") this.#unanswered.note("addresses", place);
    if (access === "write-port") this.#unanswered.note("ports", port);
    const wait = access === "read-port" && this.#unanswered.noteRead(port);
    if (!wait) return;
    const cause =
      vacant === undefined ? `where ${this.name} has nothing to answer` : `but "${vacant}" has no card in it`;
    const problem = { reason: "unanswered-port", message: `the program is waiting on port $${hex(port, 2)}, ${cause}` };
    // A program that was called may be a fragment that is meant to loop. Firmware that nothing can interrupt has hung.
    if (wait === "endless" && !this.#caller && !this.processor.interruptible && !this.hasNmiSource) {
      this.stopWith({ kind: "fault", ...problem });
      this.cpu.stopAt(this.cpu.cycles);
    } else {
      this.host.warn({ ...problem, address: this.cpu.pc });
    }
  }

  /** By a pager, or by a Z180's MMU while it shows none. Boards of version 1 have always run a program in their ROM. */
  get #hasRamToPageIn(): boolean {
    const { paging, version, memory } = this.#description;
    const isOutOfView = version > 1 && memory.some(({ type }) => type === "ram");
    return (
      paging !== undefined ||
      (isOutOfView && findStackTop([], this.memory, (address) => this.locate(address), []) === undefined)
    );
  }

  get #hasReturned(): boolean {
    const caller = this.#caller;
    return this.cpu.pc === caller?.address && this.processor.stackPointer === caller.stackPointer;
  }

  /** Lets the firmware reach its prompt with its output hidden, so that a program can use its services. */
  #boot(): void {
    const limit = this.cpu.cycles + (this.#description.bootSeconds ?? BOOT_SECONDS) * this.clockHz;
    this.#muted = true;
    while (this.cpu.cycles < limit && !this.#terminal.watch.isReady && !this.run(BOOT_SLICE));
    this.#muted = false;
  }

  /**
   * The return address points at its own slot on the stack, where no code can be. If the program leaves no room for
   * a stack, the last word of memory is taken as the return address.
   */
  #call(entry: number, stackTop: number | undefined): void {
    const slot = ((stackTop ?? 0) - 2) & 0xffff;
    const [low, high] = this.processor.bigEndian ? [slot + 1, slot] : [slot, slot + 1];
    if (stackTop !== undefined) {
      this.store(low, slot);
      this.store(high, slot >> 8);
    }
    this.processor.jump(entry, slot);
    this.#setCaller({
      address: this.peek(low) | (this.peek(high) << 8),
      stackPointer: (slot + 2) & 0xffff,
      resetPageEmpty: this.memory.bytes
        .subarray(this.locate(0), this.locate(0) + PAGE_SIZE)
        .every((byte) => byte === 0),
    });
  }

  #setCaller(caller: Caller | null): void {
    for (const remove of this.#trapRemovers) remove?.();
    this.#caller = caller;
    this.#trapRemovers = [
      caller ? this.cpu.trap(caller.address, () => this.#hasReturned && this.stopWith(RETURNED)) : undefined,
      caller?.resetPageEmpty ? this.reportUnhandledTraps([0, 0, 0, 0]) : undefined,
      caller?.resetPageEmpty ? this.endAtMonitorCalls() : undefined,
    ];
  }
}
