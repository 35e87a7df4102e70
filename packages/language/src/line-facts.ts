import type { AssembledLine, Cycles } from "@wyvern8/asm";
import type { Analysis } from "./analysis.js";

/** How much code there is, and how long it takes if each instruction runs once. */
export interface Cost {
  readonly size: number;
  /** Undefined if there is no instruction. */
  readonly cycles: Cycles | undefined;
}

/** What one line of a file assembled to. */
export interface LineFacts extends Cost {
  /** Undefined if it has no one place, as when it only assigns a value. */
  readonly address: number | undefined;
  /** At most the first eight. */
  readonly bytes: readonly number[];
  /** What an EQU or SET assigned. */
  readonly value: number | undefined;
}

const MOST_BYTES = 8;
const NOTHING: Cost = { size: 0, cycles: undefined };

function sum(a: Cost, b: Cost): Cost {
  const cycles = a.cycles && b.cycles && { min: a.cycles.min + b.cycles.min, max: a.cycles.max + b.cycles.max };
  return { size: a.size + b.size, cycles: cycles ?? a.cycles ?? b.cycles };
}

function add(
  facts: Map<number, LineFacts>,
  line: number,
  { kind, address, bytes, cycles, value }: AssembledLine,
): void {
  const before = facts.get(line);
  const kept = before?.bytes ?? [];
  const total = sum(before ?? NOTHING, { size: bytes.length, cycles });
  facts.set(line, {
    size: total.size,
    cycles: total.cycles,
    address: before?.address ?? (bytes.length > 0 || kind === "reserve" ? address : undefined),
    bytes: kept.length < MOST_BYTES ? [...kept, ...bytes.subarray(0, MOST_BYTES - kept.length)] : kept,
    value: before?.value ?? value,
  });
}

/** By line number. All that a macro or a repeat makes is counted at the line that called it. */
export function factsByLine(lines: readonly AssembledLine[], file: string): Map<number, LineFacts> {
  const facts = new Map<number, LineFacts>();
  for (const record of lines) {
    const { chain, kind, bytes, value } = record;
    const firstInclude = chain.findIndex((step) => step.kind === "include");
    const place: { file: string; line: number } = chain[(firstInclude < 0 ? chain.length : firstInclude) - 1] ?? record;
    const counts = bytes.length > 0 || kind === "reserve" || (value !== undefined && place === record);
    if (place.file === file && counts) add(facts, place.line, record);
  }
  return facts;
}

/** For the lines in the bodies of macros and repeats: what each made in the first expansion that reached it. */
function factsInBodies(lines: readonly AssembledLine[], file: string): Map<number, LineFacts> {
  const facts = new Map<number, LineFacts>();
  // A line has a record for each of its statements: first as the body is collected, and then in each expansion.
  const statements = new Map<number, number>();
  const begun = new Map<number, number>();
  for (const [index, record] of lines.entries()) {
    const { chain, line, kind, bytes } = record;
    if (record.file === file && (chain[0]?.kind ?? "include") === "include") {
      if (kind === "skipped")
        statements.set(line, lines[index - 1]?.line === line ? (statements.get(line) ?? 0) + 1 : 1);
    } else if (record.file === file && (facts.has(line) || kind !== "skipped")) {
      begun.set(line, (begun.get(line) ?? 0) + 1);
    }
    if (bytes.length === 0 || chain.length === 0) continue;
    const places = [record, ...chain].filter((_, depth) => (chain[depth]?.kind ?? "include") !== "include");
    for (const own of new Set(places.filter((place) => place.file === file).map((place) => place.line)))
      if ((begun.get(own) ?? 0) <= (statements.get(own) ?? 1)) add(facts, own, record);
  }
  return facts;
}

/** As `factsByLine`, with the lines in the bodies of macros and repeats too, and at a macro's heading the sum of its body. */
export function factsIn(analysis: Analysis, file: string): ReadonlyMap<number, LineFacts> {
  const known = analysis.facts.get(file);
  if (known) return known;
  const { lines } = analysis.assembled.result;
  const facts = new Map([...factsInBodies(lines, file), ...factsByLine(lines, file)]);
  for (const { first, last, macro } of analysis.crossReference.blocks.filter((block) => block.file === file)) {
    const body = macro ? sumOf(facts, first + 1, last) : NOTHING;
    if (body.size > 0) facts.set(first, { ...body, address: undefined, bytes: [], value: undefined });
  }
  analysis.facts.set(file, facts);
  return facts;
}

/** The sum for the lines from `first` to `last`. A body counts where it is called, unless the lines are all within it. */
export function costOf(analysis: Analysis, file: string, first: number, last: number): Cost {
  const { assembled, crossReference } = analysis;
  const isInBody = crossReference.blocks.some(
    (block) => block.file === file && first >= block.first + (block.macro ? 0 : 1) && last <= block.last,
  );
  return sumOf(
    (isInBody ? factsInBodies : factsByLine)(assembled.result.lines, file),
    first,
    Math.min(last, analysis.linesOf(file).length),
  );
}

function sumOf(facts: ReadonlyMap<number, Cost>, first: number, last: number): Cost {
  let total = NOTHING;
  for (let line = first; line <= last; line++) total = sum(total, facts.get(line) ?? NOTHING);
  return total;
}

/** Such as "2 bytes, 7/12 cycles". */
export function describeCost({ size, cycles }: Cost): string {
  const bytes = `${size} byte${size === 1 ? "" : "s"}`;
  if (!cycles) return bytes;
  return `${bytes}, ${cycles.min === cycles.max ? cycles.min : `${cycles.min}/${cycles.max}`} cycle${cycles.max === 1 ? "" : "s"}`;
}
