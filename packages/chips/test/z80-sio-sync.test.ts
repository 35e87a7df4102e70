import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ClockLine, Z80Sio } from "../src/index.js";
import { bench, bitsOf } from "./support.js";

const BIT = 10;
const [MONOSYNC, BISYNC, SDLC, EXTERNAL] = [0x00, 0x10, 0x20, 0x30];
const [CRC_16, CCITT] = [0x04, 0x00];
const [RESET_TX_CRC, RESET_RX_CRC, END_MESSAGE, ERROR_RESET] = [0x80, 0x40, 0xc0, 0x30];
/** The text of every catalogue's check values. */
const DIGITS = [...Buffer.from("123456789")];

/** Channel A sends to channel B. `got` gathers B's characters, and `status` the RR1 of each. */
function link(mode, { polynomial = CCITT, wr3 = 0xc9, wr6 = 0x16, wr7 = mode === SDLC ? 0x7e : 0x16, flip = -1 } = {}) {
  const { scheduler, run } = bench();
  const clock = new ClockLine(BIT);
  const self = { line: "", got: [], status: [], reads: true };
  const rxd = (level) => level !== (self.line.length === flip);
  const chip = new Z80Sio({ scheduler, a: { clock }, b: { clock, rxd } });
  chip.a.join(chip.b);
  const [a, b] = [2, 3].map(
    (port) =>
      (...values) =>
        values.forEach((value) => void chip.write(port, value)),
  );
  const rr = (port, number) => {
    chip.write(port, number);
    return chip.read(port);
  };
  const idle = (bits) => {
    for (let bit = 0; bit < bits; bit++) {
      run(BIT);
      self.line += Number(chip.a.txd);
      if (!self.reads || !chip.b.unread) continue;
      self.status.push(rr(3, 1));
      self.got.push(chip.read(1));
    }
  };
  const put = (...bytes) => {
    for (const byte of bytes) {
      chip.write(0, byte);
      while (!(chip.peek(2) & 4)) idle(1);
    }
  };
  const message = (bytes, idleBits = 56) => {
    a(RESET_TX_CRC);
    put(...bytes);
    a(END_MESSAGE);
    idle(idleBits);
  };
  b(4, mode, 5, polynomial, 6, wr6, 7, wr7, 3, wr3);
  a(4, mode, 6, wr6, 7, wr7, 5, 0x69 | polynomial);
  return Object.assign(self, { chip, a, b, rr, idle, put, message });
}

describe("byte-synchronous modes", () => {
  test.each([
    ["bisync", "CRC-16/ARC", BISYNC, CRC_16, [0x3d, 0xbb]],
    ["monosync", "CRC-16/KERMIT", MONOSYNC, CCITT, [0x89, 0x21]],
    ["external sync", "CRC-16/ARC", EXTERNAL, CRC_16, [0x3d, 0xbb]],
  ])("%s sends the check value of %s, and shows it good two characters later", (_, __, mode, polynomial, crc) => {
    const { message, got, status } = link(mode, { polynomial });
    message(DIGITS);
    expect(got.slice(0, 13)).toEqual([...DIGITS, ...crc, 0x16, 0x16]);
    expect(status.slice(10, 13)).toEqual([0x41, 0x41, 0x01]);
  });

  test("catches every flipped bit of a block", () => {
    for (let flip = 16; flip < 16 + 88; flip++) {
      const { message, status } = link(BISYNC, { polynomial: CRC_16, flip });
      message(DIGITS);
      expect(status[12], `bit ${flip}`).toBe(0x41);
    }
  });

  test("idles with WR6 and WR7, hunts for both, and interrupts when it finds them", () => {
    const pair = link(BISYNC, { wr6: 0x10, wr7: 0x32, wr3: 0xc3 });
    pair.b(1, 1);
    pair.idle(15);
    expect([pair.rr(3, 0) & 0x10, pair.chip.interruptsPending]).toEqual([0x10, 0]);
    pair.idle(33);
    expect([pair.rr(3, 0) & 0x10, pair.chip.interruptsPending, pair.got]).toEqual([0, 0x20, []]);
    expect(pair.line).toBe(bitsOf(0x10, 0x32).repeat(3));
    pair.b(0x10, 3, 0xd3);
    expect([pair.rr(3, 0) & 0x10, pair.chip.interruptsPending]).toEqual([0x10, 0x20]);
  });

  test("monosync sends WR6 and looks for WR7", () => {
    const pair = link(MONOSYNC, { wr6: 0x00, wr7: 0x96 });
    pair.put(0x41, 0x96, 0x42);
    pair.idle(8);
    expect([pair.line.slice(0, 16), pair.got]).toEqual([bitsOf(0, 0x41), [0x42]]);
  });

  test("leaves out of either CRC a character that it is switched off for", () => {
    const pair = link(BISYNC, { polynomial: CRC_16 });
    pair.put(...DIGITS.slice(0, 4));
    pair.a(5, 0x6c);
    pair.put(0x10);
    pair.a(5, 0x6d);
    pair.put(DIGITS[4]);
    pair.b(3, 0xc1);
    expect(pair.got.at(-1)).toBe(0x10);
    pair.put(DIGITS[5]);
    pair.b(3, 0xc9);
    pair.put(...DIGITS.slice(6));
    pair.a(END_MESSAGE);
    pair.idle(48);
    expect([pair.got.slice(10, 12), pair.status[13]]).toEqual([[0x3d, 0xbb], 0x01]);
  });

  test("sets the underrun latch as the CRC starts, and has its buffer full until that has gone", () => {
    const { a, put, idle, chip } = link(BISYNC);
    const look = () => [chip.peek(2) & 0x44, chip.interruptsPending];
    put(1);
    a(1, 3, END_MESSAGE);
    idle(7);
    expect(look()).toEqual([0x04, 0]);
    idle(1);
    expect(look()).toEqual([0x40, 4]);
    a(0x10);
    idle(15);
    expect(look()).toEqual([0x40, 0]);
    idle(1);
    expect(look()).toEqual([0x44, 2]);
  });

  test("finishes a CRC with sync bits once it is disabled, and then marks", () => {
    const pair = link(BISYNC, { polynomial: CRC_16, wr6: 0x55, wr7: 0x32 });
    pair.message(DIGITS, 7 + 8);
    pair.a(5, 0x65);
    pair.idle(16);
    expect(pair.line.slice(-24)).toBe(bitsOf(0x3d, 0x32, 0xff));
  });

  test("drops its CRC when it is made asynchronous", () => {
    const { message, a, chip } = link(BISYNC);
    message([1], 10);
    a(4, 0x04);
    expect([chip.peek(2) & 4, chip.a.transmitting]).toEqual([4, false]);
  });

  test("adds and checks parity", () => {
    const pair = link(MONOSYNC | 3, { wr3: 0x41, flip: 8 + 8 + 2 });
    pair.a(5, 0x28);
    pair.put(0x43, 0x41, 0x41);
    pair.idle(8);
    expect([pair.got, pair.status.map((rr1) => rr1 & 0x10)]).toEqual([
      [0xc3, 0x45, 0x41],
      [0, 0x10, 0x10],
    ]);
  });

  test("takes a line as bytes from a host, at any alignment", () => {
    const chip = new Z80Sio({ scheduler: bench().scheduler, a: { clock: new ClockLine(BIT) } });
    for (const value of [4, BISYNC, 6, 0x16, 7, 0x16, 3, 0xc1]) chip.write(2, value);
    for (const byte of [0x6f, 0x61, 0x11, 0xf4]) chip.a.receive(byte);
    expect([chip.read(0), chip.a.unread]).toEqual([0x41, false]);
  });
});

