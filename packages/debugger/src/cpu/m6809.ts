import { byName, type CpuModel, flagsOf, pair, plain } from "./model.js";

export function m6809Model(): CpuModel {
  const [a, b, dp, cc] = ["a", "b", "dp", "cc"].map((name) => plain(name, 8));
  const [x, y, u, s] = ["x", "y", "u", "s"].map((name) => plain(name, 16));
  // Whoever moves PC wants the CPU to run from there.
  const pc = plain("pc", 16, "pc", { activity: "running" });
  const d = pair("d", a, b);
  const main = [a, b, x, y, u, s, dp, cc, pc];
  return {
    bigEndian: true,
    main,
    other: [],
    status: cc,
    ...flagsOf(cc, [
      [7, "e", "entire"],
      [6, "f"],
      [5, "h", "half"],
      [4, "i"],
      [3, "n", "negative", "sign"],
      [2, "z", "zero"],
      [1, "v", "overflow"],
      [0, "c", "cy", "carry"],
    ]),
    registers: byName([...main, d]).set("sp", s),
    accumulatorPair: d,
    stackPointer: s,
    interrupts: ["IRQ", "FIRQ", "NMI"],
    repeatsAt: () => false,
  };
}
