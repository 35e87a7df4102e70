import type { Action, Backend, Operation } from "../backend.js";
import { Recorder } from "../cross-reference/recorder.js";
import type { Dialect } from "../dialect.js";
import type { StructureBuilder } from "../directives/structures.js";
import { FatalFault, limits } from "../limits.js";
import { hex } from "../report/hex.js";
import type { Expression, Span } from "../syntax/expression.js";
import { roleOf } from "../syntax/fields.js";
import type { Language } from "../syntax/language.js";
import { complement } from "../syntax/operators.js";
import { Scanner } from "../syntax/scanner.js";
import { StatementParser } from "../syntax/statement.js";
import { SyntaxFault } from "../syntax/syntax-fault.js";
import { Line, type LineList } from "../text/line.js";
import type { SourceFiles } from "../text/source-files.js";
import type { WordTable } from "../text/word-table.js";
import { Chains } from "./chains.js";
import { Conditions } from "./conditions.js";
import { evaluate } from "./evaluate.js";
import { Input } from "./input.js";
import type { RawLayout } from "./layout.js";
import { Linkage } from "./linkage.js";
import type { Observer } from "./observer.js";
import { Output, type Run, type Section } from "./output.js";
import { OutputFiles } from "./output-files.js";
import { Patches } from "./patches.js";
import { Records } from "./records.js";
import { type Hint, Reports, type Site } from "./reports.js";
import { Sizing } from "./sizing.js";
import type { SymbolEntry } from "./symbol-entry.js";
import { SymbolTable } from "./symbol-table.js";

/** What all the passes of one assembly share. */
export interface Job {
  readonly firstLanguage: Language;
  readonly files: SourceFiles;
  readonly symbols: WordTable<SymbolEntry>;
  /** Asked for only when a hint needs them. */
  otherBackends(): readonly Backend[];
  readonly howToChoose: (setting: "cpu" | "dialect", name: string) => string;
  readonly relocatable: boolean;
  readonly time: string | undefined;
  readonly layout: RawLayout | undefined;
  readonly lineLimit: number;
  readonly stopsEarly: boolean;
  readonly recordsUses: boolean;
  /** How many distinct lines the substitution of macro arguments has made. */
  variants: number;
}

/** A first pass this long is likely an endless expansion. It stops keeping records, to reach the line limit in little memory. */
const mostFirstRecords = 400_000;

const fieldNames = ["", "a byte", "a word", "three bytes", "four bytes"];

const arithmetic: readonly unknown[] = ["add", "subtract", "multiply", "divide", "modulo"];

/** Whether a mask such as ~$80 is being cut to size, which loses nothing that was meant. */
function isMask(expression: Expression): boolean {
  if (expression.kind === "prefix") return expression.operator === complement;
  if (expression.kind !== "infix" || arithmetic.includes(expression.operator.link)) return false;
  return isMask(expression.left) || isMask(expression.right);
}

/** One pass over the source. Instructions and directives act on it. */
export class Assembly {
  /** The line being assembled. */
  line: Line;
  /** The address of its first byte. */
  address = 0;
  /** The same for the line before. */
  lastAddress = 0;
  /** @internal */
  language: Language;
  dialect: Dialect;
  readonly backend: Backend;
  /** @internal The structure whose fields are being declared. */
  structure: StructureBuilder | undefined = undefined;

  /** @internal */
  readonly job: Job;
  /** @internal Counts from 1. */
  readonly pass: number;
  readonly input: Input;
  readonly output: Output;
  readonly symbols: SymbolTable;
  readonly linkage: Linkage;
  readonly sizing: Sizing;
  readonly conditions = new Conditions(this);
  readonly outputFiles = new OutputFiles(this);
  readonly observers: Observer[] = [];
  /** @internal */
  readonly chains = new Chains(this);
  /** @internal */
  readonly reports = new Reports();
  /** @internal */
  readonly records = new Records();
  /** @internal */
  readonly parser = new StatementParser(this);
  /** @internal Present while a cross-reference is being made. */
  recorder: Recorder | undefined;
  /** Macros and structures, by their names as the dialect folds them. */
  readonly userOperations = new Map<string, Operation>();

