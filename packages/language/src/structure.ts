// The shape of a file: its outline, and what can be folded.
import type { Definition, LineRange, SourceRange } from "@wyvern8/asm";
import type { Analysis } from "./analysis.js";
import { describeValue } from "./hover.js";
import { placeKey } from "./navigation.js";

/** A definition, at the place of its name. */
export interface OutlineItem extends SourceRange {
  readonly name: string;
  readonly kind: Definition["kind"];
  readonly detail: string | undefined;
  /** The last line of what belongs to it. */
  readonly last: number;
  readonly children: readonly OutlineItem[];
}

interface Entry {
  readonly place: SourceRange;
  readonly definition: Definition;
}

/** A routine holds its local labels, a macro what its body defines, and a module or a structure its members. */
export function outlineOf(analysis: Analysis, file: string): OutlineItem[] {
  const { definitions, blocks } = analysis.crossReference;
  const listed = definitions.filter(({ kind, name }) => kind !== "parameter" && !name.includes(" "));
  const entries: Entry[] = listed.flatMap((definition) =>
    definition.places.flatMap((place, index) =>
      place.file === file && (index === 0 || definition.kind === "module") ? [{ place, definition }] : [],
    ),
  );
  // A place in a macro defines something in each call, and is listed once.
  const once = new Map(entries.toReversed().map((entry) => [placeKey(entry.place), entry]));
  const queue = [...once.values()].sort((a, b) => b.place.line - a.place.line || b.place.column - a.place.column);
  const endOfMacro = new Map(blocks.filter((block) => block.file === file).map(({ first, last }) => [first, last]));

  function holds(
    { definition: { kind, name, local }, place: { line } }: Entry,
    { definition: next, place }: Entry,
  ): boolean {
    if (kind === "macro") return place.line <= (endOfMacro.get(line) ?? line);
    if (kind === "module" || kind === "structure") return next.name.startsWith(`${name}.`);
    return kind === "label" && !local && next.local;
  }

  /** The last line of code before a line. */
  function endBefore(line: number, first: number): number {
    let last = line - 1;
    const isCode = () =>
      analysis.tokensAt({ file, line: last }).some(({ kind }) => kind !== "comment" && kind !== "setting");
    while (last > first && !isCode()) last--;
    return Math.max(first, last);
  }

  function take(parent: Entry | undefined): OutlineItem[] {
    const items: OutlineItem[] = [];
    for (let entry = queue.at(-1); entry && (!parent || holds(parent, entry)); entry = queue.at(-1)) {
      queue.pop();
      const {
        definition,
        place: { line, column, length },
      } = entry;
      const { kind, value, parameters } = definition;
      const children = take(entry);
      const runsOn = kind === "label" || children.length > 0;
      const end = runsOn ? endBefore(queue.at(-1)?.place.line ?? analysis.linesOf(file).length + 1, line) : line;
      items.push({
        file,
        line,
        column,
        length,
        name: analysis.names.spellingOf(definition),
        kind,
        detail: value === undefined ? parameters?.join(", ") : describeValue(value),
        last: Math.max((kind === "macro" && endOfMacro.get(line)) || end, children.at(-1)?.last ?? 0),
        children,
      });
    }
    return items;
  }
  return take(undefined);
}

export interface Fold extends LineRange {
  readonly kind: "code" | "comment";
}

/** Routines, modules and structures; blocks and the branches of conditionals, up to the line that ends them; and comments. */
export function foldsOf(analysis: Analysis, file: string): Fold[] {
  const blocks: Fold[] = [];
  const open: number[] = [];
  let commentStart: number | undefined;
  for (const [index, text] of analysis.linesOf(file).entries()) {
    const line = index + 1;
    const tokens = analysis.syntax.tokens(text);
    if (tokens[0]?.kind === "comment") commentStart ??= line;
    else if (commentStart !== undefined) {
      blocks.push({ kind: "comment", file, first: commentStart, last: line - 1 });
      commentStart = undefined;
    }
    for (const token of tokens) {
      const role = token.kind === "directive" ? analysis.syntax.roleOf(token.text) : undefined;
      const first = role && role !== "if" && role !== "block" ? open.pop() : undefined;
      if (first) blocks.push({ kind: "code", file, first, last: line - 1 });
      if (role === "if" || role === "block" || role === "else") open.push(line);
    }
  }

  // Folds must nest, so a routine's ends before a block that it would otherwise cut through.
  const code = blocks.filter(({ kind }) => kind === "code");
  const routines = (items: readonly OutlineItem[]): Fold[] =>
    items.flatMap(({ kind, line, last, children }) => {
      if (kind === "macro") return [];
      const limits = code.map((block) => {
        if (block.first <= line) return block.last >= line ? block.last : last;
        return block.last >= last ? block.first - 1 : last;
      });
      const end = limits.reduce((least, limit) => Math.min(least, limit), last);
      return [{ kind: "code", file, first: line, last: end }, ...routines(children)];
    });
  const folds = [...blocks, ...routines(outlineOf(analysis, file))];
  return folds.filter(({ first, last }) => last > first).sort((a, b) => a.first - b.first);
}
