import { checkMembers } from "./core/check-members.js";
import { Core, type LastInstruction, type Z80State } from "./core/core.js";
import type { Timing } from "./core/timing.js";
import type { Z80Bus } from "./core/types.js";
import { correctionForDigits, correctionForFlags } from "./instructions/arithmetic.js";
import { extendedOperands } from "./instructions/lengths.js";

const TIMING: Timing = {
  opcodeFetch: 4,
  memory: 3,
  registerOperation: 0,
  pairOperation: 2,
  pairAddition: 7,
  store: 0,
  modify: 1,
  afterBitTest: 1,
  afterExchange: 2,
  displacement: 5,
  overlappedDisplacement: 2,
  push: 1,
  call: 1,
  decision: 1,
  returnNotTaken: 0,
  relativeJump: 5,
  specialRegister: 1,
  digitRotation: 4,
  blockLoad: 2,
  blockCompare: 5,
  blockPort: 1,
  blockRepeat: 5,
  readsUnusedAddress: true,
};

const PORT_CYCLES = 4;
const ACKNOWLEDGE_CYCLES = 6;
const NMI_FETCH_CYCLES = 5;

/**
 * Zilog's NMOS Z80: every opcode, flag bits 3 and 5, WZ, Q and R, each bus cycle at its T-state, and all interrupt
 * modes. Not modelled: refresh addresses, the address bus between machine cycles, and BUSRQ inside an instruction.
 */
export class Z80 extends Core {
  constructor(bus: Z80Bus) {
    super(bus, 0x10000, TIMING);
  }

  /** A Z80 has no MMU, so every address stands for itself. */
  override translate(address: number): number {
    return address;
  }

  snapshot(): Z80State {
    return this.saveCore();
  }

  restore(state: Z80State): void {
    checkMembers(state, this.snapshot());
    this.loadCore(state);
  }

  /** @internal */
  override defines(): boolean {
    return true;
  }

  /** @internal */
  override extendedOperands(opcode: number): number {
    return extendedOperands(opcode);
  }

  /** @internal */
  override decimalCorrection(): number {
    return correctionForFlags(this.f) | correctionForDigits(this.a);
  }

  /** @internal */
  protected override inputCycle(port: number): number {
    const value = this.bus.readPort(port) & 0xff;
    this.waitForBus("read-port", port);
    this.remaining -= PORT_CYCLES;
    return value;
  }

  /** @internal */
  protected override outputCycle(port: number, value: number): void {
    this.bus.writePort(port, value);
    this.waitForBus("write-port", port);
    this.remaining -= PORT_CYCLES;
  }

  /** @internal */
  protected override holdsOffInterrupts(last: LastInstruction): boolean {
    return last === "ei" || last === "retn";
  }

  /** @internal */
  protected override interruptRequest(): string | undefined {
    return this.int ? "INT" : undefined;
  }

  /** @internal */
  protected override enterInterrupt(): void {
    this.respondToInt(ACKNOWLEDGE_CYCLES, TIMING.push);
  }

  /** @internal */
  protected override enterNmi(): void {
    this.iff1 = false;
    this.readPhysical(this.pc, "opcode");
    this.remaining -= NMI_FETCH_CYCLES;
    this.divertTo(0x66);
  }
}