  private readonly patches = new Patches(this);
  private readonly states = new Map<() => unknown, unknown>();
  private readonly lastStates: ReadonlyMap<() => unknown, unknown> | undefined;
  private readonly deferred: { record: number; scope: SymbolTable["scope"]; check: () => void }[] = [];
  /** Set while a deferred check runs, to the record of its line. */
  private deferredRecord: number | undefined = undefined;
  private overruns = 0;
  private muted = false;

  /** @internal */
  constructor(job: Job, pass: number, lines: LineList, last: Assembly | undefined) {
    this.job = job;
    this.pass = pass;
    this.lastStates = last?.states;
    this.language = job.firstLanguage;
    this.dialect = this.language.grammar.dialect;
    this.backend = this.language.grammar.backend;
    this.line = new Line("", job.files.main.path, 0);
    this.input = new Input(this, lines);
    this.symbols = new SymbolTable(this, job.symbols, pass);
    this.linkage = new Linkage(this, job.relocatable, this.dialect.layout.origin);
    this.output = new Output(this.linkage.sections[0], this.backend.byteOrder === "big");
    this.sizing = new Sizing(this, last?.sizing);
    this.recorder = job.recordsUses ? new Recorder(this) : undefined;
  }

  /** Whether the fields of a structure are being declared. */
  get inStructure(): boolean {
    return this.structure !== undefined;
  }

  /** @internal Assembles every line. */
  run(): void {
    const { input, conditions, records } = this;
    this.dialect.start?.(this);
    for (let line = input.next(); line !== undefined; line = input.next()) {
      if (conditions.skipping) this.skip(line);
      else this.assembleLine(line);
      if (records.count >= mostFirstRecords && this.pass === 1) records.kept = false;
    }
    conditions.unwind(0, true);
    this.patches.finish();
    this.dialect.finish?.(this);
    if (!records.kept) return;
    for (const { record, scope, check } of this.deferred) {
      this.deferredRecord = record;
      this.symbols.scope = scope;
      check();
    }
    this.deferredRecord = undefined;
  }

  /** @internal A further pass over other lines, which sees this one's symbols. It stops before any line that they include. */
  trial(firstLanguage: Language, lines: LineList): Assembly {
    const job = { ...this.job, firstLanguage, relocatable: false, stopsEarly: false, lineLimit: lines.length };
    return new Assembly(job, this.pass + 1, lines, undefined);
  }

  /** An expression's value. Undefined if it is not known in this pass, or its fault has been reported. */
  value(expression: Expression): number | undefined {
    const value = evaluate(expression, this);
    return value === undefined ? undefined : Math.trunc(value);
  }

  /** An expression's value with any fraction, in a dialect whose division gives one. */
  exactValue(expression: Expression): number | undefined {
    return evaluate(expression, this);
  }

  /** An expression's value, with no report if it has none. Undefined names in it may be given a value. */
  tryValue(expression: Expression, undefinedAs?: number): number | undefined {
    this.muted = true;
    this.symbols.assumed = undefinedAs;
    const value = this.value(expression);
    this.symbols.assumed = undefined;
    this.muted = false;
    return value;
  }

  /** The value of an expression that cannot wait for a linker. */
  constant(expression: Expression): number | undefined {
    const value = this.value(expression);
    if (!this.linkage.relocatable || !this.linkage.linkOf(expression)) return value;
    this.error("this value must be absolute, not relocatable or external", expression);
    return undefined;
  }

  /** A value as a signed number, where the dialect's arithmetic has only 16 bits. */
  signed(value: number): number {
    return this.dialect.expressions.bits === 16 ? (value << 16) >> 16 : value;
  }

  /** Emits an expression in one to four bytes, which must hold it as a signed or an unsigned number. */
  emit(expression: Expression, size: number): void {
    if (this.observers.length > 0) for (const observer of [...this.observers]) observer.field?.(expression, size);
    if (this.patches.postpone(expression, size)) return;
    const value = this.value(expression) ?? 0;
    const fixedUp = this.linkage.relocatable && this.linkage.fixUp(expression, size);
    if (!fixedUp && (value < 0 || value > 255)) this.checkFit(value, size, expression);
    if (size === 1) this.output.byte(value);
    else this.output.integer(value, size);
  }

