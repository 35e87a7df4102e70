import { checkMembers } from "../core/check-members.js";
import { LONGEST_BURST } from "../core/clock.js";
import { Core, type LastInstruction, type Z80State } from "../core/core.js";
import { correctionForDigits, correctionForFlags } from "../instructions/arithmetic.js";
import { Flag } from "../instructions/flags.js";
import { ret } from "../instructions/flow.js";
import { extendedOperands } from "../instructions/lengths.js";
import { Prefix } from "../instructions/opcodes.js";
import { isDefined, type Z180Variant } from "./defined-opcodes.js";
import { addedOperands, executeAdded } from "./instructions.js";
import { Peripherals, type PeripheralsState } from "./peripherals.js";
import { AB180_TIMING, Z180_TIMING, type Z180Timing } from "./timing.js";
import type { ChipReport, SerialStatus, Z180Bus, Z180Options } from "./types.js";

export interface Z180State extends Z80State {
  sleeping: boolean;
  devices: PeripheralsState;
}

/** INT0's acknowledge cycle, with its two automatic wait states. */
const ACKNOWLEDGE_CYCLES = 5;

/**
 * The Zilog Z80180 or Hitachi HD64180, or AB Semicon's AB180-20, with its on-chip devices. Addresses on the bus and in
 * `map` are physical. It starts as the chip leaves reset: with the most wait states, and with refresh on.
 * Flag bits 3 and 5, and the undocumented flags of block I/O, are the Z80's, for want of a record of the real ones.
 */
export class Z180 extends Core {
  readonly variant: Z180Variant;
  /** The processor has executed SLP. An enabled request wakes it even while interrupts are disabled. */
  sleeping = false;

  readonly #timing: Z180Timing;
  readonly #refetchesReti: boolean;
  readonly #chip: Peripherals;

