import { DebuggerError } from "../error.js";
import { bytesOfWord, pokeBytes } from "../language/place.js";
import { Program, type Target } from "../program/program.js";
import { ADDRESS_BYTES } from "../session/call-stack.js";
import { RETURN_ADDRESS, Referee } from "./referee.js";

export const DEFAULT_MAX_CYCLES = 100_000_000;

export interface CallOutcome {
  /** From the routine's first instruction to the end of its return. */
  readonly cycles: number;
  /** Why it did not come back properly. */
  readonly failure: string | undefined;
}

/** Calls a program's routines one at a time, each on the machine as it was loaded. */
export class Caller {
  readonly program: Program;
  readonly #loaded: unknown;
  readonly #isCode = new Uint8Array(0x10000);

  constructor(target: Target) {
    if (target.assembly?.ok === false) throw new DebuggerError("the source has errors");
    this.program = new Program(target);
    this.#loaded = target.machine.snapshot();
    for (const { kind, address, bytes } of this.program.source.lines) {
      if (kind === "instruction") this.#isCode.fill(1, address, address + bytes.length);
    }
  }

  /** Makes the machine fresh, ready for a call's registers and memory to be set. */
  prepare(): void {
    this.program.machine.restore(this.#loaded);
  }

  call(entry: number, maxCycles: number): CallOutcome {
    const { machine, model } = this.program;
    const { cpu } = machine;
    const slot = (model.stackPointer.read(cpu) - ADDRESS_BYTES) & 0xffff;
    pokeBytes(machine, slot, bytesOfWord(RETURN_ADDRESS, machine));
    cpu.restore({ ...cpu.snapshot(), pc: entry, [model.stackPointer.name]: slot });

    const start = cpu.cycles;
    const referee = new Referee(this.program, this.#isCode);
    cpu.observe(referee);
    const stop = machine.run(maxCycles);
    cpu.observe(undefined);
    return { cycles: cpu.cycles - start, failure: referee.failure(stop, maxCycles) };
  }
}
