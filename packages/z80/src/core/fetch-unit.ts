import type { Prefix } from "../instructions/opcodes.js";
import { BusUnit } from "./bus-unit.js";
import type { BusCycle } from "./types.js";

/** The state of an instruction fetch, and its sources other than plain memory. `instructions/fetch.ts` does the rest. */
export abstract class FetchUnit extends BusUnit {
  /** @internal The bytes of the instruction that is about to begin, the first lowest. */
  instruction = 0;
  /** @internal `instruction` has been fetched and must run, even if the burst is over. */
  instructionWaits = false;
  /** @internal While an interrupting device supplies the instruction, how many bytes it has given. Otherwise 0. */
  deviceBytes = 0;

  /** @internal False for a prefixed opcode on which the processor traps. */
  abstract defines(prefix: Prefix, opcode: number): boolean;
  /** @internal The operand bytes after ED and a defined opcode. */
  abstract extendedOperands(opcode: number): number;

  /** @internal Makes `instruction` the next that the inner loop executes. */
  holdInstruction(instruction: number): void {
    this.instruction = instruction;
    this.instructionWaits = true;
    this.forgetCodePages();
  }

  /** @internal The byte at an address that may have run past $FFFF, or what an interrupting device gives for it. */
  readCodeCarefully(address: number, cycle: BusCycle): number {
    if (this.deviceBytes === 0) return this.readPhysical(this.translate(address & 0xffff), cycle);
    // The address bus still shows PC as it was, before any overridden prefixes moved it.
    const onBus = (address - this.deviceBytes++) & 0xffff;
    return (this.bus.interruptOperand?.() ?? this.readPhysical(this.translate(onBus), cycle)) & 0xff;
  }
}
