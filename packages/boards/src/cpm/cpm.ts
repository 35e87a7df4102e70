import {
  type ChipReport,
  type CpuName,
  type HostLink,
  hex,
  type Machine,
  MachineError,
  type MachineInput,
  type PrinterPort,
  type ProgramImage,
  type Stop,
} from "@wyvern8/machine";
import type { Z80, Z180 } from "@wyvern8/z80";
import { Computer, type HardwareState, type JitOption } from "../board/computer.js";
import { entryOf, place } from "../board/placement.js";
import { ended } from "../board/processor.js";
import { Z180Processor } from "../board/z180-processor.js";
import { CommandProcessor, type CommandProcessorState } from "./command-processor.js";
import { type DiskState, DiskSystem } from "./disk-system.js";
import { Drives, driveLetter } from "./drives.js";
import type { FileStore } from "./file-store.js";
import { readBytes, wordBytes, writeBytes } from "./guest-memory.js";
import { Keyboard, type KeyboardState } from "./keyboard.js";
import { LineDiscipline, type LineState, WARM_BOOT } from "./line-discipline.js";
import { MemoryFileStore } from "./memory-file-store.js";
import { callBdos, callBios, type System } from "./system-calls.js";
import {
  BDOS_JUMP,
  BDOS_ROUTINE,
  BDOS_START,
  BIOS_ENTRIES,
  BIOS_ROUTINES,
  COMMAND_LOOP,
  COMMAND_ROUTINE,
  coldStart,
  commandTail,
  STACK,
  TPA_START,
  WARM_BOOT_ROUTINE,
} from "./system-image.js";

const HALTED = ended("halt", "the program halted");

const CONSOLE_INPUT = 1;
const CALL = 0xcd;

const HARDWARE: Partial<Record<CpuName, { clockHz: number; size: string }>> = {
  z80: { clockHz: 4_000_000, size: "64K" },
  z180: { clockHz: 18_432_000, size: "1M" },
  ab180: { clockHz: 20_000_000, size: "1M" },
};

export interface CpmOptions extends JitOption {
  /** Receives the console's output. */
  readonly write: (byte: number) => void;
  /** Receives what goes to the list device, which is otherwise dropped. */
  readonly printer?: ((byte: number) => void) | undefined;
  /** Any of the Z80 family. */
  readonly cpu?: CpuName | undefined;
  /** What follows the program's name on its command line. */
  readonly arguments?: readonly string[] | undefined;
  /** An empty `MemoryFileStore` by default. */
  readonly files?: FileStore | undefined;
  /** Start at an `A>` prompt, and come back to it after each program. Otherwise a warm boot ends the run. */
  readonly prompt?: boolean | undefined;
}

interface CpmState extends HardwareState {
  keyboard: KeyboardState;
  line: LineState;
  disks: DiskState;
  /** Absent where there is no prompt. */
  commands?: CommandProcessorState;
}

/** A CP/M 2.2 system with no program in it yet. Throws `MachineError` if the arguments do not fit. */
export function createCpm(options: CpmOptions): Machine {
  return new Cpm(options);
}

/** Serves the BDOS and the BIOS from traps, so they take none of the guest's time but a jump and a return. */
class Cpm extends Computer<CpmState> {
  protected readonly mayEnd = true;
  readonly #core = this.cpu as Z80 | Z180;
  readonly #system: System;
  readonly #tail: string;
  #commands: CommandProcessor | undefined;
  #print: ((byte: number) => void) | undefined;
  readonly serialConsole = { isSystem: true };
  readonly printer: PrinterPort = {
    connect: (print) => {
      this.#print = print;
    },
  };

