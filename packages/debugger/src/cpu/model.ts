import type { Cpu } from "@wyvern8/machine";

/** A register, half of one, a pair, or a flag. */
export interface Register {
  /** In lower case, as it is typed: `a`, `hl'`, `dp`. */
  readonly name: string;
  readonly bits: 1 | 2 | 8 | 16;
  read(cpu: Cpu): number;
  write(cpu: Cpu, value: number): void;
}

export type Peek = (address: number) => number;

/** What the debugger knows of a processor family. */
export interface CpuModel {
  readonly bigEndian: boolean;
  /** The registers that are shown at every stop. */
  readonly main: readonly Register[];
  /** The other registers, leaving out those that are part of, or made of, the ones above. */
  readonly other: readonly Register[];
  /** The named flags, from the highest bit down. Each name is a letter and `f`. */
  readonly flags: readonly Register[];
  /** F or CC. */
  readonly status: Register;
  /** Every register by each of its names. */
  readonly registers: ReadonlyMap<string, Register>;
  /** Every flag by each of its names. A program's own symbols come ahead of these. */
  readonly flagNames: ReadonlyMap<string, Register>;
  /** AF, or D. */
  readonly accumulatorPair: Register;
  readonly stackPointer: Register;
  readonly interrupts: readonly string[];

  /** Whether the instruction stays where it is, one iteration a step, as LDIR does. */
  repeatsAt(peek: Peek, address: number): boolean;
}

/** The cores keep each register as a plain property, under its name in their state. */
const propertiesOf = (cpu: Cpu) => cpu as unknown as Record<string, number>;

/** A write also makes the changes to the core's state in `along`. */
export function plain(name: string, bits: Register["bits"], property = name, along: object = {}): Register {
  return {
    name,
    bits,
    read: (cpu) => Number(propertiesOf(cpu)[property]),
    write(cpu, value) {
      // Going through the state lets the core act on the change, such as an interrupt mask that was lifted.
      const state = cpu.snapshot() as Record<string, unknown>;
      cpu.restore({ ...state, ...along, [property]: typeof state[property] === "boolean" ? value !== 0 : value });
    },
  };
}

export function pair(name: string, high: Register, low: Register): Register {
  return {
    name,
    bits: 16,
    read: (cpu) => (high.read(cpu) << 8) | low.read(cpu),
    write(cpu, value) {
      high.write(cpu, value >> 8);
      low.write(cpu, value & 0xff);
    },
  };
}

export function part(name: string, whole: Register, shift: number, bits: 1 | 8): Register {
  const mask = ((1 << bits) - 1) << shift;
  return {
    name,
    bits,
    read: (cpu) => (whole.read(cpu) & mask) >> shift,
    write: (cpu, value) => whole.write(cpu, (whole.read(cpu) & ~mask) | (value << shift)),
  };
}

/** Builds the flags of a status register. The first of each flag's names is its letter. */
export function flagsOf(
  status: Register,
  bits: readonly (readonly [bit: number, ...names: string[]])[],
): Pick<CpuModel, "flags" | "flagNames"> {
  const flagNames = new Map<string, Register>();
  const flags = bits.map(([bit, ...names]) => {
    const flag = part(`${names[0]}f`, status, bit, 1);
    for (const name of names) {
      flagNames.set(name, flag);
      if (name.length === 1) flagNames.set(`${name}f`, flag).set(`${status.name}.${name}`, flag);
    }
    return flag;
  });
  return { flags, flagNames };
}

export function byName(registers: readonly Register[]): Map<string, Register> {
  return new Map(registers.map((register) => [register.name, register]));
}
