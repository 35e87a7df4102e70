import { spawn } from "node:child_process";
import { lstatSync, readdirSync, readFileSync, renameSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { imageFormats } from "@wyvern8/formats";
import { cpuNames, dialectNames, machineNames } from "@wyvern8/toolchain";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { cliPath, scratchFolder, wyvern } from "../support/cli.js";

const hexOf = (folder, name) => readFileSync(join(folder, name)).toString("hex");

describe("output", () => {
  const source = { "my game.asm": " org $2000\n fcb 0\ngo lda #1\n rts\n end go\n" };

  test.each([
    [["-o", "out.bin"], "out.bin", "00860139"],
    [[], "my game.bin", "00860139"],
    [["--format", "decb"], "my game.bin", "000004200000860139ff00002001"],
    [["--format", "DragonDOS", "-o", "out"], "out", "5502200000042001aa00860139"],
  ])("with %j", (options, name, bytes) => {
    const cwd = scratchFolder(source);
    expect(wyvern(["asm", "my game.asm", ...options], { cwd })).toMatchObject({ status: 0, stdout: "" });
    expect(hexOf(cwd, name)).toBe(bytes);
  });

  test("takes its format from the extension, and brings a listing and symbols", () => {
    const cwd = scratchFolder(source);
    const { stdout } = wyvern(["asm", "my game.asm", "-o", "o.HEX", "--listing", "-", "--symbols", "o.sym"], { cwd });
    expect(readFileSync(join(cwd, "o.HEX"), "utf8")).toContain(":04200000008601391C");
    expect(stdout).toMatch(/2001 +86 01 +2 .*go lda #1/);
    expect(readFileSync(join(cwd, "o.sym"), "utf8")).toMatch(/go\b.*2001/);
  });

  test.each([{ "real.bin": "old" }, {}])("goes through a link, and leaves it one, beside %j", (files) => {
    const cwd = scratchFolder({ ...source, ...files });
    symlinkSync("real.bin", join(cwd, "link.bin"));
    wyvern(["asm", "my game.asm", "-o", "link.bin"], { cwd });
    expect([hexOf(cwd, "real.bin"), lstatSync(join(cwd, "link.bin")).isSymbolicLink()]).toEqual(["00860139", true]);
  });
});

test("standard input is assembled to standard output", () => {
  const { status, stdout } = wyvern(["asm", "-"], { input: Buffer.from(" ld a,5\n ret\n"), encoding: "buffer" });
  expect([status, stdout.toString("hex")]).toEqual([0, "3e05c9"]);
});

test.each([
  [" org 8000h\n ret", "the first byte is for 8000h"],
  [" org 100h\n db 0\ngo: ret\n end go", "END names 0101h"],
])("a .COM file that cannot work gets a warning", (source, warning) => {
  const cwd = scratchFolder({ "a.asm": source });
  expect(wyvern(["asm", "a.asm", "-o", "a.com"], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(warning),
  });
});

test("Z80 code on a Dragon's tape gets a warning", () => {
  const cwd = scratchFolder({ "a.asm": ";@cpu z80\n ret" });
  expect(wyvern(["asm", "a.asm", "-o", "a.cas"], { cwd }).stderr).toContain("warning: this is z80 code");
});

test.each(["b.asm", "b.VDK"])("a binary does not replace %s", (name) => {
  const cwd = scratchFolder({ "a.asm": " ret", [name]: "keep" });
  expect([wyvern(["asm", "a.asm", "-o", name], { cwd }).status, readFileSync(join(cwd, name), "utf8")]).toEqual([
    2,
    "keep",
  ]);
});

test("--fill goes in the gaps, and not over zeros", () => {
  const cwd = scratchFolder({ "a.asm": " org 8\n db 0\n ds 1\n org 11\n ret\n" });
  wyvern(["asm", "a.asm", "--fill", "$FF"], { cwd });
  expect(hexOf(cwd, "a.bin")).toBe("00ffffc9");
});

test("-I and -D reach the source", () => {
  const cwd = scratchFolder({ "a.asm": ' include "SUB\\Part.inc"\n', "lib/sub/part.inc": " ld a,ONE+TEN\n" });
  wyvern(["asm", "a.asm", "-I", "lib", "-D", "ONE", "-DTEN=0Ah"], { cwd });
  expect(hexOf(cwd, "a.bin")).toBe("3e0b");
});

test("several sources are one program, and the rule for make names every file", () => {
  const files = { "defs.asm": " org $10\n", "my main.asm": " include a$.inc\n lda k\nk equ 5\n", "a$.inc": " fcb *\n" };
  const cwd = scratchFolder(files);
  const options = ["--dialect", "lwasm", "--pragma", "noforwardrefmax,cescapes", "--depfile", "o.d", "-o", "o.bin"];
  wyvern(["asm", "defs.asm", "my main.asm", ...options], { cwd });
  expect(hexOf(cwd, "o.bin")).toBe("109605");
  expect(readFileSync(join(cwd, "o.d"), "utf8")).toBe(
    "o.bin: \\\n  defs.asm \\\n  my\\ main.asm \\\n  a$$.inc\n\nmy\\ main.asm:\n\na$$.inc:\n",
  );
});

test.each([
  [["--dialect", "lwasm", "--pragma", "nonsense"], 'there is no pragma "nonsense"'],
  [["--cpu", "6809", "--pragma", "cescapes"], 'the dialect wyvern has no pragma "cescapes"'],
])("%j is refused", (options, message) => {
  const { status, stderr } = wyvern(["asm", "a.asm", ...options], { cwd: scratchFolder({ "a.asm": " nop\n" }) });
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test("lwasm's DECB binary keeps the source's order", () => {
  const cwd = scratchFolder({ "a.asm": " org $2000\n nop\n org $2001\n rts\n org $176\n fcb 1\n" });
  wyvern(["asm", "a.asm", "--dialect", "lwasm", "--format", "decb"], { cwd });
  expect(hexOf(cwd, "a.bin")).toBe("00000220001239000001017601ff00000000");
});

test("a BASIC loader is lwasm's, line for line", () => {
  const cwd = scratchFolder({ "a.asm": " org 100\ngo fill 1,114\n org 50\n rts\n end go\n" });
  wyvern(["asm", "a.asm", "--dialect", "lwasm", "--format", "basic"], { cwd });
  expect(readFileSync(join(cwd, "a.bas"), "utf8")).toBe(
    "10 READ A,B\n20 IF A=-1 THEN 70\n30 FOR C = A TO B\n40 READ D:POKE C,D\n50 NEXT C\n60 GOTO 10\n70 EXEC 100\n" +
      `80 DATA 100,213${",1".repeat(113)}\n90 DATA 1,50,50,57,-1,-1\n`,
  );
});

test("asm6809 passes over a comment begun with a quote, with a warning", () => {
  const cwd = scratchFolder({ "a.asm": "' *   X and Y change\n rts\n" });
  expect(wyvern(["asm", "a.asm", "--dialect", "asm6809"], { cwd }).stderr).toContain("a.asm:1:1: warning");
  expect(hexOf(cwd, "a.bin")).toBe("39");
});

// The bytes are those that pasmo 0.5.3 writes.
test.each([
  ["tap", " org 100\n ret\n", "130000036f75742e746170202020010064000080e30300ffc936"],
  [
    "tapbas",
    " org 100\n ret\n",
    "130000006c6f616465722020202032000a0032001b3400ff000a0a00fd39390e00006300000d00141700f432333631300e00003a5c002c32" +
      "35350e0000ff00000d001e0500ef2222af0d7f130000036f75742e746170202020010064000080e30300ffc936",
  ],
  [
    "tapbas",
    " org 32768\ns: ld a,1\n ds 3\n ret\n end s\n",
    "130000006c6f616465722020202047000a0047001b4900ff000a0d00fd33323736370e0000ff7f000d00141700f432333631300e00003a5c" +
      "002c3235350e0000ff00000d001e0500ef2222af0d00280e00f9c033323736380e00000080000d08130000036f75742e7461702020200600" +
      "00800080000800ff3e01000000c909",
  ],
])("a Spectrum tape: %s of %j", (format, source, bytes) => {
  const cwd = scratchFolder({ "a.asm": source });
  wyvern(["asm", "a.asm", "--dialect", "pasmo", "--format", format, "--name", "out.tap"], { cwd });
  expect(hexOf(cwd, "a.tap")).toBe(bytes);
});

describe("a failure changes no file", () => {
  const files = {
    "a.asm": ' include "b.inc"\n ret\n',
    "b.inc": "",
    "bad.asm": " ld a,nowhere\n jr 1000\n",
    "o.bin": "old",
  };

  test.each([
    [["bad.asm", "-o", "o.bin"], /^bad\.asm:1:7: error: .*nowhere.*\^.*^bad\.asm:2:5: error: /ms],
    [["absent.asm"], /^absent\.asm: error: cannot read it: no such file/],
    [["."], /^\.: error: cannot read it: it is a folder/],
    [["a.asm", "-o", "./a.asm"], /a\.asm: error: it is also an input/],
    [["a.asm", "-o", "b.inc"], /b\.inc: error: it is also an input/],
    [["a.asm", "-o", "o.bin", "--listing", "o.bin"], /two outputs have this name/],
    [["a.asm", "-o", "absent/"], /^absent\/: error: cannot write it: it is a folder/],
    [["a.asm", "-o", "o.bin", "--listing", "absent/o.lst"], /absent\/o\.lst: error: cannot write it/],
  ])("%j", (args, message) => {
    const cwd = scratchFolder(files);
    expect(wyvern(["asm", ...args], { cwd })).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    expect(Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), "utf8")]))).toEqual(
      files,
    );
  });
});

