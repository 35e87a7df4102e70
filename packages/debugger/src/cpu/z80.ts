import { byName, type CpuModel, flagsOf, type Peek, pair, part, plain } from "./model.js";

/** LDIR, CPIR, INIR, OTIR and their decrementing forms, and the Z180's OTIMR and OTDMR. */
function repeatsAt(peek: Peek, address: number): boolean {
  const second = peek((address + 1) & 0xffff);
  return peek(address) === 0xed && ((second & 0xf4) === 0xb0 || (second & 0xf7) === 0x93);
}

export function z80Model(interrupts: readonly string[]): CpuModel {
  const [a, f, b, c, d, e, h, l, i, r] = [..."afbcdehlir"].map((name) => plain(name, 8));
  const [ix, iy, sp] = ["ix", "iy", "sp"].map((name) => plain(name, 16));
  // Whoever moves PC wants the CPU to run from there.
  const pc = plain("pc", 16, "pc", { halted: false, sleeping: false });
  const alternates = ["Af", "Bc", "De", "Hl"].map((name) => plain(`${name.toLowerCase()}'`, 16, `alt${name}`));
  const af = pair("af", a, f);
  const main = [a, f, pair("bc", b, c), pair("de", d, e), pair("hl", h, l), ix, iy, sp, pc];
  const other = [...alternates, i, r, plain("im", 2), plain("iff1", 1), plain("iff2", 1)];
  const halves = [
    ...alternates.flatMap((whole) => [part(`${whole.name[0]}'`, whole, 8, 8), part(whole.name.slice(1), whole, 0, 8)]),
    ...[ix, iy].flatMap((whole) => [part(`${whole.name}h`, whole, 8, 8), part(`${whole.name}l`, whole, 0, 8)]),
  ];
  return {
    bigEndian: false,
    main,
    other,
    status: f,
    ...flagsOf(f, [
      [7, "s", "sign"],
      [6, "z", "zero"],
      [4, "h", "half"],
      [2, "p", "v", "pv", "parity", "overflow"],
      [1, "n", "subtract"],
      [0, "c", "cy", "carry"],
    ]),
    registers: byName([...main, ...other, b, c, d, e, h, l, af, pair("ir", i, r), ...halves]),
    accumulatorPair: af,
    stackPointer: sp,
    interrupts,
    repeatsAt,
  };
}
