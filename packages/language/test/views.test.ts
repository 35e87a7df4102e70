import { expect, test } from "vitest";
import {
  coloursOf,
  completionsAt,
  costOf,
  describeCost,
  factsIn,
  foldsOf,
  hoverAt,
  outlineOf,
  Syntax,
} from "../src/index.js";
import { openFiles } from "./editor.js";

const PROGRAM = `pair    macro value
        ld (hl),value
        inc hl
        endm
; Clears it.
; ------
; Spoils B.
clear:  ld b,rows       ; all of them
.loop:  pair 1
        djnz .loop
        ret

rows    equ 300-290
`;

const hoverIn = (source) => {
  const { analysis, marks } = openFiles(source);
  const { code, paragraphs } = hoverAt(analysis, marks[0]);
  return [...code, ...paragraphs];
};

test("a hover has a name's value and comment, or a macro's heading and cost", () => {
  expect(hoverIn(`${PROGRAM} jp «clear»`)).toEqual(["clear = $00 (0)", "Clears it.\nSpoils B.\nall of them"]);
  expect(hoverIn(`${PROGRAM} jp clear.«loop»`)).toEqual(["clear.loop = $02 (2)"]);
  expect(hoverIn(`${PROGRAM} «pair» 2`)).toEqual(["pair macro value", "3 bytes, 16 cycles, at $0008: 36 02 23"]);
});

test("a hover explains the very form of an instruction, and a directive", () => {
  const [syntax, meaning, cost] = hoverIn(" «add» hl,de");
  expect([syntax, cost]).toEqual([expect.stringMatching(/^add hl,/), "1 byte, 11 cycles, at $0000: 19"]);
  expect(meaning).toMatch(/\bC\b/);
  expect(hoverIn(";@cpu 6809\n «mul»").at(-1)).toBe("1 byte, 11 cycles, at $0000: 3D");
  expect(hoverIn(";@cpu 6809\n «rmb» 2")[0]).toMatch(/^rmb /);
});

test("completion offers what fits the field and is in sight", () => {
  const offered = (source) => {
    const { analysis, marks } = openFiles(source);
    const { column, choices } = completionsAt(analysis, { ...marks[0], column: marks[0].column + marks[0].length });
    expect(column).toBe(marks[0].column);
    return choices.map(({ text }) => text);
  };
  const operands = offered(`${PROGRAM}other: nop\n.mine: jp «.m»`);
  expect(operands).toEqual(expect.arrayContaining([".mine", "clear", "rows", "hl"]));
  for (const absent of [".loop", "value", "pair", "djnz"]) expect(operands).not.toContain(absent);
  expect(offered(`${PROGRAM} «DJ»`)).toEqual(expect.arrayContaining(["DJNZ", "ORG", "pair"]));
  expect(offered("m macro value\n ld a,«»\n endm")).toContain("value");
  expect(offered(";@dialect sjasmplus\n MODULE m\nf ret\n ENDMODULE\n jp «»")).toContain("m.f");
  expect(offered(";@cpu «z»\n nop")).toContain("z180");
  expect(offered(" ld a,b ; «»")).toEqual([]);
});

test("bytes and cycles are given for lines, calls and bodies, and summed", () => {
  const { analysis, file } = openFiles(`${PROGRAM} pair 2\n rept 3\n nop\n endr\n`);
  const hints = Object.fromEntries(
    [...factsIn(analysis, file)].filter(([, { size }]) => size).map(([line, facts]) => [line, describeCost(facts)]),
  );
  expect(hints).toEqual({
    1: "3 bytes, 16 cycles",
    2: "2 bytes, 10 cycles",
    3: "1 byte, 6 cycles",
    8: "2 bytes, 7 cycles",
    9: "3 bytes, 16 cycles",
    10: "2 bytes, 8/13 cycles",
    11: "1 byte, 10 cycles",
    14: "3 bytes, 16 cycles",
    15: "3 bytes, 12 cycles",
    16: "1 byte, 4 cycles",
  });
  expect(describeCost(costOf(analysis, file, 1, 11))).toBe("8 bytes, 41/46 cycles");
  expect(describeCost(costOf(analysis, file, 1, 4))).toBe("3 bytes, 16 cycles");
});

test("the outline nests, and folds follow it", () => {
  const { analysis, file } = openFiles(PROGRAM);
  const shape = (items) => items.map(({ name, line, last, children }) => [name, line, last, ...shape(children)]);
  expect(shape(outlineOf(analysis, file))).toEqual([
    ["pair", 1, 4],
    ["clear", 8, 11, [".loop", 9, 11]],
    ["rows", 13, 13],
  ]);
  expect(foldsOf(analysis, file).map(({ first, last, kind }) => `${first}-${last} ${kind}`)).toEqual([
    "1-3 code",
    "5-7 comment",
    "8-11 code",
    "9-11 code",
  ]);
  const modules = openFiles(";@dialect sjasmplus\n MODULE m\nf ret\n.l ret\n ENDMODULE\ng ret\n");
  expect(shape(outlineOf(modules.analysis, file))).toMatchObject([
    ["m", 2, 5, ["f", 3, expect.anything(), expect.anything()]],
    ["g", 6, 6],
  ]);
});

test("names are coloured as what they stand for", () => {
  const { analysis, file } = openFiles(PROGRAM);
  const kinds = (line) =>
    coloursOf(analysis, file, line, line)
      .map(({ kind, defines }) => kind + (defines ? "=" : ""))
      .join(" ");
  expect([1, 2, 8, 9].map(kinds)).toEqual([
    "macro= directive parameter=",
    "mnemonic register parameter",
    "label= mnemonic register constant comment",
    "label= macro number",
  ]);
});

test.each([
  ["z80", "wyvern", "x: ex af,af' ; it's", "label mnemonic register register comment"],
  ["z80", "wyvern", 'db "a;b\\"",$1F,%10,1Fh', "directive string number number number"],
  ["z80", "wyvern", "dup equ 0", "label directive number"],
  ["z80", "pasmo", "  indented ld a,k", "label mnemonic register name"],
  ["z80", "sjasmplus", "ld ld a,#1F : ret // no", "label mnemonic register number mnemonic comment"],
  ["8080", "m80", " mvi a,'x'", "mnemonic register string"],
  ["6809", "wyvern", ".byte lda #k + 1 add one", "label mnemonic name number comment"],
  ["6809", "lwasm", " rts all done", "mnemonic comment"],
  ["6809", "motorola", " fcc /a b/ text", "directive string comment"],
  ["6809", "motorola", " ldb #'; semicolon", "mnemonic string comment"],
  ["6809", "wyvern", ";@test a", "setting"],
])("%s in %s reads %j", (cpu, dialect, line, kinds) => {
  expect(
    new Syntax(cpu, dialect)
      .tokens(line)
      .map(({ kind }) => kind)
      .join(" "),
  ).toBe(kinds);
});
