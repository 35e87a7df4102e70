import { expect, test } from "vitest";
import { ClockLine, Mk3807 } from "../src/index.js";
import { bench, runsOf } from "./support.js";

/** The manual's worked example: 40 by 12 characters, in 50 character times by 262 scans. */
const SMALL = [49, 0x22, 0x5a, 11, 3, 22, 11];

function vcu(registers = SMALL, wiring = {}) {
  const time = bench();
  const ram = new Uint8Array(2048);
  const clock = new ClockLine(1);
  const chip = new Mk3807({
    scheduler: time.scheduler,
    clock,
    characterHz: 786_000,
    readRam: (at) => ram[at],
    ...wiring,
  });
  for (const [register, value] of registers.entries()) chip.write(register, value);
  chip.write(14, 0);
  const lines = () => chip.screen.text.read().split("\n").slice(0, -1);
  return { ...time, chip, ram, lines };
}

test("times a line and a field as the manual's example does", () => {
  const { chip, run, watch } = vcu();
  run(49);
  const line = watch(50, 1, () => chip.outputs);
  expect(["blank", "hsync", "cursor"].map((pin) => runsOf(line.map((pins) => pins[pin])))).toEqual([
    [40, 10],
    [42, 4, 4],
    [1, 49],
  ]);
  run(261 * 50 - 49);
  const field = watch(262, 50, () => chip.outputs);
  expect(["blank", "vsync", "cursor"].map((pin) => runsOf(field.map((pins) => pins[pin])))).toEqual([
    [144, 118],
    [240, 3, 19],
    [12, 250],
  ]);
  expect([chip.screen.fieldHz, chip.screen.fields]).toEqual([60, 2]);
});

test.each([
  [0x80, 1, 0],
  [0x40, 2, 1],
  [0xc0, 2, 2],
])("skews by bits %i: blanking by %i, and the cursor by %i", (bits, blank, cursor) => {
  const { chip, run, watch } = vcu(SMALL.with(3, bits | 11));
  run(99);
  const line = watch(5, 1, () => chip.outputs);
  expect([line.findIndex((pins) => !pins.blank), line.findIndex((pins) => pins.cursor)]).toEqual([blank, cursor]);
});

test("interlaces 525 scans into fields of 262.5", () => {
  const times = [];
  const { run, scheduler } = vcu([49, 0xa2, 0x5a, 11, 6, 22, 11], { vsync: () => times.push(scheduler.now) });
  run(45_000);
  expect([times[1] - times[0], times[2] - times[1]]).toEqual([262.5 * 50, 262.5 * 50]);
});

test("scrolls by its last row and by command, even a read, and the cursor keeps to its data row", () => {
  const { chip, ram, lines } = vcu(SMALL, { stride: 64 });
  for (let row = 0; row < 12; row++) ram[row * 64] = 0x41 + row;
  chip.write(12, 39);
  chip.write(13, 0xc7);
  chip.write(6, 5);
  expect(lines().join("")).toBe("GHIJKLABCDEF");
  chip.read(11);
  chip.peek(11);
  expect([lines().join(""), chip.read(8), chip.read(9)]).toEqual(["HIJKLABCDEFG", 7, 39]);
  const { text, frame } = chip.screen;
  expect(text.cellsIn(frame, 0).flatMap(({ paper }, column) => (paper ? column : []))).toEqual([39]);
});

test("draws a character's dots, and is dark while held, though the monitor goes on", () => {
  const { chip, ram, run, lines } = vcu();
  const { screen } = chip;
  ram[1] = 0x54;
  const { left, top } = screen.picture;
  const dots = (scan) =>
    Array.from({ length: 12 }, (_, x) => screen.frame[(top + 4 * scan) * screen.width + left + 4 * x]).join("");
  expect([dots(0), dots(2), dots(3)]).toEqual(["111111000000", "111111011111", "111111000100"]);
  chip.write(10, 0);
  run(786_000);
  expect([screen.frame.includes(1), lines().join(""), screen.fields]).toEqual([false, "", 60]);
});

test("loads itself from a PROM, and waits to be started unless no processor asked", () => {
  const { chip, run } = vcu([], { prom: [...SMALL, 5, 6] });
  chip.write(7, 0);
  run(60);
  expect([chip.screen.text.columns, chip.read(9), chip.read(8), chip.outputs.blank]).toEqual([40, 5, 6, true]);
  chip.write(15, 0);
  run(60);
  expect(chip.outputs.blank).toBe(false);
});
