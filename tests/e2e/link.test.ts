import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, wyvern } from "../support/cli.js";

test("two modules assemble, link and run on CP/M; the disassembly assembles back", () => {
  const cwd = scratchFolder({
    "main.mac": ' extrn print\n dseg\ntext: db "linked$"\n cseg\n nop\ngo: ld de,text\n jp print\n end go\n',
    "print.mac": " public print\nprint: ld c,9\n jp 5\n",
  });
  for (const name of ["main", "print"]) wyvern(["asm", `${name}.mac`, "--dialect", "m80", "--format", "rel"], { cwd });
  expect(wyvern(["link", "main.rel"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/PRINT is undefined: .*main\.rel/),
  });
  wyvern(["link", "main.rel", "print.rel", "--symbols", "main.sym"], { cwd });
  expect(wyvern(["run", "main.com"], { cwd })).toMatchObject({ status: 0, stdout: "linked" });

  const { stdout } = wyvern(["disasm", "main.com", "--symbols", "main.sym"], { cwd });
  expect(stdout).toMatch(/jp +PRINT/);
  writeFileSync(join(cwd, "again.asm"), stdout);
  wyvern(["asm", "again.asm"], { cwd });
  expect(readFileSync(join(cwd, "again.com"))).toEqual(readFileSync(join(cwd, "main.com")));
});

test("sources are linked as they are, a module may have an origin, and a damaged file is named", () => {
  const cwd = scratchFolder({
    "a.asm": " extern far\n call far\n section high\n org $9000\n db 1\n",
    "b.asm": " public far\nfar: ret\n",
    "bad.o": "LWOBJ16\0code",
  });
  expect(wyvern(["link", "a.asm", "b.asm@0x10", "--dialect", "z88dk"], { cwd }).status).toBe(0);
  expect([...readFileSync(join(cwd, "a.bin"))]).toEqual([0xcd, 0x10, ...new Array(14).fill(0), 0xc9]);
  expect([...readFileSync(join(cwd, "a_high.bin"))]).toEqual([1]);
  wyvern(["asm", "a.asm", "b.asm", "--dialect", "z88dk", "-o", "both.bin"], { cwd });
  expect([...readFileSync(join(cwd, "both.bin"))]).toEqual([0xcd, 3, 0, 0xc9]);
  expect(wyvern(["link", "bad.o"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/bad\.o.*ends early/),
  });
});

test.each(["x.o", "x.a"])("%s is a raw binary, unless the input is for a linker that uses such names", (name) => {
  const cwd = scratchFolder({
    "z80.asm": " public go\ngo: ld a,1\n",
    "plain.asm": " org $4000\n lda #1\n",
    "section.asm": " section code\n lda #1\n endsection\n",
  });
  const made = (command) => {
    expect(wyvern([...command.split(" "), "-o", name], { cwd })).toMatchObject({ status: 0, stderr: "" });
    return readFileSync(join(cwd, name), "latin1");
  };
  expect(made("asm z80.asm --dialect m80")).toBe("\x3e\x01");
  expect(made("asm plain.asm --dialect lwasm")).toBe("\x86\x01");
  wyvern(["asm", "z80.asm", "--dialect", "m80", "-o", "z80.rel"], { cwd });
  expect(made("link z80.rel")).toBe("\x3e\x01");

  expect(made("asm section.asm --dialect lwasm")).toMatch(name === "x.o" ? /^LWOBJ16/ : /^LWAR1V/);
  expect(made("asm z80.asm --dialect z88dk")).toMatch(name === "x.o" ? /^Z80RMF/ : /^Z80LMF/);
  expect(made("link section.asm --dialect lwasm")).toMatch(/^LWAR1V/);
});

// What Digital Research's RMAC and LINK make of the two sources, without the padding, as runs of bytes at offsets.
test.each([
  ["prl", 384, { 1: "14", 256: "cd09012110fe3a0c01c309010c01000000070000249400" }],
  ["spr", 384, { 1: "14", 256: "cd09002110fe3a0c00c309000c00000000070000249400" }],
  ["bios", 640, { 1: "0801", 10: "0c", 256: "cd09002110fe3a0001c309", 513: "01000000070000249000", 552: "40" }],
])("--paged %s makes LINK's file", (kind, size, runs) => {
  const cwd = scratchFolder({
    "a.asm": " extrn base,far\n call far\n lxi h,base\n lda var\n dseg\nvar: dw var\n ds 3\n",
    "b.asm": " public base,far\nbase equ 0fe10h\nfar: jmp far\n dseg\n db 7\n ds 2\n",
  });
  wyvern(["link", "a.asm", "b.asm", "--dialect", "dri", "--paged", kind, "-o", "out"], { cwd });
  const expected = Buffer.alloc(size);
  let end = 0;
  for (const [offset, run] of Object.entries(runs)) end = Number(offset) + expected.write(run, Number(offset), "hex");
  expect(readFileSync(join(cwd, "out"))).toEqual(expected.fill(0x1a, end));
});

test("a library of ASlink's lists its object files", () => {
  const cwd = scratchFolder({
    "main.s": " .globl far\n .area A\n jsr far\n",
    "far.s": " .area A\nfar:: rts\n",
    "idle.s": " .area A\nidle:: nop\n",
    "mine.lib": "idle.rel\r\nfar\r\n",
  });
  for (const name of ["main", "far", "idle"])
    wyvern(["asm", `${name}.s`, "--dialect", "sdas", "--cpu", "6809", "-o", `${name}.rel`], { cwd });
  wyvern(["link", "main.rel", "-l", "mine.lib", "-o", "out.bin"], { cwd });
  expect(readFileSync(join(cwd, "out.bin"), "hex")).toBe("bd000339");
});

// As Digital Research's LINK gives for [L0,P10], [L20] and [P110].
test.each([
  ["--load 0 --org 0x10", `c31100${"00".repeat(13)}00c31100`],
  ["--load 0x20", "c3240000c32400"],
  ["--org 0x110", `c31101${"00".repeat(13)}00c31101`],
])("%s starts the file with a jump to the entry point", (options, bytes) => {
  const cwd = scratchFolder({ "a.asm": " nop\ngo: jmp go\n end go\n" });
  wyvern(["link", "a.asm", "--dialect", "dri", ...options.split(" "), "-o", "a.com"], { cwd });
  expect(readFileSync(join(cwd, "a.com"), "hex")).toBe(bytes);
});

test("an address for an absolute area draws a warning", () => {
  const cwd = scratchFolder({ "a.s": " .area VECTORS (ABS)\n .org 0xffe3\n nop\n" });
  const link = (...options) => wyvern(["link", "a.s", "--dialect", "sdas", ...options, "-o", "a.hex"], { cwd }).stderr;
  expect([link(), link("--section", "VECTORS=0xff80")]).toEqual(["", expect.stringContaining("ASlink would add")]);
});
