import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { Editor } from "../support/debug-client.js";

const MAIN = `;@cpu z80
        org $8000
bump    macro place
        ld hl,place
        inc (hl)
        endm
twice   macro place
        bump place
        bump place
        endm
delay   macro
        local again
again:  dec b
        jr nz,again
        endm
start:
        ld b,3
        twice count
        delay
        call copy
        if 0
        nop
        endif
        ld b,5
loop:   bump count
        djnz loop
        halt
        include "lib/copy.inc"
count:  db 0
text:   db "abc"
        db 0
table:  dw 1,$8000
spare:  ds 4
        org $9000
total:  ds 2
unused  macro
        nop
        endm
`;
const COPY = `; Copies the text.
copy:   ld hl,text
        ld de,spare
        ld bc,4
        ldir
        ret
`;

const open = (files) => new Editor(scratchFolder(files));
const loaded = (args) => open({ "main.asm": MAIN, "lib/copy.inc": COPY, "other.asm": " nop" }).load("main.asm", args);

async function stoppedAt(line, file = "main.asm") {
  const editor = await loaded();
  await editor.breakAt(file, line);
  await editor.go("configurationDone");
  await editor.breakAt(file);
  return editor;
}

describe("breakpoints", () => {
  test("say where they bound, or why they did not", async () => {
    const editor = await loaded();
    const bound = await editor.breakAt("main.asm", 2, 4, 12, 16, 18, 21, 28, 22, 29, 33, 37, 99);
    expect(bound.map(({ verified, line, message }) => (verified ? line : message))).toEqual([
      ...[17, 4, 13, 17, 18, 24, 28],
      expect.stringContaining("false branch"),
      expect.stringContaining("is data"),
      expect.stringContaining("is data"),
      expect.stringContaining("macro that is not used"),
      expect.stringContaining("no code"),
    ]);
    expect(bound[1].message).toContain("2 more places");
    expect(await editor.breakAt("lib/copy.inc", 1)).toMatchObject([{ verified: true, line: 2 }]);
    expect(await editor.breakAt("other.asm", 1)).toMatchObject([{ message: "this file is not part of the program" }]);
    expect(await editor.breakAt("main.asm", { line: 17, condition: "cuont>1" }, { line: 18, hitCondition: "x" })) //
      .toMatchObject([{ message: expect.stringContaining("did you mean count") }, { verified: false }]);
  });

  test("may be set before the launch", async () => {
    const editor = open({ "main.asm": MAIN, "lib/copy.inc": COPY });
    await editor.initializeRequest();
    const [{ id, verified }] = await editor.breakAt("main.asm", 16);
    await editor.ask("configurationDone");
    expect(verified).toBe(false);
    expect(await editor.go("launch", { program: "main.asm", cwd: editor.folder })).toMatchObject({
      reason: "breakpoint",
      hitBreakpointIds: [id],
    });
    expect(editor.bodies("breakpoint")).toMatchObject([{ breakpoint: { id, verified: true, line: 17 } }]);
  });

  test("stop inside or outside a macro, as their line is", async () => {
    const editor = await loaded();
    await editor.breakAt("main.asm", 8, 5, 25);
    expect(await editor.walk("configurationDone", "continue", "continue", "continue", "reverseContinue")).toEqual([
      ...["8<18", "5<8<18", "5<9<18", "25", "5<9<18"],
    ]);
    expect(await editor.stack()).toEqual(["bump (macro) main.asm:5", "twice (macro) main.asm:9", "start main.asm:18"]);
  });

  test("on the use of a macro that loops back to its start stop once for each use", async () => {
    const source = ";@cpu z80\nwait macro\n djnz $\n endm\n ld c,2\nagain: wait\n dec c\n jr nz,again\n halt\n";
    const editor = await open({ "a.asm": source }).load("a.asm");
    await editor.breakAt("a.asm", 6);
    expect(await editor.walk("configurationDone", "next", "continue", "reverseContinue")).toEqual(["6", "7", "6", "6"]);
    expect(await editor.value("c")).toBe("$02 (2)");
    await editor.go("continue");
    expect(await editor.go("continue")).toEqual({ exitCode: 0 });
  });

  test.each([
    [{ condition: "b<3" }, [2, 1]],
    [{ hitCondition: "4" }, [2, 1]],
    [{ hitCondition: "==2" }, [4]],
    [{ hitCondition: "<3" }, [5, 4]],
    [{ hitCondition: "%2" }, [4, 2]],
    [{ condition: "b&1", hitCondition: ">1" }, [3, 1]],
  ])("%j stops with B at %j, though the set is sent again", async (wish, expected) => {
    const editor = await loaded();
    await editor.breakAt("main.asm", { line: 26, ...wish });
    const seen = [];
    for (let stop = await editor.go("configurationDone"); stop.reason; stop = await editor.go("continue")) {
      seen.push(await editor.value("b"));
      await editor.breakAt("main.asm", { line: 26, ...wish });
    }
    expect(seen).toEqual(expected.map((b) => `$0${b} (${b})`));
  });

  test("a logpoint prints and runs on", async () => {
    const editor = await loaded();
    await editor.breakAt("main.asm", { line: 26, logMessage: "count is {[count]}", condition: "b<3" });
    expect(await editor.go("configurationDone")).toEqual({ exitCode: 0 });
    expect(editor.printed("console")).toMatch(/^count is \$06 \(6\)\ncount is \$07 \(7\)\n/);
  });

  test("by function, by instruction and on data", async () => {
    const editor = await loaded();
    const named = await editor.ask("setFunctionBreakpoints", { breakpoints: [{ name: "copy" }, { name: "nil" }] });
    expect(named.breakpoints).toMatchObject([{ verified: true, line: 2 }, { verified: false }]);
    await editor.ask("setInstructionBreakpoints", { breakpoints: [{ instructionReference: "0x8000", offset: 5 }] });
    expect((await editor.go("configurationDone")).reason).toBe("instruction breakpoint");
    expect(await editor.value("pc")).toMatch(/^\$8005/);
    expect((await editor.go("continue")).reason).toBe("function breakpoint");

    const variablesReference = await editor.reference(["Variables", "spare"]);
    const { dataId } = await editor.ask("dataBreakpointInfo", { variablesReference, name: "[2]" });
    await editor.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
    expect(await editor.go("continue")).toMatchObject({
      reason: "data breakpoint",
      description: expect.stringMatching(/wrote \$63 to .*spare\+2/),
    });
    const read = await editor.ask("dataBreakpointInfo", { name: "count" });
    await editor.ask("setDataBreakpoints", { breakpoints: [{ dataId: read.dataId, accessType: "read" }] });
    expect(await editor.walk("continue")).toEqual(["26"]);
    expect((await editor.ask("dataBreakpointInfo", { name: "nil" })).dataId).toBe(null);
  });
});

