import type { Context } from "../cross-reference/recorder.js";
import type { Scope } from "../dialect.js";
import { hexadecimalHint } from "../hints/corrections.js";
import { FailedLine } from "../hints/failed-line.js";
import { undefinedSymbolHint } from "../hints/undefined-symbol.js";
import { FatalFault, limits } from "../limits.js";
import { type Expression, Name, type Span } from "../syntax/expression.js";
import type { WordTable } from "../text/word-table.js";
import type { Assembly } from "./assembly.js";
import { SymbolEntry } from "./symbol-entry.js";

/** One pass's view of the symbols. */
export class SymbolTable {
  scope: Scope = { label: "", module: "", block: 0, expansions: [] };
  /** @internal In the order of definition. */
  readonly defined: SymbolEntry[] = [];
  /** @internal Counts reads of values that come from later lines. */
  forwardReads = 0;
  /** @internal The highest `settledAt` of the symbols read since this was last reset. */
  latestDependency = -1;
  /** @internal While set, an undefined name has this value and is not reported. */
  assumed: number | undefined = undefined;
  /** @internal While set, what has no value is not reported. */
  toleratesUndefined = false;
  /** @internal Names that are private to each open procedure, innermost last, and the keys that they have there. */
  readonly procedures: Map<string, string>[] = [];
  private readonly guessed: SymbolEntry[] = [];
  private readonly thoughtUnused: SymbolEntry[] = [];
  private readonly temporaries = new Map<string, number>();
  private serial = 0;
  /** For hints, which are made after the pass. */
  private visibleNames: readonly string[] | undefined = undefined;
  private looseMatches: Map<string, SymbolEntry | undefined> | undefined = undefined;

  /** @internal */
  constructor(
    private readonly assembly: Assembly,
    private readonly entries: WordTable<SymbolEntry>,
    private readonly pass: number,
  ) {}

  /** @internal A number that no other scope in this pass has. */
  nextSerial(): number {
    return ++this.serial;
  }

  /** @internal */
  startBlock(): void {
    this.scope.block = ++this.serial;
  }

  /** The symbols that this pass has defined so far, in order. */
  list(): SymbolEntry[] {
    return this.defined.filter((entry) => !entry.hidden);
  }

  get lastDefined(): SymbolEntry | undefined {
    return this.defined.findLast((entry) => !entry.hidden);
  }

  /** The symbol that a name means here. */
  resolve(name: Name): SymbolEntry {
    const entry = this.plainEntry(name) ?? this.resolveInScope(name);
    this.assembly.recorder?.symbol(name, entry, false);
    return entry;
  }

  /** @internal Once the pass is over, the symbol that a name would have meant in a context, under its label or another. */
  lookUp(name: Name, context: Context, owner: Name | undefined): SymbolEntry | undefined {
    const find = (each: Name, scope: Scope) =>
      this.qualify(each, scope, context.procedures)
        .map((key) => this.entries.get(key))
        .find((entry) => entry?.definedInPass === this.pass);
    return find(name, owner ? { ...context, label: find(owner, context)?.name ?? owner.text } : context);
  }

  private resolveInScope(name: Name): SymbolEntry {
    const candidates = this.qualify(name).map((key) => this.entry(key));
    for (const candidate of candidates) {
      if (candidate.definedInPass >= this.pass - 1) return candidate;
      // If a later line defines this candidate, the name means it instead, and another pass is needed.
      this.guessAt(candidate);
    }
    return candidates[0];
  }

  /** @internal A name's value, or undefined if that is not known yet or has been reported. */
  read(name: Name): number | undefined {
    const entry = this.resolve(name);
    entry.usedInPass = this.pass;
    if (entry.settledAt > this.latestDependency) this.latestDependency = entry.settledAt;
    if (entry.definedInPass === this.pass) {
      if (entry.provisional) this.forwardReads++;
      return entry.value ?? this.readValueless(name, entry);
    }
    const guess = this.guessAt(entry);
    if (this.assembly.dialect.linking?.importsUndefined && this.assumed === undefined)
      this.assembly.linkage.importIfUndefined(name);
    if (entry.definedInPass !== this.pass - 1) return this.readUndefined(name);
    if (entry.varies && !entry.hidden)
      this.assembly.warning(`"${name.text}" is used before it is set, so it has its last value`, name);
    this.forwardReads++;
    return guess ?? this.readValueless(name, entry);
  }

  /** The string that an expression is or names, if any. */
  textOf(expression: Expression): string | undefined {
    if (expression.kind !== "name") return expression.kind === "string" ? expression.text : undefined;
    const { text } = this.resolve(expression);
    if (text !== undefined) this.read(expression);
    return text;
  }

