import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder, wyvern } from "../support/cli.js";

const project = (programs, more = {}) => JSON.stringify({ version: 1, ...more, programs }, null, 2);
const bytesOf = (...path) => [...readFileSync(join(...path))];

/** Prints the character in LETTER on CP/M's console. */
const PRINT = " org 100h\n ld e,LETTER\n ld c,2\n jp 5\n";

describe("init", () => {
  const consoles = "cpm z80 z180 ab180 6809 rc2014 rc2014-512k rc2014-paged sc126 sc130 sbc6809".split(" ");
  const screens = "dragon32 dragon64 tano coco coco-pal".split(" ");

  test.each([...consoles, ...screens])("makes a project for %s that builds, runs and passes its tests", (machine) => {
    const parent = scratchFolder();
    expect(wyvern(["init", "my game", "--machine", machine], { cwd: parent }).status).toBe(0);
    const cwd = join(parent, "my game");
    const look = screens.includes(machine) ? ["--frames", "600", "--screen-text", "--until", "WORLD!"] : [];
    expect(wyvern(["build"], { cwd })).toMatchObject({ status: 0, stderr: "" });
    expect(wyvern(["test"], { cwd })).toMatchObject({ status: 0, stdout: expect.stringContaining("2 passed") });
    const greeted = { status: 0, stdout: expect.stringContaining("HELLO, WORLD!") };
    expect(wyvern(["run", "--max-cycles", "20000000", "--until", "WORLD!", ...look], { cwd })).toMatchObject(greeted);
    const [output] = JSON.parse(readFileSync(join(cwd, "wyvern.json"), "utf8")).programs[0].outputs;
    expect(wyvern(["run", output, "--machine", machine, "--until", "WORLD!", ...look], { cwd })).toMatchObject(greeted);
  });

  test("makes a project for nanocomputer that leaves its greeting in memory", () => {
    const cwd = scratchFolder();
    expect(wyvern(["init", "--machine", "nanocomputer"], { cwd }).status).toBe(0);
    expect(wyvern(["test"], { cwd })).toMatchObject({ status: 0, stdout: expect.stringContaining("2 passed") });
    expect(wyvern(["run", "--type", "@MEM 200 LA\\nINC"], { cwd }).stdout).toBe("0200   48  MEM\n0201   45  MEM\n");
  });

  test("overwrites nothing", () => {
    const cwd = scratchFolder({ "main.asm": "mine" });
    expect(wyvern(["init"], { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining("exists already") });
    expect([readFileSync(join(cwd, "main.asm"), "utf8"), existsSync(join(cwd, "wyvern.json"))]).toEqual([
      "mine",
      false,
    ]);
  });
});

describe("run", () => {
  const files = {
    "wyvern.json": project(
      [
        { name: "one", sources: ["src/one.asm"] },
        { name: "two", sources: ["src/letter.asm", "src/two.asm"] },
        { name: "tail", sources: ["src/tail.asm"], arguments: ["q"] },
      ],
      { machine: "cpm", defines: { LETTER: "0x41" } },
    ),
    "src/one.asm": ' include "lib/print.inc"\n',
    "lib/print.inc": PRINT,
    "src/letter.asm": "OTHER equ 'B'\n",
    "src/two.asm": PRINT.replace("LETTER", "OTHER"),
    "src/tail.asm": " org 100h\n ld a,(82h)\n ld e,a\n ld c,2\n jp 5\n",
    "src/alone.asm": PRINT.replace("LETTER", "'Z'"),
  };

  test.each([
    ["the first program, with no arguments", ".", [], "A"],
    ["from a folder within", "src", [], "A"],
    ["a program by name", ".", ["two"], "B"],
    ["a program by any of its sources", "src", ["two.asm"], "B"],
    ["with an option over the file", ".", ["-D", "LETTER=67"], "C"],
    ["with the project's arguments", ".", ["tail"], "Q"],
    ["with other arguments", ".", ["tail", "--", "r"], "R"],
    ["the first program, with arguments", ".", ["--", "two"], "A"],
    ["a source that the project does not name", ".", ["src/alone.asm"], "Z"],
  ])("runs %s", (_, folder, args, stdout) => {
    expect(wyvern(["run", ...args], { cwd: join(scratchFolder(files), folder) })).toMatchObject({ status: 0, stdout });
  });

  test("takes a project elsewhere by its folder, its file or --project", () => {
    const folder = scratchFolder(files);
    const forms = [[folder], [join(folder, "wyvern.json")], ["--project", folder, "two"]];
    expect(forms.map((args) => wyvern(["run", ...args]).stdout)).toEqual(["A", "A", "B"]);
  });

  test("ignores the project with --no-project", () => {
    const { stderr } = wyvern(["run", "--no-project", "src/two.asm"], { cwd: scratchFolder(files) });
    expect(stderr).toContain("OTHER");
  });

  test("names the programs when there is no such one", () => {
    expect(wyvern(["run", "three"], { cwd: scratchFolder(files) }).stderr).toContain("which has one, two, tail");
  });

  test("runs a source beside a damaged project, with a warning", () => {
    const result = wyvern(["run", "src/alone.asm"], { cwd: scratchFolder({ ...files, "wyvern.json": "{,}" }) });
    expect(result).toMatchObject({
      status: 0,
      stdout: "Z",
      stderr: expect.stringMatching(/^wyvern.json:1:2: warning/),
    });
  });
});

describe("a linked program", () => {
  const files = {
    "wyvern.json": project(
      [
        { name: "maths", sources: ["double.mac"], link: {}, outputs: ["build/maths.lib"] },
        {
          name: "main",
          sources: ["main.mac", "print.mac"],
          link: { libraries: ["build/maths.lib"], map: "build/main.map" },
          outputs: ["build/main.com"],
        },
      ],
      { machine: "cpm", dialect: "m80", cpu: "z80" },
    ),
    "main.mac": " .z80\n ext double,print\n ld a,21h\n call double\n jp print\n end\n",
    "print.mac": ' .z80\n public print\n;@test a=41h -> console="A"\nprint: ld e,a\n ld c,2\n jp 5\n end\n',
    "double.mac": " .z80\n public double\ndouble: add a,a\n ret\n end\n",
  };

  test("is built after the library that it names", () => {
    const cwd = scratchFolder(files);
    expect(wyvern(["build", "main"], { cwd })).toMatchObject({ status: 0, stderr: "" });
    const main = [0x3e, 0x21, 0xcd, 0x0e, 0x01, 0xc3, 0x08, 0x01];
    expect(bytesOf(cwd, "build/main.com")).toEqual([...main, 0x5f, 0x0e, 0x02, 0xc3, 0x05, 0x00, 0x87, 0xc9]);
    expect(readFileSync(join(cwd, "build/main.map"), "utf8")).toMatch(/DOUBLE/i);
  });

  test("runs, is tested and is debugged against its source", () => {
    const cwd = scratchFolder(files);
    expect(wyvern(["run"], { cwd })).toMatchObject({ status: 0, stdout: "B" });
    expect(wyvern(["test"], { cwd })).toMatchObject({ status: 0, stdout: expect.stringContaining("1 passed") });
    expect(wyvern(["debug"], { cwd, input: "break print.mac:5\ncontinue\n" }).stdout).toMatch(/A=42 .* PC=0109/);
  });
});

describe("build", () => {
  const build = (program, files = {}, args = []) => {
    const programs = [{ name: "a", sources: ["a.asm"], cpu: "z80", ...program }];
    const parent = scratchFolder({ "p/wyvern.json": project(programs), "p/a.asm": " db 1\n org 2\n db 2\n", ...files });
    return { parent, ...wyvern(["build", ...args], { cwd: join(parent, "p") }) };
  };

  test("writes each output in its own way", () => {
    const { parent } = build({ outputs: ["out/a.hex", { file: "out/deep/a.rom", fill: 255 }], symbols: "a.sym" });
    expect(bytesOf(parent, "p/out/deep/a.rom")).toEqual([1, 255, 2]);
    expect(readFileSync(join(parent, "p/out/a.hex"), "utf8")).toContain(":0100020002FB");
  });

  test("shows a warning once, however many outputs there are", () => {
    const { stderr } = build({ outputs: ["a.hex", "a.bin"] }, { "p/a.asm": ";@dialekt pasmo\n nop\n" });
    expect(stderr.match(/warning/g)).toHaveLength(1);
  });

  test("reports a missing source where the project names it", () => {
    expect(build({ sources: ["b.asm"] })).toMatchObject({
      status: 1,
      stderr: "wyvern.json:7:9: error: there is no file b.asm\n",
    });
  });

  test.each(["../a.bin", ".git/hooks/a", "a.asm"])("refuses to write %s", (output) => {
    const { parent, status } = build({ outputs: [{ file: output, format: "raw" }] });
    expect([status, existsSync(join(parent, "a.bin")), existsSync(join(parent, "p/.git"))]).toEqual([1, false, false]);
    expect(bytesOf(parent, "p/a.asm")).toHaveLength(19);
  });

  test("does not follow a link out of the project", () => {
    const { parent } = build({ outputs: ["a.bin"] });
    const other = scratchFolder({
      "wyvern.json": project([{ name: "a", sources: ["a.asm"], outputs: ["out/new/a.bin"] }]),
      "a.asm": " ldir\n",
    });
    symlinkSync(parent, join(other, "out"));
    expect([wyvern(["build"], { cwd: other }).status, existsSync(join(parent, "new"))]).toEqual([1, false]);
  });

  test("writes outside the project where the user allows it", () => {
    const { parent } = build({ outputs: ["../a.bin"] }, {}, ["--allow-write", ".."]);
    expect(bytesOf(parent, "a.bin")).toEqual([1, 0, 2]);
  });

  test("goes on to the other programs after one fails", () => {
    const programs = ["bad", "good"].map((name) => ({ name, sources: [`${name}.asm`], outputs: [`${name}.bin`] }));
    const cwd = scratchFolder({ "wyvern.json": project(programs), "bad.asm": " ld a,(\n", "good.asm": " ldir\n" });
    expect([wyvern(["build"], { cwd }).status, bytesOf(cwd, "good.bin")]).toEqual([1, [0xed, 0xb0]]);
  });
});
