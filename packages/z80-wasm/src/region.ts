// Joins blocks into a region: one function, which takes the index of a block to begin with. It returns the address at
// which the program left the region or, if the interpreter is needed, the complement of an index into its exits.
import type { Block } from "./blocks.js";
import { type Instruction, pageWord, type Site, type Source } from "./instruction.js";
import { Entry, lineBit, PageTable } from "./layout.js";
import { F, FETCHES, field, HOMES, NEXT_BLOCK, PC, Q, REMAINING } from "./registers.js";
import { block, blockWithResult, branch, branchTable, type Code, Label, leave, leaveIf, loop } from "./wasm/code.js";
import {
  add,
  and,
  codeOf,
  isBelow,
  isGreater,
  isZero,
  memoryAt,
  or,
  shiftLeft,
  shiftRight,
  subtract,
  type Value,
  xor,
} from "./wasm/values.js";

/** An instruction that was left to the interpreter, and what its block had done before it. */
export interface Exit {
  readonly address: number;
  readonly cycles: number;
  readonly fetches: number;
  /** The block is no longer what was translated. */
  readonly hasChanged?: boolean;
}

/** The entry for an address, without its page if that is the right one. `entries` is the location of their table. */
export function entryFor(address: Value, entries: number): Value {
  const location = add(pageWord(PageTable.Execute, address), address);
  return xor(memoryAt(4, entries, shiftLeft(location, 2)), shiftLeft(shiftRight(address, 8), Entry.PageShift));
}

export class RegionWriter {
  readonly exits: Exit[] = [];
  readonly #source: Source;
  readonly #blocks: readonly Block[];
  readonly #indices: ReadonlyMap<Value, number>;
  readonly #labels: readonly Label[];
  readonly #end = new Label();
  readonly #dispatch = new Label();
  readonly #lookUp = new Label();

  constructor(source: Source, blocks: readonly Block[]) {
    this.#source = source;
    this.#blocks = blocks;
    this.#indices = new Map(blocks.map(([first], index) => [first.address, index]));
    this.#labels = blocks.map(() => new Label());
  }

  /**
   * Each block follows the end of a WebAssembly block that holds all those before it, so a jump forwards is a branch.
   * A jump backwards goes round the loop that encloses them all.
   */
  write(slot: number, entries: number): Code {
    const elsewhere = new Label();
    const table = branchTable(NEXT_BLOCK.code, this.#labels, elsewhere);
    const blocks = this.#labels.reduce((earlier, label, index) => [block(label, earlier), this.#block(index)], table);
    const lookUp = NEXT_BLOCK.assign(xor(entryFor(PC, entries), slot << Entry.SlotShift));
    const run = loop(this.#dispatch, block(this.#lookUp, blocks), lookUp, branch(this.#dispatch));
    return [
      HOMES.map(([register, home]) => register.assign(field(home))),
      blockWithResult(this.#end, block(elsewhere, run), leave(this.#end, PC.code)),
      HOMES.map(([register, home]) => field(home).assign(register)),
    ];
  }

  #block(index: number): Code {
    const instructions = this.#blocks[index];
    const [first, last] = [instructions[0], instructions[instructions.length - 1]];
    const { end } = last;
    const again = new Label();
    let done: Exit = { address: first.address, cycles: 0, fetches: 0 };
    const atStart = done;

    const siteOf = (instruction: Instruction, before: Exit): Site => ({
      exitIf: (condition) => this.#exitIf(condition, before),
      exitIfOverwritten: (location, size) => {
        const next = instruction.end;
        const overlaps = isBelow(subtract(location, next - size + 1), end - next + size - 1);
        return next === end ? [] : this.#exitIf(overlaps, before);
      },
      jump: (target, cycles) => [
        REMAINING.assign(subtract(REMAINING, before.cycles + cycles)),
        FETCHES.assign(add(FETCHES, before.fetches + instruction.fetches)),
        Q.assign(instruction.computesFlags ? F : 0),
        target === first.address ? branch(again) : this.#jump(target, index),
      ],
    });

    const body = instructions.map((instruction, place) => {
      const before = done;
      const site = siteOf(instruction, before);
      const { next: address, cycles, fetches } = instruction;
      done = { address, cycles: before.cycles + cycles, fetches: before.fetches + fetches };
      return [
        instruction.readsQ && place > 0 ? Q.assign(instructions[place - 1].computesFlags ? F : 0) : [],
        instruction.place(site),
        instruction === last && last.fallsThrough ? site.jump(address, cycles) : [],
      ];
    });

    const isIntact = this.#checkBytes(first.location, end, { ...atStart, hasChanged: true });
    const mayChange = instructions.some(({ writesMemory }) => writesMemory);
    const hasTime = this.#exitIf(isZero(isGreater(REMAINING, done.cycles - last.cycles)), atStart);
    const checked = mayChange ? loop(again, isIntact, hasTime, body) : [isIntact, loop(again, hasTime, body)];
    return [this.#checkPages(instructions, atStart), checked];
  }

  /** The block is for one bank, and must not pass a trap or a breakpoint. */
  #checkPages(instructions: Block, exit: Exit): Code {
    const linesByPage = new Map<number, number>();
    const note = (address: number, line: number) => {
      linesByPage.set(address & 0xff00, (linesByPage.get(address & 0xff00) ?? 0) | line);
    };
    for (const { address, length } of instructions) {
      note(address, lineBit(address));
      note(address + length - 1, 0);
    }
    return Array.from(linesByPage, ([page, lines]) => {
      const otherBank = xor(pageWord(PageTable.Execute, page), instructions[0].base);
      return this.#exitIf(or(otherBank, and(pageWord(PageTable.GuardedLines, page), lines)), exit);
    });
  }

  /** Nothing tells of a write to code, by the program or by the host. Instead each block checks its own bytes. */
  #checkBytes(start: number, end: number, exit: Exit): Code {
    const differences: Value[] = [];
    for (let location = start; location < end; location += 4) {
      let [expected, mask] = [0, 0];
      for (let at = Math.min(location + 3, end - 1); at >= location; at--) {
        expected = (expected << 8) | this.#source.bytes[at];
        mask = (mask << 8) | (this.#source.isPatched(at) ? 0 : 0xff);
      }
      differences.push(and(xor(memoryAt(4, location), expected), mask));
    }
    return this.#exitIf(or(...differences), exit);
  }

  #jump(target: Value, from: number): Code {
    if (typeof target !== "number") return [PC.assign(target), branch(this.#lookUp)];
    const index = this.#indices.get(target);
    if (index === undefined) return leave(this.#end, codeOf(target));
    return index > from ? branch(this.#labels[index]) : [NEXT_BLOCK.assign(index), branch(this.#dispatch)];
  }

  #exitIf(condition: Value, exit: Exit): Code {
    return leaveIf(this.#end, codeOf(~(this.exits.push(exit) - 1)), codeOf(condition));
  }
}
