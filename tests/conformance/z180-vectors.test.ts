import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { disassemble, Z180 } from "@wyvern8/z80";
import { attachTranslator } from "@wyvern8/z80-wasm";
import { expect, it } from "vitest";
import { describeWithShared, readJsonLines, sharedPath } from "../support/shared-data.js";
import { registersOf, select } from "./z80-vectors.js";

const ROUTES = ["bus", "mapped", "translated"];
const [DCNTL, ITC, RCR, CBR, BBR, CBAR] = [0x32, 0x34, 0x36, 0x38, 0x39, 0x3a];

/** A Z180 with no refresh, and no wait states but the one that every external port has. */
function createRig({ route = "bus", mask = "z" } = {}) {
  const rig = { ports: [], portValue: 0 };
  const bus = {
    read: (address) => memory[address],
    write: (address, value) => {
      memory[address] = value;
    },
    readPort: (port) => {
      rig.ports.push([port, rig.portValue, "r"]);
      return rig.portValue;
    },
    writePort: (port, value) => rig.ports.push([port, value, "w"]),
  };
  const cpu = new Z180(bus, { mask });
  const translator = route === "translated" ? attachTranslator(cpu, 1 << 20, { threshold: 0 }) : undefined;
  const memory = translator?.memory ?? new Uint8Array(1 << 20);
  if (route !== "bus") cpu.map(0, memory);
  cpu.writeInternalPort(DCNTL, 0);
  cpu.writeInternalPort(RCR, 0);
  const fresh = cpu.snapshot();
  const load = (state, ports = []) => {
    cpu.restore({ ...fresh, ...registersOf(state) });
    for (const [address, value] of state.ram ?? []) memory[address] = value;
    rig.ports = [];
    rig.portValue = ports[0]?.[1] ?? 0;
  };
  return Object.assign(rig, { cpu, memory, translator, load });
}

function passes(rig, { initial, final, ports, tstates, flags_mask }) {
  rig.load(initial, ports);
  const taken = rig.cpu.step();
  const expected = { ...registersOf(final), f: final.f & flags_mask };
  const actual = { ...select(rig.cpu, expected), f: rig.cpu.f & flags_mask };
  return (
    isDeepStrictEqual(actual, expected) &&
    isDeepStrictEqual(rig.ports, ports) &&
    final.ram.every(([address, value]) => rig.memory[address] === value) &&
    (tstates === undefined || taken === tstates) &&
    (!final.z180 || (rig.cpu.peekPort(ITC) === final.z180.itc && rig.cpu.sleeping === final.z180.sleeping))
  );
}

function translates({ cpu, memory, load }, { initial, final, mmu_probes }) {
  return mmu_probes.every(({ logical, expected_physical, value }) => {
    load(initial);
    cpu.writeInternalPort(CBR, final.z180.cbr);
    cpu.writeInternalPort(BBR, final.z180.bbr);
    cpu.writeInternalPort(CBAR, final.z180.cbar);
    // LD A,(HL), from half a page away.
    Object.assign(cpu, { pc: logical ^ 0x800, hl: logical, a: value ^ 0xff });
    memory[expected_physical ^ 0x800] = 0x7e;
    memory[expected_physical] = value;
    cpu.step();
    memory[expected_physical ^ 0x800] = memory[expected_physical] = 0;
    return cpu.a === value && cpu.translate(logical) === expected_physical;
  });
}

const failing = (cases, check) => cases.flatMap((testCase) => (check(testCase) ? [] : [testCase.name])).slice(0, 20);

describeWithShared("vectors/z180-zcore.jsonl.gz", "Z180 against other cores' vectors", () => {
  const vectors = (name) => readJsonLines(sharedPath(`vectors/${name}.jsonl.gz`));

  it.each(ROUTES)("passes z180-zcore: added instructions, TRAP and the MMU (%s)", (route) => {
    const cases = vectors("z180-zcore");
    const rig = createRig({ route });
    expect(cases).toHaveLength(1430);
    expect(failing(cases, (testCase) => (testCase.kind === "mmu" ? translates : passes)(rig, testCase))).toEqual([]);
  });

  it.each(ROUTES)("passes z180-twocore where it is not suspect, with its timing (%s)", (route) => {
    const cases = vectors("z180-twocore").filter(({ suspect }) => !suspect);
    const rig = createRig({ route });
    expect(cases.length).toBeGreaterThan(15_000);
    expect(failing(cases, (testCase) => passes(rig, testCase))).toEqual([]);
    const cycles = cases.reduce((sum, { tstates = 0 }) => sum + tstates, 0);
    if (route === "translated") expect(rig.translator.translatedCycles / cycles).toBeGreaterThan(0.8);
  });

  it.each(ROUTES)("passes z180-daa-rule (%s)", (route) => {
    const cases = vectors("z180-daa-rule");
    const rig = createRig({ route });
    rig.memory[0] = 0x27;
    expect(cases).toHaveLength(2048);
    const adjusts = (testCase) => passes(rig, { ...testCase, final: { ...testCase.final, ram: [] }, ports: [] });
    expect(failing(cases, adjusts)).toEqual([]);
  });
});

