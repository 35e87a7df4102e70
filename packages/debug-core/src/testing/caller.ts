import { Counters } from "../analysis/counters.js";
import { DebuggerError } from "../error.js";
import { Program, type Target } from "../program/program.js";
import { ADDRESS_BYTES } from "../session/call-stack.js";
import { passTime } from "../session/pass-time.js";
import { RETURN_ADDRESS, ReturnChecker } from "./return-checker.js";

export const DEFAULT_MAX_CYCLES = 100_000_000;

/** One in the data register, and one in the shift register. */
const CHARACTERS_HELD = 2;
/** Enough for 110 baud. */
const CHARACTER_SECONDS = 0.1;

export interface CallOutcome {
  /** From the routine's first instruction to the end of its return. */
  readonly cycles: number;
  /** Why it did not come back properly. */
  readonly failure: string | undefined;
}

/** Calls a program's routines one at a time, each on the machine as it was loaded. */
export class Caller {
  readonly program: Program;
  /** What all the calls have run, if that was asked for. */
  readonly counters: Counters | undefined;
  readonly #loaded: unknown;
  readonly #isCode = new Uint8Array(0x10000);

  constructor(target: Target, { countsLines = false } = {}) {
    if (target.assembly?.ok === false) throw new DebuggerError("the source has errors");
    this.program = new Program(target);
    this.counters = countsLines ? new Counters(this.program) : undefined;
    this.#loaded = target.machine.snapshot();
    for (const { kind, address, bytes } of this.program.source.lines) {
      if (kind === "instruction") this.#isCode.fill(1, address, address + bytes.length);
    }
  }

  /** Makes the machine fresh, ready for a call's registers and memory to be set. */
  prepare(): void {
    this.program.machine.restore(this.#loaded);
  }

  /** Leaves the CPU at the routine's first instruction, as a call would. */
  enter(entry: number): void {
    const { cpu } = this.program.machine;
    this.#pushReturnAddress();
    cpu.restore({ ...cpu.snapshot(), pc: entry });
  }

  call(entry: number, maxCycles: number): CallOutcome {
    const { machine } = this.program;
    const { cpu } = machine;
    this.enter(entry);
    const start = cpu.cycles;
    const checker = new ReturnChecker(this.program, this.#isCode, this.counters);
    cpu.observe(checker);
    const stop = machine.run(maxCycles);
    cpu.observe(undefined);
    return { cycles: cpu.cycles - start, failure: checker.failure(stop, maxCycles) };
  }

  /** Lets time pass with no instruction run, so that a serial port sends the characters that it still holds. */
  drainConsole(): void {
    const { machine } = this.program;
    for (let left = CHARACTERS_HELD; left > 0; left--) passTime(machine, machine.clockHz * CHARACTER_SECONDS);
  }

  #pushReturnAddress(): void {
    const { program } = this;
    const { machine, model } = program;
    if (model.architecture.pushReturnAddress) {
      model.architecture.pushReturnAddress(
        machine.cpu,
        (address, value) => machine.poke(address, value),
        RETURN_ADDRESS,
      );
      return;
    }
    const slot = (model.stackPointer.read(machine.cpu) - ADDRESS_BYTES) & 0xffff;
    program.pokeBytes(slot, program.bytesOfWord(RETURN_ADDRESS));
    model.stackPointer.write(machine.cpu, slot);
  }
}
