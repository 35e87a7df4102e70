import { describe, expect, test } from "vitest";
import { bytesAt } from "../support/programs.js";
import { finish, guest, MARKED, poke, runGuest, textOn, wordAt } from "./guest.js";

const send = (entry, ...codes) => codes.map((code) => ` lda #${code}\n jsr ${entry}\n`).join("");
const codesOf = (text) => [...Buffer.from(text)];

function pressing(keys, source) {
  const dragon = guest(source);
  for (const key of keys) dragon.send({ kind: "key", key, down: true });
  return finish(dragon);
}

function typing(text, source) {
  const dragon = guest(source);
  dragon.send({ kind: "type", text });
  return finish(dragon, 3000);
}

describe("the screen", () => {
  test.each(["$800C", "$BCAB", "$B54A", "[$A002]"])("%s stores the VDG's codes, and keeps the registers", (entry) => {
    const dragon = runGuest(send(entry, 0x20, 0x3f, 0x07, 0x40, 0x5f, 0x60, 0x7f, 0x80, 0xff));
    expect(bytesAt(dragon, 0x400, 8)).toEqual([0x60, 0x7f, 0x40, 0x5f, 0x00, 0x1f, 0x80, 0xff]);
    expect(dragon.cpu).toMatchObject({ ...MARKED, a: 0xff });
  });

  test("backspace rubs out, but not past the top left; return blanks the rest of the line", () => {
    const dragon = runGuest(poke(0x41f, 1) + send("$800C", ...codesOf("\bAB\bC\r\rD")));
    expect(textOn(dragon)).toBe("AC\n\nD");
  });

  test.each([0x41, 0x0d])("code %i in the last cell scrolls", (code) => {
    const dragon = runGuest(poke(0x420, 0x42) + poke(0x88, 0x05, 0xff) + send("$800C", code));
    expect([dragon.peek(0x400), dragon.peek(0x5df), wordAt(dragon, 0x88)]).toEqual([
      0x42,
      code === 13 ? 0x60 : code,
      0x5e0,
    ]);
    expect(bytesAt(dragon, 0x5e0, 32)).toEqual(Array(32).fill(0x60));
  });

  test.each([
    ["$BA77", 0x60],
    ["$BA79", 0xbb],
  ])("%s fills it with %i", (entry, byte) => {
    const dragon = runGuest(`${send("$800C", 0x41)} jsr ${entry}`);
    expect(bytesAt(dragon, 0x400, 512)).toEqual(Array(512).fill(byte));
    expect([dragon.cpu.x, wordAt(dragon, 0x88)]).toEqual([0x600, 0x400]);
  });

  test("$BCA0 blanks from X to the end of the line", () => {
    expect(bytesAt(runGuest(" jsr $BA79\n ldx #$41E\n jsr $BCA0"), 0x41d, 4)).toEqual([0xbb, 0x60, 0x60, 0xbb]);
  });

  test.each([
    ["$B54A", 0x400],
    ["$A93A", 0x400],
    ["$800C", undefined],
  ])("after %s, the text on show starts at %s", (entry, address) => {
    expect(runGuest(` sta $FF22\n sta $FFC5\n sta $FFC7\n sta $FFC8\n jsr ${entry}`).textAddress).toBe(address);
  });

  test("strings, numbers and punctuation", () => {
    const numbers = [0, 9, 10, 256, 40_000, 65_535].map((number) => ` ldd #${number}\n jsr $957A\n jsr $90F5\n`);
    const dragon = runGuest(
      ` ldx #text-1\n jsr $90E5\n jsr $90E5\n jsr $90F8\n jsr $90A1\n${numbers.join("")} rts\ntext fcc 'ONE"TWO',0`,
    );
    expect(textOn(dragon)).toBe("ONETWO?\n0 9 10 256 40000 65535");
  });

  test.each([
    [255, 255],
    [256, 0],
    [300, 44],
  ])("of a string of %i characters, %i are sent, as by the original", (length, sent) => {
    const dragon = runGuest(` ldx #$4FFF\n jmp $90E5\n org $5000\n fill 'A',${length}\n fcb 0`);
    expect([wordAt(dragon, 0x88) - 0x400, dragon.cpu.x - 0x5000, dragon.cpu.b]).toEqual([sent, sent, 0]);
  });

  test("the cursor cell is inverted when the blink count runs out", () => {
    const dragon = runGuest(`${poke(0x8f, 2)} jsr $8009\n ldb $400\n jsr $8009`);
    expect([dragon.cpu.b, dragon.peek(0x400), dragon.peek(0x8f)]).toEqual([0x60, 0x20, 50]);
  });

  test("the output hook can take over by dropping its return address", () => {
    const dragon = runGuest(` ldx #hook\n stx $168\n${poke(0x167, 0x7e)} jmp $B54A\nhook leas 2,s\n sta $3000`);
    expect([dragon.peek(0x3000), textOn(dragon)]).toEqual([0xaa, ""]);
  });
});

