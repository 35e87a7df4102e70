// Which line's code a breakpoint on a line of source stands for.
import type { SourceLine } from "./source-map.js";

/** The line, of the same file, or why there is none. */
export type Binding = { readonly line: number } | { readonly refusal: string };

const DATA = { refusal: "this line is data, not code; a watchpoint or data breakpoint stops when it is used" };
const SKIPPED = { refusal: "this line is not assembled: it is in a false branch, or in a macro that is not used" };
const NO_CODE = { refusal: "no code comes of this line, or follows it" };

/**
 * A line that makes no bytes, such as a label or a comment, stands for the next that is assembled after it. Undefined
 * if `lines` do not have the line, as they do not have those without code in a compiled language.
 */
export function bindingOf(lines: readonly SourceLine[], file: string, line: number): Binding | undefined {
  const bindings = lines.flatMap((each, index) =>
    each.file === file && each.line === line ? [follow(lines, index)] : [],
  );
  const numbers = bindings.flatMap((binding) => ("line" in binding ? [binding.line] : []));
  if (numbers.length > 0) return { line: numbers.reduce((least, number) => Math.min(least, number)) };
  return [DATA, NO_CODE, SKIPPED].find((refusal) => bindings.includes(refusal));
}

function follow(lines: readonly SourceLine[], start: number): Binding {
  const { file, line, chain, kind } = lines[start];
  if (kind === "skipped") return SKIPPED;
  let dataLine: number | undefined;
  for (let index = start; lines[index]?.chain.length >= chain.length; index++) {
    const next = lines[index];
    // The line of this file that it came of.
    const origin = next.chain.toReversed()[chain.length] ?? next;
    if (origin.file !== file || origin.line < line || origin.line > (dataLine ?? origin.line)) break;
    if (next.kind === "instruction") return { line: origin.line };
    if (next.kind === "data" || next.kind === "reserve") dataLine = origin.line;
  }
  return dataLine === undefined ? NO_CODE : DATA;
}
