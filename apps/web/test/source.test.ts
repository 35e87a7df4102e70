import { describe, expect, test } from "vitest";
import { buildProject, sourceOf } from "../src/build/build.js";
import { findDefinition } from "../src/editor/definitions.js";
import { factsByLine } from "../src/editor/line-facts.js";
import { chooseMain } from "../src/opening/sorting.js";
import { holdsText, textOf, withText } from "../src/project/file-text.js";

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
    const facts = factsByLine(lines, "main.asm");
    expect([facts.get(3), facts.get(13)]).toEqual([undefined, undefined]);
    expect(facts.get(14)).toEqual({ address: "800C", bytes: "3CC8", cycles: "9/15" });
    expect(facts.get(15)).toEqual({ address: "", bytes: "=000A", cycles: "" });
    expect(facts.get(16).bytes).toBe("01020304…");
    expect(factsByLine(lines, "lib/part.inc").get(1)).toEqual({ address: "8009", bytes: "210A00", cycles: "10" });
  });

  test.each([
    [".done", "main.asm:8", "main.asm:11"],
    [".done", "main.asm:12", "main.asm:14"],
    ["SIZE", "lib/part.inc:1", "main.asm:15"],
    ["twice", "main.asm:14", "main.asm:2"],
    ["part.inc", "main.asm:13", "lib/part.inc:1"],
  ])("%s at %s is defined at %s", (name, use, definition) => {
    const [file, line] = use.split(":");
    const place = findDefinition(assembled(PROGRAM), name, { file, line: Number(line), column: 1 });
    expect(`${place.file}:${place.line}`).toBe(definition);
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
