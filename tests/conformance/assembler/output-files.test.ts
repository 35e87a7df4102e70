// sjasmplus-files.jsonl holds sources with the start of the SHA-256 of what sjasmplus 1.23.1 makes of each as p.asm:
// its raw output, and every file that it writes.
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { assembleFor, dataFile, hex, messages } from "./support.js";

const digest = (bytes) => createHash("sha256").update(bytes).digest("hex").slice(0, 16);
const sjasmplus = (source, options) => assembleFor("z80", "sjasmplus", source, { file: "p.asm", ...options });
const filesOf = (result, show = hex) =>
  Object.fromEntries((result.outputs ?? []).map(({ path, bytes }) => [path, show(bytes)]));
const reading = (contents) => ({ files: { read: (path) => contents[path] } });

const rows = dataFile("sjasmplus-files.jsonl")
  .trimEnd()
  .split("\n")
  .map((row) => JSON.parse(row));

test.each(rows)("sjasmplus's files: $name", ({ source, raw, files }) => {
  const result = sjasmplus(source);
  expect(result.ok || messages(result)).toBe(true);
  expect({ raw: digest(result.raw.bytes), files: filesOf(result, digest) }).toEqual({ raw, files });
});

test("names start from the source's folder, or from the one given", () => {
  const source = ' output "bin\\a"\n nop';
  expect(filesOf(sjasmplus(source, { file: "src/p.asm" }))).toEqual({ "src/bin/a": "00" });
  expect(filesOf(sjasmplus(source, { file: "src/p.asm", outputFolder: "out" }))).toEqual({ "out/bin/a": "00" });
});

test("exports go to the file that the switch names, even if there are none", () => {
  const exported = (source) =>
    filesOf(sjasmplus(source, { pragmas: ["exp=e.inc"] }), (bytes) => String(Buffer.from(bytes)));
  expect(exported("k = 10\n export k\n export k")).toEqual({ "e.inc": "k: EQU 0x0000000A\n".repeat(2) });
  expect(exported(" nop")).toEqual({ "e.inc": "" });
});

test("TASM exports symbols in the order of their definitions", () => {
  const result = assembleFor("z80", "tasm", "y = 1\nx = 2\n .export x\n .export y", { file: "p.asm" });
  expect(String(Buffer.from(result.outputs[0].bytes))).toBe(
    "y                .EQU  $0001\nx                .EQU  $0002\n",
  );
});

test("sjasmplus's date and time are strings", () => {
  const { raw } = sjasmplus(" db __DATE__,__TIME__", { time: "2024-02-03T04:05:06" });
  expect(String(Buffer.from(raw.bytes))).toBe("2024-02-0304:05:06");
});

test.each([' incbin "a"', ' include "a"', ' output "a",a'])(
  "a file that a command may have made is refused:%s",
  (line) => {
    const files = reading({ a: " nop" });
    expect(sjasmplus(`${line}\n shellexec "pack"`, files).ok).toBe(true);
    expect(messages(sjasmplus(` shellexec "pack"\n${line}`, files))[1]).toContain("may depend on a SHELLEXEC");
  },
);

test("a name that is defined as 1 leaves the labels that start with it", () => {
  const source = " ifdef GS\nGS_Send: jp GS_Send\n endif\n dw GS_0Fh";
  expect(hex(sjasmplus(source, { defines: { GS: 1 } }).raw.bytes)).toBe("c300000f01");
});

test("a source with errors gives no files", () => {
  expect(sjasmplus(' output "a"\n nop\n outend\n db nowhere').outputs).toBeUndefined();
});

test("a file that is added to keeps what it held, and is no input", () => {
  const result = sjasmplus(' output "a",a\n db 2', reading({ a: Uint8Array.of(1) }));
  expect([filesOf(result), result.files]).toEqual([{ a: "0102" }, ["p.asm"]]);
});

test("what is saved on a disk or as Hobeta can be included again", () => {
  const saved =
    ' device zxspectrum48\n org $8000\n db 1,2,3\n emptytrd "d"\n savetrd "d","x.C",$8000,3\n savehob "h","x.C",$8001,2';
  const result = sjasmplus(' inctrd "d","x.C",1\n inchob "h",,1', reading(filesOf(sjasmplus(saved), (bytes) => bytes)));
  expect(hex(result.raw.bytes)).toBe("020302");
});