  /** Reports a value that `size` bytes cannot hold. */
  checkFit(value: number, size: number, expression: Expression): void {
    const span = 256 ** size;
    const signed = this.signed(value);
    if (value < span && value >= 0) return;
    if (signed < 0 && (signed >= -span / 2 || (signed >= -span && isMask(expression)))) return;
    const { overflow } = this.dialect.expressions;
    const shown = size === 1 && signed >= -256 ? signed : value;
    const message = `${shown} does not fit in ${fieldNames[size]}`;
    const encoded = expression.kind === "string" && expression.text >= "\xc2";
    const hint = encoded
      ? `in UTF-8 this is ${expression.text.length} bytes`
      : `the range is ${-span / 2} to ${span - 1}`;
    if (overflow === "error") this.error(message, expression, hint);
    else this.warning(`${message}, so its high bits are dropped`, expression);
  }

  /** The distance to a target from the address `from`, the short way round 64K. Undefined if it is not known. */
  distance(target: Expression, from: number): number | undefined {
    const value = this.value(target);
    if (value === undefined) return undefined;
    if (this.linkage.relocatable && !this.linkage.isNear(target)) {
      this.error("a relative jump cannot leave its section", target);
      return undefined;
    }
    if (value > 0xffff && Math.abs(value - from) > 0x7fff) this.checkFit(value, 2, target);
    return ((value - from) << 16) >> 16;
  }

  /** Emits the last byte of a short branch: the distance from the next address to the target. */
  emitBranch(target: Expression, advice: string): void {
    if (this.observers.length > 0) for (const observer of [...this.observers]) observer.field?.(target, 0);
    if (this.patches.postpone(target, 0)) return;
    const distance = this.linkage.fixUpDistance(target, 1) ? 0 : (this.distance(target, this.output.address + 1) ?? 0);
    const excess = distance > 0 ? distance - 127 : -128 - distance;
    if (excess > 0) {
      const where = `${Math.abs(distance)} bytes ${distance > 0 ? "ahead" : "back"}`;
      const hint = `the target is ${where}, and the reach is 127 ahead or 128 back; ${advice}`;
      this.error(`the branch is out of range by ${excess} byte${excess === 1 ? "" : "s"}`, target, hint);
    }
    this.output.byte(distance);
  }

  /** What this pass has assembled, from the run with this index. The next byte starts another run. */
  readBack(index: number): (Run & { readonly section: Section })[] {
    // Fields that wait to be patched hold zeros, so a pass that reads them cannot be the last.
    if (this.patches.areWaiting) this.records.kept = false;
    return this.output.runsFrom(index);
  }

  /** The date and time of assembly, as `2024-01-31T12:00:00`. */
  time(): string {
    if (this.job.time === undefined) this.warning("the time is not known here, so the start of 1970 is taken");
    return this.job.time ?? "1970-01-01T00:00:00";
  }

  /** Marks the line as an instruction that takes this many clock cycles. */
  cycles(min: number, max = min): void {
    this.records.addCycles(min, max);
  }

  /** Reports on the current line: on the span, or else on its whole statement. */
  error(message: string, span?: Span, hint?: Hint): void {
    this.report("error", message, span, hint);
  }

  warning(message: string, span?: Span, hint?: Hint): void {
    this.report("warning", message, span, hint);
  }

  report(severity: "error" | "warning" | "note", message: string, span?: Span, hint?: Hint): void {
    if (this.muted) return;
    this.reports.add(severity, message, this.site, this.deferredRecord ?? this.records.count - 1, span, hint);
  }

  /** @internal */
  get site(): Site {
    if (this.deferredRecord !== undefined) return this.records.site(this.deferredRecord);
    return { line: this.line, origin: this.input.origin };
  }

  /** Runs a check at the end of the pass, as if on this line. */
  defer(check: () => void): void {
    if (!this.records.kept) return;
    this.deferred.push({
      record: this.deferredRecord ?? this.records.count - 1,
      scope: { ...this.symbols.scope },
      check,
    });
  }

  /** The state that the last pass made with `create`, if it made one. */
  lastState<State>(create: () => State): State | undefined {
    return this.lastStates?.get(create) as State | undefined;
  }

  /** What a backend or a dialect remembers during a pass. `create` makes it on first use, and is also its key. */
  state<State>(create: () => State): State {
    let state = this.states.get(create) as State | undefined;
    if (state === undefined) {
      state = create();
      this.states.set(create, state);
    }
    return state;
  }

  /** Changes a setting of the language for the lines that follow. The same value must always give the same amendment. */
  amend(topic: string, value: string | number | boolean, amendment: (dialect: Dialect) => Dialect): void {
    this.language = this.language.withSetting(topic, String(value), amendment);
    this.dialect = this.language.grammar.dialect;
  }

