import { describe, expect, test } from "vitest";
import { ClockLine, DaisyChain, Mk3886 } from "../src/index.js";
import { bench, bitsOf, runsOf } from "./support.js";

function combo(wiring = {}) {
  const time = bench();
  const chip = new Mk3886({ scheduler: time.scheduler, ...wiring });
  const chain = new DaisyChain([chip]);
  /** Takes a port and its value, as often as wanted. */
  const out = (...pairs) => {
    for (let at = 0; at < pairs.length; at += 2) chip.write(pairs[at], pairs[at + 1]);
  };
  const pulse = (pin) => [false, true].forEach((level) => void chip.setInput(pin, level));
  out(9, 0xff);
  return { ...time, chip, chain, out, pulse };
}

test("the low 64 bytes are locked, open for one write, or open", () => {
  const { chip, out } = combo();
  const kept = (...addresses) => {
    for (const address of addresses) chip.writeRam(address, 1);
    return addresses.map((address) => chip.ram[address]);
  };
  expect([kept(63, 64), chip.read(5), chip.read(10)]).toEqual([[0, 1], 0xa7, 0xff]);
  out(10, 0x55);
  expect([chip.read(5) & 0x20, kept(0, 1)]).toEqual([0, [1, 0]]);
  out(10, 0x55, 9, 0);
  expect(kept(2)).toEqual([0]);
  out(10, 0x66);
  expect(kept(3, 4)).toEqual([1, 1]);
  chip.reset();
  expect([kept(5), chip.ram[4]]).toEqual([[0], 1]);
});

describe("timer A", () => {
  test.each([2, 5, 10, 20, 40, 100, 200].map((prescale, index) => [prescale, (index + 1) << 5]))(
    "divides by %i, and interrupts as it reloads",
    (prescale, bits) => {
      const { chip, chain, out, run } = combo();
      out(1, 100, 0, bits | 0x11);
      run(100 * prescale - 1);
      expect([chip.read(1), chain.requesting]).toEqual([1, false]);
      run(1);
      expect([chip.read(1), chain.acknowledge(), chain.requesting]).toEqual([100, 0x0c, false]);
    },
  );

  test("keeps its count when stopped, but not its prescaler; and pulses ZCA for one count", () => {
    const { chip, out, run, watch } = combo();
    out(1, 0, 0, 0x41);
    run(14);
    out(0, 0x40);
    run(99);
    out(0, 0x41);
    expect(watch(5, 1, () => chip.read(1))).toEqual([254, 254, 254, 254, 253]);
    out(1, 3);
    expect(runsOf(watch(35, 1, () => chip.outputs.zca))).toEqual([14, 5, 10, 5, 1]);
  });

  test("measures a pulse, and interrupts as that ends", () => {
    const { chip, chain, out, run } = combo();
    out(1, 200, 0, 0x4b);
    run(50);
    chip.setInput("int0", false);
    run(104);
    expect(chain.requesting).toBe(false);
    chip.setInput("int0", true);
    run(50);
    expect([chip.read(1), chain.acknowledge()]).toEqual([180, 0x0e]);
  });

  test("counts active edges", () => {
    const { chip, chain, out, pulse } = combo();
    out(1, 3, 0, 0x15);
    const seen = [0, 1, 2].map(() => {
      pulse("int0");
      return [chip.read(1), chain.requesting];
    });
    expect(seen).toEqual([
      [2, false],
      [1, false],
      [3, true],
    ]);
  });
});

test("timer B makes an uneven wave, by a constant that waits for the reload", () => {
  const { chip, chain, out, watch } = combo();
  expect(chip.outputs.zcb).toBe(false);
  out(3, 125, 2, 0xcc, 4, 250);
  const constants = [125, 250, 125, 250];
  const levels = watch(750, 20, () => {
    if (chain.acknowledge() === 0x0a) out(4, constants.shift());
    return chip.outputs.zcb;
  });
  expect([levels[0], runsOf(levels)]).toEqual([true, [124, 250, 125, 250, 1]]);
  out(2, 0xc0);
  expect(chip.outputs.zcb).toBe(false);
});

test("interrupts go by priority; masking holds one, and disabling drops it", () => {
  const { chain, out, run, pulse } = combo({ srclk: new ClockLine(2) });
  const all = (vector) => {
    out(9, 0, 8, vector | 6, 1, 1, 0, 0x39, 3, 1, 2, 0x0c, 5, 0x88);
    for (const pin of ["int0", "int1", "int2"]) pulse(pin);
    run(10);
    out(5, 0xc8);
    run(10);
    expect(chain.requesting).toBe(false);
    out(9, 0x7e);
  };
  const taken = (count) => Array.from({ length: count }, () => chain.acknowledge());
  all(0x50);
  expect([...taken(7), chain.requesting]).toEqual([0x5e, 0x5c, 0x5a, 0x58, 0x56, 0x54, 0x52, false]);
  all(0x58);
  expect(taken(7)).toEqual([0xff, 0xf7, 0xef, 0xe7, 0xdf, 0xd7, 0xcf]);
  all(0);
  out(0, 0, 2, 0, 5, 0, 8, 0, 8, 6);
  expect(chain.requesting).toBe(false);
});

describe("the serial port", () => {
  test("sends a word from bit 0, each bit for 16 periods of ZCB, while it takes SRIN in", () => {
    const { chip, out, run, watch } = combo();
    out(5, 0x67, 6, 0xa5, 7, 0x3c, 3, 4, 2, 8, 5, 0x4f);
    chip.setInput("srin", false);
    const bits = watch(16, 256, () => Number(chip.outputs.srout));
    expect(bits.slice(0, 15).join("")).toBe(bitsOf(0x3c, 0xa5).slice(1));
    expect([chip.read(6), chip.read(7), chip.read(5) & 0xc0, chip.interruptsPending]).toEqual([0, 0, 0x80, 0x10]);
    run(128);
    expect(chip.read(5) & 0xc0).toBe(0);
  });

  test("shifts on the eighth pulse after a start bit, and passes over a shorter one", () => {
    const { chip, chain, out, run } = combo({ srclk: new ClockLine(10) });
    const hold = (level, pulses) => {
      chip.setInput("srin", level);
      run(10 * pulses);
    };
    out(5, 0x2b);
    hold(false, 6);
    hold(true, 300);
    hold(false, 7);
    expect(chip.read(5) & 0x80).toBe(0x80);
    hold(false, 1);
    expect(chip.read(5) & 0x80).toBe(0);
    hold(false, 8);
    for (const bit of bitsOf(0x4b).slice(0, 7)) hold(bit === "1", 16);
    hold(false, 8);
    expect([chip.read(6), chip.read(5) & 0xc0, chain.acknowledge()]).toEqual([0x4b, 0xc0, 0x08]);
    hold(false, 8);
    hold(true, 300);
    expect([chip.read(6), chain.requesting]).toEqual([0x4b, false]);
  });

  test("follows a clock that is pulsed by hand", () => {
    const srclk = new ClockLine();
    const { chip, out } = combo({ srclk });
    out(5, 0x8a);
    for (const bit of bitsOf(0xc5)) {
      expect(chip.interruptsPending).toBe(0);
      chip.setInput("srin", bit === "1");
      srclk.pulse();
    }
    expect([chip.read(6), chip.interruptsPending]).toEqual([0xc5, 0x08]);
  });
});
