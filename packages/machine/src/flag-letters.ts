import type { CpuName } from "./cpu.js";

/** F or CC as a letter for each flag that is set, and a dot for each that is clear: `.Z...P..`. */
export function flagLetters(cpu: CpuName, status: number): string {
  const all = cpu === "6809" ? "EFHINZVC" : "SZ5H3PNC";
  let letters = "";
  for (let bit = 0; bit < 8; bit++) letters += status & (0x80 >> bit) ? all[bit] : ".";
  return letters;
}
