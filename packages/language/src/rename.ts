import type { AssemblyResult } from "@wyvern8/asm";
import { Analysis } from "./analysis.js";
import type { Edit } from "./fixes.js";
import { grouped } from "./grouped.js";
import { type Occurrence, SCOPE_MARKS } from "./names.js";
import { inOrder } from "./navigation.js";
import { linkName, type References } from "./references.js";
import { asSaved, asShown } from "./saved-text.js";

/** Why a name cannot be changed with certainty. The message is fit to show to the user. */
export class RenameError extends Error {
  override readonly name = "RenameError";
}

const marksOf = (text: string) => SCOPE_MARKS.exec(text)?.[0] ?? "";

/** Throws `RenameError` if no new name would do. */
export function checkRenamable({ occurrences, definitions }: References): void {
  if (occurrences.length === 0) throw new RenameError("there is no name here that the program defines");
  const all = [...definitions].flatMap(([analysis, own]) => [...own].map((definition) => ({ analysis, definition })));
  for (const { analysis, definition } of all) {
    const { name, places } = definition;
    if (analysis.refusal || !analysis.assembled.result.ok)
      throw new RenameError(`${analysis.file} has errors, so some uses of the name may not be known`);
    if (name.includes(" ")) throw new RenameError("a temporary label has only a number");
    if (places.length === 0) throw new RenameError(`"${name}" is defined outside the source, or is built from parts`);
    if (!places.every(({ file }) => analysis.reads(file)))
      throw new RenameError(`"${name}" is defined in a built-in file`);
  }
  const shared = all.filter(({ analysis, definition }) => linkName(analysis, definition));
  if (new Set(shared.map(({ definition }) => definition.kind === "external")).size === 1)
    throw new RenameError(`"${shared[0].definition.name}" is shared with a module whose source is not in the project`);
}

/** The edits that give a new name. Each program is assembled with them, and must come out the same. Throws `RenameError`. */
export function rename(references: References, at: Occurrence, newName: string): Edit[] {
  checkRenamable(references);
  // The marks that give a name its scope stay as each place has them.
  const bare = newName.trim().replace(SCOPE_MARKS, "");
  const [marks, typedMarks] = [marksOf(at.text), marksOf(newName.trim())];
  if (
    typedMarks !== "" &&
    typedMarks !== marks &&
    !references.occurrences.some(({ text }) => marksOf(text) === typedMarks)
  )
    throw new RenameError(`"${typedMarks}" would change the scope of the name`);
  const edits = references.occurrences.map((occurrence) => ({
    ...occurrence,
    newText: marksOf(occurrence.text) + bare,
  }));
  const byFile = grouped(edits, ({ file }) => file);
  const placed = new Map<string, Edit[]>();
  for (const [file, content] of references.skipped)
    placed.set(file, edited(asShown(content), byFile.get(file) ?? []).edits);
  for (const analysis of references.definitions.keys()) {
    const { syntax, options } = analysis;
    if (bare === "" || !syntax.isName(marks + bare))
      throw new RenameError(`"${newName}" cannot be a name in ${syntax.dialect.name}`);
    if (marks === "" && syntax.registers.has(bare.toLowerCase())) throw new RenameError(`"${bare}" is a register`);

    const contents = new Map(analysis.contents);
    for (const [file, own] of byFile) {
      const content = contents.get(file);
      if (content === undefined) continue;
      const result = edited(asShown(content), own);
      contents.set(file, asSaved(result.text, content));
      placed.set(file, result.edits);
    }
    const after = new Analysis(contents.get(analysis.file) ?? "", {
      ...options,
      triesOtherDialects: false,
      files: { ...options.files, read: (path) => contents.get(path) },
      moreSources: options.moreSources?.map(({ file }) => ({ file, content: contents.get(file) ?? "" })),
    });
    checkUnchanged(analysis, after, bare);
  }
  return [...placed.values()].flat().sort(inOrder);
}

/** Makes changes to a file's text as an editor will. To the assembler, a page break before a line is not part of it. */
function edited(text: string, changes: readonly (Occurrence & { newText: string })[]): { text: string; edits: Edit[] } {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const edits = changes.toReversed().map(({ file, line, column, length, text: old, newText }) => {
    const whole = lines[line - 1] ?? "";
    const from = Math.max(0, whole.search(/[^\f\ufeff]/)) + column - 1;
    if (!whole.startsWith(old, from))
      throw new RenameError(`an editor and the assembler count the lines or the characters of ${file} differently`);
    lines[line - 1] = whole.slice(0, from) + newText + whole.slice(from + length);
    return { file, line, column: from + 1, length, text: newText };
  });
  return { text: lines.join(""), edits };
}

function checkUnchanged(before: Analysis, after: Analysis, word: string): void {
  const error = after.assembled.diagnostics.find(({ severity }) => severity === "error");
  if (error) throw new RenameError(`it would make an error at ${error.file}:${error.line}: ${error.message}`);
  const [first, second] = [before, after].map(({ assembled }) => codeOf(assembled.result));
  const isSame = (bytes: Uint8Array, index: number) =>
    bytes.length === second[index].length && bytes.every((byte, at) => byte === second[index][at]);
  if (first.length !== second.length || !first.every(isSame))
    throw new RenameError("it would change the program's bytes");

  if (before.crossReference.definitions.length !== after.crossReference.definitions.length)
    throw new RenameError(`"${word}" is already defined`);

  // The new name may already stand in a false branch or in a macro that nothing calls, where it changes no byte.
  const clash = before.crossReference.sources
    .flatMap((file) =>
      after.linesOf(file).flatMap((text, index) => (text.includes(word) ? [{ file, line: index + 1 }] : [])),
    )
    .find(({ file, line }) => meaningsOn(before, file, line) !== meaningsOn(after, file, line));
  if (clash) throw new RenameError(`it would change what a name means at ${clash.file}:${clash.line}`);
}

/** The lines that define the names on a line. */
function meaningsOn({ names }: Analysis, file: string, line: number): string {
  const places = names
    .onLine(file, line)
    .map(({ definitions: [{ places }] }) => `${places[0]?.file}:${places[0]?.line}`);
  return places.join("\n");
}

/** All the bytes that were assembled, even those that later ones cover, and the programs that the source asks to have written. */
function codeOf({ lines, outputs = [] }: AssemblyResult): Uint8Array[] {
  const emitted = lines.filter(({ bytes }) => bytes.length > 0);
  return [...emitted, ...outputs.filter(({ kind }) => kind === "program")].map(({ bytes }) => bytes);
}
