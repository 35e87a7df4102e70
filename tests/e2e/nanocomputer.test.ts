import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, wyvern } from "../support/cli.js";
import { describeInTerminal, terminalRunning, WYVERN } from "../support/terminal.js";

const FILES = {
  "add.asm": ";@machine nanocomputer\n org 100h\n ld a,2\n add a,3\n ld (200h),a\n rst 38h\n",
  "add.bin": Uint8Array.of(0x3e, 0x07, 0xff),
  "keys.txt": "\ufeff@MEM 100 LA 76 ST\r\n\r\n100 GO\r\nbreak",
  "talk.txt": 'send "@MEM 100 LA 18 ST FE ST 100 GO"\npause 2s\nsend "BREAK"\nwait "0100   18"\nsend "@BC"\n',
};
const run = (options, more) =>
  wyvern(["run", "--machine", "nanocomputer", ...options], { cwd: scratchFolder(FILES), ...more });

test.each([
  ["a program's end", ["add.asm"], "0108   00  PC\n"],
  ["a raw binary, which goes at 0100", ["add.bin", "--type", "@AF"], "     0700  AF\n"],
  ["each line of --type", ["add.asm", "--type", "@AF\\n@MEM 200 LA"], "     0500  AF\n0200   05  MEM\n"],
  ["only the end with --screen-text", ["add.asm", "--type", "@AF\\n@MEM 200 LA", "--screen-text"], "0200   05  MEM\n"],
  ["each line of --input", ["--input", "keys.txt"], "0101   00  MEM\n\n0101   00  PC\n"],
  ["the end of a dialogue", ["--dialogue", "talk.txt"], "     0000  BC\n"],
  ["the effect of --hold", ["--hold", "LEFT@10-20"], "0F00   00  SP\n"],
])("with no terminal, it prints the display for %s", (_, options, stdout) => {
  expect(run(options)).toMatchObject({ status: 0, stdout, stderr: "" });
});

test("keys come down a pipe, and the source may name the machine", () => {
  expect(run([], { input: "@HL 12 ST\nLA\n" }).stdout).toBe("     0012  HL\n     0012  HL ERR\n");
  expect(wyvern(["run", "add.asm", "--type", "@AF"], { cwd: scratchFolder(FILES) }).stdout).toBe("     0500  AF\n");
});

test("a key that does not exist is refused before any is pressed", () => {
  expect(run(["--type", "1\\nSTORE"])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining('no key "STORE"'),
  });
});

test("a program that never ends is left after two minutes", () => {
  const { status, stderr } = run(["--type", "@MEM 100 LA 18 ST FE ST 100 GO"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("still running")]);
});

test("what DP saves, LD loads, and the command runs", () => {
  const cwd = scratchFolder(FILES);
  run(["add.asm", "--type", "@MEM 100 LA 8 DP GO", "--serial-output", "tape.hex"], { cwd });
  expect(readFileSync(join(cwd, "tape.hex"), "latin1")).toContain(":08010000");
  const keys = ["--screen-text", "--type"];
  expect(run(["--serial-input", "tape.hex", ...keys, "LD 0 100 GO @AF"], { cwd }).stdout).toBe("     0500  AF\n");
  expect(run(["tape.hex", ...keys, "@AF"], { cwd }).stdout).toBe("     0500  AF\n");
});

test("the debugger goes back over keys", () => {
  const input = 'continue\ninput "@MEM 200 LA 77 ST"\ncontinue\nscreen\nwatch $200\nreverse-continue\nscreen\n';
  const { stdout } = wyvern(["debug", "add.asm"], { cwd: scratchFolder(FILES), input });
  expect(stdout).toMatch(/^0201 {3}00 {2}MEM$.*^0200 {3}77 {2}MEM$/ms);
});

describeInTerminal("in a terminal", () => {
  test("the panel takes the keyboard, and gives it back", async () => {
    const terminal = terminalRunning(`${WYVERN} run add.asm; echo "status $?"`, scratchFolder(FILES));
    await terminal.waitFor("0108   00  PC");
    terminal.press("\x1b[C200l");
    await terminal.waitFor("0200   05  MEM");
    terminal.press("\x1d");
    await terminal.waitFor("status 0");
  });
});
