import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { disassemble, Z180 } from "../src/index.js";
import { createRig, EI, ENABLED, INC_A, NOP } from "./rig.js";

const LOAD_AND_STORE = [0x3a, 0x00, 0x40, 0x32, 0x01, 0x40]; // LD A,($4000); LD ($4001),A

describe("mapping", () => {
  it("can serve reads and leave writes to the bus, as for a ROM", () => {
    const { cpu, log } = createRig(LOAD_AND_STORE);
    cpu.unmap(0x4000, 0x100);
    cpu.map(0x4000, new Uint8Array(0x200).fill(7, 0x100).subarray(0x100), "read");
    cpu.run(26);
    expect([cpu.a, log]).toEqual([7, ["23 write 4001"]]);
  });

  it("takes effect on the next instruction, even in the page that is running", () => {
    const bank = new Uint8Array(0x100).fill(INC_A);
    const { cpu } = createRig([NOP, NOP, 0xd3, 0], {
      hooks: { writePort: () => cpu.map(0x100, bank) },
      registers: { a: 0 },
    });
    cpu.run(8 + 11 + 12);
    expect(cpu.a).toBe(3);
  });

  it("reads an instruction that spans two pages from both, and wraps at the top", () => {
    const { cpu, memory, log } = createRig([], { registers: { pc: 0xfffe } });
    memory.set([0x21, 0x34], 0xfffe);
    memory[0] = 0x12;
    cpu.unmap(0, 0x100);
    cpu.step();
    expect([cpu.hl, cpu.pc, log]).toEqual([0x1234, 1, ["7 read 0"]]);
  });

  it.each([
    [0x80, 0x100],
    [0, 0x180],
    [0xff00, 0x200],
    [-0x100, 0x100],
  ])("refuses address %i, length %i", (address, length) => {
    expect(() => createRig([]).cpu.map(address, new Uint8Array(length))).toThrow(/whole 256-byte pages within 64K/);
  });
});

it("copies with LDIR and LDDR in mapped memory just as it does through the bus, even over the instruction", () => {
  const pointer = fc.integer({ min: 0, max: 0x500 });
  const sample = {
    opcode: fc.constantFrom(0xb0, 0xb8),
    hl: pointer,
    de: pointer,
    bc: fc.nat(700),
    cycles: fc.nat(12_000),
  };
  const outcome = ({ opcode, cycles, ...registers }, mapped) => {
    const { cpu, memory } = createRig([0xed, opcode, 0x76], { mapped });
    for (let address = 0x103; address < 0x800; address++) memory[address] = address * 7;
    Object.assign(cpu, registers).run(cycles);
    return [cpu.snapshot(), memory.subarray(0, 0x800).join()];
  };
  const property = fc.property(fc.record(sample), (copy) => {
    expect(outcome(copy, true)).toEqual(outcome(copy, false));
  });
  fc.assert(property, { seed: 80, numRuns: 300 });
});

describe("with nothing mapped", () => {
  it("reads an operand from the page that the opcode's fetch has just mapped", () => {
    const bank = new Uint8Array(0x100).fill(7);
    const read = (address) => {
      if (address === 0x102) cpu.map(0x100, bank);
      return memory[address];
    };
    const { cpu, memory } = createRig([NOP, NOP, 0x3e, 1], { mapped: false, hooks: { read } }); // LD A,1
    cpu.run(15);
    expect(cpu.a).toBe(7);
  });

  it("stops at a trap in a page that it comes back to", () => {
    const { cpu, memory } = createRig([NOP, 0xcd, 0x00, 0x20, NOP], { mapped: false }); // CALL $2000
    memory[0x2000] = 0xc9; // RET
    cpu.trap(0x105, () => true);
    expect(cpu.run(100)).toBe(4 + 17 + 10 + 4);
  });
});

it("lets nothing of its rehearsal show, in a program that runs through many pages", () => {
  const { cpu, memory, log } = createRig([]);
  const before = cpu.snapshot();
  cpu.run(4 * 0x10000);
  expect([cpu.snapshot(), log, memory.some(Boolean)]).toEqual([{ ...before, cycles: 4 * 0x10000 }, [], false]);
});

