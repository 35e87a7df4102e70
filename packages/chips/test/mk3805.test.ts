import { expect, test } from "vitest";
import { Mk3805 } from "../src/index.js";
import { bitsOf } from "./support.js";

function clock(wiring = {}) {
  const time = { seconds: 0 };
  const chip = new Mk3805({ seconds: () => time.seconds, ...wiring });
  /** Returns what I/O showed before each rising edge after the command, as bytes. */
  const transfer = (...bytes) => {
    chip.drive(false, true, false);
    const heard = [...bitsOf(...bytes)].map((bit) => {
      chip.drive(false, false, bit === "1");
      const level = Number(chip.io);
      chip.drive(false, true, bit === "1");
      return level;
    });
    chip.drive(true, true, false);
    return bytes
      .slice(1)
      .map((_, at) => heard.slice(8 * at + 8, 8 * at + 16).reduceRight((byte, bit) => 2 * byte + bit));
  };
  return { chip, time, transfer, read: (command, count = 1) => transfer(command, ...Array(count).fill(0)) };
}

test("starts halted and protected, and lifting the protection changes nothing else", () => {
  const { time, transfer, read } = clock();
  transfer(0x80, 0x00);
  transfer(0xc0, 0x55);
  time.seconds = 5;
  expect([read(0x81), read(0xc1), read(0x8f)]).toEqual([[0x80], [0], [0xa0]]);
  transfer(0x8e, 0x1f);
  expect(read(0x8f)).toEqual([0x20]);
  transfer(0x8e, 0x1f);
  expect(read(0x8f)).toEqual([0x1f]);
});

test("has 24 bytes, which a burst read goes round; and ignores a command without bit 7", () => {
  const { transfer, read } = clock();
  const bytes = Array.from({ length: 26 }, (_, index) => index + 1);
  transfer(0x8e, 0);
  transfer(0xfe, ...bytes);
  transfer(0x40, 0x99);
  expect([read(0xff, 26), read(0xef, 2), read(0xf1)]).toEqual([[...bytes.slice(0, 24), 1, 2], [24, 24], [0]]);
});

test("counts into a leap day in 12-hour mode, and takes part of a clock burst", () => {
  const { time, transfer, read } = clock();
  transfer(0x8e, 0);
  transfer(0xbe, 0x59, 0x59, 0xb1, 0x28, 0x02, 0x07, 0x84);
  time.seconds = 1;
  expect(read(0xbf, 9)).toEqual([0, 0, 0x92, 0x29, 0x02, 0x01, 0x84, 0x20, 0]);
});

test("runs at the rate of its crystal over the one selected", () => {
  const { time, transfer, read } = clock({ crystalHz: 3_686_400, battery: true });
  time.seconds = 10;
  expect([read(0x81), read(0x8f)]).toEqual([[0x10], [0xb2]]);
  transfer(0x8e, 0);
  transfer(0x8e, 0x14);
  time.seconds = 20;
  expect(read(0x81)).toEqual([0x30]);
});

test("counts a second that begins at an awkward time", () => {
  const { time, transfer, read } = clock();
  time.seconds = 1.3;
  transfer(0x8e, 0);
  transfer(0x80, 0);
  time.seconds = 2.3;
  expect(read(0x81)).toEqual([1]);
});

test("gives half its crystal on CKO at first, and then what C1 and C0 select", () => {
  const { chip, transfer } = clock({ crystalHz: 4_194_304 });
  const first = chip.ckoHz;
  transfer(0x8e, 0);
  const rates = [0x02, 0x22, 0x42, 0x62].map((control) => transfer(0x8e, control) && chip.ckoHz);
  expect([first, ...rates]).toEqual([2_097_152, 4_194_304, 2_097_152, 1_048_576, 2048]);
});
