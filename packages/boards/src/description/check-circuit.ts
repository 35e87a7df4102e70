import { formatPath, type Path, type Problem, quote, suggest } from "@wyvern8/formats/json";
import { hex } from "@wyvern8/machine";
import { type SignalKind, signalName } from "../chip-types/chip-type.js";
import { CHIP_TYPES } from "../chip-types/index.js";
import type { BoardDescription, PageRegister, PageWindow } from "./description.js";
import {
  CPU_TRAITS,
  chipExtent,
  type Extent,
  LARGEST_PAGED_MEMORY,
  PAGE_SIZE,
  PORT_COUNT,
  ramExtent,
  regionExtent,
  valueOfQuantity,
  windowLayout,
} from "./layout.js";

/** A register in memory is listed at each of its addresses, so they must be few. */
const LARGEST_UNDECODED = 0x1fff;

const SIGNAL_TITLES: Record<SignalKind, string> = {
  clock: "a frequency or a CTC's output",
  ready: "a ready signal",
  serial: "a serial port",
  line: "a channel of an SIO",
};

/** Finds what a schema cannot: parts that overlap or do not fit, and wires that lead nowhere. */
export function checkCircuit(board: BoardDescription): Problem[] {
  return [
    checkCpu,
    checkMemory,
    checkPaging,
    checkPlacements,
    checkOwnProperties,
    checkInputs,
    checkJoins,
    checkWires,
  ].flatMap((check) => [...check(board)]);
}

/** An address space that parts claim ranges of. */
class Space {
  readonly #size: number;
  readonly #limit: string;
  readonly #claims: { start: number; end: number; owner: string }[] = [];

  /** `limit` says what its last address is. */
  constructor(size: number, limit = "the CPU's last") {
    this.#size = size;
    this.#limit = limit;
  }

  *claim({ start, size, span }: Extent, owner: string, path: Path, startName: string): Generator<Problem> {
    const end = start + span;
    const rival = this.#claims.find((claim) => claim.start < end && start < claim.end);
    if (span < size || span % size !== 0) {
      yield { path: [...path, "span"], message: `the span must be ${size} or a multiple of it` };
    } else if (end > this.#size) {
      yield { path: [...path, startName], message: `it would reach past 0x${hex(this.#size - 1, 2)}, ${this.#limit}` };
    } else if (rival) {
      const where = hex(Math.max(start, rival.start), 2);
      yield { path: [...path, startName], message: `it overlaps ${rival.owner} at 0x${where}` };
    } else {
      this.#claims.push({ start, end, owner });
    }
  }
}

function* checkCpu({ cpu, dividesAtReset, memory, chips = [] }: BoardDescription): Generator<Problem> {
  if (dividesAtReset && cpu !== "z180") {
    yield { path: ["dividesAtReset"], inName: true, message: "only a z180 has a clock divider" };
  }
  if (CPU_TRAITS[cpu].isZ80Family) return;
  for (const [list, parts] of Object.entries({ memory, chips })) {
    for (const [index, { waitStates }] of parts.entries()) {
      if (waitStates) yield { path: [list, index, "waitStates"], inName: true, message: `a ${cpu} has no WAIT pin` };
    }
  }
}

function* checkMemory({ cpu, memory, paging }: BoardDescription): Generator<Problem> {
  const space = paging
    ? new Space(LARGEST_PAGED_MEMORY, "the last that can be paged")
    : new Space(CPU_TRAITS[cpu].addressSpace);
  for (const [index, region] of memory.entries()) {
    const path = ["memory", index];
    const extent = regionExtent(region);
    const largest = valueOfQuantity(region.largest ?? extent.size);
    if (region.bank !== undefined && region.type !== "rom") {
      yield { path: [...path, "bank"], inName: true, message: "only a ROM has banks" };
    }
    if (region.largest === undefined) {
      yield* claimPages(space, extent, path);
    } else if (region.bank === undefined || region.span !== undefined || largest < extent.size) {
      yield { path: [...path, "largest"], message: 'it needs "bank" and no "span", and may not be less than "size"' };
    } else {
      yield* claimPages(space, { ...extent, span: largest }, path);
    }
  }
}

function* claimPages(space: Space, extent: Extent, path: Path): Generator<Problem> {
  if (extent.start % PAGE_SIZE !== 0) {
    yield { path: [...path, "start"], message: `the start must be a multiple of ${PAGE_SIZE}` };
  } else if (extent.size === 0 || extent.size % PAGE_SIZE !== 0) {
    yield { path: [...path, "size"], message: `the size must be ${PAGE_SIZE} or a multiple of it` };
  } else {
    yield* space.claim(extent, formatPath(path), path, "start");
  }
}