  /** @internal Whether the name is defined above in its innermost scope, so that no later line can change its meaning. */
  isSettled(name: Name): boolean {
    const entry = this.plainEntry(name) ?? this.entries.get(this.qualify(name)[0]);
    return entry?.definedInPass === this.pass;
  }

  /** @internal Whether a line above has given the name the value 0, without using any later line. */
  isZero(name: Name): boolean {
    const { definedInPass, value, provisional } = this.resolve(name);
    return definedInPass === this.pass && value === 0 && !provisional;
  }

  /** Whether a line above has defined the name. */
  isDefined(name: Name): boolean {
    return this.resolve(name).definedInPass === this.pass;
  }

  /** Whether any line, above or below, defines the name. */
  exists(name: Name): boolean {
    const entry = this.resolve(name);
    return entry.definedInPass === this.pass || this.guessAt(entry) !== undefined;
  }

  /** @internal Whether this pass so far, or the last one, has read the name. */
  isUsed(name: Name): boolean {
    return this.resolve(name).usedInPass >= this.pass - 1;
  }

  /** Whether any line, above or below, reads the name. */
  willBeUsed(name: Name): boolean {
    const entry = this.resolve(name);
    if (entry.usedInPass < this.pass - 1) this.thoughtUnused.push(entry);
    return entry.usedInPass >= this.pass - 1;
  }

  defineLabel(name: Name, address: number): void {
    const { structure } = this.assembly;
    const temporary = structure ? undefined : this.nextTemporary(name);
    if (structure) {
      structure.addField(name, address);
    } else if (temporary) {
      this.define(temporary, address, "label").base = this.assembly.linkage.here();
    } else {
      const entry = this.define(name, address, "label");
      this.adoptLocals(name, entry);
      if (this.assembly.linkage.relocatable) entry.base = this.assembly.linkage.here();
    }
  }

  /** @internal Makes a symbol the owner of the local labels that follow, if it is of a kind that owns them. */
  adoptLocals(name: Name, entry: SymbolEntry): void {
    const { ownsLocals } = this.assembly.dialect.names;
    if (ownsLocals ? ownsLocals(name.text) : !name.local) this.scope.label = entry.name;
  }

  define(name: Name, value: number | undefined, kind: SymbolEntry["kind"]): SymbolEntry {
    const entry = this.plainEntry(name) ?? this.targetInScope(name, kind);
    this.assembly.recorder?.symbol(name, entry, true);
    if (entry.definedInPass !== this.pass) {
      if (name.text !== name.key && entry.name === name.key) entry.name = name.text;
      entry.definedInPass = this.pass;
      entry.kind = kind;
      entry.local = name.local;
      entry.column = name.from;
      entry.record = this.assembly.records.count - 1;
      entry.varies = false;
      this.defined.push(entry);
      if (name.text.length <= 3 && this.assembly.dialect.names.registers?.has(name.text.toLowerCase()))
        this.assembly.warning(`"${name.text}" is also a register, which an operand means wherever it can`, name);
    } else if (this.mayRedefine(entry, value, kind)) {
      entry.varies ||= value !== entry.value;
      // Back-patching assumes that constants never change, so this needs a second pass.
      if (this.pass === 1 && entry.varies && entry.kind !== "variable") this.assembly.records.kept = false;
    } else {
      this.reportRedefinition(name, entry);
      return new SymbolEntry(entry.name);
    }
    entry.value = value;
    entry.provisional = false;
    entry.settledAt = this.assembly.records.count - 1;
    entry.base = undefined;
    entry.formula = undefined;
    entry.text = undefined;
    entry.dependence = kind === "label" ? this.assembly.sizing.dependenceOf() : undefined;
    const { observers } = this.assembly;
    if (observers.length > 0 && !/^\D.* /.test(entry.name)) for (const observer of observers) observer.symbol?.(entry);
    return entry;
  }

  /** A name for a symbol that the source does not spell out, such as a structure's field. */
  derived(text: string, span: Span): Name {
    const key = text.includes(" ") ? text : (this.assembly.dialect.names.fold?.(text) ?? text);
    return new Name(text, key, span.from, span.to, false, true);
  }

