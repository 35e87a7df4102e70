import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { builtInBoard, createBoard, parseBoard } from "../src/index.js";
import { build, guest, LOG, logOf, onBoard, START_LOG, send, z80With } from "./support.js";

const version2 = parseBoard(readFileSync(new URL("fixtures/board-v2.json", import.meta.url)));

function boot(board, source, { patch = () => {}, size = 0x80000, ...options } = {}) {
  const rom = new Uint8Array(size).fill(0xff);
  for (const { address, bytes } of build(board.cpu, source).segments) rom.set(bytes, address);
  patch(rom);
  return guest((write) => createBoard({ ...board, endWhenHalted: true }, { write, rom, ...options }));
}

describe("the 512K pager", () => {
  const board = builtInBoard("rc2014-512k");
  const numberPages = (rom) => {
    for (let page = 0; page < 32; page++) rom[page * 0x4000 + 0x3fff] = page;
  };

  test("shows ROM page 0 everywhere until it is enabled, and then any page in any window", () => {
    const run = boot(
      board,
      ` ${send(0x79, 5)} | ${send(0x7a, 0xe1)} | ${send(0x73, 0x21)} | ld a,(7fffh) | ld b,a | ${send(0x7f, 1)}
        ld a,(7fffh) | ld c,a | ld hl,7fffh | ld (hl),99 | ld d,(hl) | ld a,42 | ld (8000h),a | ld a,(0c000h) | ld e,a
        ${send(0x7b, 0x3f)} | halt`,
      { patch: numberPages },
    );
    expect(run.finish()).toBe("halt");
    const { cpu, banks } = run.machine;
    expect([cpu.b, cpu.c, cpu.d, cpu.e, run.machine.peek(0xc000)]).toEqual([0, 5, 5, 42, 0]);
    expect([0, 0x4000, 0x8000, 0xffff].map(banks.bankAt)).toEqual([0, 5, 0x21, 0x3f]);
    expect([banks.peek(31, 0x3fff), banks.peek(0x21, 0x4000)]).toEqual([31, 42]);
    expect([banks.bankOf(0x84010, 0xc010), banks.bankOf(0x84011, 0xc010)]).toEqual([0x21, undefined]);
    run.machine.reset();
    expect([0x7fff, 0xbfff].map((address) => run.machine.peek(address))).toEqual([0, 0]);
  });

  test("takes the next instruction from the page that has just come in", () => {
    const run = boot(board, ` ${send(0x78, 3)} | ${send(0x7c, 1)} | ld b,1 | halt | org 0c008h | ld b,2 | halt`);
    run.finish();
    expect(run.machine.cpu.b).toBe(2);
  });
});

test.each(["rc2014-512k", "sc126", "sc130"])("%s refuses a program that would start in ROM", (name) => {
  expect(() => onBoard(name, " org 8000h | ret")).toThrow(`where the ${name} machine has ROM paged in`);
});

describe("the pageable ROM", () => {
  const board = builtInBoard("rc2014-paged");

  test("toggles at any write to 38h, comes back at 30h, and leaves the RAM beneath it alone", () => {
    const look = "ld a,(1000h) | ld (ix+0),a | inc ix";
    const run = onBoard(
      board,
      ` org 8000h | ld ix,9000h | ld hl,1000h | ld (hl),1 | ${look} | ${send(0x38, 0)} | ${look} | ld (hl),2
        ${send(0x3f, 1)} | ld (hl),3 | ${look} | ${send(0x38, 1)} | ${look} | ${send(0x30, 1, 1)} | ${look} | ret`,
    );
    expect(run.finish()).toBe("return");
    expect(run.bytes(0x9000, 5)).toEqual([0xff, 0, 0xff, 2, 0xff]);
  });

  test.each([
    ["a whole EPROM", 0x10000, undefined, [0xa0, 0, 0]],
    ["a 16K image", 0x4000, undefined, [0xa0, 0xa1, 0]],
    ["8K from 8000h", 0x10000, { offset: 0x8000, size: 0x2000 }, [0xa4, 0, 0]],
    ["32K from 8000h", 0x10000, { offset: 0x8000, size: 0x8000 }, [0xa4, 0xa5, 0xa6]],
  ])("with %s has RAM above its window", (_, size, romWindow, expected) => {
    const rom = Uint8Array.from({ length: size }, (_, offset) => 0xa0 + (offset >> 13));
    const machine = createBoard(board, { write() {}, rom, romWindow });
    expect([0, 0x2000, 0x4000].map((address) => machine.peek(address))).toEqual(expected);
  });

  test.each([
    [{ offset: 0, size: 0x10000 }, "is a power of two from 256 to 32768 bytes, not 65536"],
    [{ offset: 0x2000, size: 0x4000 }, "cannot start at $2000"],
  ])("refuses jumpers that it lacks", (romWindow, message) => {
    expect(() => createBoard(board, { write() {}, rom: new Uint8Array(0x10000), romWindow })).toThrow(message);
  });

  test("boots source that starts at 0", () => {
    const run = onBoard({ ...board, endWhenHalted: true }, " org 0 | ld hl,0 | ld (hl),0 | ld b,(hl) | halt");
    expect([run.finish(), run.machine.cpu.b]).toEqual(["halt", 0x21]);
  });
});