test.each([33, 4000])("a source of %i MB is refused by its limit", (megabytes) => {
  const cwd = scratchFolder({ "big.asm": "" });
  truncateSync(join(cwd, "big.asm"), megabytes * 2 ** 20);
  expect(wyvern(["asm", "big.asm"], { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining("32 MB") });
});

test.each([
  [[]],
  [["frobnicate"]],
  [["asm"]],
  [["asm", "a.asm", "--cpu", "6502"]],
  [["asm", ""]],
  [["run"]],
  [["run", "examples/z80/hello.asm", "--folder", "."]],
  [["run", "examples/z80/hello.asm", "--no-autostart"]],
  [["run", "a.asm", "--max-cycles", "many"]],
  [["run", "a.asm", "--machine", "spectrum"]],
])("wrong usage %j gives status 2", (args) => {
  expect(wyvern(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/\S/) });
});

test.each([
  ["asm", "--cpu", cpuNames],
  ["asm", "--dialect", dialectNames()],
  ["asm", "--format", [...imageFormats, "os9", "basic", "tap", "tapbas", "rel", "obj"]],
  ["run", "--machine", machineNames],
])("%s %s offers what the libraries have", (command, option, names) => {
  const [, offered] = /Choose from (.*?)(, or give|\.\n)/.exec(wyvern([command, "a", option, "none"]).stderr);
  expect(offered.split(", ").sort()).toEqual(names.toSorted());
});

