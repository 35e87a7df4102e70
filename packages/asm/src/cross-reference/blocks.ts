import type { Block, Definition } from "./cross-reference.js";

/** A block, with the names that mean something of their own inside it. */
export interface BlockScope extends Block {
  macro: Definition | undefined;
  readonly parameters: Map<string, Definition>;
  readonly outer: BlockScope | undefined;
}

/** The macros, repeats and one-line text definitions of a program, by the lines that they cover. */
export class Blocks {
  readonly all: BlockScope[] = [];
  private readonly innermost = new Map<string, BlockScope[]>();

  /** The block that a line opens, which is made if it is new. Outer blocks must come before inner ones. */
  open(file: string, first: number, last: number): BlockScope {
    const lines = this.innermost.get(file) ?? [];
    this.innermost.set(file, lines);
    const outer: BlockScope | undefined = lines[first];
    if (outer?.first === first) return outer;
    const block = { file, first, last, macro: undefined, parameters: new Map(), outer };
    this.all.push(block);
    for (let line = first; line <= last; line++) lines[line] = block;
    return block;
  }

  at(file: string, line: number): BlockScope | undefined {
    return this.innermost.get(file)?.[line];
  }
}