describe("the keyboard", () => {
  const CODES = [
    ["1", 0x31, 0x21],
    ["2", 0x32, 0x22],
    ["9", 0x39, 0x29],
    [";", 0x3b, 0x2b],
    [",", 0x2c, 0x3c],
    ["/", 0x2f, 0x3f],
    ["@", 0x40, 0x13],
    ["Z", 0x5a, 0x5a],
    ["UP", 0x5e, 0x5f],
    ["DOWN", 0x0a, 0x5b],
    ["LEFT", 0x08, 0x15],
    ["RIGHT", 0x09, 0x5d],
    ["CLEAR", 0x0c, 0x5c],
    ["ENTER", 0x0d, 0x0d],
    ["BREAK", 0x03, 0x03],
  ];

  test.each(CODES)("%s gives %i, and %i with SHIFT", (key, plain, shifted) => {
    expect(pressing([key], " jsr $8006").cpu).toMatchObject({ ...MARKED, a: plain });
    expect(pressing([key, "SHIFT"], " jsr [$A000]").cpu.a).toBe(shifted);
  });

  test("Z says whether there was a key; a held key comes once, unless the program forgets it", () => {
    const poll = (at) => ` jsr $BBE5\n tfr cc,b\n andb #4\n std ${at}\n`;
    const dragon = pressing(["A"], poll(0x3000) + poll(0x3002) + poke(0x151, ...Array(9).fill(0xff)) + poll(0x3004));
    expect(bytesAt(dragon, 0x3000, 6)).toEqual([0x41, 0, 0, 4, 0x41, 0]);
    expect(bytesAt(dragon, 0x151, 3)).toEqual([0xfb, 0xff, 0xfb]);
  });

  test("SHIFT-0 flips the capitals lock", () => {
    const dragon = pressing(["SHIFT", "0"], " jsr $8006");
    expect([dragon.cpu.a, dragon.peek(0x149)]).toEqual([0, 0]);
    expect(pressing(["A"], " clr $149\n jsr $8006").cpu.a).toBe(0x61);
  });

  test("a held fire button blocks the keys", () => {
    const dragon = guest(" jsr $8006");
    dragon.send({ kind: "key", key: "A", down: true });
    dragon.send({ kind: "joystick", side: "right", x: 0, y: 0, fire: true });
    expect(finish(dragon).cpu.a).toBe(0);
  });

  test.each(["$852B", "$B538", "$B505", "$A0EA"])("%s waits for a key", (entry) => {
    const dragon = guest(` jsr ${entry}`);
    expect(dragon.runFields(40)).toBeUndefined();
    dragon.send({ kind: "type", text: "Q" });
    expect(finish(dragon).cpu).toMatchObject({ ...MARKED, a: 0x51 });
    expect(dragon.peek(0x400)).toBe(0x60);
  });

  test.each([
    ["ABX\bC\n", "ABC", 0],
    ["\bOLD\fNEW\n", "NEW", 0],
    ["AB\x1b", "AB", 1],
    [`${"AB".repeat(130)}\n`, `${"AB".repeat(124)}A`, 0],
  ])("$B5C6 edits line %#", (typed, line, carry) => {
    const dragon = typing(typed, " jsr $B5C6");
    expect(bytesAt(dragon, 0x2dd, line.length + 1)).toEqual([...codesOf(line), 0]);
    expect([dragon.cpu.x, dragon.cpu.b, dragon.cpu.cc & 1]).toEqual([0x2dc, line.length + 1, carry]);
    expect(textOn(dragon).replaceAll("\n", "")).toBe(line);
  });
});

describe("the printer", () => {
  test.each([
    ["$800F ends lines", send("$800F", ...codesOf("A\r\r")), "A\r \r"],
    ["$800F can add LF", poke(0x14a, 2) + send("$800F", ...codesOf("A\r")), "A\r\n"],
    ["$800F can wrap", poke(0x148, 0) + poke(0x9b, 2) + send("$800F", ...codesOf("ABC")), "AB\rC"],
    ["$BCF5 sends bytes as they are", send("$BCF5", 13, 1), "\r\x01"],
    ["device -2", poke(0x6f, 0xfe) + send("$B54A", 0x41), "A"],
  ])("%s", (_, source, printed) => {
    const dragon = guest(source);
    const bytes = [];
    dragon.connectPrinter((byte) => bytes.push(byte));
    expect(finish(dragon).cpu).toMatchObject({ ...MARKED, a: dragon.cpu.a });
    expect(bytes).toEqual(codesOf(printed));
  });
});
