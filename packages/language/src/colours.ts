import type { Definition, SourceRange } from "@wyvern8/asm";
import type { Analysis } from "./analysis.js";
import { apartFrom, leftToRight } from "./names.js";
import type { TokenKind } from "./syntax.js";

export interface Colour extends SourceRange {
  readonly kind: Definition["kind"] | Exclude<TokenKind, "name" | "call">;
  readonly defines: boolean;
}

/** The tokens of some lines in order, with each name as what it stands for. A name that means nothing is left out. */
export function coloursOf(analysis: Analysis, file: string, first = 1, last = Number.POSITIVE_INFINITY): Colour[] {
  const lines = analysis.linesOf(file);
  // Only the dialect knows its comments that run over several lines.
  const statements = analysis.syntax.dialect.lines.split?.(lines);
  const colours: Colour[] = [];
  for (let line = first; line <= Math.min(last, lines.length); line++) {
    if (statements && [statements[line - 1]].flat().join("").trim() === "") continue;
    const tokens = analysis.tokensAt({ file, line });
    const names = analysis.names.onLine(file, line, tokens);
    const own: Colour[] = names.map(({ column, length, definitions: [{ kind }], defines }) => {
      return { file, line, column, length, kind, defines };
    });
    for (const { kind, from, to } of apartFrom(names, tokens)) {
      if (kind !== "name" && kind !== "call")
        own.push({ file, line, column: from + 1, length: to - from, kind, defines: kind === "label" });
    }
    for (const colour of own.sort(leftToRight)) colours.push(colour);
  }
  return colours;
}
