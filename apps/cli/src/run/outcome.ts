import { flagLetters, hex, type Machine, type Stop } from "@wyvern8/machine";

const Z80_REGISTERS = "pc sp a f b c d e h l ix iy i r wz q im iff1 iff2 altAf altBc altDe altHl".split(" ");
const M6809_REGISTERS = "pc s u x y dp a b cc".split(" ");

export interface Outcome {
  readonly stop: Stop;
  readonly cycles: number;
}

function registersOf({ cpu, cpuName }: Machine): Record<string, number> {
  const state = cpu.snapshot() as Record<string, number>;
  return Object.fromEntries((cpuName === "6809" ? M6809_REGISTERS : Z80_REGISTERS).map((name) => [name, state[name]]));
}

export function reportOf(machine: Machine, { stop, cycles }: Outcome): string {
  return `${JSON.stringify({ stop: stop.reason, cycles, registers: registersOf(machine) }, null, 2)}\n`;
}

export function memoryOf(machine: Machine): Uint8Array {
  return new Uint8Array(0x10000).map((_, address) => machine.peek(address));
}

/** Why the run ended, its length and the registers, for a person. */
export function summaryOf(machine: Machine, { stop, cycles }: Outcome): string {
  const registers = registersOf(machine);
  const show = (names: string, digits: number) =>
    names.split(" ").map((name) => `${name.toUpperCase()}=${hex(registers[name], digits)}`);
  const pair = (high: string, low: string) =>
    `${(high + low).toUpperCase()}=${hex((registers[high] << 8) | registers[low], 4)}`;
  const fields =
    machine.cpuName === "6809"
      ? [...show("a b", 2), ...show("x y u s pc", 4), ...show("dp cc", 2), flagLetters(machine.cpuName, registers.cc)]
      : [
          ...show("a", 2),
          pair("b", "c"),
          pair("d", "e"),
          pair("h", "l"),
          ...show("ix iy sp pc", 4),
          ...show("f", 2),
          flagLetters(machine.cpuName, registers.f),
        ];
  return `Stopped after ${cycles} cycles: ${stop.message}\n${fields.join(" ")}`;
}
