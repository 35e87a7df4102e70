import { deepStrictEqual } from "node:assert";
import { disassemble, Z80, Z180 } from "@wyvern8/z80";
import { attachTranslator } from "../src/index.js";

export const MODELS = {
  z80: (bus) => new Z80(bus),
  z180: (bus) => new Z180(bus),
  ab180: (bus) => new Z180(bus, { variant: "ab180" }),
};

const BANK_SIZE = 0x4000;
const BANKS = 6;
const SLICES = 60;
/** The Z180's registers for its timer, DMA, wait states, refresh and MMU. */
const ON_CHIP_PORTS = [0x0e, 0x10, 0x23, 0x26, 0x30, 0x32, 0x36, 0x38, 0x39, 0x3a];

function dice(seed) {
  let state = seed;
  const below = (limit) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 4) % limit;
  };
  return { below, oneIn: (odds) => below(odds) === 0, pick: (choices) => choices[below(choices.length)] };
}

/** Random instructions that mostly jump to each other, and often point at themselves or at the edge of a page. */
function randomCode({ below, oneIn, pick }, model, origin, length) {
  const starts = [origin];
  const code = [];
  const word = (value) => [value & 0xff, (value >> 8) & 0xff];
  const pointer = () => (oneIn(12) ? origin + below(length) : (below(256) << 8) | pick([0, 0xfe, 0xff, below(256)]));
  const target = () => pick(starts.slice(-12));
  const anyInstruction = () => {
    const prefix = pick([[], [], [], [], [0xcb], [0xed], [0xdd], [0xfd], [0xdd, 0xcb, below(256)]]);
    const opcode = prefix[0] === 0xed ? pick([0x40 + below(0x40), 0xa0 + below(0x20), below(256)]) : below(256);
    const bytes = [...prefix, opcode, ...word(pointer())];
    const { length, flow } = disassemble((address) => bytes[address] ?? 0, 0, { cpu: model });
    if (flow === "next") return bytes.slice(0, length);
    return oneIn(20) ? bytes : [];
  };
  const kinds = [
    () => [pick([0x01, 0x11, 0x21, 0x31]), ...word(pointer())],
    () => [0x06, 0, 0x0e, below(20)],
    () => [pick([0x10, 0x10, 0x20, 0x28, 0x30, 0x38]), (target() - origin - code.length - 2) & 0xff],
    () => [pick([0x18, 0x20, 0x28, 0x30, 0x38]), 1, pick([0x37, 0x3f, 0x3c, 0x21])],
    () => [pick([0xc2, 0xc4]) | (below(8) << 3), ...word(pick(starts))],
    () => [0xcd, ...word(origin + code.length + 5), 0x18, 2, 0xc0 | (below(8) << 3), 0xc9],
    () => [0x32, ...word(origin + code.length + pick([3, 4, 4, 5])), pick([0xc6, 0x3e, 0x21]), 0, 0],
    () => [pick([0x37, 0x3f, 0xfb, 0xf3])],
    () => (model === "z80" ? [0xd3, below(256)] : [0xed, 0x39, oneIn(4) ? pick(ON_CHIP_PORTS) : 0x80 + below(128)]),
  ];
  while (code.length < length) {
    starts.push((origin + code.length) & 0xffff);
    code.push(...(oneIn(5) ? pick(kinds)() : anyInstruction()));
  }
  return { starts, code: [...code, 0xc3, ...word(origin)] };
}

/**
 * Runs a random program on a machine that does all that a host may do, and yields what can be seen after each slice.
 * With no `threshold`, it is only interpreted. Returns the T-states that were translated.
 */
