import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { cliPath, scratchFolder, wyvern } from "../support/cli.js";

/** Runs the monitor on a pipe, and gives what each command printed. The first answer is the opening stop. */
function session(files, args, commands) {
  const input = commands.map((command) => `echo ~~~\n${command}\n`).join("");
  const { status, stdout, stderr } = wyvern(["debug", ...args], { cwd: scratchFolder(files), input });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout.split("~~~\n");
}

/** Each command with a piece of what it must print. */
function expectSession(files, args, steps) {
  const [, ...answers] = session(
    files,
    args,
    steps.map(([command]) => command),
  );
  expect(answers).toHaveLength(steps.length);
  for (const [index, [command, expected]] of steps.entries()) expect(answers[index], command).toContain(expected);
}

describe("finding a planted bug", () => {
  const overrun = `        org $8000
main:   call wipe
        ld a,(lives)
done:   ret
wipe:   ld hl,buffer
        ld b,5          ; the buffer holds four
.next:  ld (hl),0
        inc hl
        djnz .next
        nop
        ret
buffer: db 1,2,3,4
lives:  db 3
`;

  test.each(["z80", "ab180"])("%s: a buffer overrun, by going back to the last write", (cpu) => {
    expectSession(
      { "game.asm": overrun },
      ["game.asm", "--cpu", cpu],
      [
        ["break done", "game.asm:4"],
        ["continue", "A=00"],
        ["last-write lives", "game.asm:7"],
        ["print hl-buffer", "(4)"],
        ["bt", "in main  game.asm:2"],
        ["reverse-finish", "call wipe"],
        ["assemble game.asm:6 ld b,4", "06 04"],
        ["continue", "breakpoint 1"],
        ["print a", "$03 (3)"],
      ],
    );
  });

  test("z180: an undocumented opcode in a macro, by its trap", () => {
    const files = {
      "main.asm": ' org $8000\n include "old.inc"\nmain: ld ix,$1234\n call split\n ret\nsplit: high_of_ix\n ret\n',
      "old.inc": "high_of_ix macro\n db $dd,$7c\n endm\n",
    };
    expectSession(
      files,
      ["main.asm", "--cpu", "z180"],
      [
        ["break trap", "on TRAP"],
        ["continue", "TRAP for the undefined opcode at $8008 (split)\n  from old.inc:2"],
        ["back", "in macro high_of_ix, used at main.asm:6"],
        ["bt", "in main  main.asm:4"],
        ["info mmu", "MMU"],
      ],
    );
  });

  test("6809: a signed branch on unsigned data, by a watchpoint", () => {
    const source = `        org $1000
start   ldx #table
        ldb #4
loop    lda ,x+
        cmpa most
        ble skip
        sta most
skip    decb
        bne loop
        rts
table   fcb 10,200,30,5
most    fcb 0
`;
    expectSession(
      { "most.asm": source },
      ["most.asm"],
      [
        ["watch most", "watchpoint 1"],
        ["continue", "wrote $0A"],
        ["continue", "[most] 0A->1E"],
        ["break most.asm:6 if a==200", "breakpoint 2"],
        ["disable 1", "disabled"],
        ["reverse-continue", "ble skip"],
        ["print nf, cf", "nf = 1\ncf = 0"],
        ["step", "skip    decb"],
        ["back", "-3 cycles"],
        ["assemble pc bls skip", "23 03"],
        ["delete", "deleted 1, 2"],
        ["continue", "the program returned"],
        ["print [most]", "$C8 (200)"],
      ],
    );
  });

  test("Dragon: an interrupt handler that never clears its cause", () => {
    const source = `        org $4000
start   orcc #$10
        ldx #tick
        stx $10d
        andcc #$ef
wait    bra wait
tick    inc ticks
        rti
ticks   fcb 0
`;
    expectSession(
      { "clock.asm": source },
      ["clock.asm", "--machine", "dragon32"],
      [
        ["catch irq", "on IRQ"],
        ["continue", "IRQ taken\n  from clock.asm:6"],
        ["finish", "IRQ comes next"],
        ["print [$ff03]&$80", "$80"],
        ["chips", "PIA"],
        ["chips sam", "SAM"],
        ["chips beam", "line"],
        ["print [$ff02]*0+[$ff03]&$80", "$80"],
      ],
    );
  });
});

const HELLO_CPM = " org $100\n ld de,text\n ld c,9\n call 5\nafter: ret\ntext: db 'hi$'\n";

test("the guest's output is shown once, however often it is gone over", () => {
  const answers = session({ "a.asm": HELLO_CPM }, ["a.asm"], ["b after", "c", "back 9", "c", "c"]);
  expect(answers.map((answer) => answer.startsWith("hi\n"))).toEqual([false, false, true, false, false, false]);
});