/** Hitachi's operand letters, as patterns over the disassembler's text. */
const OPERANDS = {
  g: "[abcdehl]",
  "g'": "[abcdehl]",
  ww: "(bc|de|hl|sp)",
  xx: "(bc|de|ix|sp)",
  yy: "(bc|de|iy|sp)",
  zz: "(bc|de|hl|af)",
  f: "(nz|z|nc|c|po|pe|p|m)",
  b: "[0-7]",
  d: "\\$..",
  m: "\\$..",
  v: "\\$..",
  j: "\\$....",
  mn: "\\$....",
};

function patternOf(form) {
  const source = form.replace(/[()+]/g, "\\$&").replace(/[a-z]+'?/g, (operand) => OPERANDS[operand]);
  return new RegExp(`^${source}$`, "i");
}

function everyInstruction() {
  const prefixes = [[], [0xcb], [0xed], [0xdd], [0xfd], [0xdd, 0xcb, 0x55], [0xfd, 0xcb, 0x55]];
  const isPrefix = (prefix, opcode) =>
    prefix.length === 0
      ? [0xcb, 0xdd, 0xed, 0xfd].includes(opcode)
      : opcode === 0xcb && [0xdd, 0xfd].includes(prefix.at(-1));
  return prefixes.flatMap((prefix) =>
    Array.from({ length: 256 }, (_, opcode) => opcode).flatMap((opcode) => {
      const bytes = [...prefix, opcode, 0x55, 0x55];
      const { text, length, flow } = disassemble((address) => bytes[address - 0x100], 0x100, { cpu: "z180" });
      if (flow === "data" || isPrefix(prefix, opcode)) return [];
      // The table counts the form of IN0 that only sets flags among the others.
      return [{ bytes: bytes.slice(0, length), text: text.replace(/^db .*; /, "").replace("in0 f", "in0 a") }];
    }),
  );
}

/** The states of an instruction, in every trial that meets a row's condition. */
function statesOf(rig, { bytes, text }, condition) {
  const { cpu, memory } = rig;
  const trials = [0x00, 0xff].flatMap((f) => [0x0001, 0x0180, 0x0280].map((bc) => ({ f, bc })));
  const seen = trials.flatMap(({ f, bc }) => {
    rig.load({ pc: 0x100, sp: 0x9000, a: 1, f, b: bc >> 8, c: bc & 0xff, h: 0x80, l: 0 });
    memory.set(bytes, 0x100);
    memory[0x8000] = f & 1;
    const matched = cpu.a === memory[0x8000];
    const taken = cpu.step() - rig.ports.filter(([port]) => port >= 0x40).length;
    const met = {
      taken: cpu.pc !== 0x100 + bytes.length,
      "not taken": cpu.pc === 0x100 + bytes.length,
      "B=0": cpu.b === 0,
      "B!=0": cpu.b !== 0,
      "BC=0": cpu.bc === 0,
      "BC!=0": cpu.bc !== 0,
      "BC=0 or A=(HL)": cpu.bc === 0 || matched,
      "BC!=0 and A!=(HL)": cpu.bc !== 0 && !matched,
    };
    return (met[condition] ?? true) ? [taken] : [];
  });
  return `${text}: ${[...new Set(seen)]}`;
}

describeWithShared("vectors/hd64180-timing.tsv", "Z180 against Hitachi's timing table", () => {
  it("takes the states of every row, in every instruction of that row, and has no instruction without a row", () => {
    const lines = readFileSync(sharedPath("vectors/hd64180-timing.tsv"), "utf8").split("\n").slice(1).filter(Boolean);
    const instructions = everyInstruction();
    const rigs = { z: createRig(), r1: createRig({ mask: "r1" }) };
    const unlisted = new Set(instructions);
    expect(lines).toHaveLength(233);

    for (const [form, length, , states, condition] of lines.map((line) => line.split("\t"))) {
      const pattern = patternOf(form);
      const members = instructions.filter(({ text, bytes }) => pattern.test(text) && bytes.length === Number(length));
      const rig = condition === "R1 mask" ? rigs.r1 : rigs.z;
      expect(members.length, form).toBeGreaterThan(0);
      for (const member of members) {
        expect(statesOf(rig, member, condition), condition).toBe(`${member.text}: ${states}`);
        unlisted.delete(member);
      }
    }
    expect([...unlisted]).toEqual([]);
  });
});
