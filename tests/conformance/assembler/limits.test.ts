import { assemble } from "@wyvern8/asm";
import { z80 as z80Backend } from "@wyvern8/asm-z80";
import { describe, expect, test } from "vitest";
import { assembleFor, hex, messages } from "./support.js";

const z80 = (source, options) => assembleFor("z80", "wyvern", source, options);
const nested = (depth) => ` db ${"(".repeat(depth)}1${")".repeat(depth)}`;
const countdown = (depth) => `n = ${depth}\ndown macro\nn = n-1\n if n\n down\n endif\n endm\n down`;
const includes = (depth) => ({
  files: { read: (path) => (Number(path) < depth ? ` include "${Number(path) + 1}"` : " nop") },
});

describe("at each limit, source still assembles", () => {
  test("brackets", () => expect(messages(z80(nested(256)))).toEqual([]));
  test("macros", () => expect(messages(z80(countdown(256)))).toEqual([]));
  test("includes", () => expect(messages(z80(' include "1"', includes(64)))).toEqual([]));
  test("a long sum", () => expect(hex(z80(` dw ${"1+".repeat(50_000)}1`).raw.bytes)).toBe("51c3"));
});

describe("past a limit, the one error names it", () => {
  test.each([
    ["brackets", nested(257), /brackets .* 256/],
    ["signs", ` db ${"-".repeat(100_000)}1`, /256/],
    ["operators", `x equ 0\n db ${"x+".repeat(100_000)}1`, /2000 operators/],
    ["macros", countdown(257), /macros .* 256/],
    ["a repeat", " rept 6000000\n nop\n endr", /5 million lines/],
    ["an empty repeat", " rept 1<<40\n endr", /5 million lines/],
    ["an endless loop", " while 1\n endw", /100000 turns/],
    ["a loop with a limit of its own", "n = 0\n while n<9,8\nn = n+1\n endw", /8 turns/],
    ["conditionals", " if 1\n".repeat(10_001), /conditionals .* 10000/],
    ["a growing argument", "grow macro x\n grow x+x\n endm\n grow 1", /65536 characters/],
    ["passes", " ds 1-last\nlast", /100 passes: "last"/],
    ["output", " ds 17<<20,0", /16 MB/],
    ["source", new Uint8Array((32 << 20) + 1), /32 MB/],
    ["a binary file", Uint8Array.of(0xc3, 0, 1, 0, 0, 0x21), /not a text file/],
    ["a binary file with no zeros", Uint8Array.of(0xc3, 1, 2, 0x21, 3, 4, 0x80), /not a text file/],
  ])("%s", (_, source, pattern) => expect(messages(z80(source))).toEqual([expect.stringMatching(pattern)]));

  test("includes", () =>
    expect(messages(z80(' include "1"', includes(65)))).toEqual([expect.stringMatching(/includes .* 64/)]));

  test.each([" while 1,1<<30\n endw", "tree macro n\n if n\n tree n-1\n tree n-1\n endif\n endm\n tree 40"])(
    "a runaway: %j",
    (source) => {
      expect(messages(z80(source, { lineLimit: 10_000 }))).toEqual([expect.stringMatching(/10000 lines/)]);
    },
  );
});

test("code that keeps running past the end of memory is given up", () => {
  expect(messages(z80(" while 1\n ds 1000,0\n endw"))).toEqual([
    expect.stringMatching(/past the end of memory/),
    expect.stringMatching(/limit of memory 4 times/),
  ]);
});

test("a chain of constants settles in whatever order it is written", () => {
  const links = Array.from({ length: 1000 }, (_, line) => (line * 387) % 1000).map((n) => `s${n} equ s${n + 1}+1`);
  const result = z80([" dw s0", ...links, "s1000 equ last", "last:"].join("\n"));
  expect([messages(result), hex(result.raw.bytes)]).toEqual([[], "ea03"]);
});

test("stopsEarly gives up at the first line that cannot be read", () => {
  const result = z80(" first\n second", { stopsEarly: true });
  expect([result.abandoned, messages(result)]).toEqual([true, ['unknown instruction "first"']]);
});

test("errors stop at a thousand, and a note says so", () => {
  const { diagnostics } = z80(" nonsense\n".repeat(3000));
  expect(diagnostics.map(({ severity }) => severity)).toEqual([...Array(1000).fill("error"), "note"]);
});

test("a long cascade of growing operands settles", () => {
  // Each instruction spans the next, and reaches only if that one stays short. The last does not reach.
  const link = (n) => `l${n} leax ${n < 299 ? `l${n + 2}+124` : "l300+128"},pcr\n`;
  const source = `${Array.from({ length: 300 }, (_, n) => link(n)).join("")}l300 nop`;
  const result = assembleFor("6809", "wyvern", source);
  expect([messages(result), result.raw.bytes.length]).toEqual([[], 300 * 4 + 1]);
});

test("a setting that is changed to and fro makes each of its grammars once", () => {
  const m80 = z80Backend.dialects.find(({ name }) => name === "m80");
  let grammars = 0;
  const instructions = (backend) => {
    grammars++;
    return m80.instructions(backend);
  };
  const source = " rept 100\n .radix 16\n db 10\n .radix 10\n db 10\n endm";
  const { raw } = assemble(source, { backend: z80Backend, dialect: { ...m80, instructions } });
  expect([hex(raw.bytes), grammars]).toEqual(["100a".repeat(100), 3]);
});
