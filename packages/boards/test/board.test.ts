import { MachineError } from "@wyvern8/machine";
import { describe, expect, test } from "vitest";
import { builtInBoard, createBoard } from "../src/index.js";
import { build, guest, onBoard, send, z80With } from "./support.js";

const withRom = (board, rom, image) =>
  guest((write) => createBoard(typeof board === "string" ? builtInBoard(board) : board, { write, rom }), image);
const filled = (length, value) => new Uint8Array(length).fill(value);

describe("a called program", () => {
  test.each([0, 0x100, 0x8000, 0xfe00, 0xfff8])("returns from a Z80 at %i, in its own cycles alone", (origin) => {
    const run = onBoard("z80", ` org ${origin} | ld a,5 | call inner\ninner: ret`);
    expect([run.finish(), run.machine.cpu.cycles]).toEqual(["return", 7 + 17 + 10 + 10]);
    expect(run.machine.cpu).toMatchObject({ a: 5, iff1: false });
    expect(run.machine.run(100)?.reason).toBe("return");
  });

  test.each([0, 0x1000, 0xfef8, 0xff10])("returns from a 6809 at %i, in its own cycles alone", (origin) => {
    const run = onBoard("6809", ` org ${origin} | lda #5 | pshs a | puls b,pc`);
    expect([run.finish(), run.machine.cpu.cycles]).toEqual(["return", 2 + 6 + 8]);
    expect(run.machine.cpu).toMatchObject({ b: 5, dp: 0, cc: 0x50 });
  });

  test.each(["z80", "z180", "ab180"])("starts at END's operand on %s, and may jump to 0 without ending", (name) => {
    const run = onBoard(name, " org 0 | djnz again | ret\nstart: ld b,3 | ld c,0\nagain: inc c | jp 0 | end start");
    expect([run.finish(), run.machine.cpu.c]).toEqual(["return", 3]);
  });

  test("has a stack clear of a program at the top of memory, and of a small gap in it", () => {
    const run = onBoard("z80", " org 0f000h | ld b,0\npush: push bc | djnz push | halt\n org 0f100h | fill 7,0ee0h");
    run.finish();
    expect(run.machine.cpu.sp).toBe(0xf000 - 2 - 512);
  });

  test("returns even if it fills all memory", () => {
    const bytes = filled(0x10000, 0xc9);
    const run = guest((write) => createBoard(builtInBoard("z80"), { write }), { segments: [{ address: 0, bytes }] });
    expect([run.finish(), run.machine.cpu.cycles, run.bytes(0xfffe, 2)]).toEqual(["return", 10, [0xc9, 0xc9]]);
  });

  test.each([
    ["z80", " halt", "halt", 4],
    ["z80", " org 100h | ld a,0 | rst 8 | halt | jr $-1 | org 8 | ei | reti | end 100h", "halt", 7 + 11 + 4 + 14 + 4],
    ["z80", " org 120h | nop | rst 38h", "rst38", 4 + 11],
    ["z80", " org 120h | xor a | call z,38h", "rst38", 4 + 17],
    ["6809", " nop | swi", "swi", 2],
    ["6809", " bra *", "self-branch", 3],
    ["6809", " fcb $14", "lock-up", expect.any(Number)],
    ["z180", " org 100h | db 0ddh,44h", "trap", expect.any(Number)],
    ["ab180", " org 100h | db 0ddh,0cbh,0,0", "trap", expect.any(Number)],
  ])("on %s, ends at%s", (name, source, reason, cycles) => {
    const run = onBoard(name, source);
    expect([run.finish(), run.machine.cpu.cycles]).toEqual([reason, cycles]);
    if (reason === "trap") expect(run.stop.message).toContain("$0100");
  });

  test.each([
    ["z80", " ei | halt"],
    ["z80", " jr $"],
    ["z80", " org 8000h | ld sp,9000h | ret"],
    ["z80", " org 120h | ld a,0c9h | ld (38h),a\nagain: rst 38h | jr again"],
    ["6809", " andcc #$ef | bra *"],
    ["6809", " org $1000\nloop swi | bra loop\nserve rti | org $fffa | fdb serve"],
    ["z180", " org 100h | ld a,0c3h | ld (0),a | ld hl,again | ld (1),hl\nagain: db 0ddh,44h"],
  ])("on %s, neither ends nor waits at%s", (name, source) => {
    expect(onBoard(name, source).finish(300_000)).toBe("limit");
  });

  test.each([
    ["z80", " nop | ret", 4 + 10],
    ["6809", " nop | rts", 2 + 5],
  ])("on %s, has returned if it does so on the last cycle allowed", (name, source, cycles) => {
    expect(onBoard(name, source).machine.run(cycles).reason).toBe("return");
  });

  test("is refused if a chip would hide its start", () => {
    expect(() => onBoard("6809", " org $ff00 | rts")).toThrow("starts at $FF00, where the 6809 machine has a chip");
  });

  test("can use a Z180's whole megabyte, and ASCI 0", () => {
    const run = onBoard(
      "z180",
      ` ld a,64h | out0 (0),a | ld a,0f8h | out0 (3ah),a | ld a,0f0h | out0 (39h),a | ld a,(8000h) | inc a | out0 (6),a
wait:   in0 a,(4) | rla | jr nc,wait | in0 a,(8) | out0 (6),a | ret`,
    );
    run.machine.load({
      entry: 0,
      segments: [
        { address: 0, bytes: Uint8Array.from(run.bytes(0, 64)) },
        { address: 0xf8000, bytes: filled(1, 64) },
      ],
    });
    expect([run.type("z").finish(), run.output]).toEqual(["return", "Az"]);
  });

  test.each([
    ["z80", 0xffff, 2, "no memory at $10000"],
    ["rc2014", 0x4000, 1, "no memory at $4000"],
    ["z180", 0x20000, 1, "outside the 64K"],
    ["z80", 0, 0, "empty"],
  ])("is refused by %s at %i", (name, address, length, message) => {
    const load = () =>
      createBoard(builtInBoard(name), { write() {} }).load({ segments: [{ address, bytes: filled(length, 0) }] });
    expect(load).toThrow(MachineError);
    expect(load).toThrow(message);
  });
});

