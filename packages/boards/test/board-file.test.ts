import { readFileSync } from "node:fs";
import { checkShape } from "@wyvern8/formats/json";
import { Ajv } from "ajv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BOARD_SCHEMA } from "../src/description/schema.js";
import { BoardError, builtInBoard, builtInBoardNames, createBoard, formatBoard, parseBoard } from "../src/index.js";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const fixture = read("fixtures/board-v1.json");
const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(read("../board.schema.json")));

function mistakesIn(file) {
  try {
    parseBoard(file);
    return "";
  } catch (error) {
    if (error instanceof BoardError) return error.message;
    throw error;
  }
}

/** Every place in a value, as its container and its key. */
const placesIn = (value) =>
  Object.keys(value).flatMap((key) => [
    [value, key],
    ...(value[key] && typeof value[key] === "object" ? placesIn(value[key]) : []),
  ]);

const oddValue = fc.oneof(
  fc.jsonValue({ maxDepth: 1 }),
  fc.constantFrom(...placesIn(JSON.parse(fixture)).map(([container, key]) => container[key])),
  fc.constantFrom(
    0,
    -1,
    1.5,
    256,
    1e9,
    1e10,
    "",
    " ",
    "0x",
    "1M",
    "FFh",
    "9".repeat(400),
    "6809",
    "z180",
    "ctc.2",
    "__proto__",
  ),
);
const edit = fc.record({ place: fc.nat(), kind: fc.constantFrom("set", "set", "remove", "add"), value: oddValue });
const mutatedBoard = fc.array(edit, { minLength: 1, maxLength: 2 }).map((edits) => {
  const board = JSON.parse(fixture);
  for (const { place, kind, value } of edits) {
    const places = placesIn(board);
    const [container, key] = places[place % places.length];
    if (kind === "remove") delete container[key];
    else container[kind === "set" ? key : ["span", "bank", "clock", "other"][place % 4]] = structuredClone(value);
  }
  return JSON.stringify(board);
});

test("the published schema is the one that board files are checked against", async () => {
  await expect(`${JSON.stringify(BOARD_SCHEMA, null, 2)}\n`).toMatchFileSnapshot("../board.schema.json");
});

