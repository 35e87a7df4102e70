import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { repositoryRoot, scratchFolder, wyvern } from "../support/cli.js";
import { Editor } from "../support/debug-client.js";
import { describeIfPresent } from "../support/shared-data.js";

const open = (files) => new Editor(scratchFolder(files));

describe("a console", () => {
  // It prints the first letter of its argument, and then reads a key, which CP/M echoes.
  const ECHO = ";@machine cpm\n org 100h\n ld a,(82h)\n ld e,a\n ld c,2\n call 5\n ld c,1\n call 5\n ret\n";

  test("is output, and is typed on in the debug console", async () => {
    const editor = await open({ "a.asm": ECHO }).load("a.asm", { args: ["quiz"] });
    await editor.ask("configurationDone");
    await editor.until(() => editor.printed("console").includes("input TEXT"));
    expect(await editor.go("evaluate", { expression: 'input "y"', context: "repl" })).toEqual({ exitCode: 0 });
    expect(editor.printed("stdout")).toBe("Qy");
  });

  test("has its own channel in a client with a panel, and a step waits for it", async () => {
    const editor = await open({ "a.asm": ECHO }).load("a.asm", { args: ["quiz"], panel: true });
    expect(editor.bodies("wyvern/machine")).toMatchObject([{ console: true, sound: false }]);
    await editor.breakAt("a.asm", 8);
    await editor.go("configurationDone");
    await editor.ask("stepIn");
    await editor.go("wyvern/input", { input: { kind: "console", text: "n" } });
    expect(await editor.value("a")).toBe("$6E (110) 'n'");
    expect(editor.bodies("wyvern/console")).toEqual([{ text: "Q" }, { text: "n" }]);
    expect(editor.printed("stdout")).toBe("");
  });
});

describe("a Dragon", () => {
  // It waits for a key, and shows it at the top left.
  const KEY = ";@machine dragon32\n org $4000\nwait jsr [$A000]\n beq wait\n sta $400\n nop\n rts\n";
  const pictures = (editor) =>
    editor
      .bodies("wyvern/picture")
      .flatMap(({ pixels }) => (pixels ? [inflateSync(Buffer.from(pixels, "base64"))] : []));

  test("sends its picture and sound, takes keys, and shows a step back", async () => {
    const editor = await open({ "a.asm": KEY }).load("a.asm", { panel: true });
    const [{ screen, keyboard }] = editor.bodies("wyvern/machine");
    await editor.ask("wyvern/view", { picture: true, sampleRate: 22_050 });
    await editor.breakAt("a.asm", 6);
    await editor.ask("configurationDone");
    await editor.until(() => editor.bodies("wyvern/sound").length > 0);
    await editor.go("wyvern/input", { input: { kind: "key", key: keyboard.keys.Z[0], down: true } });
    expect((await editor.values(["Screen"]))[1]).toMatch(/^Z/);
    const after = pictures(editor).at(-1);
    expect(after).toHaveLength(screen.width * screen.height);
    await editor.go("stepBack");
    expect((await editor.values(["Screen"]))[1]).not.toMatch(/^Z/);
    expect(pictures(editor).at(-1).equals(after)).toBe(false);
    expect(Object.keys(await editor.values(["Chips"])).join()).toContain("SAM");
    await expect(editor.ask("wyvern/input", { input: { kind: "eject", slot: "tape" } })).rejects.toThrow("kind");

    await editor.breakAt("a.asm");
    await editor.ask("continue");
    await editor.until(() => editor.printed("console").includes("the program returned"));
    expect((await editor.go("pause")).reason).toBe("pause");
  });

  test("gives the text of an include that is built in", async () => {
    const editor = await open({ "a.asm": `${KEY} include "dragon32.inc"\n` }).load("a.asm");
    const [, { name, sourceReference }] = (await editor.ask("loadedSources")).sources;
    expect(name).toBe("dragon32.inc");
    expect((await editor.ask("source", { sourceReference })).content).toMatch(/equ\s+\$FF00/i);
  });

  test("with no panel stops at interrupts, and leaves its text", async () => {
    const editor = await open({ "a.asm": KEY }).load("a.asm");
    await editor.ask("setExceptionBreakpoints", { filters: ["interrupt"] });
    expect((await editor.go("configurationDone")).reason).toBe("interrupt");
    expect((await editor.stack())[0]).toMatch(/\(IRQ\)$/);
    await editor.ask("setExceptionBreakpoints", { filters: [] });
    await editor.value('input "Z"', { context: "repl" });
    expect(await editor.go("continue")).toEqual({ exitCode: 0 });
    expect(editor.printed("stdout")).toMatch(/^Z/);
  });
});

