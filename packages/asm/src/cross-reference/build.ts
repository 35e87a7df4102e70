import type { Assembly } from "../pass/assembly.js";
import type { SymbolEntry } from "../pass/symbol-entry.js";
import type { Place } from "../result.js";
import { namePart } from "../syntax/grammar.js";
import { Scanner } from "../syntax/scanner.js";
import { type BlockScope, Blocks } from "./blocks.js";
import type { Block, CrossReference, Definition, FileUse, LineRange, NameUse, SourceRange } from "./cross-reference.js";
import type { DeclarationNote, DeclaredKind, Recorder, SymbolNote, Visit } from "./recorder.js";
import { TypedText } from "./typed-text.js";

type Mutable<Shape> = { -readonly [Key in keyof Shape]: Shape[Key] };
type Draft = Mutable<Definition> & { places: SourceRange[] };
type Use = Mutable<NameUse>;

const rangeKey = ({ file, line, column }: SourceRange) => `${column}:${line}:${file}`;

/** Works the notes of the last pass into a cross-reference. */
export class CrossReferenceBuilder implements CrossReference {
  readonly skipped: LineRange[] = [];

  private readonly drafts: Draft[] = [];
  private readonly found: NameUse[] = [];
  private hasSymbols = false;
  private readonly bySymbol = new Map<SymbolEntry, Draft>();
  private readonly declared = new Map<string, Draft>();
  private readonly fileNames = new Map<string, FileUse>();
  private readonly scopes = new Blocks();
  /** By file and line, the visit that says most about that line. */
  private readonly visits = new Map<string, Visit[]>();
  /** By their places. */
  private readonly usesOf = new Map<Definition, Map<string, Use>>();
  private readonly typed: TypedText;

  constructor(
    private readonly assembly: Assembly,
    private readonly recorder: Recorder,
  ) {
    const { classes } = assembly.job.firstLanguage.grammar;
    this.typed = new TypedText(
      assembly.job.files,
      (code) => (classes[code] & namePart) !== 0,
      (word, file, line) => this.parameterAt(word, file, line) !== undefined,
    );
    for (const { first, last } of recorder.blocks) this.scopes.open(first.file, first.number, last.number);
    for (const note of recorder.declarations) if (note.defines) this.addDeclaration(note);
    this.addVisits(recorder.visits);
    for (const note of recorder.declarations) if (!note.defines) this.addDeclaration(note);
    this.addFiles(recorder.files);
  }

  get definitions(): readonly Definition[] {
    this.addSymbols();
    return this.drafts;
  }

  get uses(): readonly NameUse[] {
    this.addSymbols();
    return this.found;
  }

  get files(): FileUse[] {
    return [...this.fileNames.values()];
  }

  get blocks(): readonly Block[] {
    return this.scopes.all;
  }

  get sources(): string[] {
    return [...this.visits.keys()];
  }

  lookUp(word: string, { file, line }: Pick<Place, "file" | "line">, owner?: string): Definition | undefined {
    const lines = this.visits.get(file) ?? [];
    // A line that was joined to another, or is new since, has no visit of its own.
    let nearest = Math.min(line, lines.length - 1);
    while (nearest > 0 && !lines[nearest]) nearest--;
    const context = lines[nearest]?.context;
    if (!context) return undefined;
    this.addSymbols();
    const scanner = new Scanner("", context.grammar);
    const [name, label] = [word, owner].map((text) => (text ? scanner.nameOf(text, 0, 0) : undefined));
    const entry = name && this.assembly.symbols.lookUp(name, context, label);
    return (
      this.parameterAt(word, file, line) ??
      this.declared.get(this.keyOf("text", word)) ??
      (entry && this.bySymbol.get(entry)) ??
      this.declared.get(this.keyOf("macro", word)) ??
      this.declared.get(this.keyOf("structure", word))
    );
  }

  private parameterAt(word: string, file: string, line: number): Definition | undefined {
    const name = this.fold(word);
    let block = this.scopes.at(file, line);
    while (block && !block.parameters.has(name)) block = block.outer;
    return block?.parameters.get(name);
  }

  private fold(parameter: string): string {
    return this.assembly.dialect.macros.caseSensitiveParameters ? parameter : parameter.toLowerCase();
  }

  private keyOf(kind: DeclaredKind, name: string): string {
    return `${kind} ${kind === "macro" && !this.assembly.dialect.macros.caseSensitive ? name.toLowerCase() : name}`;
  }

  private define(kind: Definition["kind"], name: string, local: boolean): Draft {
    const draft = { kind, name, local, value: undefined, parameters: undefined, field: undefined, places: [] };
    this.drafts.push(draft);
    return draft;
  }

  private use(range: SourceRange | undefined, definition: Draft, defines: boolean): void {
    if (!range) return;
    const { file, line, column, length } = range;
    const own = this.usesOf.get(definition) ?? new Map<string, Use>();
    const key = rangeKey(range);
    const known = own.get(key);
    const use = known ?? { file, line, column, length, definition, defines: false };
    if (!known) this.found.push(use);
    if (defines && !use.defines) definition.places.push(range);
    use.defines ||= defines;
    this.usesOf.set(definition, own.set(key, use));
  }

