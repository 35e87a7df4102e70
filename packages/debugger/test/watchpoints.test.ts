import { createBoard, createCpm, MemoryFileStore } from "@wyvern8/boards";
import { writeImage } from "@wyvern8/formats";
import { openSession, readProgram } from "@wyvern8/toolchain";
import { describe, expect, test } from "vitest";
import { Debugger } from "../src/index.js";
import { DIGITS_Z80, MULTIPLY_6809 } from "./programs.js";
import { debug, load } from "./support.js";

const watch = (session, address, { length = 1, access = "write", kind = "memory", condition = undefined } = {}) =>
  session.breakpoints.add({ trigger: { kind, address, length, access }, condition });
const go = (session, kind) => session.perform({ kind }, 50e6).message;

/** A debugger on `machine`, with `source` loaded. */
function debugOn(machine, source) {
  const { assembly } = load(source);
  machine.load(assembly);
  return new Debugger({ machine, assembly });
}

test("it stops after the write going forwards, and before it going back", () => {
  const session = debug(MULTIPLY_6809, { cpu: "6809" });
  watch(session, 0x100c, { length: 2 });
  expect(session.perform({ kind: "continue" })).toMatchObject({
    accessedBy: 0x1006,
    accesses: [
      { address: 0x100c, value: 0 },
      { address: 0x100d, value: 15 },
    ],
  });
  expect([session.evaluate("pc"), session.breakpoints.all[0].hits]).toEqual([0x1009, 1]);
  session.perform({ kind: "reverse-continue" });
  expect([session.evaluate("pc"), session.evaluate("word[total]")]).toEqual([0x1006, 0]);
});

test("on a port it ignores the upper address lines, and its condition sees the byte", () => {
  const session = debug(DIGITS_Z80);
  watch(session, 0x81, { kind: "port", condition: "$value=='4'" });
  expect(go(session, "continue")).toBe("watchpoint 1: wrote $34 to port $81");
});

test("what an interrupt stacks is put down to the interrupt", () => {
  const source = " org $4000\n lds #$6000\n andcc #$ef\nspin bra spin";
  const session = debug(source, { cpu: "6809", machine: "dragon32" });
  watch(session, 0x5ffe, { length: 2 });
  expect(session.perform({ kind: "continue" }, 1e5)).toMatchObject({
    message: "watchpoint 1: IRQ wrote $40,$06 to $5FFE",
    accessedBy: undefined,
  });
});

describe("a Z80 DMA", () => {
  const board = {
    ...{ version: 1, name: "board", cpu: "z80", clockHz: 4_000_000 },
    memory: [{ type: "ram", start: 0, size: "64K" }],
    chips: [{ name: "dma", type: "z80-dma", port: 0x0b }],
  };
  const copying = (destination, after) =>
    debugOn(
      createBoard(board, { write() {} }),
      ` org $800
        ld hl,setup
        ld bc,12*256+$0b
        otir
        ${after}
setup:  db $7d,0,$10,15,0,$14,${destination},$cd,0,$20,$cf,$87
        org $1000
        db "0123456789abcdef"`,
    );

  test("is seen in both directions", () => {
    const session = copying("$10", "nop\n ret");
    watch(session, 0x2003, { length: 2 });
    expect(go(session, "continue")).toBe("watchpoint 1: DMA wrote $33,$34 to $2003");
    expect(session.evaluate("pc")).toBe(0x808);
    expect(go(session, "continue")).toContain("ended");
    expect(go(session, "reverse-continue")).toBe("watchpoint 1: DMA is about to write $33,$34 to $2003");
    expect(session.evaluate("[$2003]")).toBe(0);
  });

  test("is seen reading, and writing to a port", () => {
    const session = copying("$28", "ret");
    watch(session, 0x1000, { length: 16, access: "read" });
    expect(go(session, "continue")).toBe("watchpoint 1: DMA read 16 bytes from $1000");
    session.breakpoints.remove(1);
    watch(session, 0, { kind: "port", condition: "$value=='a'" });
    expect(go(session, "reverse-continue")).toBe("watchpoint 2: DMA is about to write $61 to port $00");
  });
});

