import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder, wyvern } from "../support/cli.js";
import { describeIfPresent } from "../support/shared-data.js";

function compile(cwd, ...options) {
  execFileSync("sdcc", ["-mz80", ...options, "-c", "lib/add-up.c", "-o", "other.rel"], { cwd });
  execFileSync("sdcc", ["-mz80", ...options, "marks.c", "other.rel"], { cwd });
}

function build(...options) {
  const cwd = scratchFolder();
  cpSync(fileURLToPath(new URL("sdcc/marks", import.meta.url)), cwd, { recursive: true });
  compile(cwd, ...options);
  return cwd;
}

function debug(cwd, ...commands) {
  const { stdout, stderr, status } = wyvern(["debug", "marks.ihx"], { cwd, input: commands.join("\n") });
  const matches = (pattern) => Array.from(stdout.matchAll(pattern), (match) => match.slice(1).join(" "));
  return {
    stdout,
    stderr,
    status,
    stops: matches(/^(\S+\.c:\d+) /gm),
    values: matches(/^(\S+ = .*)/gm),
    calls: matches(/^#\d+ +\S+ in (\w+)/gm),
  };
}

const edit = (cwd, name, change) => writeFileSync(join(cwd, name), change(readFileSync(join(cwd, name), "utf8")));

describeIfPresent(spawnSync("sdcc", ["--version"]).status === 0, "sdcc", "C source from SDCC", () => {
  test("up and down choose whose locals are meant, and casts are C's", () => {
    const { stdout, stderr } = debug(
      build("--debug"),
      ...["break marks.c:30", "continue", "up 2", "print n", "down", "print n", "next", "down"],
      ...["print (signed char)200", "print (unsigned)-1", "print *(long*)&debt", "print (int)(ratio*25)"],
      ...["print ((struct pupil *)_pupils)[1].rank", "print (struct none *)0"],
    );
    expect(stdout.match(/(?<= = )-?\d+$/gm)).toEqual(["3", "2", "-56", "65535", "-100000", "2", "4"]);
    expect(stderr).toMatch(/innermost.*\n.*no variable of the program uses a structure "none"/);
  });

  test("an instruction in a module of assembly is on its own line, not on that of a directive before it", () => {
    const cwd = scratchFolder({ "a.s": " .area _CODE\n .hd64\nstart::\n nop\n halt\n" });
    execFileSync("sdasz80", ["-oy", "a.s"], { cwd });
    execFileSync("sdldz80", ["-nyi", "a.ihx", "a.rel"], { cwd });
    expect(wyvern(["debug", "a.ihx", "--cpu", "z80"], { cwd }).stdout).toMatch(/^a\.s:4 /m);
  });

  test("stepping back finds the loop that overruns its array", () => {
    const { stops, values, calls, stderr } = debug(
      build("--debug"),
      ...["break marks.c:37", "continue", "print total", "next", "print total"],
      ...["last-write total", "backtrace", "print i", "print &marks[i] == &total", "back", "back"],
    );
    expect(stderr).toBe("");
    expect(values).toEqual(["total = 343", "total = 9", "i = 4"]);
    expect(calls).toEqual(["award", "main"]);
    expect(stops).toEqual(["marks.c:37", "marks.c:38", "marks.c:23", "marks.c:23", "marks.c:22"]);
  });

  test("values are shown, and set, by their types", () => {
    const { values, stderr } = debug(
      build("--debug"),
      ...["break main", "continue", "print debt, ratio, grid, grid[1][2], *(grid[0]+1), calls, add_up.c::calls"],
      ...["set pupils[0].rank = -16", "print pupils[0].passed, *pupils[0].next, pupils->change, *title, title"],
    );
    expect(stderr).toBe("");
    expect(values).toEqual([
      ...["debt = -100000", "ratio = 0.1", "grid = {{1, 2, 3}, {4, 5, -6}}", "grid[1][2] = -6", "*(grid[0]+1) = 2"],
      ...["calls = 7", "add_up.c::calls = -1", "pupils[0].rank = -16", "pupils[0].passed = 1"],
      `*pupils[0].next = {name = "Bo", change = 66 'B', passed = 0, rank = 4, next = $0000}`,
      ...["pupils->change = -2", "*title = 116 't'", expect.stringMatching(/^title = \$\w{4} "term\\n"$/)],
    ]);
  });

  test.each([[[]], [["--fomit-frame-pointer"]], [["--opt-code-size"]]])("locals and steps with %j", (options) => {
    const cwd = build("--debug", ...options);
    const locals = debug(
      cwd,
      ...["break add-up.c:9", "continue", "print c, parts, calls", "next", "print calls"],
      ...["break marks.c:33 if n == 3", "continue", "print product", "backtrace", "step", "step", "print n, product"],
    );
    expect(locals.stderr).toBe("");
    expect(locals.values).toEqual([
      "c = 300000",
      "parts = {3, 300}",
      "calls = 40",
      "calls = -1",
      "product = 6",
      "n = 4",
      "product = 24",
    ]);
    expect(locals.calls).toEqual(["factorial", "factorial", "main"]);

    // The division is in the library, which has no lines.
    const inSum = [5, 6, 8, 9, 11, 12, 13].map((line) => `lib/add-up.c:${line}`);
    const forward = ["marks.c:36", ...inSum, "marks.c:37", "marks.c:22"];
    const steps = debug(cwd, ...Array(10).fill("step"), ...Array(9).fill("back"));
    expect(steps.stops).toEqual([...forward, ...forward.toReversed().slice(1)]);
    const nexts = debug(cwd, ...Array(5).fill("next"), ...Array(4).fill("reverse-next"));
    expect(nexts.stops).toEqual([36, 37, 38, 39, 40, 39, 38, 37, 36].map((line) => `marks.c:${line}`));
  });

  test("locals are found under what a handler or a critical function saves", () => {
    const body = "{\n  volatile int x[3];\n  x[0] = 1; x[1] = 2; x[k] = x[0] + x[1];\n  k = x[k];\n}\n";
    const main = 'void main(void) {\n  k = 2; guarded(0, 0, 5);\n  k = 2; __asm__("call _handler");\n}\n';
    const source = `int k;\nvoid guarded(int a, int b, int c) __critical ${body}void handler(void) __interrupt ${body}${main}`;
    const cwd = scratchFolder({ "marks.c": source });
    execFileSync("sdcc", ["-mz80", "--debug", "marks.c"], { cwd, stdio: "ignore" });
    const { values } = debug(cwd, "break :5", "break :10", "continue", "print x, c", "continue", "print x");
    expect(values).toEqual(["x = {1, 2, 3}", "c = 5", "x = {1, 2, 3}"]);
  });

  test("a run is profiled and covered by C line", () => {
    const cwd = build("--debug");
    const { stderr } = wyvern(["run", "marks.ihx", "--profile", "--coverage"], { cwd });
    expect(stderr).toMatch(/ 5 {2}marks\.c:23 {2}marks\[i\] = mark;/);
    const records = readFileSync(join(cwd, "lcov.info"), "utf8").split("\n");
    expect(records).toEqual(
      expect.arrayContaining(["SF:lib/add-up.c", "FNDA:4,factorial", "FNDA:2,sum", "DA:22,6", "DA:23,5", "DA:31,3"]),
    );
  });

  test("a fault is placed at its C line", () => {
    const cwd = scratchFolder({
      "lost.c": "int after;\nvoid main(void) {\n  ((void (*)(void))0x4000)();\n  after = 1;\n}\n",
    });
    execFileSync("sdcc", ["-mz80", "--debug", "lost.c"], { cwd });
    expect(wyvern(["run", "lost.ihx"], { cwd }).stderr).toMatch(/^lost\.c:3: error: the CALL went to \$4000/);
  });

  test("a Z180's program is run on one, and a raw binary that moves itself is followed", () => {
    const cwd = scratchFolder({ "p.c": "int x;\nvoid main(void) {\n  x = 1;\n}\n" });
    execFileSync("sdcc", ["-mz180", "--debug", "p.c"], { cwd });
    expect(wyvern(["debug", "p.ihx"], { cwd, input: "chips" }).stdout).toContain("MMU");
    execFileSync("sdcc", ["-mz80", "--debug", "--no-std-crt0", "--code-loc", "0x4000", "p.c"], { cwd });
    execFileSync("makebin", ["-p", "-o", "16384", "p.ihx", "p.com"], { cwd });
    expect(wyvern(["debug", "p.com"], { cwd, input: "break main" }).stdout).toContain("at $4000 (main), p.c:3");
  });

  test("a .noi file gives lines without types, or only names", () => {
    const cwd = build("--debug");
    rmSync(join(cwd, "marks.cdb"));
    expect(debug(cwd, "break marks.c:37", "continue", "next").stops).toEqual(["marks.c:37", "marks.c:38"]);
    compile(cwd);
    expect(debug(cwd, "break sum", "continue", "backtrace").calls).toEqual(["sum", "main"]);
  });

  test("a debug file that is damaged or from another build is left out, or refused if it was named", () => {
    const cwd = build("--debug");
    const whole = readFileSync(join(cwd, "marks.cdb"), "utf8");
    const refusal = (text) => {
      writeFileSync(join(cwd, "marks.cdb"), text);
      const { status, stderr } = debug(cwd);
      return status === 0 && stderr;
    };
    expect(refusal(whole.replace("\n", "\nS:G$x(\n"))).toMatch(/^marks\.cdb:2: warning: it is damaged/);
    expect(refusal("")).toMatch(/^marks\.cdb: warning: it is empty/);
    expect(refusal(whole.slice(0, whole.indexOf("\nL:")))).toMatch(/it is cut short: it gives no address for award/);
    edit(cwd, "marks.c", (text) => text.replace("award(9);", "award(9); award(total);"));
    compile(cwd);
    expect(refusal(whole)).toMatch(/another build: marks\.noi shows that the last was without --debug/);
    rmSync(join(cwd, "marks.noi"));
    expect(refusal(whole)).toMatch(/another build: it has an instruction at \$\w+, which in the program is the middle/);
    expect(wyvern(["debug", "marks.ihx", "--cpu", "z80", "--no-debug-file"], { cwd }).stderr).not.toContain("cdb");
    expect(wyvern(["debug", "marks.ihx", "--debug-file", "marks.cdb"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^marks\.cdb: error: .*another build/),
    });
    expect(wyvern(["run", "marks.ihx", "--profile"], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^marks\.cdb: warning/),
    });
  });

  test("a source that is missing or has been edited is warned of", () => {
    const cwd = build("--debug");
    rmSync(join(cwd, "lib/add-up.c"));
    utimesSync(join(cwd, "marks.cdb"), 0, 0);
    const { stderr, stops } = debug(cwd, "step", "step");
    expect(stderr).toMatch(/no text for add_up\.c.*\nmarks\.c: warning: it is newer than marks\.cdb/);
    expect(stops).toEqual(["marks.c:36", "add_up.c:5"]);
  });
});
