import { expect, test } from "vitest";
import { Inspector } from "../src/index.js";
import { debug, openMonitor } from "./support.js";

const SOURCE = `        org $8000
both    macro
        inc b
        call sub
        endm
ldir_   macro
        db $ED,$B0
        endm
start:  ld bc,2
        both
        ldir_
        if 0
        nop
        endif
        halt
sub:    inc c
        ret
pair:   db 1,2
word:   ds 2
        org $9000
last:   ds 5`;

test("the monitor steps by line when it is told to", async () => {
  const { say } = openMonitor(SOURCE);
  const places = [];
  for (const command of ["lines", "next", "step", "next", "step", "finish", "rn", "rn", "next", "next", "back"])
    places.push(/^main.asm:(\d+)/m.exec(await say(command))?.[1]);
  expect(places.slice(1).join(" ")).toBe("10 3 4 16 11 10 9 10 11 17");
  expect(await say("lines off", "restart", "step")).toContain("main.asm:3");
});

test("an opcode that a macro writes as data is a line like any other", () => {
  const session = debug(SOURCE);
  session.perform({ kind: "next", byLine: true, count: 3 });
  expect([session.callStack[0].line.line, session.evaluate("bc")]).toEqual([15, 0]);
});

test("the monitor says why a breakpoint is not on its line", async () => {
  const { say } = openMonitor(SOURCE);
  expect(await say("break :13")).toMatch(/main.asm:15.*\n.*false branch/);
  expect(await say("break :1")).toMatch(/main.asm:9, opcode \$01$/);
});

test("reserved space has its own size, before an ORG and at the end of the file", () => {
  const inspector = new Inspector(debug(SOURCE));
  expect(["pair", "word", "last"].map((name) => inspector.evaluate(name).type)).toEqual(["byte[2]", "word", "byte[5]"]);
});

test("a line step is not cut short by interrupts, either way", () => {
  const source = ` org $4000\nwait macro\n ldx #40000\n leax -1,x\n bne *-2\n endm\n clra\n wait\n inca\n wait\n rts`;
  const session = debug(source, { cpu: "6809", machine: "dragon32" });
  const inspector = new Inspector(session);
  const kinds = [...Array(4).fill("next"), ...Array(4).fill("reverse-next")];
  const lines = kinds.map((kind) => session.perform({ kind, byLine: true }) && inspector.frames[0].place.line);
  expect(lines).toEqual([8, 9, 10, 11, 10, 9, 8, 7]);
});

test("redrawing the screen shows a write at once, and leaves the machine as it was", () => {
  const session = debug(" org $4000\n clr $400\n rts", { cpu: "6809", machine: "dragon32" });
  const before = session.redrawScreen();
  session.perform({ kind: "step" });
  const state = session.machine.snapshot();
  const after = session.redrawScreen();
  const changed = after.filter((colour, index) => colour !== before[index]).length;
  expect(changed > 0 && changed <= 8 * 12, `${changed} pixels of one character`).toBe(true);
  expect(session.machine.snapshot()).toEqual(state);
  expect(session.perform({ kind: "continue" }).stop.reason).toBe("return");
});