function* checkPaging({ cpu, paging }: BoardDescription): Generator<Problem> {
  if (!paging) return;
  const names = [...new Set(paging.registers.map(({ name }) => name))];
  const space = new Space(CPU_TRAITS[cpu].addressSpace);
  for (const [index, register] of paging.registers.entries()) {
    yield* checkRegister(register, cpu, ["paging", "registers", index]);
  }
  for (const [index, window] of paging.windows.entries()) {
    const path = ["paging", "windows", index];
    yield* claimPages(space, regionExtent({ type: "ram", ...window }), path);
    yield* checkWindow(window, names, path);
  }
}

function* checkRegister(register: PageRegister, cpu: BoardDescription["cpu"], path: Path): Generator<Problem> {
  const { isZ80Family, addressSpace } = CPU_TRAITS[cpu];
  if ((register.port === undefined) === (register.address === undefined)) {
    yield { path, message: 'a register needs either "port" or "address"' };
  } else if (!isZ80Family && register.port !== undefined) {
    yield { path: [...path, "port"], inName: true, message: `a ${cpu} has no ports; use "address"` };
  }
  if (register.toggles && register.sets !== undefined) yield { path, message: 'give "toggles" or "sets", not both' };
  const undecoded = register.port === undefined ? LARGEST_UNDECODED : PORT_COUNT - 1;
  const limits = { port: PORT_COUNT - 1, address: addressSpace - 1, undecoded, initial: 0xff, sets: 0xff };
  for (const [name, limit] of Object.entries(limits)) {
    if (valueOfQuantity(register[name as keyof typeof limits] ?? 0) > limit) {
      yield { path: [...path, name], message: `it may be at most 0x${hex(limit, 2)}` };
    }
  }
}

function* checkWindow(window: PageWindow, registers: readonly string[], path: Path): Generator<Problem> {
  const { mask, shift, pages, over } = windowLayout(window);
  for (const property of ["register", "enable"] as const) {
    const name = window[property];
    if (name !== undefined) yield* checkChoice(name, registers, [...path, property], "the name of a register");
  }
  const field = mask >> shift;
  if (mask === 0 || mask > 0xff || (field & (field + 1)) !== 0) {
    yield { path: [...path, "mask"], message: "the mask must be one or more adjacent bits of a byte" };
  }
  if (window.pages && window.base !== undefined) yield { path, message: 'give "base" or "pages", not both' };
  if (window.writeThrough && over === undefined) yield { path, message: '"writeThrough" needs "over"' };
  const origins = { [window.pages ? "pages" : "base"]: window.pages ? pages : [pages[0]], over: [over ?? 0] };
  for (const [name, addresses] of Object.entries(origins)) {
    if (addresses.some((address) => address % PAGE_SIZE !== 0 || address >= LARGEST_PAGED_MEMORY)) {
      yield { path: [...path, name], message: `a physical address must be a multiple of ${PAGE_SIZE}, below 4M` };
    }
  }
}

function* checkPlacements({ cpu, chips = [] }: BoardDescription): Generator<Problem> {
  const { isZ80Family, hasCsio, addressSpace, interruptPins, serialPorts } = CPU_TRAITS[cpu];
  const spaces = { port: new Space(PORT_COUNT), address: new Space(addressSpace) };
  const names = new Set(serialPorts);
  for (const [index, chip] of chips.entries()) {
    const path = ["chips", index];
    const where = chip.port === undefined ? "address" : "port";
    if (names.has(chip.name)) yield { path: [...path, "name"], message: `the name ${quote(chip.name)} is taken` };
    names.add(chip.name);

    if (!isZ80Family && CHIP_TYPES[chip.type].needsZ80Bus) {
      yield { path: [...path, "type"], message: `a ${chip.type} needs the bus of a Z80 or Z180` };
    } else if (CHIP_TYPES[chip.type].needsCsio && !hasCsio) {
      yield { path: [...path, "type"], message: `an ${chip.type} needs the CSI/O of a Z180` };
    } else if ((chip.port === undefined) === (chip.address === undefined)) {
      yield { path, message: 'a chip needs either "port" or "address"' };
    } else if (!isZ80Family && where === "port") {
      yield { path: [...path, "port"], inName: true, message: `a ${cpu} has no ports; use "address"` };
    } else {
      const mayShare = where === "port" && CHIP_TYPES[chip.type].isWriteOnly;
      yield* (mayShare ? new Space(PORT_COUNT) : spaces[where]).claim(chipExtent(chip), quote(chip.name), path, where);
    }
    if (chip.interruptPin) {
      yield* checkChoice(chip.interruptPin, interruptPins, [...path, "interruptPin"], `a pin of the ${cpu}`);
    }
  }
}

