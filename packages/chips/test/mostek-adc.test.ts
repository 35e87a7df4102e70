import { expect, test } from "vitest";
import { ClockLine, Mk5168, Mk50808, Mk50816 } from "../src/index.js";
import { bench } from "./support.js";

/** A cycle is a tenth of a microsecond, and the clock 640 kHz. */
function converter(Adc, wiring = {}) {
  const { scheduler, run } = bench();
  return { adc: new Adc({ scheduler, clock: new ClockLine(10 / 0.64), refHigh: 5.12, ...wiring }), run };
}

test.each([
  [-1, 0, {}],
  [0.009, 0, {}],
  [0.011, 1, {}],
  [2.56, 128, {}],
  [5.089, 254, {}],
  [5.091, 255, {}],
  [9, 255, {}],
  [2.5, 64, { refLow: 2, refHigh: 4 }],
])("%f V gives %i", (volts, code, references) => {
  const { adc, run } = converter(Mk5168, references);
  adc.setVoltage(0, volts);
  adc.start();
  run(1100);
  expect(adc.output).toBe(code);
});

test("takes 106 to 110 µs from the last start, and keeps the old result meanwhile", () => {
  const { adc, run } = converter(Mk50808);
  adc.setVoltage(5, 1);
  adc.select(8 + 5);
  adc.start();
  run(500);
  adc.start();
  run(1060);
  expect([adc.busy, adc.output]).toEqual([true, 0]);
  run(40);
  expect([adc.busy, adc.output]).toEqual([false, 50]);
});

test("converts over and over with EOC tied to START, and refuses an input that it lacks", () => {
  const results = [];
  const { adc, run } = converter(Mk50816, { continuous: true, converted: () => results.push(adc.output) });
  adc.select(15);
  adc.start();
  for (const volts of [1, 2, 3]) {
    adc.setVoltage(15, volts);
    run(1100);
  }
  expect(results).toEqual([50, 100, 150]);
  expect(() => adc.setVoltage(16, 1)).toThrow("the MK50816 has no input 16");
});
