import type { Block, Definition } from "./cross-reference.js";

/** A block, with the names that mean something of their own inside it. */
export interface BlockScope extends Block {
  last: number;
  macro: Definition | undefined;
  readonly parameters: Map<string, Definition>;
}

/** The macros, repeats and one-line text definitions of a program, by the lines that they cover. */
export class Blocks {
  readonly all: BlockScope[] = [];
  /** By file and line, outermost first. */
  private readonly covering = new Map<string, BlockScope[][]>();

  /** The block that a line opens, which is made or lengthened to reach `last`. Outer blocks must come before inner ones. */
  open(file: string, first: number, last: number): BlockScope {
    const lines = this.covering.get(file) ?? [];
    this.covering.set(file, lines);
    const known = lines[first]?.find((block) => block.first === first);
    const block = known ?? { file, first, last: first - 1, macro: undefined, parameters: new Map() };
    if (!known) this.all.push(block);
    for (let line = block.last + 1; line <= last; line++) lines[line] = [...(lines[line] ?? []), block];
    block.last = Math.max(block.last, last);
    return block;
  }

  /** Outermost first. */
  around(file: string, line: number): readonly BlockScope[] {
    return this.covering.get(file)?.[line] ?? [];
  }
}
