import { HD6309, M6809 } from "@wyvern8/m6809";
import { assembleSource, cpuNames, describeCpu } from "@wyvern8/toolchain";
import { Z80, Z180 } from "@wyvern8/z80";
import { describe, expect, test } from "vitest";
import { helpFor } from "../src/help/index.js";
import { entryFor } from "../src/help/instruction.js";
import { INTEL } from "../src/help/intel.js";
import { MOTOROLA } from "../src/help/motorola.js";
import { ZILOG } from "../src/help/zilog.js";

const Z80_BITS = { S: 0x80, Z: 0x40, H: 0x10, V: 4, P: 4, "P/V": 4, N: 2, C: 1 };
const M6809_BITS = { E: 0x80, F: 0x40, H: 0x20, I: 0x10, N: 8, Z: 4, V: 2, C: 1 };
const START = 0x4000;
const TRIALS = 1000;

let seed = 1;
const random = () => {
  seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
  return seed >>> 16;
};
/** Flags turn at the edges. */
const byte = () => (random() % 4 ? [0, 0, 0xff, 0xff, 1, 0x7f, 0x80, 0x80][random() % 8] : random() & 0xff);
const word = () => (byte() << 8) | byte();

// Each of these runs one instruction from a random state and the given flags, and returns the flags after it.

const z80 = (Core) => (read) => {
  const cpu = new Core({ read, write() {}, readPort: byte, writePort() {} });
  const fresh = cpu.snapshot();
  return (mnemonic, flags) => {
    for (const name of ["bc", "de", "hl", "ix", "iy", "sp", "altAf"]) cpu[name] = word();
    Object.assign(cpu, { a: byte(), f: flags, i: byte(), r: byte(), iff2: random() % 2 === 0, pc: START });
    const repeats = /^..[id]m?r$/.test(mnemonic);
    if (repeats) cpu.bc = (1 + (random() % 3)) * (/^(in|ot)/.test(mnemonic) ? 0x100 : 1);
    do cpu.step();
    while (repeats && cpu.pc === START);
    const { f } = cpu;
    // It may be asleep now, or have had its MMU written.
    if (/^(ha?lt|slp|out|ot)/.test(mnemonic)) cpu.restore(fresh);
    return f;
  };
};

const m6809 = (Core) => (read) => {
  const cpu = new Core({ read, write() {} });
  const fresh = cpu.snapshot();
  return (mnemonic, flags) => {
    if (cpu.activity !== "running" || mnemonic === "bitmd") cpu.restore({ ...fresh, md: random() & 0xc0 });
    for (const name of ["d", "x", "y", "u", "s", "w"]) cpu[name] = word();
    Object.assign(cpu, { cc: flags, pc: START }, mnemonic === "tfm" && { w: 2 });
    const stack = cpu.s;
    do cpu.step();
    while (cpu.activity === "tfm");
    const hasTrapped = mnemonic.startsWith("div") && cpu.s !== stack;
    return hasTrapped ? undefined : cpu.cc;
  };
};

/** Each serves as an operand, and as a post-byte that picks an index mode, registers or a bit. */
const SECOND_BYTES = [0x00, 0x01, 0x12, 0x49, 0x7f, 0x80, 0x84, 0x89, 0x8a, 0xff];

const Z80_PAGES = [[], [0xcb], [0xed], [0xdd], [0xdd, 0xcb, 0]];
const M6809_PAGES = [[], [0x10], [0x11]];