describe("firmware", () => {
  const firmware = build("z80", ` ld sp,0 | ${send(0xbf, 65)} | xor a | ld (0),a | ld a,(0) | out (81h),a | halt`);

  test("boots from ROM, which cannot be written, and runs on after HALT", () => {
    for (const run of [
      withRom("rc2014", firmware.segments[0].bytes),
      withRom("rc2014", firmware),
      withRom("rc2014", undefined, firmware),
    ]) {
      expect([run.machine.run(100_000), run.output, run.machine.waitingForInput]).toEqual([undefined, "A1", true]);
    }
    expect(withRom({ ...builtInBoard("rc2014"), endWhenHalted: undefined }, firmware).finish()).toBe("halt");
  });

  test("goes at the top of a 6809's ROM, or of its RAM", () => {
    const rom = build("6809", " org $fe00\nstart lda #66 | sta $bfff | sta $ff01 | bra * | org $fffe | fdb start");
    const image = filled(512, 0);
    for (const { address, bytes } of rom.segments) image.set(bytes, address - 0xfe00);
    for (const run of [withRom("sbc6809", image), withRom("sbc6809", rom), withRom("6809", image)]) {
      run.machine.run(1000);
      expect(run.output).toBe("B");
    }
  });

  test("takes one bank of a larger ROM, whether raw or with addresses", () => {
    const bytes = Uint8Array.from({ length: 0x10000 }, (_, index) => index >> 13);
    const rc2014 = builtInBoard("rc2014");
    const board = { ...rc2014, memory: [{ ...rc2014.memory[0], bank: 5 }] };
    for (const rom of [bytes, { segments: [{ address: 0, bytes }] }]) {
      expect(withRom("rc2014", rom).bytes(0x1fff, 2)).toEqual([0, 0xff]);
      expect(withRom(board, rom).bytes(0x1fff, 2)).toEqual([5, 0xff]);
    }
    expect(() => withRom(board, filled(0x2000, 0))).toThrow("too few for bank 5");
    expect(() => withRom("sbc6809", bytes)).toThrow("has 65536 bytes, but the sbc6809 machine takes 16384");
    expect(() => withRom("rc2014", filled(0, 0))).toThrow("empty");
  });

  test("starts up unheard before a program that uses it", () => {
    const rom = build(
      "z80",
      ` ld sp,9000h | ld a,42 | ld (8000h),a | rst 38h\nwait: in a,(80h) | jr wait | org 38h | out (81h),a | ret`,
    );
    const run = withRom("rc2014", rom, build("z80", " org 0a000h | ld a,(8000h) | rst 38h | ret"));
    expect([run.finish(), run.output]).toEqual(["return", "*"]);
  });

  test("starts again at a reset, with RAM as it was", () => {
    const run = withRom("rc2014", build("z80", " ld hl,8000h | inc (hl) | halt"));
    run.finish();
    run.machine.reset();
    run.finish();
    expect(run.bytes(0x8000, 1)).toEqual([2]);
  });
});