  constructor(bus: Z180Bus, { variant = "z180", mask = "z", memoryWaits = 0 }: Z180Options = {}) {
    if (variant !== "z180" && variant !== "ab180") throw new RangeError(`there is no variant "${variant}"`);
    if (mask !== "z" && mask !== "r1") throw new RangeError(`there is no mask "${mask}"`);
    if (!Number.isInteger(memoryWaits) || memoryWaits < 0 || memoryWaits > 15) {
      throw new RangeError(`memoryWaits must be from 0 to 15, not ${memoryWaits}`);
    }
    const timing = variant === "z180" ? Z180_TIMING : AB180_TIMING;
    super(bus, 1 << 20, timing);
    this.variant = variant;
    this.#timing = timing;
    this.#refetchesReti = variant === "z180" && mask === "z";
    this.#chip = new Peripherals(variant, bus, {
      now: () => this.cycles,
      remap: () => this.followMmu(),
      setCycleStealer: (stealer) => this.setCycleStealer(stealer),
      setMemoryWaits: (waits) => this.setMemoryWaits(variant === "z180" ? waits : memoryWaits),
      input: (port) => {
        const value = this.inputCycle(port);
        this.reportAccess("DMA", "read-port", port, value);
        return value;
      },
      output: (port, value) => {
        this.outputCycle(port, value);
        this.reportAccess("DMA", "write-port", port, value);
      },
      read: (address) => {
        const value = this.readPhysical(address, "read");
        this.reportAccess("DMA", "read", address, value);
        this.remaining -= this.memoryCycles;
        return value;
      },
      write: (address, value) => {
        this.writePhysical(address, value);
        this.reportAccess("DMA", "write", address, value);
        this.remaining -= this.memoryCycles;
      },
    });
    this.#chip.reset();
  }

  override translate(address: number): number {
    return this.#chip.devices.mmu.translate(address);
  }

  override reset(): void {
    super.reset();
    this.sleeping = false;
    this.#chip.reset();
  }

  override nmi(): void {
    super.nmi();
    this.#chip.devices.dma.suspend();
  }

  setInt1(asserted: boolean): void {
    this.#chip.devices.interrupts.setLine(1, asserted);
    this.endBurst();
  }

  setInt2(asserted: boolean): void {
    this.#chip.devices.interrupts.setLine(2, asserted);
    this.endBurst();
  }

  setDreq(channel: 0 | 1, asserted: boolean): void {
    this.#chip.devices.dma.setRequest(channel, asserted);
    this.endBurst();
  }

  /** Drives one of the AB180's input pins. */
  setPin(pin: "in0" | "in1" | "in2", high: boolean): void {
    this.#chip.devices.gpio.setPin(pin, high);
    this.endBurst();
  }

  /** Whether timer 1's output, or the AB180's OUT0, is high. */
  getPin(pin: "tout" | "out0"): boolean {
    const { timer1, gpio } = this.#chip.devices;
    return pin === "tout" ? timer1.output : gpio.out0;
  }

  /** A whole character reaches an ASCI now. Unlike input that comes through `bus.receive`, it can overrun. */
  deliver(channel: "asci0" | "asci1", byte: number): void {
    this.#chip.catchUp();
    this.#chip.devices[channel].deliver(byte);
    this.#chip.reschedule();
    this.endBurst();
  }

  serialStatus(channel: "asci0" | "asci1"): SerialStatus {
    return this.#chip.devices[channel].status;
  }

  /** Whether a timer interrupt, a transmission or a DMA transfer is under way, which will change things unprompted. */
  get busy(): boolean {
    const { timer0, timer1, csio, asci0, asci1, dma } = this.#chip.devices;
    const timed = Math.min(timer0.due, timer1.due, csio.due) !== Number.POSITIVE_INFINITY;
    const sending = asci0.status.transmitting || asci1.status.transmitting;
    return timed || sending || dma.isStealingCycles || dma.readyChannel !== undefined;
  }

  /** What an on-chip register holds, without disturbing it. Undefined for an external port. */
  peekPort(port: number): number | undefined {
    return this.#chip.owns(port) ? this.#chip.peek(port) : undefined;
  }

  /** Reads an on-chip register as the program would, in no time. Undefined for an external port. */
  readInternalPort(port: number): number | undefined {
    if (!this.#chip.owns(port)) return undefined;
    this.endBurst();
    return this.#chip.read(port);
  }

  /** Writes an on-chip register as the program would, in no time. Returns false for an external port. */
  writeInternalPort(port: number, value: number): boolean {
    if (!this.#chip.owns(port)) return false;
    this.endBurst();
    this.#chip.write(port, value & 0xff);
    return true;
  }

  describe(): ChipReport[] {
    const waits = `${this.memoryCycles - this.#timing.memory}`;
    const facts = [["memory", waits] as const, ["external ports", `${this.#chip.devices.dma.portWaits}`] as const];
    return [...this.#chip.describe(), { name: "Wait states", facts }];
  }

  snapshot(): Z180State {
    return { ...this.saveCore(), sleeping: this.sleeping, devices: this.#chip.snapshot() };
  }

  restore(state: Z180State): void {
    checkMembers(state, this.snapshot());
    this.loadCore(state);
    this.sleeping = Boolean(state.sleeping);
    this.#chip.restore(state.devices);
  }

  /** @internal */
  protected override advance(now: number, end: number): void {
    const chip = this.#chip;
    const { dma } = chip.devices;
    chip.catchUp();
    if (this.sleeping && (this.nmiPending || this.interruptRequest() !== undefined)) this.sleeping = false;

    const channel = dma.readyChannel;
    if (this.sleeping) {
      // DMA and refresh stop too.
      this.setCycles(Math.min(end, chip.due, now + LONGEST_BURST));
    } else if (channel !== undefined) {
      this.beginBurst(now, end);
      dma.transfer(channel);
      this.remaining -= this.#timing.dmaByte;
    } else if (dma.isStealingCycles) {
      super.advance(now, now + 1);
      dma.earn(Math.ceil(this.workInBurst / this.memoryCycles));
    } else {
      super.advance(now, Math.min(end, chip.due));
    }
    chip.catchUp();
  }

  /** @internal */
  override intercept(prefix: Prefix, opcode: number, operands: number): boolean {
    if (!this.defines(prefix, opcode)) {
      this.#takeTrap(prefix);
      return true;
    }
    if (prefix !== Prefix.Extended) return false;
    switch (opcode) {
      case 0x4d:
        this.#returnFromInterrupt();
        return true;
      case 0x76: // SLP
        this.remaining -= this.#timing.sleep;
        this.sleeping = true;
        this.endBurst();
        return true;
      case 0x46:
      case 0x56:
      case 0x5e: // The AB180 has no interrupt modes, and passes over IM.
        return this.variant === "ab180";
      default:
        return executeAdded(this, this.#timing, opcode, operands);
    }
  }

  /** @internal */
  override defines(prefix: Prefix, opcode: number): boolean {
    return isDefined(this.variant, prefix, opcode);
  }

  /** @internal */
  override extendedOperands(opcode: number): number {
    return extendedOperands(opcode) + addedOperands(opcode);
  }

  /** @internal After a subtraction, only the flags count. */
  override decimalCorrection(): number {
    return correctionForFlags(this.f) | (this.f & Flag.N ? 0 : correctionForDigits(this.a));
  }

  /** @internal */
  protected override inputCycle(port: number): number {
    const external = this.bus.readPort(port) & 0xff;
    const internal = this.readInternalPort(port);
    if (internal === undefined) this.#waitForExternalPort("read-port", port);
    this.remaining -= this.#timing.port;
    return internal ?? external;
  }

  /** @internal */
  protected override outputCycle(port: number, value: number): void {
    this.bus.writePort(port, value);
    if (!this.writeInternalPort(port, value)) this.#waitForExternalPort("write-port", port);
    this.remaining -= this.#timing.port;
  }

  /** @internal */
  protected override holdsOffInterrupts(last: LastInstruction): boolean {
    return last === "ei" || last === "ld-a-i";
  }

  /** @internal */
  protected override interruptRequest(): string | undefined {
    return this.#int0Requests ? "INT0" : this.#chip.request?.name;
  }

  /** @internal */
  protected override enterInterrupt(): void {
    const source = this.#int0Requests ? undefined : this.#chip.request;
    if (source !== undefined) {
      this.remaining -= this.#timing.vectoredInterrupt;
      this.divertThrough(this.#chip.devices.interrupts.vectorLow | source.offset);
    } else if (this.variant === "ab180") {
      this.divertTo(0x38);
    } else {
      this.respondToInt(ACKNOWLEDGE_CYCLES, this.im === 2 ? 1 : 0);
    }
  }

  /** @internal */
  protected override enterNmi(): void {
    this.iff2 = this.iff1;
    this.iff1 = false;
    this.#fetchAndDiscard(this.pc);
    this.remaining -= this.#timing.nmi;
    this.divertTo(0x66);
  }

  get #int0Requests(): boolean {
    return this.int && this.#chip.devices.interrupts.int0Enabled;
  }

  #waitForExternalPort(cycle: "read-port" | "write-port", port: number): void {
    this.waitForBus(cycle, port);
    this.remaining -= this.#chip.devices.dma.portWaits;
  }

  #fetchAndDiscard(address: number): void {
    this.readPhysical(this.translate(address & 0xffff), "opcode");
    this.remaining -= this.memoryCycles;
  }

  /** Unlike the Z80's, it leaves IFF1 alone. The Z mask fetches it again, slowly enough for Z80 peripherals to see. */
  #returnFromInterrupt(): void {
    if (this.#refetchesReti) {
      this.remaining -= 3;
      this.#fetchAndDiscard(this.pc - 2);
      this.remaining -= 1;
      this.#fetchAndDiscard(this.pc - 1);
    }
    this.bus.reti?.();
    ret(this);
  }

  #takeTrap(prefix: Prefix): void {
    const inThirdOpcode = prefix === Prefix.IndexedBits;
    const address = (this.pc - (inThirdOpcode ? 4 : 2)) & 0xffff;
    if (prefix === Prefix.Index) this.remaining -= this.fetchCycles;
    this.remaining -= this.#timing.trap;
    // The AB180 stacks the address after the opcode. The Z180 stacks one from which UFO leads back to its start.
    if (this.variant === "z180") this.pc = (address + (inThirdOpcode ? 2 : 1)) & 0xffff;
    this.#chip.devices.interrupts.recordTrap(inThirdOpcode);
    this.divertTo(0);
    this.endBurst();
    this.observer?.undefinedOpcode?.(address);
  }
}
