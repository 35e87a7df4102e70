import type { SourceRange } from "@wyvern8/asm";
import type { Range } from "./protocol.js";

export const rangeOf = ({ line, column, length }: Omit<SourceRange, "file">): Range => ({
  start: { line: line - 1, character: column - 1 },
  end: { line: line - 1, character: column - 1 + length },
});

/** Whole lines, each with its end. */
export const rangeOfLines = (first: number, last: number): Range => ({
  start: { line: first - 1, character: 0 },
  end: { line: last, character: 0 },
});

/** The lines that a selection touches. One that ends at the start of a line leaves that line out. */
export function linesOf({ start, end }: Range): [first: number, last: number] {
  return [start.line + 1, end.character === 0 && end.line > start.line ? end.line : end.line + 1];
}