describe("steps", () => {
  test("go over a macro as over a call, both ways", async () => {
    const editor = await stoppedAt(17);
    expect(await editor.walk(...Array(7).fill("next"))).toEqual(["18", "19", "20", "24", "25", "26", "25"]);
    expect(await editor.walk(...Array(7).fill("stepBack"))).toEqual(["26", "25", "24", "20", "19", "18", "17"]);
    expect(await editor.value("b")).toBe("$00 (0)");
  });

  test("go into a macro and out of it", async () => {
    const editor = await stoppedAt(18);
    expect(await editor.walk("stepIn", "stepIn", "stepBack", "stepIn", "next", "next", "stepBack", "stepOut")).toEqual([
      ...["8<18", "4<8<18", "8<18", "4<8<18", "5<8<18", "9<18", "8<18", "19"],
    ]);
    expect(await editor.walk("stepIn", "next", "next", "stepBack", "stepOut")).toEqual([
      ...["13<19", "14<19", "13<19", "14<19", "20"],
    ]);
  });

  test("go into a call, and take a block instruction whole unless they are by instruction", async () => {
    const editor = await stoppedAt(20);
    expect(await editor.walk(...Array(5).fill("stepIn"), "stepBack")).toEqual([
      ...["2<20", "3<20", "4<20", "5<20", "6<20", "5<20"],
    ]);
    await editor.go("stepIn", { granularity: "instruction" });
    expect(await editor.value("bc")).toBe("$0003 (3)");
    expect(await editor.walk("stepOut")).toEqual(["24"]);
    expect(await editor.go("stepOut")).toEqual({ exitCode: 0 });
  });

  test("can start from another line", async () => {
    const editor = await stoppedAt(17);
    const { targets } = await editor.ask("gotoTargets", {
      source: { path: join(editor.folder, "main.asm") },
      line: 25,
    });
    await editor.go("goto", { targetId: targets[0].id });
    expect(await editor.walk("stepIn", "stepOut")).toEqual(["4<25", "26"]);
  });

  test("a pause is heard in an endless step, a flood of logs and a slow watch", async () => {
    const editor = await open({ "a.asm": ";@cpu 6809\n org $1000\n bsr spin\nspin inca\n bra spin\n" }).load("a.asm", {
      stopOnEntry: true,
    });
    expect((await editor.go("configurationDone")).reason).toBe("entry");
    await editor.breakAt("a.asm", { line: 4, logMessage: "{a}" });
    await editor.ask("setDataBreakpoints", { breakpoints: [{ dataId: "x" }] });
    await Promise.all([editor.ask("next"), editor.waitForEvent("output")]);
    expect((await editor.go("pause")).reason).toBe("pause");
  });
});

