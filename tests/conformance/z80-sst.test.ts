import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { Z80 } from "@wyvern8/z80";
import { attachTranslator } from "@wyvern8/z80-wasm";
import { beforeAll, expect, it } from "vitest";
import { describeWithShared, readJsonLines, sharedPath } from "../support/shared-data.js";
import { registersOf, select } from "./z80-vectors.js";

/** Each strobe as [kind, address, data, first T-state of its machine cycle]. */
function accessesOf(cycles) {
  return cycles.flatMap(([address, data, pins], tState) => {
    if (pins === "r-m-") return [["read", address, cycles[tState + 1][1], tState - 1]];
    if (pins === "-wm-") return [["write", address, data, tState - 1]];
    if (pins === "r--i") return [["in", address, cycles[tState + 1][1], tState - 2]];
    if (pins === "-w-i") return [["out", address, data, tState - 2]];
    return [];
  });
}

/** The names of the cases that fail, when the given kind of memory access is mapped. */
function failures(cases, mapped, createMemory = () => new Uint8Array(0x10000)) {
  let accesses = [];
  let portValue = 0;
  const log = (kind, address, value) => {
    accesses.push([kind, address, value, cpu.cycles]);
    return value;
  };
  const cpu = new Z80({
    read: (address) => log("read", address, memory[address]),
    write: (address, value) => {
      memory[address] = log("write", address, value);
    },
    readPort: (port) => log("in", port, portValue),
    writePort: (port, value) => log("out", port, value),
  });
  const memory = createMemory(cpu);
  if (mapped) cpu.map(0, memory, mapped);
  const reachesBus = ([kind]) => kind === "in" || kind === "out" || !mapped?.includes(kind);
  const fresh = cpu.snapshot();

  const passes = ({ initial, final, cycles, ports }) => {
    for (const [address, value] of initial.ram) memory[address] = value;
    accesses = [];
    portValue = ports?.[0][1];
    cpu.restore({ ...fresh, ...registersOf(initial) });
    const taken = cpu.step();
    const state = cpu.snapshot();
    const expected = registersOf(final);
    return (
      taken === cycles.length &&
      isDeepStrictEqual(select(state, expected), expected) &&
      (state.aftermath === "ei") === Boolean(final.ei) &&
      (state.aftermath === "ld-a-i") === Boolean(final.p) &&
      final.ram.every(([address, value]) => memory[address] === value) &&
      accesses.join(";") === accessesOf(cycles).filter(reachesBus).join(";")
    );
  };
  return cases.filter((testCase) => !passes(testCase)).map(({ name }) => name);
}

describeWithShared("vectors/z80-sst.jsonl.gz", "Z80 against SingleStepTests", () => {
  let cases = [];
  beforeAll(() => {
    const corrections = JSON.parse(readFileSync(sharedPath("vectors/z80-sst.corrections.json"), "utf8"));
    cases = readJsonLines(sharedPath("vectors/z80-sst.jsonl.gz"));
    for (const { name, final } of cases) Object.assign(final, corrections[name]);
  });

  it.each([
    ["nothing", undefined],
    ["reads", "read"],
    ["writes", "write"],
    ["all memory", "read-write"],
  ])("matches registers, memory and the order and T-state of each access, with %s mapped", (_, mapped) => {
    expect(cases).toHaveLength(64_160);
    expect(failures(cases, mapped).slice(0, 20)).toEqual([]);
  });

  it("matches them with translation forced on", () => {
    let translator = { translatedCycles: 0 };
    const createMemory = (cpu) => {
      translator = attachTranslator(cpu, 0x10000, { threshold: 0 });
      return translator.memory;
    };
    expect(failures(cases, "read-write", createMemory).slice(0, 20)).toEqual([]);
    // The rest are ports, interrupt control and duplicate opcodes, which are never translated.
    expect(translator.translatedCycles / cases.reduce((sum, { cycles }) => sum + cycles.length, 0)).toBeGreaterThan(
      0.9,
    );
  });
});
