import type { SerialPeer, SerialPort } from "@wyvern8/chips";
import type { Banks, ChipReport, Cpu, MachineWarning, PortSpace, Stop } from "@wyvern8/machine";
import type { Z80Bus, Z180Bus } from "@wyvern8/z80";
import type { InterruptPin } from "../description/description.js";
import type { Extent } from "../description/layout.js";

/** What a board offers its CPU. Memory addresses are physical. */
export interface ProcessorBus {
  read(address: number): number;
  write(address: number, value: number): void;
  readPort(port: number): number;
  writePort(port: number, value: number): void;
  /** By the address that the program uses. */
  peek(address: number): number;
  peekPhysical(address: number): number;
  peekPort(port: number): number;
  /** Absent if the board has none. */
  readonly waitStates: Z80Bus["waitStates"];
  readonly clockControl: NonNullable<Z180Bus["clockControl"]>;
  /** Sends a byte from the CSI/O, and returns the one that comes back. */
  shift(byte: number): number;
  acknowledge(): number;
  returnFromInterrupt(): void;
  /** The CPU has gone to sleep. */
  halted(): void;
  /** The program has made one of the usual endings, such as SWI. True if that ends the run. */
  finished(stop: Stop): boolean;
  warn(warning: MachineWarning): void;
  /** Whatever is plugged into a serial port of the CPU's own. */
  peerOf(port: string): SerialPeer | undefined;
}

/** A CPU as a board uses it: one interface over all that differs between the families. */
export interface Processor {
  readonly cpu: Cpu;
  readonly bigEndian: boolean;
  /** Where firmware must be for the CPU to find it after a reset. */
  readonly resetAddress: number;
  /** Its interrupt vectors, if they are at the top of memory, where a stack would otherwise go. */
  readonly vectors?: Extent;
  readonly stackPointer: number;
  /** It does nothing until it is interrupted. */
  readonly asleep: boolean;
  /** It would take an interrupt other than NMI. */
  readonly interruptible: boolean;
  /** Why it has stopped for good, short of an NMI or a reset, if it has. */
  readonly deadlock: Stop | undefined;
  /** A device of its own has an event to come. */
  readonly ticking?: boolean;
  /** Its own serial ports, by name. */
  readonly serialPorts: Readonly<Record<string, SerialPort>>;
  /** Absent where the CPU has no I/O space. */
  readonly ports?: PortSpace | undefined;
  /** Absent where the CPU has no MMU. */
  readonly banks?: Banks | undefined;

  /** Whether the port is one of its own registers. */
  ownsPort?(port: number): boolean;
  translate(address: number): number;
  /** Resets it with its interrupts off, in no time and without going to its firmware. */
  resetQuietly(): void;
  jump(pc: number, stackPointer: number): void;
  /** An NMI is given only when its level changes. */
  setInterrupt(pin: InterruptPin, asserted: boolean): void;
  /** Absent where no DMA chip can take the bus. */
  holdBus?(cycles: number): void;
  /** Of the registers that decide what a program does next. */
  registerChecksum(): number;
  /**
   * Loads a translator for its hot code, between two runs. If that can be done, `useMemory` is given `size` bytes, which
   * must take the place of the board's memory.
   */
  startJit?(size: number, useMemory: (bytes: Uint8Array) => void): void;
  describe?(): ChipReport[];
  /** Where a CPU traps undefined opcodes to its reset address: the fault to report if that is what led there. */
  trapFault?(): Stop | undefined;
}

export function ended(reason: string, message: string): Stop {
  return { kind: "ended", reason, message };
}