describe("looking and changing", () => {
  test("registers, flags and variables", async () => {
    const editor = await stoppedAt(24);
    expect(await editor.values(["Variables"])).toEqual({
      count: "$02 (2)",
      text: '"abc"',
      table: "$0001,$8000",
      spare: '"abc"',
      total: "$0000 (0)",
    });
    const set = async (names, name, value) =>
      (await editor.ask("setVariable", { variablesReference: await editor.reference(names), name, value })).value;
    expect(await set(["Registers"], "HL", "total")).toBe("$9000 (36864) <total>");
    expect(await set(["Registers", "HL"], "L", "$01 (0)")).toBe("$01 (1)");
    expect(await set(["Flags"], "ZF", "0")).toBe("0");
    expect(await set(["Variables"], "total", "$1234")).toBe("$1234 (4660)");
    expect(await set(["Variables", "table"], "[1]", "7")).toBe("$0007 (7)");
    await expect(set(["Registers"], "A", "256")).rejects.toThrow("does not fit");
    await editor.ask("setExpression", { expression: "count", value: "'A'" });
    expect(await editor.value("(hl)", { context: "hover" })).toMatch(/-> \$12 \(18\)$/);
    expect(await editor.value("count", { context: "hover" })).toMatch(/^\$41 \(65\) 'A' at \$80/);
    expect(await editor.value("word[table+2]")).toBe("$0007 (7)");
  });

  test("memory, and code either side of an address", async () => {
    const editor = await stoppedAt(17);
    await editor.ask("writeMemory", { memoryReference: "0xFFF0", offset: 14, data: btoa("hi") });
    expect(await editor.ask("readMemory", { memoryReference: "0xFFFE", count: 5 })).toEqual({
      address: "0xFFFE",
      data: btoa("hi"),
      unreadableBytes: 3,
    });
    // This opcode would take the first two bytes of the program for its operand.
    await editor.ask("writeMemory", { memoryReference: "0x7FFF", data: btoa("\x21") });
    const around = (memoryReference) =>
      editor.ask("disassemble", { memoryReference, instructionOffset: -3, instructionCount: 4 });
    expect((await around("0x8005")).instructions).toMatchObject([
      { address: "0x7FFF", instructionBytes: "21" },
      { address: "0x8000", symbol: "start", line: 17 },
      { address: "0x8002", instruction: "ld hl,count", line: 4 },
      { address: "0x8005", instruction: "inc (hl)" },
    ]);
    expect((await around("0x1")).instructions.map(({ address }) => address)).toEqual(["-1", "-1", "0x0000", "0x0001"]);
  });

  test("the console takes expressions and the monitor's commands", async () => {
    const editor = await stoppedAt(19);
    const enter = (line) => editor.value(line, { context: "repl" });
    expect([await enter("b"), await enter("b + 1"), await enter("p -1")]).toEqual([
      ...["$03 (3)", "$04 (4)", "-1 = $FFFF (-1)"],
    ]);
    expect(await enter("x text 3")).toContain("61 62 63");
    await expect(enter("frobnicate")).rejects.toThrow("frobnicate");
    await editor.go("evaluate", { expression: "last-write count", context: "repl" });
    expect((await editor.stack())[0]).toBe("bump (macro) main.asm:5");
    await editor.breakAt("main.asm", 26);
    await enter("delete");
    expect(editor.bodies("breakpoint").at(-1).breakpoint.verified).toBe(false);
    const labels = async (text) =>
      (await editor.ask("completions", { text, column: text.length + 1 })).targets.map(({ label }) => label);
    expect(await labels("co")).toEqual(["condition", "continue", "copy", "count"]);
    expect(await labels("break co")).toEqual(["copy", "count"]);
  });
});

