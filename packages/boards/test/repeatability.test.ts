import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { builtInBoard, builtInBoardNames, createBoard, createCpm, MemoryFileStore, parseBoard } from "../src/index.js";
import { bytesOf, guest, z80With } from "./support.js";

const CYCLES = 60_000;
const everything = parseBoard(readFileSync(new URL("fixtures/board-v1.json", import.meta.url)));
const paged = parseBoard(readFileSync(new URL("fixtures/board-v2.json", import.meta.url)));
const RUNS = Number(process.env.WYVERN_FUZZ_RUNS ?? 12);

const byte = fc.nat(255);
const noise = fc.array(byte, { minLength: 1, maxLength: 3 });
const loop = (...body) => [...body, 0x18, 0xfe - body.length];

/** Random bytes, with enough traffic to the devices among them to reach their corners. */
function z80Code(ports) {
  const port = fc.constantFrom(...ports);
  const piece = fc.oneof(
    { weight: 12, arbitrary: fc.tuple(byte, port).map(([value, to]) => [0x3e, value, 0x01, to, 0, 0xed, 0x79]) },
    { weight: 3, arbitrary: port.map((from) => [0x01, from, 0, 0xed, 0x78]) },
    { weight: 2, arbitrary: fc.constantFrom([0xfb], [0xed, 0x56], [0x06, 0x80, 0x10, 0xfe], [0x3e, 0x87, 0xd3, 0x30]) },
    { weight: 1, arbitrary: noise },
  );
  const ending = fc.oneof(
    port.map((from) => loop(0xdb, from)),
    fc.constant(loop(0xfb, 0x76)),
    noise,
  );
  return program(piece, ending);
}

function m6809Code(acia) {
  const register = fc.nat(1).map((offset) => [acia >> 8, offset]);
  const store = fc.tuple(byte, register).map(([value, address]) => [0x86, value, 0xb7, ...address]);
  const load = register.map((address) => [0xb6, ...address]);
  return program(
    fc.oneof(store, store, load, load, fc.constant([0x1c, 0]), noise),
    load.map((code) => [...code, 0x20, 0xfb]),
  );
}

function cpmCode() {
  const number = fc.integer({ min: 1, max: 40 }).filter((value) => value !== 14 && value !== 28);
  const call = fc
    .tuple(number, fc.constantFrom(0x5c, 0x5c, 0x6c, 0xff))
    .map(([c, e]) => [0x0e, c, 0x11, e, 0, 0xcd, 5, 0]);
  return program(
    fc.oneof({ weight: 20, arbitrary: call }, { weight: 1, arbitrary: noise }),
    fc.constant(loop(0x0e, 11, 0xcd, 5, 0)),
  );
}

function program(piece, ending) {
  const pieces = fc.array(piece, { minLength: 20, maxLength: 200, size: "max" });
  const structured = fc.tuple(pieces, ending).map(([start, end]) => Uint8Array.from([...start.flat(), ...end]));
  return fc.oneof(
    { weight: 3, arbitrary: structured },
    { weight: 1, arbitrary: fc.uint8Array({ minLength: 2048, maxLength: 2048 }) },
  );
}

const range = (start, count) => Array.from({ length: count }, (_, index) => start + index);
const board = (description) => (write) => createBoard(description, { write });
const cpm = (cpu) => (write) =>
  createCpm({
    write,
    cpu,
    arguments: ["a.txt", "*.*"],
    files: new MemoryFileStore({ "a.txt": bytesOf("text".repeat(99)) }),
  });