  /** The last label of a number (`step` 0) or the next one (1). Undefined if there is no last one. */
  temporary(digits: string, step: 0 | 1, span: Span): Name | undefined {
    const { dialect, line } = this.assembly;
    const { anonymousLabel } = dialect.names;
    const skipsOwn =
      step === 0 && dialect.layout.ownLabelIsLater && anonymousLabel && line.text.startsWith(anonymousLabel);
    const series = this.seriesOf(digits);
    const index = (this.temporaries.get(series) ?? 0) + (skipsOwn ? -1 : step);
    return index === 0 ? undefined : this.derived(`${series} ${index}`, span);
  }

  /** @internal If a label is a temporary one, counts it and gives the name that it has this time. */
  nextTemporary(label: Name): Name | undefined {
    const { temporaryLabels, anonymousLabel } = this.assembly.dialect.names;
    const numbered = temporaryLabels && label.text.charCodeAt(0) <= 57 && label.text.charCodeAt(0) >= 48;
    if (!numbered && label.text !== anonymousLabel) return undefined;
    const digits = numbered ? label.text.replace(/^0+(?=.)/, "") : "0";
    const [series, name] = [this.seriesOf(digits), this.temporary(digits, 1, label)];
    this.temporaries.set(series, (this.temporaries.get(series) ?? 0) + 1);
    return name;
  }

  private seriesOf(digits: string): string {
    const { dialect, output } = this.assembly;
    return dialect.names.temporariesPerSection ? `${digits} ${output.section.name}` : digits;
  }

  /** @internal */
  reportNoTemporary(digits: string, side: "before" | "after", span: Span): void {
    const label = digits === "0" ? (this.assembly.dialect.names.anonymousLabel ?? digits) : digits;
    const line = new FailedLine(this.assembly);
    this.assembly.error(`there is no label ${label} ${side} this line`, span, () => hexadecimalHint(line, span.from));
  }

  /** @internal A symbol that was read before its definition, and turned out otherwise. */
  wrongGuess(): SymbolEntry | undefined {
    const used = this.thoughtUnused.find((entry) => entry.usedInPass === this.pass);
    if (used) return used;
    return this.guessed.find((entry) => entry.guess !== (entry.definedInPass === this.pass ? entry.value : undefined));
  }

  /** @internal A symbol that was read while its definition, further on, had no value yet. */
  stillUnknown(): SymbolEntry | undefined {
    return this.guessed.find(
      (entry) =>
        entry.guess === undefined && entry.definedInPass === this.pass && entry.kind !== "label" && !entry.hidden,
    );
  }

  private entry(key: string): SymbolEntry {
    const entry = this.entries.get(key);
    if (entry !== undefined) return entry;
    if (this.entries.values.length === limits.symbols)
      throw new FatalFault(`there are more than the limit of ${limits.symbols / 1e6} million symbols`);
    return this.entries.add(key, new SymbolEntry(key));
  }

  /** The symbol of a name whose meaning does not depend on the scope. */
  private plainEntry(name: Name): SymbolEntry | undefined {
    if (!name.qualified && (name.local || this.scope.module !== "" || this.procedures.length > 0)) return undefined;
    name.entry ??= this.definedAsSpelt(name) ?? this.entry(name.key);
    return name.entry;
  }

  /** Where a dialect has begun to ignore case, a symbol from before that keeps its own spelling. */
  private definedAsSpelt({ text }: Name): SymbolEntry | undefined {
    const entry = this.assembly.dialect.names.otherCase === "accepted" ? this.entries.get(text) : undefined;
    return entry && entry.definedInPass >= 0 ? entry : undefined;
  }

  private qualify(
    name: Name,
    scope = this.scope,
    procedures: Context["procedures"] = this.procedures,
  ): readonly string[] {
    const own = procedures.findLast((names) => names.has(name.key))?.get(name.key);
    if (own) return [own];
    const { qualify } = this.assembly.dialect.names;
    return qualify && (name.local || scope.module) ? qualify(name.key, scope) : [name.key];
  }

  /** The symbol that a definition of the name makes or, for a variable already in sight, changes. */
  private targetInScope(name: Name, kind: SymbolEntry["kind"]): SymbolEntry {
    const keys = this.qualify(name);
    const inSight = (key: string) => {
      const entry = this.entries.get(key);
      return entry?.kind === "variable" && entry.definedInPass === this.pass;
    };
    return this.entry((kind === "variable" && name.local && keys.find(inSight)) || keys[0]);
  }

  private mayRedefine(entry: SymbolEntry, value: number | undefined, kind: SymbolEntry["kind"]): boolean {
    const { redefinition } = this.assembly.dialect.names;
    if (kind === "variable") return entry.kind === "variable" || redefinition === "as-variable";
    return redefinition !== undefined && value === entry.value;
  }