test("a program that wants input stops a piped session, and takes it from a command or a file", () => {
  const files = { "a.asm": " org $100\n ld c,1\n call 5\ngot: ret\n", "keys.txt": "\uFEFFz" };
  expectSession(
    files,
    ["a.asm"],
    [
      ["until got", "waiting for input"],
      ['input "y"', "1 key"],
      ["until got", "A=79"],
    ],
  );
  expectSession(files, ["a.asm", "--input", "keys.txt"], [["until got", "A=7A"]]);
});

test("a binary takes a symbol file, and a script comes before standard input", () => {
  const cwd = scratchFolder({ "a.asm": HELLO_CPM, init: "break after\r\nnonsense\r\ncontinue\r\n" });
  wyvern(["asm", "a.asm", "-o", "a.com", "--symbols", "a.sym"], { cwd });
  const { status, stdout, stderr } = wyvern(["debug", "a.com", "--symbols", "a.sym", "-x", "init"], {
    cwd,
    input: "p after\nquit\np 7",
  });
  expect(stderr).toBe('init:2: error: unknown command "nonsense"; try help\n');
  expect(stdout).toMatch(/ld de,text[\s\S]*<after> {2}0108 {2}C9 +ret\nafter = \$0108 \(264\)\n$/);
  expect(status).toBe(0);
});

test("a fault says what would put it right", () => {
  const files = { "a.asm": " org $4000\n jsr $9123\n" };
  expectSession(files, ["a.asm", "--machine", "dragon32"], [["continue", "with --rom FILE"]]);
});

test("commands are read from a pipe in UTF-16, and quit leaves the rest unread", () => {
  const input = Buffer.from(`\uFEFFprint 6*7\r\nquit\r\n${"nonsense\r\n".repeat(1000)}`, "utf16le");
  const result = wyvern(["debug", "a.asm"], { cwd: scratchFolder({ "a.asm": HELLO_CPM }), input });
  expect(result).toEqual({ status: 0, stderr: "", stdout: expect.stringContaining("$2A (42)") });
});

test.each(["utf8", "latin1"])("a pipe with no mark may be in %s", (encoding) => {
  const input = Buffer.from('set [text]="é"\n', encoding);
  expect(wyvern(["debug", "a.asm"], { cwd: scratchFolder({ "a.asm": HELLO_CPM }), input }).stdout).toContain(
    "holds E9",
  );
});

test("typed commands are added to the file that is named for them, and recalled newest first", async () => {
  const path = join(scratchFolder({ history: "step\r\nprint a\r\n" }), "history");
  vi.stubEnv("WYVERN_MONITOR_HISTORY", path);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { recallCommands, rememberCommand } = await import("../../apps/cli/src/debug/command-history.js");
  for (const line of ["", "step"]) rememberCommand(line);
  expect(recallCommands()).toEqual(["step", "print a"]);
  expect(readFileSync(path, "utf8")).toBe("step\r\nprint a\r\nstep\n");
});