function* checkOwnProperties(board: BoardDescription): Generator<Problem> {
  for (const [index, chip] of (board.chips ?? []).entries()) {
    const { ram, check } = CHIP_TYPES[chip.type];
    const extent = ramExtent(board, chip);
    if (ram && !extent) {
      yield { path: ["chips", index, "ram"], message: 'no region of RAM in "memory" holds that address' };
    } else if (ram && extent && extent.start % ram.size !== 0) {
      yield { path: ["chips", index, "ram"], message: `it must be a multiple of ${ram.size}` };
    }
    for (const problem of check?.(chip) ?? []) yield { ...problem, path: ["chips", index, ...problem.path] };
  }
}

/** A line between two SIO channels has two ends, and each needs a clock. */
function* checkJoins({ chips = [] }: BoardDescription): Generator<Problem> {
  const channels = chips.flatMap((chip, index) =>
    chip.type === "z80-sio"
      ? [
          { name: `${chip.name}.a`, clock: chip.clockA, far: chip.joinA, path: ["chips", index, "joinA"] },
          { name: `${chip.name}.b`, clock: chip.clockB, far: chip.joinB, path: ["chips", index, "joinB"] },
        ]
      : [],
  );
  const partners = new Map<string, string>();
  for (const near of channels) {
    const far = channels.find(({ name }) => name === near.far);
    if (!far) continue;
    const { path } = near;
    for (const { name, clock } of new Set([near, far])) {
      const other = name === near.name ? far.name : near.name;
      const partner = partners.get(name) ?? other;
      partners.set(name, partner);
      if (partner !== other) yield { path, message: `${quote(name)} is joined to ${quote(partner)} already` };
      else if (clock === undefined) yield { path, message: `${quote(name)} needs a clock, to be joined` };
    }
  }
}

function* checkInputs(board: BoardDescription): Generator<Problem> {
  const inputs = (board.chips ?? []).flatMap((chip, index) =>
    (CHIP_TYPES[chip.type].inputs?.(chip) ?? []).map(({ kind, source, path, drives }) => ({
      kind,
      source,
      path: ["chips", index, ...path],
      drives: (drives ?? []).map((output) => signalName(chip.name, output)),
    })),
  );
  const sourceOf = new Map<unknown, unknown>(
    inputs.flatMap(({ drives, source }) => drives.map((output) => [output, source] as const)),
  );
  for (const { kind, source, path, drives } of inputs) {
    if (typeof source !== "string") continue;
    yield* checkSignal(board, kind, source, path);
    const upstream = new Set<unknown>();
    for (let line: unknown = source; line && !upstream.has(line); line = sourceOf.get(line)) upstream.add(line);
    const looped = drives.find((output) => upstream.has(output));
    if (looped) yield { path, message: `${quote(looped)} would be clocked by its own output` };
  }
}

function* checkWires(board: BoardDescription): Generator<Problem> {
  const { chips = [], interrupts = [], console, serialLine } = board;
  const names = chips.map((chip) => chip.name);
  for (const [index, name] of interrupts.entries()) {
    yield* checkChoice(name, names, ["interrupts", index], "the name of a chip");
  }
  if (console !== undefined) yield* checkSignal(board, "serial", console, ["console"]);
  if (serialLine === undefined) return;
  yield* checkSignal(board, "serial", serialLine, ["serialLine"]);
  if (serialLine === console) yield { path: ["serialLine"], message: "that port is the console" };
}

function checkSignal({ cpu, chips = [] }: BoardDescription, kind: SignalKind, name: string, path: Path) {
  const ofChips = chips.flatMap(({ name, type }) =>
    (CHIP_TYPES[type].outputs?.[kind] ?? []).map((output) => signalName(name, output)),
  );
  const ofBoard = { clock: [], line: [], ready: ["high", "low"], serial: CPU_TRAITS[cpu].serialPorts }[kind];
  return checkChoice(name, [...ofBoard, ...ofChips], path, SIGNAL_TITLES[kind]);
}

function* checkChoice(name: string, choices: readonly string[], path: Path, what: string): Generator<Problem> {
  if (!choices.includes(name)) yield { path, message: `${quote(name)} is not ${what}; ${suggest(name, choices)}` };
}