const MACHINES = [
  ...builtInBoardNames
    .filter((name) => builtInBoard(name).version === 1)
    .map((name) => {
      const description = builtInBoard(name);
      const is6809 = description.cpu === "6809";
      const code = is6809
        ? m6809Code(name === "6809" ? 0xff00 : 0xa000)
        : z80Code([0x80, 0x81, ...(name.endsWith("180") ? range(0, 0x38) : [])]);
      return [name, board(description), is6809 ? 0x1000 : 0x8000, code];
    }),
  [
    "a board with every chip",
    board(everything),
    0x8000,
    z80Code([...range(0, 4), ...range(0x10, 4), ...range(0x20, 4), 0x30, 0x30, 0x30]),
  ],
  [
    "a board with pages and cards",
    (write) => createBoard(paged, { write, cards: [1, 2, 3].map((fill) => new Uint8Array(4096).fill(fill)) }),
    0x8000,
    z80Code([0x0a, 0x0b, 0x1e, 0x1f, ...range(0x48, 6), ...range(0x50, 8), 0x80, 0x81]),
  ],
  [
    "a board with Mostek's chips",
    board(
      z80With(
        [
          { name: "sio", type: "z80-sio", port: 0, clockA: "combo.zca", clockB: 300_000, joinA: "sio.b" },
          { name: "combo", type: "mk3886", port: 0x10, ram: 0xff00, tclk: 2_457_600, int0: 7000 },
          { name: "vcu", type: "mk3807", port: 0x20, ram: 0x8000 },
          { name: "adc", type: "mk50816", port: 0x30, clock: "combo.zcb", continuous: true },
        ],
        { console: "combo" },
      ),
    ),
    0x8000,
    z80Code([0, 1, 2, 2, 2, 3, 3, 3, ...range(0x10, 11), 0x20, 0x21, 0x25, 0x28, 0x2a, 0x2e, 0x30, 0x31]),
  ],
  ["cpm", cpm("z80"), 0x100, cpmCode()],
  ["cpm on a Z180", cpm("z180"), 0x100, cpmCode()],
];

function runTo(machine, cycle, slices = [cycle]) {
  for (let turn = 0; machine.cpu.cycles < cycle; turn++) {
    const stop = machine.run(Math.min(slices[turn % slices.length], cycle - machine.cpu.cycles));
    if (stop && stop.kind !== "paused") return stop;
  }
  return undefined;
}

const outcome = ({ machine }, stop) => {
  const { memory, ...state } = machine.snapshot();
  return { stop, state, memory: Buffer.from(memory).toString("latin1"), waiting: machine.waitingForInput };
};

describe.each(MACHINES)("random code on %s", (_, create, address, code) => {
  const start = (bytes) => guest(create, { segments: [{ address, bytes }] }).type("some\rinput\r");
  const slices = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 5 });

  test("does the same however the run is sliced, paused and looked at", () => {
    const property = fc.property(code, slices, (bytes, sizes) => {
      const [whole, sliced] = [start(bytes), start(bytes)];
      let asked = 0;
      const pauseSometimes = () => ++asked % 37 === 0;
      sliced.machine.cpu.observe({ beforeInstruction: pauseSometimes, beforeInterrupt: pauseSometimes });
      const expected = outcome(whole, runTo(whole.machine, CYCLES));
      let stop = runTo(sliced.machine, CYCLES / 2, sizes);
      sliced.machine.describe();
      for (let port = 0; port < 256; port++) sliced.machine.ports?.peek(port);
      stop ??= runTo(sliced.machine, CYCLES, sizes);
      expect(outcome(sliced, stop)).toEqual(expected);
      expect(sliced.output).toBe(whole.output);
    });
    fc.assert(property, { seed: 2014, numRuns: RUNS, endOnFailure: true });
  });

  test("goes on the same from a snapshot, in another machine", () => {
    const property = fc.property(code, fc.nat(12_000), (bytes, moment) => {
      const [first, second] = [start(bytes), guest(create)];
      runTo(first.machine, moment);
      const snapshot = first.machine.snapshot();
      const answers = [];
      first.machine.host.interceptor = { tell() {}, ask: (question) => answers[answers.push(question()) - 1] };
      second.machine.host.interceptor = { tell() {}, ask: () => answers.shift() };
      const expected = outcome(first, runTo(first.machine, CYCLES));
      second.machine.restore(structuredClone(snapshot));
      expect(outcome(second, runTo(second.machine, CYCLES))).toEqual(expected);
    });
    fc.assert(property, { seed: 6809, numRuns: RUNS, endOnFailure: true });
  });
});
