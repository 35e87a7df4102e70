import type { Place } from "../result.js";

/** Some characters of one line of a file. */
export interface SourceRange extends Place {
  readonly length: number;
}

/** Whole lines of a file, from `first` to `last` inclusive. */
export interface LineRange {
  readonly file: string;
  readonly first: number;
  readonly last: number;
}

/** What a name stands for. "text" is replaced by text, as with DEFINE, and a "parameter" is a macro's or a repeat's. */
export interface Definition {
  readonly kind:
    | "label"
    | "constant"
    | "variable"
    | "external"
    | "macro"
    | "parameter"
    | "structure"
    | "module"
    | "text";
  /** In full, so with the label or the module that it belongs to. */
  readonly name: string;
  /** Whether it belongs to another label, a block or one expansion of a macro. */
  readonly local: boolean;
  /** A symbol's last value, if that could be worked out. */
  readonly value?: number | undefined;
  readonly parameters?: readonly string[] | undefined;
  /** For a field of an instance of a structure, that field of the structure. */
  readonly field?: Definition | undefined;
  /** Each place that defines or sets it. None, if it comes from outside the source or its name is built from parts. */
  readonly places: readonly SourceRange[];
}

/** A name where it was typed, which for a macro's argument is in the call. */
export interface NameUse extends SourceRange {
  readonly definition: Definition;
  /** Whether it is one of the definition's `places`. */
  readonly defines: boolean;
}

/** The name of a file that is included, as source or as bytes. */
export interface FileUse extends SourceRange {
  readonly path: string;
}

/** A macro's definition or a repeat, with the lines that open and end it; or the line that defines a text with parameters. */
export interface Block extends LineRange {
  readonly macro: Definition | undefined;
}

/** What the names in a program mean. */
export interface CrossReference {
  /** The files whose lines were read as source. */
  readonly sources: readonly string[];
  readonly definitions: readonly Definition[];
  /** Each name that was resolved or defined. One in a macro has an entry for each meaning that it had. */
  readonly uses: readonly NameUse[];
  readonly files: readonly FileUse[];
  readonly blocks: readonly Block[];
  /** The lines that a false condition passed over, and that were never assembled. */
  readonly skipped: readonly LineRange[];
  /**
   * What a word would mean on a line. This serves for words that were never resolved: those in skipped lines and in
   * macros that nothing calls, parameters, and those that are replaced by text. `owner` is a label above the line that
   * was skipped too. Undefined if the word names nothing, or the file was not reached.
   */
  lookUp(word: string, at: Pick<Place, "file" | "line">, owner?: string): Definition | undefined;
}
