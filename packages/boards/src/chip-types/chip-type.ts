import type { CardSlot, Chip, ClockLine, DaisyDevice, DmaBus, SerialPeer, SerialPort } from "@wyvern8/chips";
import type { JsonSchema, Path, Problem } from "@wyvern8/formats/json";
import type { Scheduler, Screen } from "@wyvern8/machine";
import type { Timebase } from "../board/timebase.js";

/** What drives a clock pin: an oscillator's frequency in Hz, or a CTC's output such as "ctc.0". */
export type ClockInput = number | string;

export type ChannelRegister = "a.data" | "a.control" | "b.data" | "b.control";

/** What a wire between two chips carries. A board file names it by its source, as "ctc.0" or "sio.a". */
export type SignalKind = "clock" | "ready" | "serial" | "line";

/** A property of a chip that names the signal which drives one of its pins. */
export interface SignalInput {
  readonly kind: SignalKind;
  /** Only text names a signal. */
  readonly source: unknown;
  /** From the chip's own entry in the file. */
  readonly path: Path;
  /** The chip's outputs that follow this input, and so may not drive it. */
  readonly drives?: readonly string[];
}

/** All that board files know of one type of chip: how it is written, checked and wired. */
export interface ChipType<Description> {
  readonly title: string;
  /** How many it has. Or their names in the chip's own order, which a board may then change with `registers`. */
  readonly registers: number | readonly ChannelRegister[];
  /** Beyond those that every chip has. */
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  /** It must be given `ram`: the physical address of at least so many bytes of the board's RAM. */
  readonly ram?: { readonly size: number; readonly description: string };
  readonly needsZ80Bus?: boolean;
  readonly needsCsio?: boolean;
  /** It never drives the bus, so it may share a port with another chip. */
  readonly isWriteOnly?: boolean;
  /** The signals that it offers, by what follows its name and a dot. An empty one goes by the chip's name alone. */
  readonly outputs?: Readonly<Partial<Record<SignalKind, readonly string[]>>>;
  inputs?(description: Description): SignalInput[];
  /** Finds other mistakes. Their paths are from the chip's own entry. */
  check?(description: Description): Problem[];
  build(description: Description & { readonly name: string }, board: BoardWiring): WiredChip;
}

/** What a board offers a chip. Signals go by their full names. */
export interface BoardWiring {
  readonly time: Timebase;
  /** At power-on. */
  readonly date: Date | undefined;
  readonly scheduler: Scheduler;
  readonly bus: DmaBus;
  /** Either end of a clock's wire. */
  clock(signal: ClockInput | null | undefined): ClockLine | undefined;
  /** The present level of a ready signal. */
  isHigh(signal: string): boolean;
  /** Adds a drive to the machine. */
  cardSlot(label: string, isBusy: () => boolean): CardSlot;
  /** Whatever is plugged into a serial port. */
  peerOf(port: string): SerialPeer | undefined;
  /** Reads a chip's `ram`, by offsets that wrap at the end of the region. */
  ramOf(chip: string): (offset: number) => number;
  /** As `HostLink.tell`. */
  tell(effect: () => void): void;
}

/** A chip that may refuse writes to the 256 bytes of its `ram`. */
export interface RamGuard {
  protects(offset: number): boolean;
  /** It must be told of the next write, wherever that goes. */
  readonly awaitsWrite: boolean;
  noteWrite(): void;
}

export interface BusMaster {
  readonly busRequest: boolean;
  /** Uses the bus once, and returns the cycles that took. */
  transfer(): number;
}

/** A chip, and its pins that the board connects. Outputs are keyed as in `ChipType.outputs`. */
export interface WiredChip {
  readonly chip: Chip;
  /** Whether it pulls its interrupt pin; or the chip as a member of a Z80's daisy chain. */
  readonly interrupt?: (() => boolean) | DaisyDevice;
  readonly serial?: Readonly<Record<string, SerialPort>>;
  readonly ready?: Readonly<Record<string, () => boolean>>;
  /** Its pins that take a voltage from the host. */
  readonly analog?: Readonly<Record<string, (volts: number) => void>>;
  readonly screen?: Screen;
  readonly ramGuard?: RamGuard;
  readonly busMaster?: BusMaster;
  /** Makes its connections to other chips, once all are built. */
  readonly join?: (serialPorts: Readonly<Record<string, SerialPort>>) => void;
  /** What it reads as changes with time alone, so a guest that polls it may be timing something rather than idling. */
  readonly countsTime?: boolean;
  /** It has no card in it, and so does not answer. */
  readonly isVacant?: () => boolean;
  /** Takes a byte from the CSI/O, and returns the one that it sends meanwhile. */
  readonly shift?: (byte: number) => number;
}

export function signalName(chip: string, output: string): string {
  return output ? `${chip}.${output}` : chip;
}

export const FREQUENCY = { minimum: 1, maximum: 1_000_000_000 };

export const CLOCK_INPUT: JsonSchema = {
  title: 'a frequency in Hz, or a CTC\'s output such as "ctc.0"',
  type: ["number", "string"],
  ...FREQUENCY,
};

/** The order in which the Z80 family numbers the registers of a chip with two channels. */
export const Z80_CHANNEL_REGISTERS: readonly ChannelRegister[] = ["a.data", "b.data", "a.control", "b.control"];