  private guessAt(entry: SymbolEntry): number | undefined {
    if (entry.guessedInPass !== this.pass) {
      entry.guessedInPass = this.pass;
      entry.guess = entry.definedInPass === this.pass - 1 ? entry.value : undefined;
      this.guessed.push(entry);
    }
    return entry.guess;
  }

  /** Where constants are checked only on use, reports one whose definition gave it no value. */
  private readValueless(name: Name, { record }: SymbolEntry): undefined {
    const { assembly } = this;
    if (!assembly.dialect.names.checksConstantsOnUse || this.toleratesUndefined) return undefined;
    assembly.error(`"${name.text}" has no value: it depends on an undefined symbol, or on itself`, name, () => {
      const line = assembly.records.lineOf(record);
      return line && `it is defined at ${line.file}:${line.number}, as ${line.text.trim()}`;
    });
    return undefined;
  }

  private readUndefined(name: Name): number | undefined {
    const { fallback, otherCase, significant, sharesLocalConstants, catchesSlips } = this.assembly.dialect.names;
    const value = fallback?.(name.text) ?? this.assumed;
    // A word such as BEACH is as likely a missing label. Its warning needs a full pass.
    const doubtful = catchesSlips && value !== undefined && /^(?=.*[ae])[a-z]{4,}$/i.test(name.text);
    if (doubtful)
      this.assembly.warning(
        `"${name.text}" is not defined, so it is taken as hexadecimal`,
        name,
        `if that is meant, write 0${name.text}`,
      );
    if (value !== undefined && !(doubtful && this.pass === 1)) return value;
    this.forwardReads++;
    if (this.pass === 1) {
      // The first pass does not report undefined names, so it cannot be the last if it meets any.
      this.assembly.records.kept = false;
      return undefined;
    }

    const looseMatch = (name.local ? sharesLocalConstants : (otherCase ?? significant))
      ? this.looseMatchFor(name)
      : undefined;
    if (looseMatch) {
      if (!name.local && otherCase === "warning")
        this.assembly.warning(`"${name.text}" is taken to mean "${looseMatch.name}"`, name);
      this.forwardReads--;
      return this.read(this.derived(looseMatch.name, name));
    }
    if (this.toleratesUndefined) return undefined;
    const [, digits] = /^(\d+) /.exec(name.text) ?? [];
    if (digits) this.reportNoTemporary(digits, "after", name);
    else if (name.text.includes(" ")) this.assembly.error(`the ${name.text} is not known: it is not a structure`, name);
    else this.reportUndefined(name);
    return undefined;
  }

  private reportUndefined(name: Name): void {
    const { job, reports } = this.assembly;
    const line = new FailedLine(this.assembly);
    const message = `undefined symbol "${name.text}"`;
    const { errors } = reports;
    this.assembly.error(message, name, () => {
      this.visibleNames ??= this.defined.filter((entry) => !entry.hidden).map((entry) => entry.name);
      return undefinedSymbolHint(line, name, this.visibleNames);
    });
    if (job.stopsEarly && reports.errors > errors) throw new FatalFault("assembly stops at the first undefined symbol");
  }

  /** The one symbol that differs from a name only in case or in its tail; for a local name, the one such constant. */
  private looseMatchFor(name: Name): SymbolEntry | undefined {
    const loosely = (text: string) => text.slice(0, this.assembly.dialect.names.significant).toLowerCase();
    if (!this.looseMatches) {
      this.looseMatches = new Map();
      for (const entry of this.entries.values) {
        if (entry.definedInPass < this.pass - 1 || (entry.local && entry.kind !== "constant")) continue;
        const key = entry.local ? entry.name.slice(entry.name.lastIndexOf(".")) : loosely(entry.name);
        this.looseMatches.set(key, this.looseMatches.has(key) ? undefined : entry);
      }
    }
    const entry = this.looseMatches.get(name.local ? name.text : loosely(name.text));
    // A qualified name is itself the result of a loose match, so matching it again could loop.
    return name.qualified ? undefined : entry;
  }

  private reportRedefinition(name: Name, first: SymbolEntry): void {
    const line = this.assembly.records.lineOf(first.record);
    const place = line ? `at ${line.file}:${line.number}` : "outside the source";
    const repeated = line?.file === this.assembly.line.file && line.number === this.assembly.line.number;
    const hint = repeated
      ? "this line is assembled more than once, so its label must be local"
      : `"${first.name}" was first defined ${place}`;
    this.assembly.error(`"${name.text}" is already defined`, name, hint);
  }
}