  /** @internal Adds a macro or a structure to the language. */
  defineOperation(name: string, kind: string, operation: Operation): void {
    const key = this.dialect.macros.caseSensitive ? name : name.toLowerCase();
    if (!this.userOperations.has(key)) this.language = this.language.withOperation(`${kind} ${key}`);
    else if (!this.dialect.macros.redefinable) this.error(`there is already a macro or a structure named "${name}"`);
    this.userOperations.set(key, operation);
  }

  /** Tells the cross-reference, if one is being made, that the line defines something other than a symbol. */
  declare(
    kind: "macro" | "structure" | "module" | "text",
    word: string,
    { fullName = word, parameters }: { fullName?: string; parameters?: readonly string[] | undefined } = {},
  ): void {
    this.recorder?.declaration({ kind, word, fullName, parameters, defines: true });
  }

  /** Parses text while a statement runs, from `position` in it. A fault is reported, and gives undefined. */
  scan<Result>(text: string, position: number, read: (scanner: Scanner) => Result): Result | undefined {
    const scanner = new Scanner(text, this.language.grammar);
    scanner.position = position;
    try {
      return read(scanner);
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      this.error(fault.message, this.line.text.startsWith(text) ? fault.span : undefined, fault.hint);
      return undefined;
    }
  }

  /** Runs a further statement of the current line. */
  continueWith(action: Action | undefined): void {
    this.address = this.output.address;
    action?.(this);
  }

  /** Takes the lines up to the end of the block that the current line opens. */
  takeBody(): Line[] {
    const body: Line[] = [];
    const record = this.records.count - 1;
    let depth = 1;
    for (let line = this.input.nextInFrame(); line; line = this.input.nextInFrame()) {
      this.recordSkipped(line);
      this.recorder?.visit(line, "collected");
      const role = this.roleOf(line);
      if (role === "block") depth++;
      if (role === "end-block" && --depth === 0) {
        this.recorder?.block(line);
        return body;
      }
      body.push(line);
    }
    this.reports.add("error", "this block is never ended", this.site, record, undefined, "end it with ENDM");
    return [];
  }

  /** @internal */
  recordSkipped(line: Line): void {
    this.records.begin(line, this.input.origin, this.output);
    this.records.mark("skipped");
  }

  private assembleLine(source: Line): void {
    const { output } = this;
    const { rewrite } = this.dialect.lines;
    this.line = source;
    const line = rewrite ? this.input.substituted(source, rewrite(source.text, this)) : source;
    this.line = line;
    this.lastAddress = this.address;
    this.address = output.address;
    this.records.begin(line, this.input.origin, output);

    let { statement } = line;
    if (statement === undefined || statement.language !== this.language) {
      statement = this.parser.parse(line.text);
      line.statement = statement;
    }
    if (statement.label !== undefined && !this.conditions.skipping)
      this.symbols.defineLabel(statement.label, output.address);
    this.recorder?.visit(line, "assembled");
    statement.action?.(this);
    if (this.observers.length > 0) for (const observer of [...this.observers]) observer.line?.();
    const { addressSpace } = this.backend;
    if (output.address > addressSpace || output.address + output.displacement > addressSpace) this.overrun();
  }

  private skip(line: Line): void {
    const role = this.roleOf(line);
    if (role === "else" || role === "end-if") {
      this.assembleLine(line);
      return;
    }
    this.line = line;
    this.recordSkipped(line);
    this.recorder?.visit(line, "skipped");
    if (role === "if") this.conditions.open(undefined);
  }

  private roleOf(line: Line): Line["role"] {
    line.role ??= roleOf(line.text, this.language.grammar) ?? "none";
    return line.role;
  }

  private overrun(): void {
    const { output, backend } = this;
    const severity = this.dialect.layout.overlap;
    const message = `this runs past the end of memory, at $${hex(backend.addressSpace - 1, 1)}`;
    if (++this.overruns === 1) this.report(severity, message);
    if (severity === "error" && this.overruns === limits.overruns) {
      throw new FatalFault(`assembly stops here, having passed the limit of memory ${limits.overruns} times`);
    }
    output.moveTo(output.address % backend.addressSpace, output.loadAddress % backend.addressSpace);
  }
}
