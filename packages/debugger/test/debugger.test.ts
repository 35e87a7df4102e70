import { describe, expect, test } from "vitest";
import { MULTIPLY_6809, MULTIPLY_Z80 } from "./programs.js";
import { debug, load } from "./support.js";

const breakAt = (session, location, settings = {}) =>
  session.breakpoints.add({ trigger: { kind: "code", addresses: session.locate(location) }, ...settings });
const lineOf = (session) => session.lineAt(session.machine.cpu.pc).line;
const routines = (session) => session.callStack.map(({ routine }) => routine);

describe("moves", () => {
  test("step enters a call, finish leaves it, and next goes over it", () => {
    const session = debug(MULTIPLY_Z80);
    session.perform({ kind: "step", count: 3 });
    expect(routines(session)).toEqual(["multiply", "start"]);
    // LD HL,nn, three ADDs, two DJNZs taken and one not, and RET.
    expect(session.perform({ kind: "finish" }).changes.cycles).toBe(10 + 3 * 11 + 2 * 13 + 8 + 10);
    expect(lineOf(session)).toBe(5);
    session.perform({ kind: "reverse-next" });
    expect(lineOf(session)).toBe(4);
    expect(session.perform({ kind: "next" }).changes.registers).toContainEqual({ name: "hl", before: 0, after: 15 });
    expect(lineOf(session)).toBe(5);
    session.perform({ kind: "back" });
    expect(routines(session)).toEqual(["multiply", "start"]);
    session.perform({ kind: "reverse-finish" });
    expect(lineOf(session)).toBe(4);
  });

  test("a block instruction steps one iteration at a time, and next runs it all", () => {
    const session = debug(" org $8000\n ld hl,$9003\n ld de,$9103\n ld bc,4\n lddr\n ret");
    session.perform({ kind: "step", count: 4 });
    expect([session.evaluate("bc"), lineOf(session)]).toEqual([3, 5]);
    session.perform({ kind: "next" });
    expect([session.evaluate("bc"), lineOf(session)]).toEqual([0, 6]);
  });

  test("next goes over a recursive call as a whole", () => {
    const session = debug(" org $8000\n ld b,5\n call down\n ret\ndown: dec b\nagain: call nz,down\n inc b\n ret");
    session.perform({ kind: "until", addresses: session.locate("again") });
    session.perform({ kind: "next" });
    expect([session.evaluate("b"), session.callStack.length]).toEqual([4, 2]);
  });

  test("stepping a HALT never hangs", () => {
    const session = debug(" org $8000\n ei\n halt\n nop");
    expect(session.perform({ kind: "step", count: 5 }).reason).toBe("idle");
    expect(session.evaluate("pc")).toBe(0x8002);
  });

  test("a move in slices ends where a whole one does", () => {
    const session = debug(MULTIPLY_6809, { cpu: "6809" });
    session.begin({ kind: "continue" });
    let slices = 1;
    while (!session.advance(5)) slices++;
    expect(slices).toBeGreaterThan(3);
    expect(session.pause.stop.reason).toBe("return");
    expect(session.pause.changes.memory).toContainEqual({
      address: 0x100d,
      before: Uint8Array.of(0),
      after: Uint8Array.of(15),
    });
  });
});

describe("breakpoints", () => {
  test("stop before the instruction, and stay armed", () => {
    const session = debug(MULTIPLY_Z80);
    breakAt(session, "loop");
    const sums = [1, 2, 3].map(() => session.perform({ kind: "continue" }).reason + session.evaluate("hl"));
    expect(sums).toEqual(["breakpoint0", "breakpoint5", "breakpoint10"]);
    expect(session.breakpoints.all[0].hits).toBe(3);
    session.perform({ kind: "reverse-continue" });
    expect(session.evaluate("hl")).toBe(5);
  });

  test.each([
    [{ condition: "b==2" }, 5],
    [{ ignore: 2 }, 10],
    [{ condition: "b<3", ignore: 1 }, 10],
    [{ enabled: false }, 15],
  ])("obey %o", (settings, sum) => {
    const session = debug(MULTIPLY_Z80);
    breakAt(session, "loop", settings);
    session.perform({ kind: "continue" });
    expect(session.evaluate("hl")).toBe(sum);
  });

  test("a Z180's trap names the undefined opcode", () => {
    const session = debug(" org $8000\n nop\nbad: db $dd,$24\n ret", { cpu: "z180" });
    session.breakpoints.add({ trigger: { kind: "interrupt", name: "TRAP" } });
    expect(session.perform({ kind: "continue" }, 1000).message).toBe(
      "breakpoint 1: TRAP for the undefined opcode at $8001 (bad)",
    );
  });
});

