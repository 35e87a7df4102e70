import { expect, test } from "vitest";
import { Debugger, Recorder } from "../src/index.js";
import { MULTIPLY_6809, MULTIPLY_Z80 } from "./programs.js";
import { load } from "./support.js";

function record(source, options = {}, cycles = 10_000) {
  const target = load(source, options);
  const trace = [];
  const recorder = new Recorder(target, { trace: (line) => trace.push(line) });
  target.machine.run(cycles);
  recorder.finish();
  return { recorder, trace, machine: target.machine };
}

test("the trace has a line for each instruction that ran, with the registers before it", () => {
  const { trace } = record(MULTIPLY_6809, { cpu: "6809" });
  expect(trace.map((line) => Number.parseInt(line, 10))).toEqual([0, 2, 4, 11, 22, 27, 33]);
  expect(trace[3]).toMatch(/100A {2}mul +A=03 B=05 .* \.F\.I\.{4} {2}main\.asm:7 {2}times mul$/);
});

test("the profile gives cycles by routine and by line", () => {
  const { recorder } = record(MULTIPLY_Z80);
  expect(recorder.foldedStacks()).toBe(`start ${10 + 7 + 17 + 16 + 10}\nstart;multiply ${10 + 33 + 34 + 10}\n`);
  expect(recorder.profile()).toMatch(/60 +40\.8% +147 +100\.0% +1 {2}start/);
  expect(recorder.profile()).toMatch(/34 +23\.1% +3 {2}main\.asm:11 {2}djnz loop/);
});

test("a debugger's own profile counts each instruction once, however the run is cut up", () => {
  const session = new Debugger(load(" org $8000\n ld b,3\nloop: djnz loop\n ret"));
  session.setProfiling(true);
  session.perform({ kind: "step" });
  session.perform({ kind: "continue" }, 1);
  session.perform({ kind: "continue" });
  session.perform({ kind: "back", count: 2 });
  expect(session.profile).toEqual([
    { address: 0x8000, runs: 1, cycles: 7 },
    { address: 0x8002, runs: 3, cycles: 13 + 13 + 8 },
    { address: 0x8004, runs: 1, cycles: 10 },
  ]);
});

test("a recursive routine's total counts each cycle once", () => {
  const { recorder } = record(" org $8000\nmain: ld b,3\n call down\n ret\ndown: dec b\n call nz,down\n ret");
  const own = 3 * (4 + 10) + 2 * 17 + 10;
  expect(recorder.profile()).toMatch(new RegExp(`${own} +\\S+ +${own} +\\S+ +3 {2}down`));
});

test("with interrupts, every cycle is accounted for", () => {
  const source = " org $4000\nmain lda #$7e\n sta $10c\n ldx #tick\n stx $10d\nspin bra spin\ntick lda $ff02\n rti";
  const start = load(source, { cpu: "6809", machine: "dragon32" }).machine.cpu.cycles;
  const { recorder, trace, machine } = record(source, { cpu: "6809", machine: "dragon32" }, 40_000);
  const total = recorder
    .foldedStacks()
    .match(/\d+$/gm)
    .reduce((sum, cycles) => sum + Number(cycles), 0);
  expect(total).toBe(machine.cpu.cycles - start);
  expect(trace.filter((line) => line.includes("<IRQ>")).length).toBeGreaterThanOrEqual(2);
});

test("coverage lists lines, branches and routines, through macros", () => {
  const source =
    "clear macro\n xor a\n endm\n org $8000\n clear\n call nz,unused\n ret z\n clear\nunused: ret\n db 1\n";
  expect(record(source).recorder.lcov().split("\n")).toEqual([
    ...["TN:", "SF:main.asm", "FN:9,unused", "FNDA:0,unused", "FNF:1", "FNH:0"],
    ...["BRDA:7,0,0,1", "BRDA:7,0,1,0", "BRF:2", "BRH:1"],
    ...["DA:2,1", "DA:5,1", "DA:6,1", "DA:7,1", "DA:8,0", "DA:9,0", "LF:6", "LH:4", "end_of_record", ""],
  ]);
});

test("a routine has the name that its callers use, not any other of the same value", () => {
  const source = "width equ 5\nbdos equ 5\n org $100\nmain: ld c,12\n call one\n ret\none:\nloop: call bdos\n ret";
  expect(record(source).recorder.foldedStacks()).toMatch(/^main;one;bdos \d+$/m);
});
