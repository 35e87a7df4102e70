// References and renaming for a host that has one program and knows its settings, and so needs no `Workspace`.
import type { Place, SourceRange } from "@wyvern8/asm";
import type { Analysis } from "./analysis.js";
import type { Edit } from "./fixes.js";
import { findReferences } from "./references.js";
import { RenameError, rename } from "./rename.js";

export function referencesAt(analysis: Analysis, at: Place): SourceRange[] {
  const { occurrences } = findReferences(at, () => [analysis]);
  return occurrences.map(({ file, line, column, length }) => ({ file, line, column, length }));
}

/** Throws `RenameError` unless the program assembles to the same bytes with the new name. */
export function renameAt(analysis: Analysis, at: Place, newName: string): Edit[] {
  const name = analysis.names.at(at);
  if (!name) throw new RenameError("there is no name here that the program defines");
  return rename(
    findReferences(at, () => [analysis]),
    name,
    newName,
  );
}
