import type { CpuName } from "@wyvern8/machine";
import { signalName } from "../chip-types/chip-type.js";
import { CHIP_TYPES } from "../chip-types/index.js";
import type {
  BoardDescription,
  ChipDescription,
  InterruptPin,
  MemoryRegion,
  PageRegister,
  PageWindow,
  Quantity,
} from "./description.js";

export const PAGE_SIZE = 0x100;
export const PORT_COUNT = 0x100;
export const LARGEST_PAGED_MEMORY = 0x400000;

interface CpuTraits {
  /** It has I/O ports and the Z80's bus signals, and starts at address 0. Otherwise it starts from a vector at the top. */
  readonly isZ80Family: boolean;
  readonly hasCsio?: boolean;
  readonly addressSpace: number;
  /** The first is the default. */
  readonly interruptPins: readonly InterruptPin[];
  readonly serialPorts: readonly string[];
}

export const CPU_TRAITS: Readonly<Record<CpuName, CpuTraits>> = {
  z80: { isZ80Family: true, addressSpace: 0x10000, interruptPins: ["int", "nmi"], serialPorts: [] },
  z180: {
    isZ80Family: true,
    hasCsio: true,
    addressSpace: 0x100000,
    interruptPins: ["int", "int1", "int2", "nmi"],
    serialPorts: ["asci0", "asci1"],
  },
  ab180: {
    isZ80Family: true,
    hasCsio: true,
    addressSpace: 0x100000,
    interruptPins: ["int", "int1", "int2", "nmi"],
    serialPorts: [],
  },
  "6809": { isZ80Family: false, addressSpace: 0x10000, interruptPins: ["irq", "firq", "nmi"], serialPorts: [] },
  "6309": { isZ80Family: false, addressSpace: 0x10000, interruptPins: ["irq", "firq", "nmi"], serialPorts: [] },
};

export interface Extent {
  readonly start: number;
  /** How much it holds before it repeats. */
  readonly size: number;
  readonly span: number;
}

export function regionExtent({ start, size, span = size }: MemoryRegion): Extent {
  return { start: valueOfQuantity(start), size: valueOfQuantity(size), span: valueOfQuantity(span) };
}

export function chipExtent({ type, port, address, span }: ChipDescription): Extent {
  const { registers } = CHIP_TYPES[type];
  const size = typeof registers === "number" ? registers : registers.length;
  return { start: valueOfQuantity(port ?? address ?? 0), size, span: valueOfQuantity(span ?? size) };
}

/** The chip's own number for the register at each successive address. */
export function registerOrder(chip: ChipDescription): number[] {
  const { registers } = CHIP_TYPES[chip.type];
  if (typeof registers === "number") return Array.from({ length: registers }, (_, register) => register);
  return (("registers" in chip && chip.registers) || registers).map((name) => registers.indexOf(name));
}

/** From a chip's `ram` to the end of the region there. Undefined if it names none, or none is there. */
export function ramExtent({ memory }: BoardDescription, chip: ChipDescription): Omit<Extent, "span"> | undefined {
  if (!("ram" in chip)) return undefined;
  const start = valueOfQuantity(chip.ram);
  const regions = memory.filter(({ type }) => type === "ram").map(regionExtent);
  const region = regions.find((each) => start >= each.start && start < each.start + each.size);
  return region && { start, size: region.start + region.size - start };
}

/** How far physical addresses reach. */
export function physicalSpace({ cpu, memory, paging }: BoardDescription): number {
  const ends = paging ? memory.map(regionExtent).map(({ start, span }) => start + span) : [];
  return Math.max(CPU_TRAITS[cpu].addressSpace, ...ends);
}

/** The CPU's own, and then those of the chips. */
export function serialPortNames({ cpu, chips = [] }: BoardDescription): string[] {
  const ofChips = chips.flatMap(({ name, type }) =>
    (CHIP_TYPES[type].outputs?.serial ?? []).map((output) => signalName(name, output)),
  );
  return [...CPU_TRAITS[cpu].serialPorts, ...ofChips];
}

export interface WindowLayout {
  readonly start: number;
  readonly size: number;
  readonly mask: number;
  /** The number of the mask's lowest bit. */
  readonly shift: number;
  /** The physical address of each page. */
  readonly pages: readonly number[];
  readonly over: number | undefined;
  readonly writeThrough: boolean;
}

export function windowLayout(window: PageWindow): WindowLayout {
  const [start, size, mask, base] = [window.start, window.size, window.mask ?? 0xff, window.base ?? 0].map(
    valueOfQuantity,
  );
  const shift = 31 - Math.clz32(mask & -mask);
  const count = window.register === undefined ? 1 : ((mask & 0xff) >> shift) + 1;
  return {
    ...{ start, size, mask, shift },
    pages: window.pages?.map(valueOfQuantity) ?? Array.from({ length: count }, (_, page) => base + page * size),
    over: window.over === undefined ? undefined : valueOfQuantity(window.over),
    writeThrough: window.writeThrough === true,
  };
}

/** Every port or address at which a register answers. */
export function decodedPlaces({ port, address, undecoded = 0 }: PageRegister): number[] {
  const ignored = valueOfQuantity(undecoded);
  const first = valueOfQuantity(port ?? address ?? 0) & ~ignored;
  const places = [first];
  // Counts down through every combination of the ignored bits.
  for (let bits = ignored; bits !== 0; bits = (bits - 1) & ignored) places.push(first | bits);
  return places;
}

export function valueOfQuantity(quantity: Quantity): number {
  if (typeof quantity === "number") return quantity;
  const text = quantity.toLowerCase();
  if (/^(0x|\$)|h$/.test(text)) return Number.parseInt(text.replace("$", ""), 16);
  return Number.parseInt(text, 10) * (text.endsWith("k") ? 0x400 : text.endsWith("m") ? 0x100000 : 1);
}
