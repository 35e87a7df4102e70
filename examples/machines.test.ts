import { join } from "node:path";
import { expect, test } from "vitest";
import { repositoryRoot, scratchFolder, wyvern } from "../tests/support/cli.js";

function printedBy(example, { guestArguments = [], ...options } = {}) {
  const { status, stdout, stderr } = wyvern(
    ["run", join(repositoryRoot, "examples", example), "--", ...guestArguments],
    options,
  );
  expect(status, stderr).toBe(0);
  return stdout.replaceAll("\r", "");
}

test.each([
  ["z80/hello.asm", "Hello from the Z80!\n"],
  ["6809/hello.asm", "Hello from the 6809!\n"],
])("%s greets", (example, greeting) => {
  expect(printedBy(example)).toBe(greeting);
});

test("z80/guess.asm finds a number by halving", () => {
  const guesses = (input) => printedBy("z80/guess.asm", { input }).split("\n").slice(1).join("|");
  expect(guesses("lLx lhy")).toBe(
    "Is it 50? lower|Is it 25? lower|Is it 12? lower|Is it 6? higher|Is it 9? yes|I knew it.|",
  );
  expect(guesses("hhhhhhh")).toMatch(/Is it 99\? higher\|Then there is no such number.\|$/);
});

test("z80/mandelbrot.asm draws what the same arithmetic gives here", () => {
  const shades = "    ..,,::;;--==++**%%%%#";
  const times = (a, b) => Math.trunc((a * b) / 256);
  const shade = (cx, cy) => {
    let [x, y, turns] = [0, 0, 0];
    for (; turns < shades.length - 1 && times(x, x) + times(y, y) < 1024; turns++) {
      [x, y] = [times(x, x) - times(y, y) + cx, times(2 * x, y) + cy];
    }
    return shades[turns];
  };
  const row = (cy) => Array.from({ length: 72 }, (_, column) => shade((column - 53) * 10, cy)).join("");
  expect(printedBy("z80/mandelbrot.asm")).toBe(
    Array.from({ length: 25 }, (_, line) => `${row((line - 12) * 24)}\n`).join(""),
  );
});

test("6809/calculator.asm calculates", () => {
  const lines = printedBy("6809/calculator.asm", { input: "2 3 + 4 *\n300 200*1-\n7 +\nq" }).split("\n");
  expect(lines.slice(1)).toEqual(["> 2 3 + 4 * = 20", "> 300 200*1- = 59999", "> 7 + = 7", "> q", ""]);
});

test("6809/pi.asm agrees with Machin's formula", () => {
  const arccot = (x) => {
    let sum = 0n;
    for (let power = 10n ** 220n / x, n = 1n; power !== 0n; power /= -x * x, n += 2n) sum += power / n;
    return sum;
  };
  const digits = String(16n * arccot(5n) - 4n * arccot(239n));
  expect(printedBy("6809/pi.asm").replaceAll("\n", "")).toBe(`3.${digits.slice(1, 201)}`);
});

test("z180/tasks.asm interleaves three tasks, each with a count of its own", () => {
  const steps = printedBy("z180/tasks.asm").trim().split(" ");
  for (const task of "ABC")
    expect(steps.filter((step) => step[0] === task)).toEqual([1, 2, 3, 4, 5].map((count) => task + count));
  expect(steps.indexOf("C1")).toBeLessThan(steps.indexOf("A5"));
});

test("cpm/count.asm counts a file", () => {
  const cwd = scratchFolder({ "Notes.txt": "one two  three\n".repeat(100) });
  expect(printedBy("cpm/count.asm", { cwd, guestArguments: ["notes.txt"] })).toBe(
    "100 lines, 300 words, 1500 characters\n",
  );
  expect(printedBy("cpm/count.asm", { cwd })).toContain("Give the name");
});

test("boards/countdown.asm runs on its own board", () => {
  expect(printedBy("boards/countdown.asm")).toBe("5... 4... 3... 2... 1... lift-off!\n");
  expect(printedBy("boards/countdown.asm", { input: "x" })).toBe("5... aborted.\n");
});

test("boards/gimix.asm draws through four bands of video memory", () => {
  const row = (y) => Array.from({ length: 64 }, (_, byte) => ([y >> 3, (511 - y) >> 3].includes(byte) ? "#" : "."));
  expect(printedBy("boards/gimix.asm")).toBe(
    Array.from({ length: 16 }, (_, n) => `${row(n * 32).join("")}\n`).join(""),
  );
});

test("nanocomputer/counter.asm counts seconds", () => {
  const counter = join(repositoryRoot, "examples/nanocomputer/counter.asm");
  expect(wyvern(["run", counter, "--frames", `${12.5 * 50}`]).stdout).toBe("     0012\n");
});

test("boards/combo.asm talks through the MK3886's shift register", () => {
  expect(printedBy("boards/combo.asm", { input: "Mostek 3886\n" })).toBe("Type a line: Mostek 3886\n6883 ketsoM\n");
});

test("boards/voltmeter.asm shows a voltage from the command on its screen", () => {
  const example = join(repositoryRoot, "examples/boards/voltmeter.asm");
  const { stdout } = wyvern(["run", example, "--frames", "4", "--screen-text", "--voltage", "adc.1=0.8"]);
  expect(stdout).toContain(` 1 ${"#".repeat(10)}${".".repeat(54)}\n`);
});

test("nanocomputer/keypad.asm does what its comment says", () => {
  const input = "RIGHT 100 LA 3C ST C3 ST 00 ST 01 ST LEFT 100 ST @AF SS SS SS";
  expect(printedBy("nanocomputer/keypad.asm", { input })).toBe("     0200  AF\n");
});
