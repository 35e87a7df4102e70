import type { Scope } from "../dialect.js";
import type { Expression } from "../syntax/expression.js";
import type { Assembly } from "./assembly.js";
import type { Site } from "./reports.js";

class Patch {
  constructor(
    readonly expression: Expression,
    /** Its size in bytes, or 0 for the one byte of a short branch. */
    readonly size: number,
    /** Where it lies in the output, where it runs, and where its line starts. */
    readonly offset: number,
    readonly address: number,
    readonly lineAddress: number,
    readonly scope: Scope,
    /** Only for a cross-reference. */
    readonly site: Site | undefined,
  ) {}
}

/** Most references reach only a little way ahead. Patching them in small batches lets them be freed while young. */
const usualBatch = 64;

/**
 * Back-patching, with which most programs need only one pass. A forward reference that only fills in a field cannot change
 * the layout, so it is noted here and filled in later in the same pass. Anything else, even an error, needs a second pass.
 */
export class Patches {
  private waiting: Patch[] = [];
  private batch = usualBatch;
  private scope: Scope | undefined = undefined;

  constructor(private readonly assembly: Assembly) {}

  get areWaiting(): boolean {
    return this.waiting.length > 0;
  }

  /** Emits zeros for an expression and notes it, if it looks ahead and the pass may still be the last. */
  postpone(expression: Expression, size: number): boolean {
    const { assembly } = this;
    if (assembly.pass > 1 || expression.kind === "number" || !assembly.records.kept || assembly.linkage.relocatable)
      return false;
    const { output, symbols } = assembly;
    if (symbols.procedures.length > 0 || !this.looksAhead(expression)) return false;

    const { label, module, block, expansions } = symbols.scope;
    let { scope } = this;
    if (scope?.label !== label || scope.block !== block || scope.module !== module || scope.expansions !== expansions) {
      scope = { label, module, block, expansions };
      this.scope = scope;
    }
    this.waiting.push(
      new Patch(
        expression,
        size,
        output.length,
        output.address,
        assembly.address,
        scope,
        assembly.recorder && assembly.site,
      ),
    );
    output.integer(0, size || 1);
    if (this.waiting.length >= this.batch) this.fillIn(false);
    return true;
  }

  /** Fills in the fields that are left at the end of the pass. */
  finish(): void {
    this.fillIn(true);
  }

  private fillIn(atEnd: boolean): void {
    const { assembly } = this;
    const { symbols, records, address, recorder } = assembly;
    const { scope } = symbols;
    const left: Patch[] = [];
    for (const patch of this.waiting) {
      symbols.scope = patch.scope;
      assembly.address = patch.lineAddress;
      if (recorder) recorder.patched = patch.site;
      if (!atEnd && this.looksAhead(patch.expression)) left.push(patch);
      else records.kept &&= this.apply(patch);
    }
    symbols.scope = scope;
    assembly.address = address;
    if (recorder) recorder.patched = undefined;
    this.waiting = left;
    this.batch = usualBatch + 2 * left.length;
  }

  /** Returns false if the field needs a full pass after all. */
  private apply({ expression, size, offset, address }: Patch): boolean {
    const value = this.hasSameValueLater(expression) ? this.assembly.tryValue(expression) : undefined;
    if (value === undefined) return false;
    const field = size === 0 ? value - address - 1 : value;
    const half = size <= 1 ? 0x80 : 0x80 * (1 << (8 * size - 8));
    if (field < -half || field >= (size === 0 ? half : 2 * half)) return false;
    this.assembly.output.merge(offset, field, size || 1);
    return true;
  }

  private looksAhead(expression: Expression): boolean {
    switch (expression.kind) {
      case "name":
        return !this.assembly.symbols.isSettled(expression);
      case "prefix":
        return this.looksAhead(expression.operand);
      case "infix":
        return this.looksAhead(expression.left) || this.looksAhead(expression.right);
      default:
        return false;
    }
  }

  /** Whether an expression has the same value further on as at its own line. */
  private hasSameValueLater(expression: Expression): boolean {
    switch (expression.kind) {
      case "name": {
        const { kind, text } = this.assembly.symbols.resolve(expression);
        return kind !== "variable" && text === undefined;
      }
      case "prefix":
        return this.hasSameValueLater(expression.operand);
      case "infix":
        return this.hasSameValueLater(expression.left) && this.hasSameValueLater(expression.right);
      default:
        return expression.kind !== "computed";
    }
  }
}