test("save writes files, but never over the program", () => {
  const cwd = scratchFolder({ "a.asm": HELLO_CPM });
  const { stderr } = wyvern(["debug", "a.asm"], {
    cwd,
    input: "save a.asm text 2\nsave no/b.bin text 2\nsave b.bin text 2\n",
  });
  expect(stderr.trimEnd().split("\n")).toHaveLength(2);
  expect(["a.asm", "b.bin"].map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual([HELLO_CPM, "hi"]);
});

const SPIN = " org $8000\nspin: inc hl\n jr spin\n";

test("--max-cycles breaks in on an endless loop", () => {
  const result = wyvern(["debug", "a.asm", "--max-cycles", "180"], {
    cwd: scratchFolder({ "a.asm": SPIN }),
    input: "c\np hl\n",
  });
  expect([result.status, result.stdout]).toEqual([3, expect.stringContaining("hl = $000A")]);
});

test("Ctrl-C breaks in, and the session goes on", async () => {
  const child = spawn(process.execPath, [cliPath, "debug", "a.asm"], { cwd: scratchFolder({ "a.asm": SPIN }) });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (data) => {
    output += data;
  });
  child.stdin.write("continue\n");
  await once(child.stdout, "data");
  while (!output.includes("interrupted")) {
    child.kill("SIGINT");
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  child.stdin.end("back\nprint cycles>0\n");
  expect(await once(child, "close")).toEqual([0, null]);
  expect(output).toMatch(/-(6|12) cycles[\s\S]*cycles>0 = \$01/);
});

describe("run", () => {
  const source = " org $8000\nmain: call one\n ret\none: ret\nunused: ret\n";

  test("writes a trace, a profile and coverage", () => {
    const cwd = scratchFolder({ "a.asm": source });
    const { status, stderr } = wyvern(
      ["run", "a.asm", "--trace", "t.txt", "--profile", "p.folded", "--coverage", "c.info"],
      { cwd },
    );
    const read = (name) => readFileSync(join(cwd, name), "utf8");
    expect(status).toBe(0);
    expect(read("t.txt")).toMatch(/^ +0 {2}8000 {2}call one .*a\.asm:2 .*\n +17 {2}8004 .*\n +27 {2}8003 .*\n$/);
    expect(read("p.folded")).toBe("main 27\nmain;one 10\n");
    expect(read("c.info")).toContain("DA:4,1\nDA:5,0\n");
    expect(stderr).toMatch(/27 +73\.0% +37 +100\.0% +1 {2}main/);
    expect(readdirSync(cwd)).toHaveLength(4);
  });

  test("ends an endless trace when its reader goes", async () => {
    const child = spawn(process.execPath, [cliPath, "run", "a.asm", "--trace"], {
      cwd: scratchFolder({ "a.asm": SPIN }),
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    await once(child.stderr, "data");
    child.stderr.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test("does not take the program for the name of the trace", () => {
    const cwd = scratchFolder({ "a.asm": source });
    expect(wyvern(["run", "--trace", "a.asm"], { cwd }).stderr).toContain("call one");
    expect(wyvern(["run", "a.asm", "--trace", "a.asm"], { cwd }).status).toBe(1);
    expect(readFileSync(join(cwd, "a.asm"), "utf8")).toBe(source);
  });

  test.each([
    ["--trace tool.com a.asm", 0],
    ["--profile --trace tool.com a.asm", 0],
    ["--coverage noname", 0],
    ["a.asm --trace tool.com", 2],
    ["a.asm --trace=tool.com", 2],
  ])("%s replaces no program", (line, status) => {
    const files = { "tool.com": Buffer.of(0xc9), "a.asm": source, noname: source };
    const cwd = scratchFolder(files);
    expect(wyvern(["run", ...line.split(" ")], { cwd }).status).toBe(status);
    for (const [name, content] of Object.entries(files))
      expect(readFileSync(join(cwd, name))).toEqual(Buffer.from(content));
  });
});

describe("test", () => {
  test("passes the example", () => {
    const { status, stdout } = wyvern(["test", "examples/testing/divide.asm"]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/\n4 passed\n$/)]);
  });

  test("shows a failure's line, goes on to other files, and writes JUnit XML", () => {
    const cwd = scratchFolder({
      "mul.asm": ";@test wrong: a=3 b=5 -> d=16\n;@test right: a=3 b=5 -> d=15\ntimes mul\n rts\n",
      "none.asm": " ld a,1\n",
      "broken.asm": " ld a,\n",
    });
    const { status, stdout, stderr } = wyvern(["test", "none.asm", "broken.asm", "mul.asm", "--junit", "out.xml"], {
      cwd,
    });
    expect(status).toBe(1);
    expect(stdout).toContain(
      "mul.asm:1:26: error: d: expected $0010 (16), actual $000F (15)\n  ;@test wrong: a=3 b=5 -> d=16\n",
    );
    expect(stdout).toMatch(/1 passed, 1 failed, 2 files not tested\n$/);
    expect(stderr).toMatch(/^none\.asm: error: no tests were found.*\nbroken\.asm:1:/);
    expect(existsSync(join(cwd, "out.xml")) && readFileSync(join(cwd, "out.xml"), "utf8")).toContain(
      'tests="4" failures="1" errors="2"',
    );
    const test = { routine: "times", file: "mul.asm", cycles: 11 + 5 };
    const problems = [{ message: "d: expected $0010 (16), actual $000F (15)" }];
    expect(JSON.parse(wyvern(["test", "broken.asm", "mul.asm", "--json", "-"], { cwd }).stdout)).toMatchObject({
      version: 1,
      suites: [
        { name: "broken.asm", results: [], error: "the source has errors" },
        {
          name: "mul.asm",
          results: [
            { ...test, name: "wrong", line: 1, outcome: "failed", problems },
            { ...test, name: "right", line: 2, outcome: "passed", problems: [] },
          ],
        },
      ],
    });
  });
});

test("a watch on a label covers its own line of data, not the table that goes on below", () => {
  const files = { "a.asm": ";@cpu z80\n org 8000h\n ret\ntable: db 0,0\n db 0\n" };
  expectSession(files, ["a.asm"], [["watch table", "(table), 2 bytes"]]);
});
