import { type AssemblyResult, Source } from "@wyvern8/asm";
import { Analysis } from "./analysis.js";
import type { Edit } from "./fixes.js";
import { grouped } from "./grouped.js";
import { type Occurrence, SCOPE_MARKS } from "./names.js";
import { linkName, type References } from "./references.js";
import { asSaved } from "./saved-text.js";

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
  const edits = references.occurrences.map(({ file, line, column, length, text }) => ({
    ...{ file, line, column, length },
    text: marksOf(text) + bare,
  }));
  for (const analysis of references.definitions.keys()) {
    const { syntax } = analysis;
    if (bare === "" || !syntax.isName(marks + bare))
      throw new RenameError(`"${newName}" cannot be a name in ${syntax.dialect.name}`);
    if (marks === "" && syntax.registers.has(bare.toLowerCase())) throw new RenameError(`"${bare}" is a register`);
    checkUnchanged(analysis, edited(analysis, edits), edits);
  }
  return edits;
}

function edited(analysis: Analysis, edits: readonly Edit[]): Analysis {
  const contents = new Map(analysis.contents);
  for (const [file, own] of grouped(edits, ({ file }) => file)) {
    const content = contents.get(file);
    if (content === undefined) continue;
    const lines = new Source(content).text.split("\n");
    for (const { line, column, length, text } of own.toReversed())
      lines[line - 1] = lines[line - 1].slice(0, column - 1) + text + lines[line - 1].slice(column - 1 + length);
    contents.set(file, asSaved(lines.join("\n"), content));
  }
  const { options } = analysis;
  return new Analysis(contents.get(analysis.file) ?? "", {
    ...options,
    triesOtherDialects: false,
    files: { ...options.files, read: (path) => contents.get(path) },
    moreSources: options.moreSources?.map(({ file }) => ({ file, content: contents.get(file) ?? "" })),
  });
}

function checkUnchanged(before: Analysis, after: Analysis, edits: readonly Edit[]): void {
  const error = after.assembled.diagnostics.find(({ severity }) => severity === "error");
  if (error) throw new RenameError(`it would make an error at ${error.file}:${error.line}: ${error.message}`);
  const [first, second] = [before, after].map(({ assembled }) => codeOf(assembled.result));
  const isSame = (bytes: Uint8Array, index: number) =>
    bytes.length === second[index].length && bytes.every((byte, at) => byte === second[index][at]);
  if (first.length !== second.length || !first.every(isSame))
    throw new RenameError("it would change the program's bytes");

  // The new name may already stand in a false branch or in a macro that nothing calls, where it changes no byte.
  const word = edits[0].text.replace(SCOPE_MARKS, "");
  const clash = before.crossReference.sources
    .flatMap((file) =>
      before.linesOf(file).flatMap((text, index) => (text.includes(word) ? [{ file, line: index + 1 }] : [])),
    )
    .find(({ file, line }) => meaningsOn(before, file, line) !== meaningsOn(after, file, line));
  if (clash) throw new RenameError(`it would change what a name means at ${clash.file}:${clash.line}`);
  if (before.crossReference.definitions.length !== after.crossReference.definitions.length)
    throw new RenameError(`"${word}" is already defined`);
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