  private addDeclaration(note: DeclarationNote): void {
    const { kind, word, fullName, defines, parameters, line } = note;
    const key = this.keyOf(kind, fullName);
    const definition = this.declared.get(key) ?? this.define(kind, fullName, false);
    definition.parameters ??= parameters;
    this.declared.set(key, definition);
    const range = this.typed.find(word, 0, note);
    this.use(range, definition, defines);
    if (!defines || !parameters) return;
    const block = this.scopes.open(line.file, line.number, line.number);
    block.macro ??= definition;
    for (const name of parameters) this.addParameter(block, name, range ? range.column - 1 + range.length : 0);
  }

  /** It is defined where the block's heading has it, past `from`; or else at its label, or at its first mention. */
  private addParameter({ file, first, last, parameters }: BlockScope, name: string, from = 0): void {
    if (parameters.has(this.fold(name))) return;
    const mentions = Array.from({ length: last - first + 1 }, (_, index) =>
      this.typed.findInLine(name, file, first + index, index === 0 ? from : 0),
    );
    const label = mentions[0] ? undefined : mentions.find((mention) => mention?.column === 1);
    const parameter = this.define(label ? "label" : "parameter", name, true);
    parameters.set(this.fold(name), parameter);
    this.use(label ?? mentions.find((mention) => mention), parameter, true);
  }

  /** This is most of the work, and is put off so that an editor can show errors and false branches first. */
  private addSymbols(): void {
    if (this.hasSymbols) return;
    this.hasSymbols = true;
    for (const entry of this.assembly.symbols.defined) this.addSymbol(entry);
    for (const note of this.recorder.symbols) this.addUse(note);
    this.addFields(this.recorder.fields);
  }

  private addSymbol(entry: SymbolEntry): void {
    const { name, value, base, hidden } = entry;
    // Of the assembler's own symbols, the source can name only temporary labels, and structures by their sizes.
    const structure = this.declared.get(this.keyOf("structure", hidden ? name.replace(/^size of /, "") : name));
    if (structure) this.bySymbol.set(entry, Object.assign(structure, { value }));
    if (structure || (hidden && !/^\d+ /.test(name))) return;
    const local = entry.local || hidden || name.startsWith("??");
    const definition = this.define(base?.kind === "external" ? "external" : entry.kind, name, local);
    if (definition.kind !== "external") definition.value = value;
    this.bySymbol.set(entry, definition);
  }

  private addUse(note: SymbolNote): void {
    const { name, entry, line, defines } = note;
    const definition = this.bySymbol.get(entry);
    if (!definition) return;
    const word = name.qualified ? line.text.slice(name.from, name.to) : name.text;
    // A name that the assembler made has the span of whatever led to it, as the fields of an instance have its label's.
    const isSpelt = !name.qualified || (defines ? entry.hidden || entry.name.endsWith(word) : /^[^\s({]+$/.test(word));
    if (!isSpelt || (defines && definition.kind === "structure")) return;
    const range = this.typed.find(word, name.from, note);
    // The bare name of a file is first tried as a symbol that holds a string.
    if (!range || !name.qualified || entry.text !== undefined || !this.fileNames.has(rangeKey(range)))
      this.use(range, definition, defines);
  }

  private addFields(fields: Recorder["fields"]): void {
    if (fields.size === 0) return;
    const byName = new Map(this.drafts.map((definition) => [definition.name, definition]));
    for (const [entry, name] of fields) {
      const definition = this.bySymbol.get(entry);
      if (definition) definition.field = byName.get(name);
    }
  }

  private addFiles(notes: Recorder["files"]): void {
    for (const { span, path, line } of notes) {
      const range = this.typed.findInLine(line.text.slice(span.from, span.to), line.file, line.number);
      if (range) this.fileNames.set(rangeKey(range), { ...range, path });
    }
  }

  private addVisits(visits: readonly Visit[]): void {
    for (const visit of visits) {
      const { file, number } = visit.line;
      const lines = this.visits.get(file) ?? [];
      this.visits.set(file, lines);
      // The line that opens a block is assembled outside it.
      const inner = visit.bound && this.scopes.at(file, number);
      const block = inner?.first === number ? inner.outer : inner;
      if (block)
        for (const name of visit.bound ?? []) if (!this.parameterAt(name, file, number)) this.addParameter(block, name);
      const known = lines[number]?.how;
      if (!known || known === "collected" || (known === "skipped" && visit.how === "assembled")) lines[number] = visit;
    }
    for (const [file, lines] of this.visits) {
      for (let first = 1; first < lines.length; first++) {
        if (lines[first]?.how !== "skipped") continue;
        let last = first;
        while (lines[last + 1]?.how === "skipped") last++;
        this.skipped.push({ file, first, last });
        first = last;
      }
    }
  }
}
