import { describe, expect, it } from "vitest";
import { compareTiers, MODELS } from "./random-machine.js";

/** For a long run by hand, raise it, and the runner's `--testTimeout`. */
const SEEDS = Number(process.env.WYVERN_SEEDS ?? 25);

describe.each(Object.keys(MODELS))("%s, on random programs", (model) => {
  it.each([0, 40])("does what the interpreter does, with a threshold of %i", (threshold) => {
    const total = { cycles: 0, translatedCycles: 0 };
    for (let seed = 1; seed <= SEEDS; seed++) {
      const { cycles, translatedCycles } = compareTiers(model, seed, threshold);
      total.cycles += cycles;
      total.translatedCycles += translatedCycles;
    }
    expect(total.translatedCycles / total.cycles).toBeGreaterThan(0.1);
  });
});