describe("a launch", () => {
  test("that has errors shows each at its place", async () => {
    const editor = open({ "a.asm": ';@cpu z80\n include "b.inc"\n jp nowhere\n', "b.inc": "\n ld a,300\n" });
    await expect(editor.load("a.asm")).rejects.toThrow(/b\.inc:2:7: error: .* \(and 1 more\)/);
    expect(editor.bodies("output").filter(({ source }) => source)).toMatchObject([
      { source: { path: join(editor.folder, "b.inc") }, line: 2, column: 7 },
      { source: { path: join(editor.folder, "a.asm") }, line: 3 },
    ]);
  });

  test.each([
    [{ program: undefined }, '"program" must be'],
    [{ program: "missing.asm" }, "no such file"],
    [{ machine: "zx81" }, "Choose from"],
    [{ args: "x" }, '"args" must be a list'],
    [{ cwd: "/no/such/folder" }, "no such file"],
    [{ test: "none" }, "no such test"],
  ])("with %j is refused", async (args, message) => {
    await expect(loaded(args)).rejects.toThrow(message);
  });

  test("takes the command's options, and a restart builds again", async () => {
    const editor = await open({ "a.asm": " lda #SIZE\n rts\n" }).load("a.asm", { cpu: "6809", define: { SIZE: 7 } });
    await editor.breakAt("a.asm", 2);
    await editor.go("configurationDone");
    expect(await editor.value("a")).toBe("$07 (7)");
    writeFileSync(join(editor.folder, "a.asm"), " lda #SIZE+\n");
    await expect(editor.ask("restart")).rejects.toThrow("a.asm:1");
    expect(await editor.value("a")).toBe("$07 (7)");
    writeFileSync(join(editor.folder, "a.asm"), " lda #SIZE+1\n\n rts\n");
    await editor.go("restart");
    expect([await editor.value("a"), await editor.stack()]).toEqual(["$08 (8)", [expect.stringContaining("a.asm:3")]]);
  });

  const LOST = ";@cpu z80\n org $8000\n call greet\n halt\ngreet: ld hl,$1234\n push hl\n ret\n";

  test("that goes wrong stops where it did", async () => {
    const editor = await open({ "a.asm": LOST }).load("a.asm");
    expect(await editor.go("configurationDone")).toMatchObject({ reason: "exception" });
    expect((await editor.stack())[0]).toBe("greet a.asm:7");
    expect((await editor.ask("exceptionInfo")).description).toContain("the stack is unbalanced");
    expect(await editor.walk("stepBack")).toEqual(["6<3"]);
    expect(await editor.go("continue")).toMatchObject({ reason: "exception" });
    expect(await editor.go("continue")).toEqual({ exitCode: 1 });
  });

  test("without debugging stops for nothing", async () => {
    const editor = await open({ "a.asm": LOST }).load("a.asm", { noDebug: true, stopOnEntry: true });
    await editor.breakAt("a.asm", 5);
    expect(await editor.go("configurationDone")).toEqual({ exitCode: 1 });
    expect(editor.printed("stderr")).toContain("a.asm:7: error: the stack is unbalanced");
  });

  test("can stop at its end, and go back from there", async () => {
    const editor = await loaded();
    await editor.ask("setExceptionBreakpoints", { filters: ["end"] });
    expect((await editor.go("configurationDone")).reason).toBe("end");
    expect(await editor.walk("stepBack", "stepBack")).toEqual(["27", "26"]);
    expect((await editor.go("continue")).reason).toBe("end");
    expect(await editor.go("continue")).toEqual({ exitCode: 0 });
  });

  test.each([
    ["good", 0, "passed"],
    [{ line: 4 }, 1, "failed"],
  ])("of the test %j runs its routine alone", async (which, exitCode, outcome) => {
    const source = ";@cpu z80\n halt\n;@test good: a=3 -> a=6\n;@test bad: a=3 -> a=7\ndouble: add a,a\n ret\n";
    const editor = await open({ "a.asm": source }).load("a.asm", { test: which });
    await editor.breakAt("a.asm", 5);
    await editor.go("configurationDone");
    expect(await editor.value("a")).toBe("$03 (3)");
    expect(await editor.go("continue")).toEqual({ exitCode });
    expect(editor.bodies("wyvern/test")).toMatchObject([{ outcome, cycles: 4 + 10 }]);
  });
});
