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
  /** It is a later statement of a line that has several. */
  readonly isContinuation: boolean;
}

export const NOT_NESTED: Nesting = { uses: [], begun: 0, isContinuation: false };

type Line = Pick<Expansion, "file" | "line">;

const isSameLine = (a: Line | undefined, b: Line) => a?.line === b.line && a.file === b.file;

/** Lines that are `NOT_NESTED` are left out. */
export function nestingsOf(lines: readonly SourceLine[]): Map<SourceLine, Nesting> {
  const nestings = new Map<SourceLine, Nesting>();
  const open: Expansion[] = [];
  // A macro may start with data that it does not run, or with an opcode that is written as data.
  const [withBytes, withInstruction] = [new Set<MacroUse>(), new Set<MacroUse>()];
  let previous: SourceLine | undefined;
  for (const line of lines) {
    open.length = Math.min(open.length, line.chain.length);
    for (const [depth, step] of line.chain.toReversed().entries()) {
      if (!isSameLine(open[depth], step)) open.splice(depth, open.length, { ...step });
    }
    const isContinuation = !line.compiled && isSameLine(previous, line);
    previous = line.bytes.length > 0 ? line : undefined;
    const uses = open.filter(({ kind }) => kind === "macro");
    if (!previous || (uses.length === 0 && !isContinuation)) continue;
    const seen = line.kind === "instruction" ? withInstruction : withBytes;
    nestings.set(line, { uses, begun: uses.filter((use) => seen.has(use)).length, isContinuation });
    for (const use of uses) for (const set of [seen, withBytes]) set.add(use);
  }
  return nestings;
}
