import { type Cpu, type CpuName, hex } from "@wyvern8/machine";
import { m6809Model } from "./m6809.js";
import type { CpuModel, Register } from "./model.js";
import { z80Model } from "./z80.js";

const Z180_INTERRUPTS = "INT0 INT1 INT2 NMI TRAP PRT0 PRT1 DMA0 DMA1 CSIO ASCI0 ASCI1".split(" ");

const models: Partial<Record<CpuName, CpuModel>> = {};

export function modelOf(name: CpuName): CpuModel {
  models[name] ??= name === "6809" ? m6809Model() : z80Model(name === "z80" ? ["INT", "NMI"] : Z180_INTERRUPTS);
  return models[name];
}

export const registerHex = (value: number, bits: number) => hex(value, Math.ceil(bits / 4));

/** `HL=1234`. */
export function registerCell({ name, bits, read }: Register, cpu: Cpu): string {
  return `${name.toUpperCase()}=${registerHex(read(cpu), bits)}`;
}