describe("SDLC", () => {
  test("sends the check value of CRC-16/X-25, frame after frame", () => {
    const { message, got, status } = link(SDLC);
    message(DIGITS);
    message(DIGITS);
    expect(got).toEqual([...DIGITS, 0x6e, 0x90, ...DIGITS, 0x6e, 0x90]);
    expect(status.map((rr1) => (rr1 & 0x80 ? rr1 : 0))).toEqual([0, 1].flatMap(() => [...Array(10).fill(0), 0x87]));
  });

  test("puts a zero after five ones, and takes it out", () => {
    const pair = link(SDLC);
    pair.message([0xff, 0x7e]);
    expect(pair.line.slice(0, 26)).toBe(["01111110", "111110111", "011111010"].join(""));
    expect([pair.got.slice(0, 2), pair.status.at(-1)]).toEqual([[0xff, 0x7e], 0x87]);
  });

  test("takes no frame with a flipped bit for good", () => {
    for (let flip = 8; flip < 8 + 88; flip++) {
      const { message, status } = link(SDLC, { flip });
      message(DIGITS);
      expect(
        status.map((rr1) => rr1 & 0xc0),
        `bit ${flip}`,
      ).not.toContain(0x80);
    }
  });

  test("searches for its own address and the global one", () => {
    const { message, got } = link(SDLC, { wr3: 0xcd, wr6: 5 });
    for (const address of [4, 5, 0xff, 6]) message([address, 5]);
    expect([got.length, got[0], got[4]]).toEqual([8, 5, 0xff]);
  });

  test.each([
    [0xf1, 1, 0b111],
    [0xe1, 2, 0b000],
    [0xc1, 3, 0b100],
    [0x81, 4, 0b010],
    [0x01, 5, 0b110],
  ])("sends %i as %i more bits, for a residue code of %i", (byte, _, code) => {
    const { a, put, idle, status } = link(SDLC);
    a(RESET_TX_CRC);
    put(1, 2);
    a(5, 0x09);
    put(byte);
    a(END_MESSAGE);
    idle(48);
    expect(status.at(-1)).toBe(0x81 | (code << 1));
  });

  test.each([
    [7, 1, 0b000],
    [6, 2, 0b010],
    [5, 0, 0b001],
  ])("has the manual's code for whole characters of %i bits", (_, length, code) => {
    const { a, message, status } = link(SDLC, { wr3: 9 | (length << 6) });
    a(5, 9 | (length << 5));
    message([1, 2, 3]);
    expect(status.at(-1)).toBe(0x81 | (code << 1));
  });

  test("aborts a frame, with an interrupt at each end of the ones, and does not hunt again", () => {
    const { a, b, put, idle, chip, status, message } = link(SDLC);
    put(1, 2, 3, 4);
    b(1, 1);
    a(END_MESSAGE | 0x08);
    idle(8);
    expect([chip.peek(3) & 0x90, chip.interruptsPending]).toEqual([0x80, 0x20]);
    b(0x10);
    expect(chip.interruptsPending).toBe(0);
    idle(24);
    expect([chip.peek(3) & 0x90, chip.interruptsPending]).toEqual([0, 0x20]);
    message([1]);
    expect(status.filter((rr1) => rr1 & 0x80)).toEqual([0x87]);
  });

  test("holds the end of a frame back from a DMA, until an error reset", () => {
    const pair = link(SDLC);
    const { chip, b, rr } = pair;
    b(2, 0, 1, 0xec);
    pair.reads = false;
    pair.message([7]);
    expect([chip.read(1), chip.b.ready, chip.interruptsPending]).toEqual([7, true, 0]);
    chip.read(1);
    expect([chip.b.ready, rr(3, 2), rr(3, 1)]).toEqual([false, 6, 0x87]);
    b(ERROR_RESET | RESET_RX_CRC);
    expect([chip.b.unread, chip.interruptsPending]).toEqual([false, 0]);
  });
});

