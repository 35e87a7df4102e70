import type { FileUse, Place, SourceRange } from "@wyvern8/asm";
import type { Analysis } from "./analysis.js";
import { covers, originalOf } from "./names.js";

export const placeKey = ({ file, line, column }: Place) => `${line}:${column}:${file}`;

export const inOrder = (a: Place, b: Place) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column;

export const distinct = <Range extends Place>(ranges: readonly Range[]): Range[] => [
  ...new Map(ranges.map((range) => [placeKey(range), range])).values(),
];

/** The names in a file of the other files that it brings in. */
export function linksIn(analysis: Analysis, file: string): FileUse[] {
  return analysis.crossReference.files.filter((link) => link.file === file && analysis.reads(link.path));
}

/** Where the name at a place is defined, or the start of the file that is named there. A variable has several places. */
export function definitionsAt(analysis: Analysis, at: Place): SourceRange[] {
  const link = linksIn(analysis, at.file).find((each) => each.line === at.line && covers(each, at));
  if (link) return [{ file: link.path, line: 1, column: 1, length: 0 }];
  const places = analysis.names.at(at)?.definitions.flatMap((definition) => originalOf(definition).places) ?? [];
  return distinct(places).filter(({ file }) => analysis.reads(file));
}