it.each([
  ["a partial snapshot", (cpu) => cpu.restore({ pc: 5 }), "state.sp is missing"],
  ["a Z80's snapshot for a Z180", (cpu) => new Z180({}).restore(cpu.snapshot()), "state.sleeping is missing"],
  ["a trap past 64K", (cpu) => cpu.trap(0x10000, () => true), "within 64K"],
  ["a trap at no address", (cpu) => cpu.trap(undefined, () => true), "within 64K"],
  ["an unknown kind of access", (cpu) => cpu.unmap(0, 256, "r"), 'not "r"'],
  ["an unknown variant", () => new Z180({}, { variant: "z80" }), 'no variant "z80"'],
  ["an unknown CPU to disassemble", () => disassemble(() => 0, 0, { cpu: "8080" }), 'no CPU "8080"'],
])("refuses %s", (_, misuse, message) => {
  const { cpu } = createRig([]);
  expect(() => misuse(cpu)).toThrow(message);
  expect(cpu.pc).toBe(0x100);
});

describe("Q", () => {
  const [XOR_A, OR_A, SCF, LD_R_A] = [0xaf, 0xb7, 0x37, [0xed, 0x4f]];

  it("is kept by a change of R and by a snapshot, and cleared by the next instruction that computes no flags", () => {
    const { cpu } = createRig([XOR_A, ...LD_R_A]);
    cpu.step();
    cpu.r = 0x55;
    cpu.restore(cpu.snapshot());
    expect(cpu.q).toBe(0x44);
    cpu.step();
    expect(cpu.q).toBe(0);
  });

  it("does not come back when R does", () => {
    const { cpu } = createRig([OR_A, ...new Array(127).fill(NOP), SCF]);
    cpu.run(4 * 128);
    Object.assign(cpu, { r: 1, a: 0, f: 0x28 }).step();
    expect(cpu.f).toBe(0x29);
  });
});

describe("time", () => {
  it("stretches each machine cycle by the wait states that the bus asks for", () => {
    const waitStates = (cycle) => ({ opcode: 1, read: 10, write: 100, "read-port": 1000 })[cycle];
    const { cpu, log } = createRig([0xdb, 0x20, 0x77], { mapped: false, hooks: { waitStates } }); // IN A,($20); LD (HL),A
    expect(cpu.step() + cpu.step()).toBe(11 + 7 + 1112);
    expect(log).toEqual(["0 read 100", "5 read 101", "18 in ff20", "1022 read 102", "1027 write 0"]);
  });

  it("counts a hold of the bus, inside a run or outside", () => {
    const { cpu } = createRig([0xd3, 0], { hooks: { writePort: () => cpu.holdBus(50) } });
    expect(cpu.run(65)).toBe(65);
    cpu.holdBus(35);
    expect([cpu.cycles, cpu.pc]).toEqual([100, 0x103]);
  });

  it.each([
    [0, 11],
    [16, 19],
    [500, 103],
  ])("stopAt(%i) from a callback ends run(100) after %i", (cycle, ran) => {
    const { cpu } = createRig([0xd3, 0], { hooks: { writePort: () => cpu.stopAt(cycle) } });
    expect(cpu.run(100)).toBe(ran);
  });

  it("stays exact far beyond 32 bits", () => {
    const { cpu, log } = createRig([NOP, 0xd3, 0], { registers: { cycles: 2 ** 40 } });
    cpu.run(15);
    expect(log).toEqual([`${2 ** 40 + 11} out ff00`]);
  });
});