test("code at one address in two banks is kept apart", async () => {
  const inBank = (bank) =>
    ` org $${bank}8000\n phase $8000\nf${bank}: ld b,${bank}\n ret\nv${bank}: db ${bank}\n dephase\n`;
  const call = (bank) => ` ld a,$${bank}0\n out0 ($39),a\n call f${bank}\n`;
  const source = `;@cpu z180\n org 0\n ld a,$C8\n out0 ($3A),a\n${call(1)}${call(2)} halt\n${inBank(1)}${inBank(2)}`;
  const editor = await open({ "a.asm": source }).load("a.asm");
  expect(await editor.breakAt("a.asm", 20)).toMatchObject([{ line: 20, instructionReference: "0x218000" }]);
  expect(await editor.walk("configurationDone", "next")).toEqual(["20<10", "21<10"]);
  expect(await editor.values(["Variables"])).toEqual({ v1: "$01 (1)", v2: "$02 (2)" });
  await expect(editor.ask("setExpression", { expression: "v1", value: "5" })).rejects.toThrow("switched out");
  const { instructions } = await editor.ask("disassemble", { memoryReference: "0x118000", instructionCount: 1 });
  expect(instructions).toMatchObject([{ symbol: "f1", instructionBytes: "06 01", line: 14 }]);
});

describe("a linked program", () => {
  const programs = [
    { name: "other", sources: ["other.asm"] },
    { name: "both", sources: ["src/a.mac", "src/b.mac"], dialect: "m80", link: {} },
  ];
  const files = {
    "wyvern.json": JSON.stringify({ version: 1, machine: "cpm", programs }),
    "other.asm": " org 100h\n ret\n",
    "src/a.mac": " .z80\n extrn bump\nstart: call bump\n ret\n end start\n",
    "src/b.mac": " .z80\n public bump\nbump:\n ld hl,count\n inc (hl)\n ret\n dseg\ncount: ds 1\n end\n",
  };
  async function expectSteps(editor) {
    expect(await editor.breakAt("src/b.mac", 3, 8)).toMatchObject([{ line: 4 }, { verified: false }]);
    expect(await editor.walk("configurationDone", "next", "stepOut")).toEqual(["4<3", "5<3", "4"]);
    expect(Object.values(await editor.values(["Variables"]))).toEqual(["$01 (1)"]);
  }

  test.each([
    ["wyvern.json", { programName: "both" }],
    ["src/b.mac", {}],
  ])("is launched by %s", async (program, args) => {
    await expectSteps(await open(files).load(program, args));
  });

  test("is launched as a binary, through a link to its folder", async () => {
    const cwd = scratchFolder({ ...files, "out/.keep": "" });
    const options = ["--dialect", "m80", "--cpu", "z80", "--debug", "-o", "out/both.com"];
    expect(wyvern(["link", "src/a.mac", "src/b.mac", ...options], { cwd }).stderr).not.toContain("error");
    const link = join(scratchFolder(), "link");
    symlinkSync(cwd, link, "junction");
    await expectSteps(await new Editor(link).load("out/both.com"));
  });

  test("that the project lacks is refused", async () => {
    await expect(open(files).load("wyvern.json", { programName: "x" })).rejects.toThrow("only other, both");
  });
});

describeIfPresent(spawnSync("sdcc", ["--version"]).status === 0, "sdcc", "C in the debug adapter", () => {
  test("has steps by line, each frame's locals, and typed variables", async () => {
    const cwd = scratchFolder();
    cpSync(join(repositoryRoot, "tests/e2e/sdcc/marks"), cwd, { recursive: true });
    execFileSync("sdcc", ["-mz80", "--debug", "-c", "lib/add-up.c"], { cwd });
    execFileSync("sdcc", ["-mz80", "--debug", "marks.c", "add-up.rel"], { cwd });
    const editor = await new Editor(cwd).load("marks.ihx");
    expect(await editor.breakAt("marks.c", 37, 30)).toMatchObject([{ line: 37 }, { line: 30 }]);
    expect(await editor.walk("configurationDone", "next", "stepIn", "continue")).toEqual([
      ...["37", "38", "29<38", "30<31<31<31<38"],
    ]);
    expect([(await editor.values(["Locals"])).n, (await editor.values(["Locals"], 3)).n]).toEqual(["1", "3"]);
    expect(await editor.value("p n", { context: "repl", frameId: 2 })).toBe("n = 2");
    expect(await editor.values(["Variables", "pupils", "[0]", "next"])).toMatchObject({ name: '"Bo"', rank: "4" });

    const variablesReference = await editor.reference(["Variables", "grid", "[1]"]);
    expect(await editor.ask("setVariable", { variablesReference, name: "[2]", value: "-7" })).toMatchObject({
      value: "-7",
      type: "int",
    });
    expect(await editor.ask("evaluate", { expression: "grid" })).toMatchObject({
      result: "{{1, 2, 3}, {4, 5, -7}}",
      type: "int[2][3]",
    });

    const locals = await editor.reference(["Locals"], 3);
    const { dataId } = await editor.ask("dataBreakpointInfo", { variablesReference: locals, name: "product" });
    await editor.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
    await editor.go("continue");
    expect([await editor.value("n"), await editor.value("product & 255")]).toEqual(["3", "$06 (6)"]);
  });
});
