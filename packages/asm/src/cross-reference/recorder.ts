import type { Scope } from "../dialect.js";
import type { Assembly } from "../pass/assembly.js";
import type { Site } from "../pass/reports.js";
import type { SymbolEntry } from "../pass/symbol-entry.js";
import type { Name, Span } from "../syntax/expression.js";
import type { Grammar } from "../syntax/grammar.js";
import type { Line } from "../text/line.js";

/** A runaway macro must not fill memory. What is past this many notes of a kind goes unreported. */
const mostNotes = 500_000;

/** All that decides what a name means on a line. */
export interface Context extends Scope {
  readonly procedures: readonly Map<string, string>[];
  readonly grammar: Grammar;
}

export interface Visit {
  readonly line: Line;
  readonly context: Context;
  /** A line that is "collected" goes into the body of a macro or a repeat. */
  readonly how: "assembled" | "skipped" | "collected";
  /** The names that its macro or repeat replaces: parameters, a counter, and those declared LOCAL. */
  readonly bound: readonly string[] | undefined;
}

export interface SymbolNote extends Site {
  readonly name: Name;
  readonly entry: SymbolEntry;
  readonly defines: boolean;
}

export type DeclaredKind = "macro" | "structure" | "module" | "text";

/** The definition of something that is not a symbol, or the use of a macro or a structure as an operation. */
export interface DeclarationNote extends Site {
  readonly kind: DeclaredKind;
  readonly word: string;
  readonly fullName: string;
  readonly defines: boolean;
  readonly parameters?: readonly string[] | undefined;
}

/**
 * Takes notes during a pass. They must be cheap, since only the last pass's are worked into a cross-reference. Here and
 * there, what is made for each line or name lists its members, since spreading an object takes ten times as long.
 */
export class Recorder {
  readonly visits: Visit[] = [];
  readonly symbols: SymbolNote[] = [];
  readonly declarations: DeclarationNote[] = [];
  readonly files: (Site & { span: Span; path: string })[] = [];
  readonly blocks: { first: Line; last: Line }[] = [];
  /** From the field of an instance to the full name of the structure's. */
  readonly fields = new Map<SymbolEntry, string>();
  /** Set while a forward reference is filled in, to the line that made it. */
  patched: Site | undefined = undefined;
  private readonly expanded = new Set<Line>();
  private context: Context | undefined = undefined;

  constructor(private readonly assembly: Assembly) {}

  visit(line: Line, how: Visit["how"]): void {
    const { input, conditions } = this.assembly;
    // One visit to a line in a macro or a repeat is enough, however often it is assembled.
    if (how === "assembled" && input.call) {
      if (this.expanded.has(line) || this.expanded.size === mostNotes) return;
      this.expanded.add(line);
    }
    const { scope, procedures } = this.assembly.symbols;
    const { grammar } = this.assembly.language;
    let { context } = this;
    if (
      context?.label !== scope.label ||
      context.block !== scope.block ||
      context.module !== scope.module ||
      context.grammar !== grammar ||
      context.procedures.at(-1) !== procedures.at(-1)
    ) {
      const { label, module, block, expansions } = scope;
      context = { label, module, block, expansions, procedures: procedures.slice(), grammar };
      this.context = context;
    }
    // ELSE and ENDIF are assembled even inside a false branch.
    const isBuried = conditions.skipping && conditions.truth === undefined;
    const bound = input.call?.bindings.size ? [...input.call.bindings.keys()] : undefined;
    add(this.visits, { line, context, how: isBuried ? "skipped" : how, bound });
  }

  symbol(name: Name, entry: SymbolEntry, defines: boolean): void {
    // A pass that keeps no records is the last only if it is abandoned, and then `lookUp` can serve for uses.
    if (!defines && !this.assembly.records.kept) return;
    const last = this.symbols.at(-1);
    if (last?.name === name && last.entry === entry && !defines) return;
    const { line, origin } = this.patched ?? this.assembly.site;
    add(this.symbols, { line, origin, name, entry, defines });
  }

  declaration(note: Omit<DeclarationNote, keyof Site>): void {
    add(this.declarations, { ...note, ...this.assembly.site });
  }

  file(span: Span, path: string): void {
    add(this.files, { span, path, ...this.assembly.site });
  }

  /** The current line opens a block, which `last` ends. */
  block(last: Line): void {
    add(this.blocks, { first: this.assembly.line, last });
  }
}

function add<Note>(notes: Note[], note: Note): void {
  if (notes.length < mostNotes) notes.push(note);
}
