// Finds the instructions that are worth translating together, and divides them into blocks.
import type { Instruction, Source } from "./instruction.js";
import { decode } from "./instructions/decode.js";

/** Instructions that follow each other in memory. Only the first is jumped to, but any may jump away. */
export type Block = readonly Instruction[];

/** A block runs only if all of it fits in the burst, so the end of each burst is interpreted for up to this long. */
const LONGEST_BLOCK = 32;

/** Follows the program from each of `starts` in turn, through wanted code, until it has `limit` instructions. */
export function findBlocks(
  source: Source,
  starts: readonly number[],
  isWanted: (address: number) => boolean,
  limit: number,
): Block[] {
  const found = new Map<number, Instruction>();
  const pending = starts.toReversed();
  while (found.size < limit) {
    const address = pending.pop();
    if (address === undefined) break;
    const instruction = found.has(address) ? undefined : decode(source, address);
    if (!instruction) continue;
    found.set(address, instruction);
    const { target, next, fallsThrough, isCall } = instruction;
    if ((fallsThrough || isCall) && isWanted(next)) pending.push(next);
    if (typeof target === "number" && isWanted(target)) pending.push(target);
  }
  return divide(found, starts);
}

function divide(found: ReadonlyMap<number, Instruction>, starts: readonly number[]): Block[] {
  const instructions = [...found.values()].sort((one, other) => one.address - other.address);
  const targets = new Set(instructions.map(({ target }) => target)).add(starts[0]);
  const placed = new Set<Instruction>();
  const blocks: Block[] = [];
  for (const first of instructions) {
    if (placed.has(first)) continue;
    const block = [first];
    for (let last = first; last.fallsThrough && !last.isCall && block.length < LONGEST_BLOCK; ) {
      const next = found.get(last.next);
      // A store that patches an operand would otherwise count as overwriting its own block.
      if (!next || next.hasPatchedOperand || targets.has(next.address) || placed.has(next)) break;
      if (next.location !== last.end || next.base !== last.base) break;
      placed.add(next);
      block.push(next);
      last = next;
    }
    blocks.push(block);
  }
  return blocks;
}