test("a Z180's DMA is seen at the address where the MMU shows its target, even while the CPU is halted for good", () => {
  const [sar, dar, bcr, dstat, bbr, cbar] = [0x20, 0x23, 0x26, 0x30, 0x39, 0x3a];
  const out = (port, value) => ` ld a,${value}\n out0 (${port}),a\n`;
  const mmu = out(cbar, 0xf9) + out(bbr, 0x37);
  const dma = out(sar + 1, 0x80) + out(dar + 2, 4) + out(bcr, 99) + out(dstat, 0x60);
  const session = debug(` org $8000\n${mmu}${dma} ei\n halt\n org $8032\n db $77`, { cpu: "z180" });
  // The copy is from 8000h to 40000h, which shows at 9000h. Its later bytes are moved after the HALT.
  watch(session, 0x9000 + 50);
  expect(go(session, "continue")).toBe("watchpoint 1: DMA wrote $77 to $9032");
  expect(session.perform({ kind: "last-write", address: 0x9000 }).message).toBe("DMA is about to write $3E to $9000");
  expect(session.evaluate("[$9000]")).toBe(0);
});

describe("CP/M", () => {
  test("is seen reading a file into memory, in both directions", () => {
    const files = new MemoryFileStore();
    files.create("IN.DAT");
    files.write("IN.DAT", 0, new Uint8Array(256).fill(1).fill(2, 128));
    const call = (number) => ` ld de,fcb\n ld c,${number}\n call 5\n`;
    const source = ` org $100\n${[15, 20, 20].map(call).join("")} ret\nfcb: db 0,"IN      DAT"\n ds 24,0`;
    const session = debugOn(createCpm({ write() {}, files }), source);
    watch(session, 0x90, { condition: "$value==2" });
    expect(go(session, "continue")).toBe("watchpoint 1: CP/M wrote $02 to $0090");
    expect(session.evaluate("pc")).toBe(0x118);
    const [second, first] = [2, 1].map(() => session.perform({ kind: "last-write", address: 0x80, length: 128 }));
    expect([second.accesses[0].value, first.accesses[0].value]).toEqual([2, 1]);
    expect(first.message).toBe("CP/M is about to write 128 bytes to $0080");
    expect(session.callStack[1].address).toBe(0x10d);
  });

  test("is seen storing a line that was typed a key at a time", () => {
    const session = debug(" org $100\n ld de,line\n ld c,10\n call 5\n ret\nline: db 8\n ds 9,0");
    watch(session, session.evaluate("line+2"), { length: 8 });
    for (const key of "hi\r") {
      expect(session.perform({ kind: "continue" }).reason).toBe("input");
      session.send({ kind: "console", bytes: Uint8Array.of(key.charCodeAt(0)) });
    }
    expect(go(session, "continue")).toBe("watchpoint 1: CP/M wrote $68,$69 to $010B (line+2)");
    expect(go(session, "reverse-continue")).toBe("watchpoint 1: CP/M is about to write $68,$69 to $010B (line+2)");
  });
});

test("fast loading of a tape is seen in both directions", () => {
  const image = { segments: [{ address: 0x5000, bytes: Uint8Array.of(0x20, 0xfe, 0x77) }], entry: 0x5000 };
  const session = new Debugger(openSession(readProgram(writeImage(image, "cas", { name: "A" }), "a.cas")));
  watch(session, 0x5002);
  expect(go(session, "continue")).toBe("watchpoint 1: fast loading wrote $77 to $5002");
  session.perform({ kind: "until", addresses: [0x5000] }, 50e6);
  expect(go(session, "reverse-continue")).toBe("watchpoint 1: fast loading is about to write $77 to $5002");
  expect(session.evaluate("[$5002]")).not.toBe(0x77);
});