describe("a board file", () => {
  test("of version 1 is read, and makes a machine", () => {
    const machine = createBoard(parseBoard(fixture), { write() {} });
    const names = machine.describe().map(({ name }) => name);
    expect(names).toEqual(["Z80 CTC (ctc)", "Z80 SIO (sio)", "Z80 PIO (pio)", "Z80 DMA (dma)", "MC6850 (acia)"]);
  });

  test("of version 2 is read, and makes a machine", () => {
    const machine = createBoard(parseBoard(read("fixtures/board-v2.json")), { write() {} });
    expect([machine.clockHz, machine.drives.map(({ label }) => label)]).toEqual([8_000_000, ["cf.0", "cf.1", "sd"]]);
  });

  test.each([
    [
      '"register": "bank"',
      '"register": "bnk"',
      'windows[1].register: "bnk" is not the name of a register; did you mean "bank"?',
    ],
    ['"mask": "0x30"', '"mask": "0x50"', "windows[1].mask: the mask must be one or more adjacent bits"],
    ['"start": "16K"', '"start": "8K"', "windows[1].start: it overlaps paging.windows[0] at 0x2000"],
    ['"over": 0, ', "", 'windows[0]: "writeThrough" needs "over"'],
    ['"base": "2M"', '"base": 1', "windows[1].base: a physical address must be a multiple of 256"],
    ['"port": "0x4B"', '"port": "0x14B"', "registers[3].port: it may be at most 0xFF"],
    ['"start": "2M"', '"start": "4M"', "memory[2].start: it would reach past 0x3FFFFF"],
    ['"z180"', '"z80"', "chips[1].type: an sd-card needs the CSI/O of a Z180"],
    ['"serialLine": "acia"', '"serialLine": "asci0"', "serialLine: that port is the console"],
  ])("of version 2 with %s made %s is refused", (right, wrong, message) => {
    expect(mistakesIn(read("fixtures/board-v2.json").replace(right, wrong))).toContain(message);
  });

  test.each(builtInBoardNames)("printed from %s reads back the same, and fits the schema", (name) => {
    const text = formatBoard(builtInBoard(name));
    expect([parseBoard(text), fitsSchema(JSON.parse(text))]).toEqual([builtInBoard(name), true]);
  });

  test.each([
    ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16 with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
    ["CR LF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR, and Ctrl-Z padding", (text) => Buffer.from(`${text.replaceAll("\n", "\r")}\x1a\x1a\0`)],
    ["non-breaking spaces", (text) => text.replaceAll(" ", "\u00a0")],
  ])("with %s reads the same, mistakes and all", (_, save) => {
    expect(parseBoard(save(fixture))).toEqual(JSON.parse(fixture));
    expect(mistakesIn(save(fixture.replace('"z80"', "80")))).toMatch(/^5:10: cpu: /);
  });

  test.each([
    ['"version": 1', '"version": 3', "2:14: version: version 3 needs a later Wyvern; this one reads up to version 2"],
    ['"z80"', '"Z80"', '5:10: cpu: "Z80" is not known; did you mean "z80"?'],
    ['"z80"', "6809", '5:10: cpu: 6809 is not known; did you mean "6809"?'],
    [
      '"clockHz"',
      '"clockhz"',
      '1:1: "clockHz" is missing\n6:3: clockhz: there is no such property; did you mean "clockHz"?',
    ],
    ["4000000", '"4MHz"', '6:14: clockHz: expected a frequency in Hz, from 1000 to 1000000000, not "4MHz"'],
    ['"z80-pio"', '"pio"', '22:30: chips[2].type: "pio" is not known; did you mean "z80-pio"?'],
    ['"0x8000"', '"0x3f00"', "9:31: memory[1].start: it overlaps memory[0] at 0x3F00"],
    ['"0x8000"', '"0x8010"', "9:31: memory[1].start: the start must be a multiple of 256"],
    ['"8000h"', '"64K"', "9:31: memory[1].start: it would reach past 0xFFFF, the CPU's last"],
    ['"16K"', '"12K"', "8:56: memory[0].span: the span must be 8192 or a multiple of it"],
    ['"0x20"', "6", '22:49: chips[2].port: it overlaps "sio" at 0x06'],
    ['"name": "pio"', '"name": "sio"', /chips\[2\].name: the name "sio" is taken/],
    ['"ctc.1"]', '"ctc.2"]', '12:84: chips[0].triggers[2]: "ctc.2" would be clocked by its own output'],
    [
      '"clockA": "ctc.0"',
      '"clockA": "ctc.3"',
      /chips\[1\].clockA: "ctc.3" is not a frequency or a CTC's output; choose from "ctc.0"/,
    ],
    ['"nmi"', '"firq"', /chips\[4\].interruptPin: "firq" is not a pin of the z80/],
    ['"ctc", "pio"]', '"ctc", "dma"]', '26:39: interrupts[3]: "dma" is in the list twice'],
    ['"sio.a"', '"aica"', '27:14: console: "aica" is not a serial port; did you mean "acia"?'],
    ['"cpu"', '"name": "x", "cpu"', "5:3: name: this property is given twice"],
    ["false", "false,", '29:1: JSON allows no comma before "}"'],
    ['"0x8000"', "0x8000", /^9:3\d: a number that is not plain decimal goes in quotes/],
    ['"cpu"', '// the CPU\n"cpu"', "5:3: JSON has no comments"],
    ['"z80",', '"z80"', "6:3: a comma or a colon is missing before this"],
    ["false\n}", "false", /the file ends before its JSON does/],
  ])("with %s as %s has its mistake reported in place", (right, wrong, message) => {
    expect(mistakesIn(fixture.replace(right, wrong))).toEqual(
      message instanceof RegExp ? expect.stringMatching(message) : message,
    );
  });

  test("that is in Shift JIS, empty, huge or deeply nested is refused", () => {
    expect(mistakesIn(Buffer.from('{ "name": "\x95\x5c-" }', "latin1"))).toContain("save the file as UTF-8");
    expect(mistakesIn(new Uint8Array(0))).toContain("empty");
    expect(mistakesIn(" ".repeat(2 << 20))).toContain("at most 1 MB");
    expect(mistakesIn("[".repeat(200_000))).toContain("nested too deeply");
  });

  test("has the right shape exactly when an independent validator finds that it fits the schema", () => {
    const verdicts = new Set();
    const agree = (text) => {
      verdicts.add(fitsSchema(JSON.parse(text)));
      return (checkShape(JSON.parse(text), BOARD_SCHEMA).length === 0) === fitsSchema(JSON.parse(text));
    };
    fc.assert(fc.property(mutatedBoard, agree), { seed: 5, numRuns: 2000 });
    expect(verdicts.size).toBe(2);
  });

  test("however it is damaged, is either refused with a place or makes a machine that runs", () => {
    const splice = fc.tuple(fc.nat(fixture.length), fc.nat(3), fc.string({ unit: "binary", maxLength: 2 }));
    const damagedText = splice.map(([at, length, text]) => fixture.slice(0, at) + text + fixture.slice(at + length));
    const survives = (file) => {
      const mistakes = mistakesIn(file);
      if (mistakes) expect(mistakes).toMatch(/^\d+:\d+: \S/);
      else expect(createBoard(parseBoard(file), { write() {} }).run(1000)?.kind).not.toBe("paused");
    };
    fc.assert(fc.property(fc.oneof(mutatedBoard, damagedText, fc.uint8Array()), survives), { seed: 9, numRuns: 1500 });
  });
});