describe("a board", () => {
  test("mirrors memory and chips, and reads FF where there is nothing", () => {
    const memory = [{ type: "ram", start: 0, size: "2K", span: "8K" }];
    const board = z80With([{ name: "acia", type: "mc6850", address: "1F80h", span: 8 }], { memory, console: "acia" });
    const run = onBoard(
      board,
      " ld a,77 | ld (1100h),a | ld a,(900h) | ld (1f87h),a | ld (1f88h),a | ld hl,(4000h) | in a,(9) | ret",
    );
    expect([run.finish(), run.output, run.bytes(0x788, 1)]).toEqual(["return", "M", [77]]);
    expect(run.machine.cpu).toMatchObject({ hl: 0xffff, a: 0xff });
  });

  test("can be looked at without being disturbed", () => {
    const run = onBoard("6809", " org $1000 | lda $ff00 | andcc #0 | bra *");
    run.type("x").finish(50_000);
    const before = JSON.stringify({ ...run.machine.snapshot(), memory: undefined });
    expect([run.bytes(0xff00, 2), run.machine.describe()[0].name]).toEqual([[3, 120], "MC6850 (acia)"]);
    expect(JSON.stringify({ ...run.machine.snapshot(), memory: undefined })).toBe(before);
  });

  test("tells its host of output only through the link", () => {
    const run = onBoard("z80", ` ${send(0x81, 65)} | ret`);
    const effects = [];
    run.machine.host.interceptor = { tell: (effect) => effects.push(effect), ask: (question) => question() };
    run.finish();
    expect([run.output, effects.length]).toEqual(["", 1]);
  });

  test("refuses another machine's snapshot, and a partial one, with nothing changed", () => {
    const { machine } = onBoard("z80", " org 100h | ret");
    const other = onBoard("6809", " rts").machine.snapshot();
    expect(() => machine.restore(other)).toThrow("not of the z80 machine");
    expect(() => machine.restore({ ...machine.snapshot(), cpu: { pc: 5 } })).toThrow("state.cpu.sp");
    expect(machine.cpu.pc).toBe(0x100);
  });

  test("runs for no time when it is given no number", () => {
    const { machine } = onBoard("z80", " jr $");
    expect([machine.run(undefined), machine.cpu.cycles]).toEqual([undefined, 0]);
  });

  test("refuses a description with a mistake", () => {
    expect(() => createBoard(z80With([{ name: "a", type: "z80-ctc" }]), { write() {} })).toThrow(
      "chips[0]: a chip needs",
    );
  });
});