function* runRandomMachine(model, seed, threshold) {
  const random = dice(seed);
  const { below, oneIn, pick } = random;
  let events = [];
  const note = (...event) => events.push([...event, cpu.cycles, cpu.pc, cpu.af, cpu.hl, cpu.sp, cpu.wz, cpu.r].join());
  const cpu = MODELS[model]({
    read: (address) => note("read", address) && below(256),
    write: (address, value) => note("write", address, value),
    readPort: (port) => note("in", port) && below(256),
    writePort: (port, value) => note("out", port, value) && oneIn(8) && pick(duringRun)(),
    acknowledge: () => note("acknowledge") && pick([0xff, 0xff, below(256)]),
    waitStates: (_, address) => address & 1,
  });
  const translation = threshold === undefined ? undefined : attachTranslator(cpu, BANKS * BANK_SIZE, { threshold });
  const memory = translation?.memory ?? new Uint8Array(BANKS * BANK_SIZE);
  const bank = (index) => memory.subarray(index * BANK_SIZE, (index + 1) * BANK_SIZE);
  const foreignPage = new Uint8Array(256);
  const space = model === "z80" ? 0x10000 : 0x100000;
  for (let address = 0; address < space; address += BANK_SIZE) cpu.map(address, bank((address >> 14) & 3));

  // Two banks have other code for the same addresses. The rest of memory leads back to the program.
  const origin = pick([0x100, 0x3f80, 0x40f0, 0xbfc0, 0xffa0]);
  const length = pick([20, 60, 200, 600]);
  const { starts, code } = randomCode(random, model, origin, length);
  new Uint32Array(memory.buffer, memory.byteOffset, memory.length / 4).fill(0xc3 | (origin << 8) | (below(256) << 24));
  for (const [offset, byte] of code.entries()) memory[(origin + offset) & 0xffff] = byte;
  for (const index of [4, 5]) {
    const other = randomCode(random, model, origin, length).code;
    for (const [offset, byte] of other.entries()) bank(index)[(origin + offset) % BANK_SIZE] = byte;
  }
  const loaded = memory.slice();
  cpu.pc = origin;

  const anyPage = () => (oneIn(3) ? pick(starts) & 0xff00 : below(256) << 8);
  const duringRun = [
    () => cpu.map(below(4) * BANK_SIZE, bank(below(BANKS)), pick(["read-write", "read-write", "read", "write"])),
    () => cpu.map(origin & 0xc000, bank(pick([origin >> 14, 4, 5]))),
    () => memory.set([below(256)], pick(starts) + below(2)),
    () => cpu.setInt(oneIn(2)),
    () => cpu.nmi(),
    () => cpu.stopAt(cpu.cycles + below(200)),
    () => cpu.holdBus(below(50)),
  ];
  let removeTrap = () => {};
  let saved = { state: cpu.snapshot(), bytes: loaded };
  const observer = () => {
    const watchedCode = [pick(starts)];
    return {
      watchedCode,
      watchedPages: [anyPage() >> 8],
      beforeInstruction: () => cpu.pc === watchedCode[0] && note("breakpoint") && oneIn(30),
      beforeInterrupt: (name) => !note(name),
      called: (site) => note("called", site),
      returned: () => note("returned"),
      memoryAccess: note,
    };
  };
  const betweenRuns = [
    ...duringRun,
    () => cpu.unmap(anyPage(), 256, pick(["read", "write"])),
    () => cpu.map(anyPage(), foreignPage),
    () => cpu.map(0, memory.subarray(0, 0x10000)),
    () => cpu.observe(oneIn(3) ? observer() : undefined),
    () => {
      removeTrap();
      removeTrap = oneIn(2) ? cpu.trap(pick(starts), () => note("trap") && oneIn(30)) : () => {};
    },
    () => {
      saved = { state: cpu.snapshot(), bytes: memory.slice() };
    },
    () => {
      cpu.restore(saved.state);
      memory.set(saved.bytes);
    },
  ];

  for (let slice = 0; slice < SLICES; slice++) {
    const ran = cpu.run(1 + below(pick([4, 60, 1000, 8000])));
    yield { ran, state: cpu.snapshot(), events, memory, foreignPage };
    events = [];
    if (oneIn(3)) pick(betweenRuns)();
    if (oneIn(8)) memory.set(loaded);
    if (cpu.halted || cpu.sleeping || oneIn(3)) {
      const [af, bc, de, hl, ix, iy, sp] = Array.from({ length: 7 }, () => below(0x10000));
      Object.assign(
        cpu,
        { pc: pick(starts), halted: false, af, bc, de, hl, ix, iy, sp },
        cpu.sleeping && { sleeping: false },
      );
    }
  }
  return translation?.translatedCycles;
}

/** Throws at the first difference between the two tiers. Returns the T-states that were run, and those translated. */
export function compareTiers(model, seed, threshold) {
  const translated = runRandomMachine(model, seed, threshold);
  let cycles = 0;
  for (const expected of runRandomMachine(model, seed, undefined)) {
    deepStrictEqual(translated.next().value, expected);
    cycles += expected.ran;
  }
  return { cycles, translatedCycles: translated.next().value };
}