/** Gives a function that waits until the source has been assembled so many times, and returns what was said. */
function watch(cwd) {
  const child = spawn(process.execPath, [cliPath, "asm", "a.asm", "--watch"], { cwd });
  onTestFinished(() => child.kill());
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  return async (count) => {
    await vi.waitFor(() => expect(log.split("Watching").length).toBeGreaterThan(count), 30_000);
    return log;
  };
}

test("--watch follows an include whose folder is replaced", async () => {
  const cwd = scratchFolder({ "a.asm": ' include "lib/b.inc"\n', "lib/b.inc": " ld a,1", "new/b.inc": " ld a,2" });
  const rounds = watch(cwd);
  await rounds(1);
  renameSync(join(cwd, "lib"), join(cwd, "old"));
  renameSync(join(cwd, "new"), join(cwd, "lib"));
  await vi.waitFor(() => expect(hexOf(cwd, "a.bin")).toBe("3e02"), 30_000);
  await rounds(2);
  writeFileSync(join(cwd, "lib/b.inc"), " ld a,3");
  await vi.waitFor(() => expect(hexOf(cwd, "a.bin")).toBe("3e03"), 30_000);
});

test("--watch follows includes, saves by renaming, and errors", async () => {
  const cwd = scratchFolder({ "a.asm": ' include "b.inc"\n ret\n' });
  const rounds = watch(cwd);
  const save = (text) => {
    writeFileSync(join(cwd, "new"), text);
    renameSync(join(cwd, "new"), join(cwd, "b.inc"));
  };

  expect(await rounds(1)).toMatch(/error: .*b\.inc/);
  for (const [index, [text, bytes]] of [
    [" ld a,1", "3e01c9"],
    [" ld a,", "3e01c9"],
    [" ld a,2", "3e02c9"],
  ].entries()) {
    save(text);
    await rounds(index + 2);
    expect(hexOf(cwd, "a.bin")).toBe(bytes);
  }
});

test("a source gets the local time, or that of SOURCE_DATE_EPOCH in UTC", () => {
  const stamp = (SOURCE_DATE_EPOCH) =>
    wyvern(["asm", "-", "--dialect", "sjasmplus", "-o", "-"], {
      input: ' db __DATE__,"T",__TIME__',
      env: { SOURCE_DATE_EPOCH, TZ: "Etc/GMT-9" },
    });
  expect(stamp("1000000000").stdout).toBe("2001-09-09T01:46:40");
  expect(Math.abs(Date.parse(`${stamp("").stdout}+09:00`) - Date.now())).toBeLessThan(600_000);
  expect(stamp("yesterday").stderr).toContain("SOURCE_DATE_EPOCH must be");
});

test("--fill fills the gaps of a HEX file, as pasmo does", () => {
  const { stdout } = wyvern(["asm", "-", "--format", "ihex", "--fill", "0", "-o", "-"], {
    input: " org 0\n db 1\n org 3\n db 2",
  });
  expect(stdout).toContain(":0400000001000002F9");
});
