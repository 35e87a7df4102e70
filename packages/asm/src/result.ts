import type { CrossReference } from "./cross-reference/cross-reference.js";
import type { ObjectModule } from "./object-module.js";

/** A place in a source file. Lines and columns count from 1; columns count characters. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** One step of the way to a line: the INCLUDE, macro call or repeat that brought it in. */
export interface Expansion {
  readonly kind: "include" | "macro" | "repeat";
  /** The included file, the macro, or the repeating directive. */
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

export interface Diagnostic extends Place {
  readonly severity: "error" | "warning" | "note";
  readonly message: string;
  /** How many characters, from `column`, are at fault. */
  readonly length: number;
  /** The line as it was assembled, so with macro arguments in place. */
  readonly text: string;
  /** Innermost first. */
  readonly chain: readonly Expansion[];
  readonly hints: readonly string[];
}

/** Bytes that load at consecutive addresses. */
export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface SymbolValue {
  readonly name: string;
  readonly value: number;
}

export interface AssembledSymbol extends SymbolValue {
  /** A label is an address; a constant comes from EQU or a definition; a variable, from SET, has its last value. */
  readonly kind: "label" | "constant" | "variable";
  /** Whether it belongs to another label, a block or one expansion of a macro. Its name is then qualified. */
  readonly local: boolean;
  /** Absent for a symbol from `defines`. */
  readonly place?: Place;
  /** Where the place that a label marks loads, if it is in phased code. */
  readonly loadAddress?: number;
  /** In an object module, the index of the section that its value is an offset in. */
  readonly section?: number;
}

/** The fewest and the most clock cycles that an instruction takes. */
export interface Cycles {
  readonly min: number;
  readonly max: number;
}

/** One line as it was assembled. A line in a macro or a repeat has a record for each time. */
export interface AssembledLine {
  readonly file: string;
  readonly line: number;
  readonly text: string;
  /** Innermost first. */
  readonly chain: readonly Expansion[];
  /** "reserve" leaves space unfilled; "skipped" is in a false conditional or a macro's definition. */
  readonly kind: "instruction" | "data" | "reserve" | "other" | "skipped";
  /** Where the line's bytes run. */
  readonly address: number;
  /** Where they load, if that is elsewhere, as in phased code. */
  readonly loadAddress?: number;
  /** In an object module, the index of the section that it loads in. */
  readonly section?: number;
  readonly bytes: Uint8Array;
  readonly cycles?: Cycles;
  /** How many bytes a line of the kind "reserve" leaves unfilled. */
  readonly reserved?: number;
  /** What an EQU or SET on this line assigned. */
  readonly value?: number;
}

/** A comment of the form `;@name text`, alone on its line. */
export interface Setting extends Place {
  /** In lower case. */
  readonly name: string;
  readonly text: string;
  /** Where `text` starts. */
  readonly textColumn: number;
  /** The first label defined after the comment, unless code comes before it. Only assembling fills this in. */
  readonly label?: SymbolValue;
}

/** A file that the source asks to have written, as with sjasmplus's OUTPUT or SAVEBIN. */
export interface RequestedFile {
  /** Its name joined to `outputFolder`. The source chose it, so a host must check where it leads before writing. */
  readonly path: string;
  /** Code and data, or a list of symbols or breakpoints for another tool. */
  readonly kind: "program" | "symbols";
  readonly bytes: Uint8Array;
  /** The line that first named it. */
  readonly place: Place;
}

export interface AssemblyResult {
  /** True when no diagnostic is an error. Otherwise the rest is a best effort, fit for an editor but not to run. */
  readonly ok: boolean;
  /** It stopped short of the end, at a limit. */
  readonly abandoned: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** What a loader would leave in memory: in address order, and never touching or overlapping. */
  readonly segments: readonly Segment[];
  /** The raw binary as the dialect lays it out, with the address of its first byte. */
  readonly raw: Segment;
  /** The blocks as the dialect's tool writes them for a loader, if that is in source order. They may overlap. */
  readonly loadOrder?: readonly Segment[];
  /** END's operand. */
  readonly entry: number | undefined;
  /** In the order of definition. */
  readonly symbols: readonly AssembledSymbol[];
  readonly lines: readonly AssembledLine[];
  readonly settings: readonly Setting[];
  /** Every file that was read, the main one first. */
  readonly files: readonly string[];
  /** Paths that were tried in vain. If one of them appears, the result may change. */
  readonly missingFiles: readonly string[];
  /** Present when the source has assembled and asks for files of its own. */
  readonly outputs?: readonly RequestedFile[] | undefined;
  /** Present when `relocatable` was given, or the source itself asked for an object module. */
  readonly object: ObjectModule | undefined;
  /** Present when it was asked for. */
  readonly crossReference?: CrossReference | undefined;
}
