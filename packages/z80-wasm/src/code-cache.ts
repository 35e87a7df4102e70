import type { Z80Interpreter } from "@wyvern8/z80";
import type { Block } from "./blocks.js";
import type { Source } from "./instruction.js";
import { Entry, Field } from "./layout.js";
import type { Memory } from "./memory.js";
import { type Exit, entryFor, RegionWriter } from "./region.js";
import { field, LOCAL_COUNT } from "./registers.js";
import { blockWithResult, branch, type Code, Label, leaveIf, loop } from "./wasm/code.js";
import { compile, createTable, type WasmFunction } from "./wasm/module.js";
import { and, callIndirect, codeOf, isGreater, isZero, local, or, shiftRight } from "./wasm/values.js";

/** When either is reached, everything is dropped. Slot 0 stays empty, so that no entry is 0. */
const SLOTS = 1024;
const MOST_INSTRUCTIONS = 100_000;

/** More changed bytes than this in a region mean that other code has been loaded there. */
const LARGEST_PATCH = 8;

/** A block's bytes, as they were when it was translated. */
interface Original {
  readonly location: number;
  readonly bytes: Uint8Array;
}

interface Region {
  readonly exits: readonly Exit[];
  readonly originals: readonly Original[];
}

/** The regions that have been compiled, and what has been learnt of the code that changes. */
export class CodeCache {
  readonly #memory: Memory;
  readonly #table = createTable(SLOTS);
  readonly #dispatch: WasmFunction;
  readonly #patched = new Set<number>();
  #regions: (Region | undefined)[] = [undefined];
  #instructions = 0;
  #memoryCycles = 0;

  constructor(memory: Memory) {
    this.#memory = memory;
    this.#dispatch = compile(dispatcher(memory.entries.byteOffset), 2, memory.wasm, this.#table);
  }

  /** Translated code has its timing built in, and a Z180's program can change that. */
  followTiming(memoryCycles: number): void {
    if (memoryCycles !== this.#memoryCycles) this.#clear();
    this.#memoryCycles = memoryCycles;
  }

  /** Makes room for a region, and gives what it is to be read from. */
  prepare(processor: Z80Interpreter): Source {
    if (this.#regions.length === SLOTS || this.#instructions >= MOST_INSTRUCTIONS) this.#clear();
    return {
      processor,
      bytes: this.#memory.bytes,
      baseAt: (address) => {
        processor.cachePage(address >> 8);
        return this.#memory.codeBase(address);
      },
      isPatched: (location) => this.#patched.has(location),
    };
  }

  add(source: Source, blocks: readonly Block[]): void {
    const { wasm, bytes, entries } = this.#memory;
    const slot = this.#regions.length;
    const writer = new RegionWriter(source, blocks);
    const code = writer.write(slot, entries.byteOffset);
    try {
      this.#table.set(slot, compile(code, LOCAL_COUNT, wasm));
    } catch (error) {
      // An older browser compiles only small modules at once, and any engine may run out of room.
      if (error instanceof RangeError) return;
      throw error;
    }
    const originals: Original[] = [];
    for (const [index, block] of blocks.entries()) {
      const { address, location } = block[0];
      entries[location] = ((address >> 8) << Entry.PageShift) | (slot << Entry.SlotShift) | index;
      originals.push({ location, bytes: bytes.slice(location, block[block.length - 1].end) });
      this.#instructions += block.length;
    }
    this.#regions.push({ exits: writer.exits, originals });
  }

  /** Runs regions from an address that has an entry. Returns true if they stopped at an instruction to be interpreted. */
  run(address: number): boolean {
    const { words } = this.#memory;
    const result = this.#dispatch(address);
    const region = this.#regions[words[Field.Slot]];
    if (result >= 0 || region === undefined) {
      words[Field.Pc] = result;
      return false;
    }
    const exit = region.exits[~result];
    words[Field.Pc] = exit.address;
    words[Field.Remaining] -= exit.cycles;
    words[Field.Fetches] += exit.fetches;
    if (exit.hasChanged) this.#learnOfChange(region, words[Field.Slot]);
    return true;
  }

  #learnOfChange({ originals }: Region, slot: number): void {
    const changed = originals.flatMap(({ location, bytes }) =>
      Array.from(bytes.keys(), (offset) => location + offset).filter(
        (at) => this.#memory.bytes[at] !== bytes[at - location] && !this.#patched.has(at),
      ),
    );
    if (changed.length <= LARGEST_PATCH) for (const location of changed) this.#patched.add(location);
    this.#drop(slot);
  }

  #drop(slot: number): void {
    for (const { location } of this.#regions[slot]?.originals ?? []) this.#memory.entries[location] = 0;
    this.#regions[slot] = undefined;
    this.#table.set(slot, null);
  }

  #clear(): void {
    for (const slot of this.#regions.keys()) this.#drop(slot);
    this.#regions = [undefined];
    this.#instructions = 0;
    this.#patched.clear();
  }
}

/** Goes from region to region, until one needs the interpreter or leads to an address with no entry. */
function dispatcher(entries: number): Code {
  const [address, entry] = [local(0), local(1)];
  const [end, next] = [new Label(), new Label()];
  const slot = field(Field.Slot);
  const visit = [
    entry.assign(entryFor(address, entries)),
    slot.assign(shiftRight(entry, Entry.SlotShift)),
    leaveIf(end, address.code, codeOf(or(isZero(slot), isGreater(slot, SLOTS - 1)))),
    address.assign(callIndirect(slot, and(entry, Entry.IndexMask))),
    leaveIf(end, address.code, codeOf(isGreater(0, address))),
  ];
  return blockWithResult(end, loop(next, visit, branch(next)));
}