describe("an idle line", () => {
  /** What a guest sees through three messages, with `gap` cycles before each. An `rxd` keeps both channels awake. */
  function exchange(mode, wr3, gap, rxd) {
    const { scheduler, run } = bench();
    const clock = new ClockLine(6.25);
    const chip = new Z80Sio({ scheduler, a: { clock }, b: { clock, rxd } });
    chip.a.join(chip.b);
    const seen = [];
    const rests = [];
    for (const value of [4, mode, 6, 0x32, 7, mode === SDLC ? 0x7e : 0x32, 3, wr3, 5, 0x69]) {
      for (const port of [2, 3]) chip.write(port, value);
    }
    for (const byte of [1, 2, 3]) {
      run(gap);
      rests.push(scheduler.nextDue === Number.POSITIVE_INFINITY);
      if (byte === 2) clock.drive({ origin: scheduler.now + 3, period: 5 });
      if (byte === 3) chip.restore(chip.snapshot());
      run(gap);
      chip.write(0, byte);
      chip.write(2, RESET_TX_CRC);
      chip.write(2, END_MESSAGE);
      for (let cycle = 0; cycle < 500; cycle++) {
        run(1);
        seen.push(chip.read(2), chip.read(3), chip.read(1));
      }
    }
    return { seen: seen.join(), rests };
  }

  test.each([
    ["SDLC", SDLC, 0xc9],
    ["bisync", BISYNC, 0xc3],
    ["external sync", EXTERNAL, 0xc3],
  ])("in %s takes no events, and wakes as if it had", (_, mode, wr3) => {
    for (let gap = 1000; gap < 1100; gap += 7) {
      const { seen } = exchange(mode, wr3, gap, (level) => level);
      expect(exchange(mode, wr3, gap)).toEqual({ seen, rests: [true, true, true] });
    }
  });
});

test.each([
  ["is not written", [], 90],
  ["has no stop bits, but divides the clock", [4, 0x40], 1440],
])("a channel stays asynchronous if WR4 %s", (_, setUp, cycles) => {
  const sent = [];
  const wiring = { clock: new ClockLine(BIT), peer: { transmit: (byte) => sent.push(byte) } };
  const [first, chip] = [0, 1].map(() => new Z80Sio({ scheduler: bench().scheduler, a: wiring }));
  for (const value of [...setUp, 3, 0xc1, 5, 0x68]) first.write(2, value);
  chip.restore(first.snapshot());
  chip.a.receive(0x41);
  chip.write(0, 0x42);
  expect([chip.read(2), chip.read(0), sent, chip.a.characterCycles]).toEqual([0x6d, 0x41, [0x42], cycles]);
});

test("joined channels pass an asynchronous character as its stop bit ends", () => {
  const pair = link(0x04);
  pair.put(0x41);
  pair.idle(9);
  expect(pair.got).toEqual([]);
  pair.idle(1);
  expect(pair.got).toEqual([0x41]);
});

test("restores a state of release 0.1, and reads as that did", () => {
  const sent = [];
  const { scheduler, run } = bench();
  const chip = new Z80Sio({ scheduler, a: { clock: new ClockLine(2), peer: { transmit: (byte) => sent.push(byte) } } });
  chip.restore(JSON.parse(readFileSync(new URL("fixtures/sio-0.1.json", import.meta.url), "utf8")));
  const first = [chip.read(2), chip.read(0), chip.read(0)];
  chip.write(2, 1);
  expect([...first, chip.read(2), chip.read(0)]).toEqual([99, 1, 2, 32, 4]);
  run(640);
  expect([chip.a.transmitting, sent]).toEqual([false, []]);
});