test("a shadow ROM can copy itself to the RAM beneath, and a register in memory can choose by its upper bits", () => {
  const run = boot(
    version2,
    ` ld hl,0 | ld de,0 | ld bc,100h | ldir | ${send(0x49, 0)} | ${send(0x4b, 1)} | ${START_LOG}
      ld hl,4000h | ld (hl),7 | ld a,0efh | ld (0fff0h),a | ld a,(hl) | ${LOG}
      ld a,1fh | ld (0fff0h),a | ld a,(hl) | ${LOG} | halt`,
    { size: 0x1000 },
  );
  expect([run.finish(), logOf(run)]).toEqual(["halt", [0, 7]]);
});

test("a 6809 pages its memory through registers that lie in it", () => {
  const board = {
    ...builtInBoard("6809"),
    version: 2,
    memory: [{ type: "ram", start: 0, size: "128K" }],
    paging: {
      registers: [{ name: "page", address: "$FE78" }],
      windows: [{ start: "$4000", size: "16K", register: "page", mask: 3, base: "64K" }],
    },
  };
  const run = onBoard(
    board,
    " org $100 | ldd #$0102 | sta $4000 | stb $FE78 | stb $4000 | clr $FE78 | ldb $4000 | rts",
  );
  run.finish();
  expect([run.machine.cpu.b, run.machine.banks.peek(2, 0x4000)]).toEqual([1, 2]);
});

test("wait states lengthen each access to their own region or chip", () => {
  const memory = [
    { type: "ram", start: 0, size: "16K", waitStates: 1 },
    { type: "ram", start: "16K", size: "16K", waitStates: 5 },
    { type: "ram", start: "32K", size: "32K" },
  ];
  const board = z80With([{ name: "leds", type: "leds", port: 0, waitStates: 20 }], { memory });
  const run = onBoard(board, " ld a,(4000h) | out (0),a | out (1),a | ret");
  run.finish();
  // Eight bytes of code, one of data and one port.
  expect(run.machine.cpu.cycles).toBe(13 + 11 + 11 + 10 + 8 * 1 + 5 + 20);
});

describe("a Z8S180's clock", () => {
  const board = {
    ...builtInBoard("z180"),
    chips: [{ name: "ctc", type: "z80-ctc", port: "0x88", triggers: [10_000] }],
  };
  /** Counts the pulses of the 10 kHz clock during a fixed loop. */
  const timeLoop = (cmr, ccr) => {
    const run = onBoard(
      board,
      ` org 8000h | ld a,${cmr} | out0 (1eh),a | ld a,${ccr} | out0 (1fh),a | ${send(0x88, 0x47, 0)}
        ld hl,4000\nspin: dec hl | ld a,h | or l | jr nz,spin | in a,(88h) | neg | ret`,
    );
    run.finish();
    return run.machine;
  };

  test.each([
    [0x7f, 0x00, 9_216_000],
    [0x7f, 0x80, 18_432_000],
    [0xff, 0x00, 18_432_000],
    [0xff, 0x80, 36_864_000],
  ])("with CMR %d and CCR %d runs at %d Hz against the other chips", (cmr, ccr, hz) => {
    const { cpu, clockHz, seconds } = timeLoop(cmr, ccr);
    expect(clockHz).toBe(hz);
    expect(seconds).toBeCloseTo(cpu.cycles / hz, 4);
    expect(Math.abs(cpu.a - (10_000 * cpu.cycles) / hz)).toBeLessThan(1.5);
  });

  test("is divided after a reset only where the board says so", () => {
    const rates = ["z180", "sc126"].map((name) => {
      const machine = createBoard(builtInBoard(name), { write() {} });
      machine.ports.write(0x1e, 0x80);
      machine.reset();
      return machine.clockHz;
    });
    expect(rates).toEqual([18_432_000, 9_216_000]);
  });
});

describe("firmware that finds nothing", () => {
  function warningsOf(name, source, cycles = 100_000) {
    const run = boot(builtInBoard(name), source, { size: 0x2000 });
    const warnings = new Set();
    run.machine.host.onWarning = ({ message }) => warnings.add(message);
    return { stop: run.machine.run(cycles), warnings: [...warnings] };
  }
  const PRINT = send(0x81, 65);

  test.each([
    ["rc2014", "where rc2014 has nothing to answer"],
    ["rc2014-paged", 'but "cf" has no card in it'],
  ])("at a port that it waits on for ever is stopped, on %s", (name, cause) => {
    const { stop } = warningsOf(name, ` ${PRINT}\nbusy: in a,(17h) | rla | jr c,busy`);
    expect(stop).toEqual({
      kind: "fault",
      reason: "unanswered-port",
      message: `the program is waiting on port $17, ${cause}`,
    });
  });

  test("is only warned of while it counts, and not at all for a probe that times out or a loop that reads the console", () => {
    const counting = warningsOf("rc2014", ` ${PRINT}\nbusy: inc hl | in a,(17h) | ld b,0 | djnz $ | jr busy`, 40e6);
    expect(counting).toEqual({ stop: undefined, warnings: [expect.stringContaining("waiting on port $17")] });
    expect(warningsOf("rc2014", ` ${PRINT}\nbusy: in a,(17h) | djnz busy | jr $`).warnings).toEqual([]);
    expect(warningsOf("rc2014", ` ${PRINT}\nbusy: in a,(17h) | in a,(80h) | jr busy`)).toEqual({ warnings: [] });
  });

  test("and prints nothing is said to be for another board", () => {
    expect(warningsOf("rc2014", ` ${send(0x7c, 1)} | ${send(0x78, 0)} | ld (4000h),a | halt`).warnings).toEqual([
      "the ROM has printed nothing, and may be for another board: it has used ports $78, $7C and address $4000, where rc2014 has nothing",
    ]);
  });
});