describe("source", () => {
  test("can be replaced in mid-run", () => {
    const session = debug(MULTIPLY_Z80);
    session.perform({ kind: "step", count: 3 });
    session.replaceSource(load(`; a new line\n${MULTIPLY_Z80.replaceAll("multiply", "times")}`).assembly);
    expect([lineOf(session), routines(session)]).toEqual([10, ["times", "start"]]);
    expect(() => session.evaluate("multiply")).toThrow("there is no symbol");
  });

  test("is joined by the names of the Dragon's firmware, which outlast it", () => {
    const options = { cpu: "6809", machine: "dragon32" };
    const session = debug(" org $4000\n ldx #text\n jsr $90E5\n rts\ntext fcb 0,0", options);
    session.replaceSource(load(" org $4000\nmain ldx #text\n jsr $90E5\n rts\ntext fcb 0,0", options).assembly);
    expect(session.instructionAt(0x4003).text).toBe("jsr rom.outputStringEntry");
    breakAt(session, "rom.outputString");
    session.perform({ kind: "continue" }, 1000);
    expect(routines(session)).toEqual(["rom.outputStringEntry", "main"]);
  });

  const files = {
    "lib/twice.inc": "twice   macro\n        inc a\n        inc a\n        endm\nhelper: twice\n        ret\n",
  };
  const source = ' org $8000\n jp main\n include "lib/twice.inc"\nmain:\n twice\n call helper\n ret\n';

  test("is followed through macros and includes", () => {
    const session = debug(source, { files });
    expect(session.locate("twice.inc:3")).toEqual([0x8004, 0x8007]);
    expect(session.locate("main.asm:4")).toEqual([0x8006]);
    expect(session.locate("LIB\\Twice.inc:5")).toEqual([0x8003]);
    const { file, line, chain } = session.lineAt(0x8004);
    expect([`${file}:${line}`, ...chain.map((step) => `${step.file}:${step.line}`)]).toEqual([
      "lib/twice.inc:3",
      "lib/twice.inc:5",
      "main.asm:3",
    ]);
    expect(() => session.locate("main.asm:99")).toThrow("there is no code at or after main.asm:99");
  });
});

describe("the call stack", () => {
  /** `until` is asked at every instruction, and `continue` only at calls, returns and its breakpoint. */
  const stackAt = (body, options) => {
    const session = debug(` org $4000\nmain: ${body}`, options);
    expect(session.perform({ kind: "until", addresses: session.locate("here") }, 1e5).reason).toBe("done");
    const stack = routines(session);
    session.restart();
    breakAt(session, "here");
    expect([session.perform({ kind: "continue" }, 1e5).reason, routines(session)]).toEqual(["breakpoint", stack]);
    return stack.slice(0, -1);
  };

  test.each([
    ["PUSH and RET as a jump", "call one\n ret\none: ld hl,here\n push hl\n ret\nhere: ret", ["one"]],
    [
      "reading data after the call",
      "call one\n db 1\n ret\none: pop hl\n call two\n inc hl\n jp (hl)\ntwo: nop\nhere: ret",
      ["two", "one"],
    ],
    ["having read that data", "call one\n db 1\nhere: ret\none: pop hl\n inc hl\n jp (hl)", []],
    ["a changed return address", "call one\n db 1\nhere: ret\none: ex (sp),hl\n inc hl\n ex (sp),hl\n ret", []],
    ["returning two levels", "call one\nhere: ret\none: call two\n ret\ntwo: pop hl\n ret", []],
    ["an error exit", "call one\n nop\nhere: ret\none: pop hl\n jp here", []],
    ["a fresh stack", "ld sp,$7000\n call one\nhere: halt\none: call two\ntwo: ld sp,$7000\n jp here", []],
    [
      "a private stack",
      "call one\n ret\none: ld ($6000),sp\n ld sp,$7000\n call two\n ld sp,($6000)\nhere: ret\ntwo: ret",
      ["one"],
    ],
    ["a call made to read PC", "call one\none: pop hl\nhere: ret", []],
    ["a call that is not taken", "xor a\n call nz,one\n push af\nhere: pop af\none: ret", []],
  ])("survives %s", (_, body, expected) => expect(stackAt(body)).toEqual(expected));

  test.each([
    ["PULS PC", "bsr one\nhere rts\none pshs a,x\n puls a,x,pc", []],
    ["local variables", "lbsr one\n rts\none leas -9,s\n jsr two\nhere leas 9,s\ntwo rts", ["one"]],
    ["SWI", "ldx #one\n stx $fffa\n swi\n rts\none nop\nhere rti", ["one"]],
  ])("follows the 6809's %s", (_, body, expected) => expect(stackAt(body, { cpu: "6809" })).toEqual(expected));

  test("stays bounded in a runaway recursion", () => {
    const session = debug(" org $10\nagain: call again");
    session.perform({ kind: "step", count: 20_000 });
    expect(session.callStack.length).toBeLessThan(3000);
  });
});

describe("expressions", () => {
  const session = debug(`${MULTIPLY_Z80}zero equ 9\ntable: db 1,2,3`);
  session.setRegister("hl'", 0x1234);
  session.setRegister("f", 0x41);
  session.setRegister("c", 7);

  test.each([
    ...["256", "0x100", "$100", "100h", "&H100", "%100000000", "256."].map((text) => [text, 256]),
    ["FFh", 255],
    ["'A'+1", 66],
    ["2+3*4", 14],
    ["-7/2", -3],
    ["7 % 4", 3],
    ["f&2 == 0", 1],
    ["1<2 && !(3<=2) || 1/0", 1],
    ["h' + L'", 0x12 + 0x34],
    ["c + cf + zf + carry + $pc - $", 10],
    ["zero", 9],
    ["[TABLE+1] + *table", 3],
    ["word[table]", 0x0201],
  ])("%s is %d", (text, value) => expect(session.evaluate(text)).toBe(value));

  test.each([
    ["", "a value is missing"],
    ["1 +", 'a value is missing after "1 +"'],
    ["[hl", '"[hl" lacks a ]'],
    ["tabel", "did you mean table?"],
    ["1F", "for hex write $1F"],
    ["constructor", "there is no symbol"],
    ["1/0", "division by zero"],
    ["(".repeat(100_000), "256 terms at most"],
  ])("a mistake is named (%#)", (text, message) => expect(() => session.evaluate(text)).toThrow(message));
});