  constructor({
    write,
    printer,
    cpu = "z80",
    arguments: commandArguments = [],
    files = new MemoryFileStore(),
    prompt = false,
    jit,
  }: CpmOptions) {
    const hardware = Object.hasOwn(HARDWARE, cpu) && HARDWARE[cpu];
    if (!hardware) throw new MachineError(`CP/M runs on a z80, z180 or ab180, not a ${cpu}`);
    const { clockHz, size } = hardware;
    super({ version: 1, name: "cpm", cpu, clockHz, memory: [{ type: "ram", start: 0, size }] }, undefined, { jit });
    this.#print = printer;
    this.#tail = commandTail(commandArguments);

    const reported = (kind: "read" | "write", address: number, value: number) => {
      this.cpu.reportAccess("CP/M", kind, this.processor.translate(address & 0xffff), value & 0xff);
      return value;
    };
    const memory = {
      read: (address: number) => reported("read", address, this.peek(address)),
      write: (address: number, value: number) => this.store(address, reported("write", address, value)),
    };
    const keyboard = new Keyboard(
      this.consoleScheduler,
      this.watched(() => false),
    );
    const writeToHost = (byte: number) => this.host.tell(() => write(byte));
    this.#system = {
      memory,
      keyboard,
      line: new LineDiscipline(keyboard, writeToHost),
      disks: new DiskSystem(memory, new Drives(throughHost(files, this.host, () => keyboard.restartWatch()))),
      write: writeToHost,
      list: (byte) => {
        this.host.tell(() => this.#print?.(byte));
        keyboard.restartWatch();
      },
      batchLine: () => this.#commands?.lineForProgram(),
      warn: (reason, message) => this.host.warn({ reason, message, address: this.#caller }),
    };
    this.#commands = prompt ? new CommandProcessor(this.#system) : undefined;
    coldStart(memory, this.#tail);
    this.#trapCalls(this.#core);
    this.reportUnhandledTraps([...readBytes(memory, 0, 3)]);
    this.endAtMonitorCalls();
  }

  get waitingForInput(): boolean {
    return this.#system.keyboard.waitingForInput;
  }

  override reset(): void {
    super.reset();
    this.#commands?.warmBoot();
  }

  load(image: ProgramImage): void {
    const entry = entryOf(image);
    for (const { address, bytes } of image.segments) {
      const end = address + bytes.length;
      if (bytes.length > 0 && address < 0x10000 && end > BDOS_START) {
        throw new MachineError(
          `the program reaches $${hex(end - 1, 4)}, but CP/M's own memory starts at $${hex(BDOS_START, 4)}`,
        );
      }
      if (entry < TPA_START && address <= BDOS_JUMP && end > BDOS_JUMP) {
        throw new MachineError("the program lies over CP/M's own jumps in page zero; begin it with ORG 100H");
      }
    }
    this.processor.resetQuietly();
    this.#system.disks.reset();
    coldStart(this.#system.memory, this.#tail);
    place(image.segments, this.memory, this.name);
    this.processor.jump(entry, STACK);
    this.restartIdleWatch();
  }

  send(input: MachineInput): void {
    this.#system.keyboard.send(input);
  }

  override describe(): ChipReport[] {
    const { drive, user, dma } = this.#system.disks;
    const facts = [
      ["drive", driveLetter(drive)],
      ["user", String(user)],
      ["DMA address", hex(dma, 4)],
    ] as const;
    return [...super.describe(), { name: "CP/M", facts }];
  }

  snapshot(): CpmState {
    const { keyboard, line, disks } = this.#system;
    const parts = { keyboard: keyboard.snapshot(), line: line.snapshot(), disks: disks.snapshot() };
    return { ...this.saveHardware(), ...parts, ...(this.#commands && { commands: this.#commands.snapshot() }) };
  }

  restore(state: CpmState): void {
    this.restoreHardware(state);
    this.#system.keyboard.restore(state.keyboard);
    this.#system.line.restore(state.line);
    this.#system.disks.restore(state.disks);
    this.#commands = state.commands && new CommandProcessor(this.#system);
    if (state.commands) this.#commands?.restore(state.commands);
  }

  /** Only a Z180's own devices could end a HALT here. */
  protected permanentStop(): Stop | undefined {
    const { processor } = this;
    // A warm boot on a run's last cycle has not met its trap.
    if (this.cpu.pc === WARM_BOOT_ROUTINE && !processor.interruptible && !this.#commands) return WARM_BOOT;
    const mayWake = () => processor instanceof Z180Processor && processor.cpu.iff1 && processor.interruptsItself;
    return this.#core.halted && !mayWake() ? HALTED : undefined;
  }

  protected restartIdleWatch(): void {
    this.#system.keyboard.restartWatch();
  }

  protected createCopy(answered: () => void): Cpm {
    // A check for a break may well read with this function, and its echo is no answer of the program's.
    const isEcho = () => copy.cpu.pc === BDOS_ROUTINE && copy.#core.c === CONSOLE_INPUT;
    const write = () => {
      if (!isEcho()) answered();
    };
    const copy: Cpm = new Cpm({ write, cpu: this.cpuName, jit: false });
    return copy;
  }

  /** The CALL that led to the system, or the return address if it was reached in another way. */
  get #caller(): number {
    const { sp } = this.#core;
    const returnAddress = this.peek(sp) | (this.peek(sp + 1) << 8);
    return this.peek(returnAddress - 3) === CALL ? (returnAddress - 3) & 0xffff : returnAddress;
  }

  #trapCalls(registers: Z80 | Z180): void {
    this.cpu.trap(BDOS_ROUTINE, () => {
      const result = callBdos(this.#system, registers.c, registers.de);
      if (typeof result !== "number") return this.#stopProgram(result);
      registers.hl = result;
      registers.a = result & 0xff;
      registers.b = result >> 8;
      return false;
    });
    for (const [index, entry] of BIOS_ENTRIES.entries()) {
      this.cpu.trap(BIOS_ROUTINES + index, () => {
        const result = callBios(this.#system, entry, registers.bc) ?? registers.a;
        if (typeof result === "number") registers.a = result;
        else if ("hl" in result) registers.hl = result.hl;
        else return this.#stopProgram(result);
        return false;
      });
    }
    this.cpu.trap(COMMAND_ROUTINE, () => {
      const next = this.#commands?.step();
      if (next === undefined) return false;
      return typeof next === "number" ? this.#returnTo(next) : this.stopWith(next);
    });
  }

  /** Where there is a prompt, a program that ends or fails goes back to it. */
  #stopProgram(stop: Stop): boolean {
    const commands = this.#commands;
    if (!commands || (stop !== WARM_BOOT && stop.kind !== "fault")) return this.stopWith(stop);
    if (stop !== WARM_BOOT) commands.fail(`Bdos Err: ${stop.message}`);
    commands.warmBoot();
    return this.#returnTo(COMMAND_LOOP);
  }

  /** Sends the RET under a trap to this address, with the stack as a program first finds it. */
  #returnTo(address: number): false {
    this.#core.sp = STACK - 2;
    writeBytes(this.#system.memory, STACK - 2, wordBytes(address));
    return false;
  }
}

/** Lets a debugger that goes over the past again see the files as they were, and change none of them twice. */
function throughHost(files: FileStore, host: HostLink, used: () => void): FileStore {
  const ask = <Answer>(question: () => Answer) => {
    used();
    return host.ask(question);
  };
  return {
    list: (folder) => ask(() => files.list(folder)),
    size: (path) => ask(() => files.size(path)),
    read: (path, offset, length) => ask(() => files.read(path, offset, length)),
    write: (path, offset, bytes) => ask(() => files.write(path, offset, bytes)),
    create: (path) => ask(() => files.create(path)),
    remove: (path) => ask(() => files.remove(path)),
    rename: (path, newPath) => ask(() => files.rename(path, newPath)),
  };
}
