import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  AssemblerError,
  assemble,
  decodeSource,
  readSettings,
  readSymbols,
  Source,
  writeSymbols,
} from "../src/index.js";
import { toy } from "./toy-cpu.js";

const source = ';@cpu toy\nstart load r0,1 ; café\n\n db "a b"\n loop start\n';
const expected = [0x10, 0, 1, 0x61, 0x20, 0x62, 0x20, 0xf8];
const pasted = source.replace(/ (?!b")/g, "\u00a0");

const forms = {
  CRLF: source.replaceAll("\n", "\r\n"),
  CR: source.replaceAll("\n", "\r"),
  "no last line end": source.trimEnd(),
  "a byte-order mark": `\ufeff${source}`,
  "UTF-16, little-endian": Buffer.from(`\ufeff${source}`, "utf16le"),
  "UTF-16, big-endian": Buffer.from(`\ufeff${source}`, "utf16le").swap16(),
  "UTF-16 with no mark": Buffer.from(source, "utf16le"),
  "Latin-1": Buffer.from(source, "latin1"),
  "Ctrl-Z and what was left in the sector": `${source}\x1a db 9\n\x1a\x1a`,
  "zeros for padding": `${source}\0\0\0`,
  "form feeds": source.replace("start", "\fstart").replace("\n\n", "\n\f\n"),
  "non-breaking spaces": pasted,
  "non-breaking spaces in Latin-1": Buffer.from(pasted, "latin1"),
  "em spaces": pasted.replaceAll("\u00a0", "\u2003"),
  "narrow non-breaking spaces": pasted.replaceAll("\u00a0", "\u202f"),
  "ideographic spaces": pasted.replaceAll("\u00a0", "\u3000"),
};

describe("source reads the same with", () => {
  test.each(Object.entries(forms))("%s", (_, form) => {
    const bytes = Buffer.from(form);
    const { diagnostics, raw, lines } = assemble(bytes, { backend: toy });
    expect([diagnostics, [...raw.bytes], lines.length]).toEqual([[], expected, 5]);
    expect(readSettings(bytes)).toMatchObject([{ name: "cpu", text: "toy", line: 1, textColumn: 7 }]);
    expect(decodeSource(bytes).replace(/\p{Zs}/gu, " ")).toBe(source);
  });
});

test.each([
  ["utf8", [0xc2, 0xa3, 0xc2, 0xa0, 0x1a]],
  ["latin1", [0xa3, 0xa0, 0x1a]],
  ["utf16le", [0xc2, 0xa3, 0xc2, 0xa0, 0x1a]],
])("a string in %s keeps the bytes that were typed", (encoding, bytes) => {
  expect([...assemble(Buffer.from(' db "£\u00a0\x1a"', encoding), { backend: toy }).raw.bytes]).toEqual(bytes);
});

test("any bytes from 80H up come through a string, and through a macro's argument", () => {
  const piece = fc.oneof(
    fc.integer({ min: 0x80, max: 0xff }).map((byte) => [byte]),
    fc.constantFrom(..."a à\u00a0\u1680\u2003\u2028\ufeff\ufffd😀").map((character) => [...Buffer.from(character)]),
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    const typed = Buffer.from(pieces.flat()).toString("latin1");
    const text = `say macro text\n db text\n endm\n say "${typed}" ; ${typed}\n fcc /${typed}/\n db "\\xe9"`;
    const { raw } = assemble(Buffer.from(text, "latin1"), { backend: toy });
    expect(Buffer.from(raw.bytes).toString("latin1")).toBe(`${typed}${typed}\xe9`);
  });
  fc.assert(property, { seed: 8, numRuns: 300 });
});

test("a Source serves for its text, its settings and assembly", () => {
  const decoded = new Source(Buffer.from(source, "latin1"));
  expect(decoded.text).toBe(source);
  expect(readSettings(decoded)).toMatchObject([{ name: "cpu", text: "toy" }]);
  expect([...assemble(decoded, { backend: toy }).raw.bytes]).toEqual(expected);
});

describe("symbol files", () => {
  const symbols = [
    { name: "start", value: 0x100 },
    { name: "start.loop", value: 0xabcd },
  ];

  test("ours can be read back, and included", () => {
    const text = writeSymbols(symbols);
    expect(text).toBe("start                   EQU $0100\nstart.loop              EQU $ABCD\n");
    expect(readSymbols(text)).toEqual(symbols);
    expect(assemble(text, { backend: toy }).symbols).toMatchObject(symbols);
  });

  test.each([
    ["pasmo", "start\t\tEQU 00100H\r\nstart.loop\tEQU 0ABCDH\r\n"],
    ["sjasmplus", "start: EQU 0x00000100\nstart.loop: EQU 0x0000ABCD\n"],
    ["assignments", "; symbols\nstart = 256 ; entry\n\nstart.loop=$abcd"],
    ["CP/M", "0100 start\tABCD start.loop\r\n\x1a"],
    ["lwasm", "Symbol: start (a.bin) = 0100\nSymbol: start.loop (a.bin) = ABCD\n"],
    ["SDCC", "DEF start 0x100\nDEF start.loop 0xABCD\nLOAD a.ihx\n"],
  ])("those of %s can be read", (_, text) => expect(readSymbols(Buffer.from(text))).toEqual(symbols));

  test("a line that is no symbol is named", () => {
    expect(() => readSymbols("a = 1\nb = what")).toThrow(AssemblerError);
    expect(() => readSymbols("a = 1\nb = what")).toThrow(expect.objectContaining({ line: 2 }));
  });
});