describe("traps", () => {
  it("end a run before the instruction, and are asked again when it resumes", () => {
    const { cpu } = createRig([]);
    const handler = vi.fn().mockReturnValueOnce(true).mockReturnValueOnce(true).mockReturnValue(false);
    cpu.trap(0x102, handler);
    expect([cpu.run(100), cpu.run(100), cpu.run(100)]).toEqual([8, 0, 100]);
    expect(handler).toHaveBeenCalledTimes(3);
  });

  it("are asked newest first, and may remove themselves", () => {
    const { cpu } = createRig([0x18, 0xfe]); // JR $
    const asked = [];
    const note = (name) => asked.push(name) < 0;
    cpu.trap(0x100, () => note("old"));
    const remove = cpu.trap(0x100, () => remove() ?? note("new"));
    cpu.run(24);
    expect(asked).toEqual(["new", "old", "old"]);
  });

  it("may move PC, and then older ones at that address are not asked", () => {
    const { cpu, memory } = createRig([], { registers: { a: 0 } });
    memory[0x5000] = INC_A;
    cpu.trap(0x101, () => true);
    cpu.trap(0x101, () => {
      cpu.pc = 0x5000;
      return false;
    });
    cpu.run(8);
    expect([cpu.a, cpu.pc]).toEqual([1, 0x5001]);
  });

  it("do not use up EI's delay by pausing", () => {
    const { cpu, stacked } = createRig([EI, NOP], { registers: { im: 1 } });
    const remove = cpu.trap(0x101, () => true);
    cpu.setInt(true);
    cpu.run(100);
    remove();
    cpu.run(17);
    expect(stacked()).toBe(0x102);
  });
});

describe("the observer", () => {
  const observerOf = (events, extra) => ({
    beforeInstruction: () => false,
    beforeInterrupt: () => false,
    memoryAccess: (...access) => events.push(access),
    portAccess: (...access) => events.push(access),
    ...extra,
  });

  it("sees instructions, ports and the data of watched pages, but no fetches", () => {
    const { cpu, memory } = createRig([...LOAD_AND_STORE, 0xc5, 0xdb, 0x20]); // PUSH BC; IN A,($20)
    const events = [];
    memory[0x4000] = 9;
    cpu.observe(observerOf(events, { watchedPages: [0x01, 0x40], beforeInstruction: () => events.push(cpu.pc) < 0 }));
    cpu.run(48);
    cpu.observe(undefined);
    cpu.run(48);
    expect(events).toEqual([
      0x100,
      ["read", 0x4000, 9],
      0x103,
      ["write", 0x4001, 9],
      0x106,
      0x107,
      ["read", 0x920, 0x5a],
    ]);
  });

  it("with `watchedCode`, is asked only there and at the start, but hears of calls and returns", () => {
    const { cpu, memory } = createRig([NOP, 0xcd, 0x00, 0x20, 0xc4, 0x00, 0x20, NOP, 0xff]); // CALL; CALL NZ; RST $38
    memory.set([NOP, 0xc0, 0xc9], 0x2000); // RET NZ; RET
    memory.set([0xed, 0x4d], 0x38); // RETI
    const events = [];
    cpu.observe({
      watchedCode: [0x107],
      beforeInstruction: () => events.push(cpu.pc) < 0,
      called: (site, returnAddress) => events.push(["call", site, returnAddress, cpu.pc, cpu.sp]),
      returned: () => events.push(["return", cpu.pc, cpu.sp]),
    });
    cpu.run(200);
    expect(events).toEqual([
      0x100,
      ["call", 0x101, 0x104, 0x2000, 0x7ffe],
      ["return", 0x104, 0x8000],
      0x107,
      ["call", 0x108, 0x109, 0x38, 0x7ffe],
      ["return", 0x109, 0x8000],
    ]);
  });

  it.each([
    ["an instruction", "beforeInstruction", () => {}],
    ["INT", "beforeInterrupt", (cpu) => cpu.setInt(true)],
    ["NMI", "beforeInterrupt", (cpu) => cpu.nmi()],
  ])("can end a run before %s with nothing changed, ahead of any trap", (_, callback, prepare) => {
    const { cpu } = createRig([], { registers: ENABLED });
    const trap = vi.fn();
    prepare(cpu);
    const before = cpu.snapshot();
    cpu.trap(0x100, trap);
    cpu.observe(observerOf([], { [callback]: () => true }));
    expect(cpu.run(100)).toBe(0);
    expect(cpu.snapshot()).toEqual(before);
    expect(trap).not.toHaveBeenCalled();
  });
});
