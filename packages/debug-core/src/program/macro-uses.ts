import type { Expansion } from "@wyvern8/asm";
import type { SourceLine } from "./source-map.js";

/** One use of a macro. The same object stands for it in every line that came of it. */
export type MacroUse = Expansion;

/** Where a line with bytes stands among the macros that brought it in. */
export interface Nesting {
  /** Outermost first. */
  readonly uses: readonly MacroUse[];
  /** How many of those had begun before this line. It is the first code of the rest. */
  readonly begun: number;
}

export const NOT_NESTED: Nesting = { uses: [], begun: 0 };

/** Lines that are `NOT_NESTED` are left out. */
export function nestingsOf(lines: readonly SourceLine[]): Map<SourceLine, Nesting> {
  const nestings = new Map<SourceLine, Nesting>();
  const open: Expansion[] = [];
  // A macro may start with data that it does not run, or with an opcode that is written as data.
  const [withBytes, withInstruction] = [new Set<MacroUse>(), new Set<MacroUse>()];
  for (const line of lines) {
    open.length = Math.min(open.length, line.chain.length);
    for (const [depth, step] of line.chain.toReversed().entries()) {
      if (open[depth]?.line !== step.line || open[depth].file !== step.file)
        open.splice(depth, open.length, { ...step });
    }
    const uses = open.filter(({ kind }) => kind === "macro");
    if (line.bytes.length === 0 || uses.length === 0) continue;
    const seen = line.kind === "instruction" ? withInstruction : withBytes;
    nestings.set(line, { uses, begun: uses.filter((use) => seen.has(use)).length });
    for (const use of uses) for (const set of [seen, withBytes]) set.add(use);
  }
  return nestings;
}
