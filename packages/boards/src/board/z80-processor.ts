import type { Stop } from "@wyvern8/machine";
import type { Z80, Z80Bus, Z180 } from "@wyvern8/z80";
import type { InterruptPin } from "../description/description.js";
import { mix } from "./checksum.js";
import { ended, type Processor, type ProcessorBus } from "./processor.js";

const HALTED = ended("halt", "the program halted with interrupts off");
const EXITED = ended("halt", "the program called SDCC's exit");
/** `ld a,0`, `rst 8`, `halt` and a jump back to it: SDCC's signal to an emulator, which leaves interrupts on. */
const SDCC_EXIT = [0x3e, 0x00, 0xcf, 0x76, 0x18, 0xfd];

export function z80Bus({
  read,
  write,
  readPort,
  writePort,
  acknowledge,
  returnFromInterrupt,
  halted,
  waitStates,
}: ProcessorBus): Z80Bus {
  return {
    read,
    write,
    readPort,
    writePort,
    acknowledge,
    reti: returnFromInterrupt,
    halt: halted,
    ...(waitStates && { waitStates }),
  };
}

/** A Z80, and all that a Z180 has in common with one. */
export class Z80Processor<Core extends Z80 | Z180 = Z80 | Z180> implements Processor {
  readonly cpu: Core;
  readonly bigEndian = false;
  readonly resetAddress = 0;
  readonly serialPorts: Processor["serialPorts"] = {};
  readonly ports: Processor["ports"];
  protected readonly peek: (address: number) => number;

  constructor(cpu: Core, bus: ProcessorBus) {
    this.cpu = cpu;
    this.peek = bus.peek;
    this.ports = { peek: bus.peekPort, read: bus.readPort, write: bus.writePort };
  }

  get stackPointer(): number {
    return this.cpu.sp;
  }

  get asleep(): boolean {
    return this.cpu.halted;
  }

  get interruptible(): boolean {
    return this.cpu.iff1;
  }

  get deadlock(): Stop | undefined {
    const { halted, iff1, pc } = this.cpu;
    if (!halted) return undefined;
    if (!iff1) return HALTED;
    return SDCC_EXIT.every((byte, offset) => this.peek(pc - 4 + offset) === byte) ? EXITED : undefined;
  }

  translate(address: number): number {
    return this.cpu.translate(address);
  }

  resetQuietly(): void {
    this.cpu.reset();
  }

  jump(pc: number, sp: number): void {
    this.cpu.pc = pc;
    this.cpu.sp = sp;
    this.cpu.halted = false;
  }

  setInterrupt(pin: InterruptPin, asserted: boolean): void {
    if (pin === "int") this.cpu.setInt(asserted);
    else if (asserted) this.cpu.nmi();
  }

  holdBus(cycles: number): void {
    this.cpu.holdBus(cycles);
  }

  startJit(size: number, useMemory: (bytes: Uint8Array) => void): void {
    import("@wyvern8/z80-wasm").then(
      ({ attachTranslator }) => {
        const translator = attachTranslator(this.cpu, size);
        if (translator) useMemory(translator.memory);
      },
      // A page may have lost its server. The interpreter carries on.
      () => {},
    );
  }

  registerChecksum(): number {
    const { af, bc, de, hl, ix, iy, sp, altAf, altBc, altDe, altHl } = this.cpu;
    return [af, bc, de, hl, ix, iy, sp, altAf, altBc, altDe, altHl].reduce(mix, 0);
  }
}
