import type { Definition, Place } from "@wyvern8/asm";
import { type Analysis, linesIn } from "./analysis.js";
import { addTo } from "./grouped.js";
import { includedNames, skippedFiles } from "./inclusions.js";
import { type Occurrence, originalOf, SCOPE_MARKS } from "./names.js";
import { inOrder, placeKey } from "./navigation.js";

/** Every place that names one thing, in all the programs that share it. */
export interface References {
  readonly occurrences: readonly Occurrence[];
  /** What they stand for in each program that has them. */
  readonly definitions: ReadonlyMap<Analysis, ReadonlySet<Definition>>;
  /** The contents of the files with an occurrence that are included only in false branches. */
  readonly skipped: ReadonlyMap<string, string | Uint8Array>;
}

/** The name by which modules share a symbol, if they do. */
export function linkName({ assembled }: Analysis, { kind, name }: Definition): string | undefined {
  const isShared = kind === "external" || assembled.result.object?.publics.some((each) => each.name === name);
  return isShared ? name.toUpperCase() : undefined;
}

/**
 * Follows a name from a place. A place in a macro or a shared file may stand for several definitions, and then each
 * of theirs counts too. `programsOf` gives those that read a file, and the modules that they are linked with.
 */
export function findReferences(at: Place, programsOf: (file: string) => readonly Analysis[]): References {
  const occurrences = new Map<string, Occurrence>();
  const definitions = new Map<Analysis, Set<Definition>>();
  const programs = new Map<string, readonly Analysis[]>();
  const skipped = new Map<string, string | Uint8Array>();
  const pending: [Analysis, Definition][] = [];
  const searches = new Map<Analysis, Map<string, Map<Definition, Occurrence[]>>>();

  function programsAt({ file }: Place): readonly Analysis[] {
    if (!programs.has(file)) programs.set(file, programsOf(file));
    return programs.get(file) ?? [];
  }

  function addDefinition(analysis: Analysis, definition: Definition): void {
    const known = definitions.get(analysis) ?? new Set();
    if (!known.has(definition)) pending.push([analysis, definition]);
    definitions.set(analysis, known.add(definition));
  }

  function addPlace(place: Place, analyses = programsAt(place)): void {
    for (const analysis of analyses)
      for (const definition of analysis.names.at(place)?.definitions ?? [])
        addDefinition(analysis, originalOf(definition));
  }

  addPlace(at);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [analysis, definition] = next;
    const word = analysis.names.spellingOf(definition).replace(SCOPE_MARKS, "").toLowerCase();
    const searched = searches.get(analysis) ?? new Map<string, Map<Definition, Occurrence[]>>();
    searches.set(analysis, searched.set(word, searched.get(word) ?? occurrencesNear(analysis, word)));
    for (const occurrence of searched.get(word)?.get(definition) ?? []) {
      const key = placeKey(occurrence);
      if (occurrences.has(key)) continue;
      occurrences.set(key, occurrence);
      for (const other of occurrence.definitions) addDefinition(analysis, originalOf(other));
      addPlace(
        occurrence,
        programsAt(occurrence).filter((other) => other !== analysis),
      );
    }
    const unread = isGlobal(analysis, definition) ? skippedFiles(analysis) : new Map();
    for (const [file, content] of unread) {
      for (const occurrence of wordsIn(analysis, definition, file, content)) {
        if (!occurrences.has(placeKey(occurrence))) occurrences.set(placeKey(occurrence), occurrence);
        skipped.set(file, content);
        // Another program may read the file. By themselves these files are none.
        addPlace(
          occurrence,
          programsAt(occurrence).filter((other) => !unread.has(other.file)),
        );
      }
    }
    const shared = linkName(analysis, definition);
    for (const module of shared ? programsAt({ ...at, file: analysis.file }) : [])
      for (const other of module.crossReference.definitions)
        if (other.name.toUpperCase() === shared && linkName(module, other)) addDefinition(module, other);
  }
  return { occurrences: [...occurrences.values()].sort(inOrder), definitions, skipped };
}

const isGlobal = ({ names }: Analysis, definition: Definition) =>
  !definition.local && names.spellingOf(definition).length >= definition.name.length;

/** In a file that was not assembled, the words that are spelt as a definition is. */
function wordsIn(
  { syntax, names }: Analysis,
  definition: Definition,
  file: string,
  content: string | Uint8Array,
): Occurrence[] {
  const { fold = (name: string) => name } = syntax.dialect.names;
  const spelling = names.spellingOf(definition);
  const kinds = definition.kind === "macro" ? ["call"] : ["call", "label", "name"];
  const isSame = (text: string) =>
    definition.kind === "macro" && !syntax.dialect.macros.caseSensitive
      ? text.toLowerCase() === spelling.toLowerCase()
      : fold(text) === fold(spelling);
  return linesIn(content).flatMap((line, index) =>
    (includedNames(line).length > 0 ? [] : syntax.tokens(line))
      .filter(({ kind, text }) => kinds.includes(kind) && isSame(text))
      .map(({ from, text }) => ({
        file,
        line: index + 1,
        column: from + 1,
        length: text.length,
        text,
        definitions: [definition],
        defines: false,
      })),
  );
}

/** By definition, the names on each line that has a word, or has what the assembler took for it in another spelling. */
function occurrencesNear(analysis: Analysis, word: string): Map<Definition, Occurrence[]> {
  const { crossReference, names } = analysis;
  const lines = new Map<string, { file: string; line: number }>();
  for (const file of crossReference.sources) {
    if (!analysis.reads(file)) continue;
    for (const [index, text] of analysis.linesOf(file).entries())
      if (text.toLowerCase().includes(word)) lines.set(`${index + 1}:${file}`, { file, line: index + 1 });
  }
  const isSpeltSo = new Map<Definition, boolean>();
  for (const { file, line, definition } of crossReference.uses) {
    if (!isSpeltSo.has(definition)) isSpeltSo.set(definition, names.spellingOf(definition).toLowerCase() === word);
    if (isSpeltSo.get(definition) && analysis.reads(file)) lines.set(`${line}:${file}`, { file, line });
  }
  const found = new Map<Definition, Occurrence[]>();
  for (const occurrence of [...lines.values()].flatMap(({ file, line }) => names.onLine(file, line)))
    for (const definition of occurrence.definitions) addTo(found, originalOf(definition), occurrence);
  return found;
}
