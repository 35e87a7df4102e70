import type { Program } from "../program/program.js";
import { type Counter, Counters } from "./counters.js";

/** What the instruction at an address has taken. The address has its bank, where the machine has banks. */
export interface InstructionCost {
  readonly address: number;
  readonly runs: number;
  readonly cycles: number;
}

/** Counts instructions as a debugger runs them forwards. The entry of an interrupt is charged to none. */
export class LiveProfile {
  readonly #counters: Counters;
  #running: Counter | undefined = undefined;
  #since = 0;

  constructor(program: Program) {
    this.#counters = new Counters(program);
  }

  get costs(): InstructionCost[] {
    return this.#counters.all.flatMap(({ address, runs, cycles }) => (runs > 0 ? { address, runs, cycles } : []));
  }

  /** The last instruction has ended at this cycle, and another may be next. */
  mark(cycle: number, isInstructionNext: boolean): void {
    if (this.#running && cycle > this.#since) {
      this.#running.runs++;
      this.#running.cycles += cycle - this.#since;
    }
    this.#running = isInstructionNext ? this.#counters.current : undefined;
    this.#since = cycle;
  }
}
