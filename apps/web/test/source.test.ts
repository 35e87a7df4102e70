import { describe, expect, test } from "vitest";
import { sourceOf } from "../src/build/build.js";
import { buildProject } from "../src/build/build-project.js";
import { factMarks } from "../src/editor/fact-marks.js";
import { chooseMain } from "../src/opening/sorting.js";
import { holdsText, textOf, withText } from "../src/project/file-text.js";
import { testProject } from "../src/testing/test-project.js";

const filesOf = (files) => Object.entries(files).map(([name, content]) => ({ name, content }));
const build = (files, settings = {}) =>
  buildProject({ name: "test", main: Object.keys(files)[0], files: filesOf(files), settings });
const assembled = (files) => sourceOf(build(files)).result;

const PROGRAM = {
  "main.asm": ` org $8000
twice macro
 inc a
 ret z
 endm
first: nop
 nop
 jr .done
 nop
 nop
.done: ret
second: jr .done
 include "Lib\\part.inc"
.done: twice
SIZE equ 10
 db 1,2,3,4,5`,
  "lib/part.inc": " ld hl,SIZE",
};

describe("the editor's knowledge of a build", () => {
  test("a macro's bytes and cycles are counted at its call, and an include's in its own file", () => {
    const { lines } = assembled(PROGRAM);
    const textsAt = (file, line) =>
      factMarks(lines, file)
        .get(line)
        ?.map(({ text }) => text);
    expect([textsAt("main.asm", 3), textsAt("main.asm", 13)]).toEqual([undefined, undefined]);
    expect(textsAt("main.asm", 14)).toEqual(["800C", "3CC8", "9/15"]);
    expect(textsAt("main.asm", 15)).toEqual(["", "=000A", ""]);
    expect(textsAt("main.asm", 16)[1]).toBe("01020304…");
    expect(textsAt("lib/part.inc", 1)).toEqual(["8009", "210A00", "10"]);
  });

  test("an error in a macro is placed where its cause was typed", () => {
    const { problems } = build({ "main.asm": ";@cpu z80\nput macro v\n ld a,v+nope\n endm\n put 1234567\n put 2" });
    expect(problems).toMatchObject([{ place: { line: 3, column: 9 }, length: 4 }]);
  });

  test("a loop without end is stopped at the page's limit", () => {
    const { problems } = build({ "main.asm": ";@cpu z80\n while 1,1000000\n\n\n\n\n\n\n\n endw\n" });
    expect(problems[0].message).toContain("limit of 1 million lines");
  });

  test("problems have places in a board file too, and advise no command-line option", () => {
    const { problems } = build({ "main.asm": ";@machine b.json\n ld a,b", "b.json": '{\n"version": 1,\n"cpu": 5 }' });
    expect(problems.map(({ place }) => `${place.file}:${place.line}`)).toContain("b.json:3");
    expect(build({ "x.bin": Uint8Array.of(1, 2, 3) }).problems[0].message).toMatch(/choose a machine$/);
    expect(build({ "x.asm": " nop" }).problems[0].message).toContain("choose a CPU");
  });
});

describe("a wyvern.json among the files", () => {
  const projectOf = (...programs) => JSON.stringify({ version: 1, include: ["lib"], programs }, null, 1);
  const GAME = { name: "game", sources: ["src/a.asm", "src/b.asm"], machine: "z180", defines: { N: 7 }, entry: "go" };
  const files = (...programs) => ({
    "src/a.asm": " org 100h\n include k.inc\n ld a,N\n",
    "src/b.asm": "go: ld b,K\n",
    "lib/k.inc": "K equ 9\n",
    "wyvern.json": projectOf(...programs),
  });

  test("gives the main file's program its sources and settings, under those chosen in the page", () => {
    const other = { name: "other", sources: ["other.asm"] };
    const built = build(files(other, GAME));
    expect(built).toMatchObject({ machine: "z180", entry: 0x102, problems: [] });
    expect([...sourceOf(built).result.raw.bytes]).toEqual([0x3e, 7, 0x06, 9]);
    const chosen = build(files(GAME), { machine: "z80", cpu: undefined, defines: { N: 1 } });
    expect([chosen.machine, sourceOf(chosen).result.raw.bytes[1]]).toEqual(["z80", 1]);
  });

  test.each([
    [{ ...GAME, machine: "z18O" }, "z180", "wyvern.json"],
    [{ ...GAME, link: {} }, "run wyvern web in its folder", "wyvern.json"],
    [{ ...GAME, sources: ["src/a.asm", "gone.asm"] }, 'no file "gone.asm"', undefined],
    [{ ...GAME, entry: "stop" }, '"stop" is not a known symbol', undefined],
  ])("a program that cannot run says why: %#", (program, cause, file) => {
    const { machine, isSource, problems } = build(files(program));
    expect([machine, isSource, problems[0].place?.file]).toEqual([undefined, true, file]);
    expect(problems[0].message).toContain(cause);
  });

  test("tests run on its machine for tests, and can read the console", () => {
    const program = { name: "p", sources: ["p.asm"], machine: "rc2014", testMachine: "cpm" };
    const source = ' org 100h\n;@test e=65 -> console="A"\n;@test e=66 -> console="A"\nshow: ld c,2\n jp 5\n';
    const project = {
      main: "p.asm",
      files: filesOf({ "p.asm": source, "wyvern.json": projectOf(program) }),
      settings: {},
    };
    expect(testProject({ project, roms: {} }).map(({ outcome }) => outcome)).toEqual(["passed", "failed"]);
  });
});

describe("files as people save them", () => {
  const text = ' ld a,b\n db "é"\n';

  test.each([
    ["UTF-8 with a mark and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`), [0xc3, 0xa9]],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le"), [0xc3, 0xa9]],
    ["UTF-8 with leftovers after Ctrl-Z", Buffer.concat([Buffer.from(`${text}\x1a`), Buffer.of(0xe5)]), [0xc3, 0xa9]],
    ["Latin-1 with CP/M's padding", Buffer.from(`${text}\x1a\x1a`, "latin1"), [0xe9]],
  ])("%s reads alike, and an edit leaves its strings' bytes as they were", (_, content, string) => {
    const file = { name: "main.asm", content };
    expect([holdsText(file), textOf(file)]).toEqual([true, text]);
    const edited = withText(file, `${text} nop\n`);
    expect([...assembled({ "main.asm": content }).raw.bytes]).toEqual([0x78, ...string]);
    expect([...assembled({ "main.asm": edited.content }).raw.bytes]).toEqual([0x78, ...string, 0]);
  });

  test("machine code is not offered for editing", () => {
    expect(holdsText({ name: "x", content: Uint8Array.of(0x3e, 1, 0xc9, 0, 2) })).toBe(false);
  });

  test("of several files, the main one is that which includes the others", () => {
    const files = {
      "README.md": "#",
      "big.asm": " nop\n".repeat(99),
      "game.asm": ' INCLUDE "src\\BIG.ASM"',
      "z.asm": " nop",
    };
    expect(chooseMain(filesOf(files)).name).toBe("game.asm");
    expect(chooseMain(filesOf({ "notes.txt": "", "game.cas": Uint8Array.of(0x55) })).name).toBe("game.cas");
  });
});
