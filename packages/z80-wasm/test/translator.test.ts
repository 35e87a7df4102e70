import { Z80 } from "@wyvern8/z80";
import { afterEach, describe, expect, it, vi } from "vitest";
import { attachTranslator } from "../src/index.js";

const createZ80 = () => new Z80({ read: () => 0x05, write() {}, readPort: () => 0xff, writePort() {} });

function translated(program, options) {
  const cpu = createZ80();
  const translator = attachTranslator(cpu, 0x8000, options);
  translator.memory.set(program);
  cpu.map(0, translator.memory);
  return { cpu, translator, memory: translator.memory };
}

/** inc hl; jr back. It takes 18 T-states. */
const COUNT = [0x23, 0x18, 0xfd];

afterEach(() => vi.unstubAllGlobals());

describe("the translator", () => {
  it("leaves a short program alone, and takes over a long one", () => {
    const { cpu, translator } = translated(COUNT);
    cpu.run(18 * 100_000);
    expect(translator.translatedCycles).toBe(0);
    cpu.run(18 * 4_900_000);
    expect(cpu.hl).toBe(5_000_000 & 0xffff);
    expect(translator.translatedCycles).toBeGreaterThan(0.8 * cpu.cycles);
  });

  it("keeps up with a loop that patches its own operand", () => {
    // ld hl,0; inc hl; ld (1),hl; jr back. It takes 44 T-states.
    const { cpu, translator } = translated([0x21, 0, 0, 0x23, 0x22, 1, 0, 0x18, 0xf7], { threshold: 100 });
    cpu.run(44 * 50_000);
    expect(cpu.hl).toBe(50_000);
    expect(translator.translatedCycles).toBeGreaterThan(0.9 * cpu.cycles);
  });

  it("runs beside a trap in the same page, and meets one that is set in translated code", () => {
    const { cpu, translator } = translated(COUNT, { threshold: 100 });
    cpu.trap(0x38, () => true);
    cpu.run(18 * 50_000);
    expect(translator.translatedCycles).toBeGreaterThan(0.9 * cpu.cycles);
    cpu.trap(1, () => true);
    expect([cpu.run(1000), cpu.pc]).toEqual([6, 1]);
  });

  it("leaves to the interpreter an instruction whose operand lies past its memory", () => {
    const { cpu, memory } = translated([], { threshold: 0 });
    memory[0x7fff] = 0xc6; // add a,n
    Object.assign(cpu, { pc: 0x7fff, a: 1 });
    cpu.step();
    expect(cpu.a).toBe(6);
  });

  it("takes an operand from $0000 for an opcode at $FFFF", () => {
    const cpu = createZ80();
    const { memory } = attachTranslator(cpu, 0x10100, { threshold: 0 });
    cpu.map(0, memory.subarray(0, 0x10000));
    memory.set([0x3e, 1], 0xffff); // ld a,n
    memory[0] = 2;
    cpu.pc = 0xffff;
    cpu.step();
    expect(cpu.a).toBe(2);
  });

  it("carries on when its cache has filled", () => {
    const { cpu, translator } = translated(new Uint8Array(3000).fill(0x23), { threshold: 0 });
    for (let step = 0; step < 3000; step++) cpu.step();
    expect([cpu.hl, translator.translatedCycles]).toEqual([3000, 6 * 3000]);
  });

  it("is not attached where there is no WebAssembly", () => {
    vi.stubGlobal("WebAssembly", undefined);
    expect(attachTranslator(createZ80(), 0x10000)).toBeUndefined();
  });

  it("interprets what the engine refuses to compile", () => {
    const { cpu, translator } = translated(COUNT, { threshold: 100 });
    function refuse() {
      throw new RangeError("too large for the main thread");
    }
    vi.stubGlobal("WebAssembly", { Module: refuse });
    cpu.run(18 * 5000);
    expect([cpu.hl, translator.translatedCycles]).toEqual([5000, 0]);
  });

  it.each([-1, 0.5, 1 << 25])("refuses a memory of %d bytes", (size) => {
    expect(() => attachTranslator(createZ80(), size)).toThrow(RangeError);
  });
});
