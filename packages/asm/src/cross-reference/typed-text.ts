import type { Site } from "../pass/reports.js";
import { readable } from "../text/encoding.js";
import type { SourceFiles } from "../text/source-files.js";
import type { SourceRange } from "./cross-reference.js";

/** A string, or a comment. */
const notCode = /"[^"]*"|;.*/g;

/** Searching a line takes time for each name in it, so names that stand further right than this are left to `lookUp`. */
const longestSearch = 1000;

/** Finds where a word of an assembled line was typed, although macros and dialects have changed the line since. */
export class TypedText {
  private readonly lines = new Map<string, readonly string[]>();

  constructor(
    private readonly files: SourceFiles,
    private readonly isNamePart: (code: number) => boolean,
    /** Whether a word on a line stands for other text there, as a macro's parameter does. */
    private readonly isParameter: (word: string, file: string, line: number) => boolean,
  ) {}

  /**
   * The word is sought in its own line, and then in each macro call that led there. `from` is its place in the line as
   * assembled. Undefined if it was built from parts, or came from a text's definition.
   */
  find(word: string, from: number, { line, origin }: Site): SourceRange | undefined {
    if (from > longestSearch) return undefined;
    let { file, number } = line;
    let text = this.lineAt(file, number);
    if (text === line.text && origin?.kind !== "macro" && origin?.kind !== "repeat" && this.isWordAt(text, word, from))
      return rangeOf(file, number, text, from, word.length);

    let earlier = this.placesOf(word, searched(line.text)).filter((place) => place < from).length;
    for (let step = origin; ; step = step.outer) {
      const places = this.isParameter(word, file, number) ? [] : this.placesOf(word, text);
      const isOutermost = step === undefined || step.kind === "include";
      // A statement that was cut from a longer line may have kept its columns.
      const isInPlace = step === origin && places.includes(from);
      const place = isInPlace ? from : (places[earlier] ?? (isOutermost ? places[0] : undefined));
      if (place !== undefined) return rangeOf(file, number, text, place, word.length);
      if (step === undefined || isOutermost) return undefined;
      earlier = 0;
      [file, number] = [step.file, step.line];
      text = this.lineAt(file, number);
    }
  }

  /** The first place of some text in a line, in whatever case, that is not before `from`. */
  findInLine(part: string, file: string, number: number, from = 0): SourceRange | undefined {
    const text = this.lineAt(file, number);
    const places = this.placesOf(part.toLowerCase(), text.toLowerCase(), true);
    const place = places.find((each) => each >= from);
    return place === undefined ? undefined : rangeOf(file, number, text, place, part.length);
  }

  private lineAt(file: string, number: number): string {
    let lines = this.lines.get(file);
    if (!lines) {
      lines = this.files.found.get(file)?.source.exactText.split("\n") ?? [];
      this.lines.set(file, lines);
    }
    return searched(lines[number - 1] ?? "");
  }

  private isWordAt(text: string, word: string, at: number): boolean {
    const isApart = (index: number) => !this.isNamePart(text.charCodeAt(index));
    return text.startsWith(word, at) && isApart(at - 1) && isApart(at + word.length);
  }

  private placesOf(word: string, line: string, inStrings = false): number[] {
    if (word === "" || !line.includes(word)) return [];
    const text = inStrings ? line : line.replace(notCode, (part) => " ".repeat(part.length));
    const places: number[] = [];
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
      if (this.isWordAt(text, word, at)) places.push(at);
    return places;
  }
}

/** It ends at a comma or a space, so that no word is cut short. */
function searched(text: string): string {
  if (text.length <= longestSearch) return text;
  return text.slice(0, Math.max(0, text.lastIndexOf(",", longestSearch), text.lastIndexOf(" ", longestSearch)));
}

function rangeOf(file: string, line: number, text: string, from: number, length: number): SourceRange {
  return { file, line, column: readable(text.slice(0, from)).length + 1, length };
}