test("a BMP file becomes a NEX screen, top row first", () => {
  const bitmap = Buffer.alloc(1078 + 128 * 96);
  bitmap.write("BM");
  for (const [offset, value] of [
    [10, 1078],
    [14, 40],
    [18, 128],
    [22, 96],
    [28, 8],
    [54 + 4, 0xff0020],
  ])
    bitmap.writeInt32LE(value, offset);
  bitmap[1078 + 128 * 95] = 1;
  const [{ bytes }] = sjasmplus(
    ' device zxspectrumnext\n savenex open "a"\n savenex screen bmp "b"',
    reading({ b: bitmap }),
  ).outputs;
  expect([bytes.length, hex(bytes.subarray(514, 516)), bytes[1024]]).toEqual([1024 + 128 * 96, "e001", 1]);
});

test("a name in angle brackets is sought on the include paths first", () => {
  const options = { ...reading({ "a.i": " db 1", "lib/a.i": " db 2" }), includePaths: ["lib"] };
  expect(hex(sjasmplus(' include "a.i"\n include <a.i>', options).raw.bytes)).toBe("0102");
});

test("a tape that loads itself has a BASIC loader, then the code, and a warning", () => {
  const result = sjasmplus(' device zxspectrum48,-1\n org 32768\n ret\n savetap "t",32768');
  const tape = Buffer.from(result.outputs[0].bytes).toString("latin1");
  // CLEAR VAL "24063": LOAD ""CODE: RANDOMIZE USR VAL "32768"
  expect(tape).toContain('\xfd\xb0"24063":\xef""\xaf:\xf9\xc0\xb0"32768"\r');
  expect(tape.slice(-5)).toBe("\x03\x00\xff\xc9\x36");
  expect(messages(result)).toEqual([expect.stringContaining("not those that sjasmplus writes")]);
});

test("too many files are refused", () => {
  const files = Array.from({ length: 9 }, (_, index) => ` savedev "f${index}",0,0,$800000`).join("\n");
  expect(messages(sjasmplus(` device zxspectrum8192\n${files}`))).toEqual([
    expect.stringContaining("limit of 1000 files or 64 MB"),
  ]);
});

test("TASM's .EXPORT writes equates, as uz80as does", () => {
  const result = assembleFor("z80", "tasm", "abc .equ 10\n .export abc\n .export abc", { file: "p.asm" });
  expect(filesOf(result, (bytes) => Buffer.from(bytes).toString())).toEqual({
    "p.exp": "abc              .EQU  $000A\n",
  });
});

test.each([
  ["wyvern", "image", "02000000010003"],
  ["wyvern", "sequence", "01000302"],
  ["sjasmplus", "image", "02000000010003"],
  ["tasm", "image", "02000000010003"],
  ["tasm", "sequence", "010302"],
])("%s with the layout %s", (dialect, layout, bytes) => {
  const result = assembleFor("z80", dialect, " .org 4\n .db 1\n .ds 1\n .db 3\n .org 0\n .db 2", { layout });
  expect([hex(result.raw.bytes), messages(result)]).toEqual([bytes, []]);
});

test("addresses may be used twice only in a sequence", () => {
  const outcomes = ["sequence", "image"].map(
    (layout) => assembleFor("z80", "wyvern", " db 1\n org 0\n db 2", { layout }).ok,
  );
  expect(outcomes).toEqual([true, false]);
});

test("TASM's layout is an image until an origin goes back, which gets a warning", () => {
  const [forward, back] = [8, 0].map((origin) =>
    assembleFor("z80", "tasm", ` .org 6\n .db 1\n .org ${origin}\n .db 2`),
  );
  expect([hex(forward.raw.bytes), messages(forward)]).toEqual(["010002", []]);
  expect([hex(back.raw.bytes), messages(back)]).toEqual(["0102", [expect.stringContaining("source order")]]);
});

test("a host can tell a file that is added to from an input", () => {
  const files = { read: () => undefined, readOutput: () => Uint8Array.of(1) };
  expect(filesOf(sjasmplus(' output "a",a\n db 2', { files }))).toEqual({ a: "0102" });
});

test("z80asm's SEEK moves in the raw file, and not in memory", () => {
  expect(hex(assembleFor("z80", "z80asm", " org 8\n db 1\n seek 3\n dw $\n seek 9").raw.bytes)).toBe("0100000900");
});

test("MAC's switch +R adds a page to each origin", () => {
  const { segments } = assembleFor("8080", "dri", " dw $\n org 10h\nx: dw x\n org x+20h\n dw $", { pragmas: ["+R"] });
  expect(segments.map(({ address, bytes }) => [address, hex(bytes)])).toEqual([
    [0x100, "0001"],
    [0x110, "1001"],
    [0x230, "3002"],
  ]);
});
