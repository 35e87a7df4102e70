import {
  type FrontPanel,
  hex,
  MachineError,
  type MachineInput,
  type ProgramImage,
  type SerialConsole,
} from "@wyvern8/machine";
import type { Z80 } from "@wyvern8/z80";
import { Board, type BoardOptions, type BoardState } from "../board/board.js";
import { MONITOR_ENTRY, wasCalled } from "../board/monitor-call.js";
import { covers, entryOf, place } from "../board/placement.js";
import type { BoardDescription } from "../description/description.js";
import { DIGIT_GROUPS, KEYS, type Keypad, MODE_LAMPS, SELECTOR_LAMPS } from "./keypad.js";
import { monitorHex } from "./monitor.generated.js";
import { readScript, Typist, type TypistState } from "./typist.js";

const ROM = 0xf800;
const RESET_ENTRY = 0xfc00;
const NMI_ENTRY = 0x66;
const JP = 0xc3;
const MONITOR_MEMORY = [
  [0x0fab, 0x0fff],
  [ROM, 0xffff],
];
/** The ROM's last byte is blank, and so is an RST 38H. */
const RETURN_ADDRESS = 0xffff;
const SLICE_CYCLES = 5000;

interface NanocomputerState extends BoardState {
  typist: TypistState;
}

/** A board that has the Nanocomputer's keypad, and its monitor in ROM unless another is given. */
export class Nanocomputer extends Board {
  readonly panel: FrontPanel;
  override readonly serialConsole: SerialConsole | undefined;
  readonly #keypad: Keypad;
  readonly #typist: Typist;
  /** Where the loaded program means to have code, as the start of a segment shows. */
  #origins: readonly number[] = [];

  constructor(description: BoardDescription, keypadName: string, options: BoardOptions) {
    super(description, { ...options, rom: options.rom ?? monitor() });
    const keypad = this.chip(keypadName) as Keypad;
    const typist = new Typist({
      ...{ scheduler: this.consoleScheduler, keypad, clockHz: this.clockHz },
      isIdle: () => this.#isIdle,
      reset: () => this.reset(),
    });
    this.serialConsole = description.console === undefined ? undefined : { isSystem: true };
    this.#keypad = keypad;
    this.#typist = typist;
    this.panel = {
      keys: KEYS,
      lamps: [SELECTOR_LAMPS, MODE_LAMPS],
      digitGroups: DIGIT_GROUPS,
      get typing() {
        return typist.typing;
      },
      read: () => keypad.display,
      check: readScript,
    };
    if (options.rom) return;
    this.#watchJump(MONITOR_ENTRY, "RST 38H, RET and breakpoints", () => {
      const { im, iff1 } = this.cpu as Z80;
      const mayBeInterrupt = im === 1 && !iff1;
      return !mayBeInterrupt && wasCalled(this.processor, (address) => this.peek(address));
    });
    this.#watchJump(NMI_ENTRY, "BREAK", () => keypad.down === "BREAK");
  }

  override get waitingForInput(): boolean {
    return this.#isIdle && !this.#typist.typing && this.#keypad.down === null;
  }

  /**
   * A program is started as a user would start it, with its address and GO. It may end with RET as well as RST 38H.
   * One that fills the ROM's entry replaces the monitor.
   */
  override load(image: ProgramImage): void {
    const { cpu, memory, processor } = this;
    const fills = (address: number) => covers(image.segments, memory, address);
    this.#origins = fills(RESET_ENTRY) ? [MONITOR_ENTRY, NMI_ENTRY] : image.segments.map(({ address }) => address);
    if (fills(RESET_ENTRY)) {
      place(image.segments, memory, this.name);
      this.reset();
      return;
    }
    const entry = entryOf(image);
    if (!memory.typeAt(entry)) throw new MachineError(`the ${this.name} machine has no memory at $${hex(entry, 4)}`);
    for (const [first, last] of MONITOR_MEMORY) {
      if (image.segments.some(({ address, bytes }) => address <= last && address + bytes.length > first)) {
        throw new MachineError(`the program lies over $${hex(first, 4)} to $${hex(last, 4)}, which the monitor uses`);
      }
    }

    this.reset();
    this.#runUntil(() => this.#keypad.isScanned);
    place(image.segments, memory, this.name);
    this.#typist.type(`${hex(entry, 4)} GO`);
    const removeTrap = cpu.trap(entry, () => true);
    this.#runUntil(() => cpu.pc === entry);
    removeTrap();
    const slot = processor.stackPointer - 2;
    if (fills(slot) || fills(slot + 1)) return;
    this.store(slot, RETURN_ADDRESS);
    this.store(slot + 1, RETURN_ADDRESS >> 8);
    processor.jump(entry, slot);
  }

  override send(input: MachineInput): void {
    if (input.kind === "key") this.#typist.key(input.key, input.down);
    else if (input.kind === "type") this.#typist.type(input.text);
    else super.send(input);
  }

  override snapshot(): NanocomputerState {
    return { ...super.snapshot(), typist: this.#typist.snapshot() };
  }

  override restore(state: NanocomputerState): void {
    super.restore(state);
    this.#typist.restore(state.typist);
  }

  get #isIdle(): boolean {
    return this.#keypad.isScanned || this.processor.deadlock !== undefined;
  }

  /** Warns if the CPU comes for the monitor's jump at that address, and the program has overwritten it. */
  #watchJump(address: number, users: string, isWanted: () => boolean): void {
    this.cpu.trap(address, () => {
      const isIntact = this.peek(address) === JP && this.peek(address + 2) >= ROM >> 8;
      if (isIntact || this.#origins.includes(address) || !isWanted()) return false;
      const message = `the jump at $${hex(address, 4)} has been overwritten, so ${users} cannot reach the monitor`;
      this.host.warn({
        reason: "monitor-jump",
        message: `${message} until a reset; programs usually start at $0100`,
        address,
      });
      return false;
    });
  }

  #runUntil(isDone: () => boolean): void {
    const limit = this.cpu.cycles + this.clockHz;
    while (!isDone()) {
      if (this.cpu.cycles > limit) throw new MachineError(`the monitor of the ${this.name} machine does not answer`);
      this.run(SLICE_CYCLES);
    }
  }
}

function monitor(): ProgramImage {
  const bytes = Uint8Array.from(monitorHex.match(/../g) ?? [], (digits) => Number.parseInt(digits, 16));
  return { segments: [{ address: ROM, bytes }] };
}