describe.each([
  ["z80", ZILOG, z80(Z80), Z80_PAGES, Z80_BITS],
  ["z180", ZILOG, z80(Z180), Z80_PAGES, Z80_BITS],
  // The Z80's half carry is not the 8080's.
  ["8080", INTEL, z80(Z80), [[]], { S: 0x80, Z: 0x40, P: 4, CY: 1 }],
  ["6809", MOTOROLA, m6809(M6809), M6809_PAGES, M6809_BITS],
  ["6309", MOTOROLA, m6809(HD6309), M6809_PAGES, M6809_BITS],
])("%s", (name, notation, makeCore, pages, bits) => {
  test("each instruction's flags are as the core sets them", () => {
    let code = [];
    const read = (address) => code[address - START] ?? byte();
    const run = makeCore(read);
    const encodings = new Map();
    for (const page of pages) {
      for (let opcode = 0; opcode < 0x100; opcode++) {
        for (const second of SECOND_BYTES) {
          code = [...page, opcode, second, second, second];
          const { text, flow } = describeCpu(name).disassemble(read, START);
          const [mnemonic, entry] = entryFor(notation, text);
          if (flow === "data" || (!entry && text.includes(";"))) continue;
          if (!entry) throw new Error(`there is no help for ${text}`);
          if (!encodings.has(entry)) encodings.set(entry, []);
          encodings.get(entry).push({ mnemonic, code });
        }
      }
    }

    const seen = new Map();
    for (const [entry, forms] of encodings) {
      const sum = { changed: 0, set: 0, clear: 0 };
      for (let trial = 0; trial < TRIALS; trial++) {
        const form = forms[random() % forms.length];
        code = form.code;
        const before = random() & 0xff;
        const after = run(form.mnemonic, before);
        if (after === undefined) continue;
        Object.assign(sum, {
          changed: sum.changed | (before ^ after),
          set: sum.set | after,
          clear: sum.clear | ~after,
        });
      }
      seen.set(entry, sum);
    }

    const wrong = [...seen].flatMap(([[mnemonics, operands, flags], { changed, set, clear }]) => {
      const claims = new Map(
        flags.split(" ").map((flag) => [bits[flag.split("=")[0]], flag.split("=")[1] ?? "result"]),
      );
      if (flags === "all") return changed ? [] : [`${mnemonics} ${operands} changes no flag`];
      return Object.entries(bits).flatMap(([letter, bit]) => {
        const actual = !(changed & bit) ? "kept" : !(set & bit) ? "0" : !(clear & bit) ? "1" : "result";
        const claim = claims.get(bit) ?? "kept";
        return claim === "?" || claim === actual
          ? []
          : [`${mnemonics} ${operands}: ${letter} is ${actual}, not ${claim}`];
      });
    });
    expect(wrong).toEqual([]);
    expect(seen.size).toBeGreaterThan(70);
  });
});

test.each(cpuNames)("every mnemonic and directive for the %s has help", (cpu) => {
  const { mnemonics, dialects } = describeCpu(cpu).backend;
  const lacking = dialects.flatMap(({ name: dialect, directives }) =>
    [...mnemonics, ...Object.keys(directives)]
      .filter((word) => helpFor({ cpu, dialect }, word).length === 0)
      .map((word) => `${dialect} ${word}`),
  );
  expect(lacking).toEqual([]);
});

test.each([
  ["z80", "wyvern", "ADD HL,DE", ["add hl,pair"], "H and C follow the result; N is cleared."],
  ["z80", "wyvern", "inc (hl)", ["inc byte"], "S, Z, H and overflow (P/V) follow the result; N is cleared."],
  ["z80", "wyvern", "set 1,a", ["set n,byte"], "No flag changes."],
  ["z80", "wyvern", ".db 1", [".db value,..."], undefined],
  ["z80", "sjasmplus", "ld hl,de", ["ld destination,source"], "No flag changes."],
  ["z80", "calm", "RLC B", ["rl byte"], "S, Z, parity (P/V) and C follow the result; H and N are cleared."],
  ["z80", "m80", "jp 0", ["jp address"], "No flag changes."],
  ["8080", "wyvern", "cpi 5", ["cpi byte"], "S, Z, AC, P and CY follow the result."],
  ["6809", "lwasm", "lsla", ["lsla"], "N, Z, V and C follow the result; H is undefined."],
  ["6809", "wyvern", "puls a,cc", ["puls cc,..."], "Any flag may change."],
])("%s, %s: %s", (cpu, dialect, line, syntax, flags) => {
  const { bytes } = assembleSource(` ${line}\n`, { cpu, dialect }).result.raw;
  const helps = helpFor({ cpu, dialect }, line.split(" ")[0], bytes);
  expect([helps.map((help) => help.syntax), helps[0].flags]).toEqual([syntax, flags]);
});
