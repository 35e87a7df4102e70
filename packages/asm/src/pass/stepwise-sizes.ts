// Sizes operands as an assembler does that reads its source once and keeps addresses as sums of unknown sizes. It decides
// every operand that the sizes known so far allow, and when none is left it gives the first undecided one its widest form.
// After that has happened once, a distance must be known exactly.
import type { Expression } from "../syntax/expression.js";
import { plus } from "../syntax/operators.js";
import type { Assembly } from "./assembly.js";
import type { Section } from "./output.js";
import type { SizeChoice } from "./sizing.js";

/** How a value moves as operands change size. */
export interface Dependence {
  /** By position: how many times the value counts the sizes of the operands before that position in its run. */
  readonly weights: ReadonlyMap<number, number>;
  /** Otherwise the weights only tell which operands matter. */
  readonly linear: boolean;
}

/** Consecutive code: what follows an origin, or one section. */
interface Run {
  readonly serial: number;
  readonly start: Dependence;
  readonly operands: Operand[];
}

interface Operand {
  readonly position: number;
  readonly choice: SizeChoice;
  readonly dependence: Dependence;
  /** Undefined if only a linker can know it. */
  readonly value: number | undefined;
  readonly address: number;
  /** As it was assembled in this pass. */
  readonly size: number;
  readonly isBounded: boolean;
  readonly record: number;
}

/** A position is a run's serial number times this, plus a count of its operands. */
const runStride = 2 ** 24;

/** The shortest forms of an instruction that is not bounded. */
const unboundedLengths = [2, 3];

const independent: Dependence = { weights: new Map(), linear: true };

function sum(first: Dependence, second: Dependence, times: number, linear = true): Dependence {
  if (second.weights.size === 0 && (linear || first.weights.size === 0)) return first;
  const weights = new Map(first.weights);
  for (const [position, weight] of second.weights) {
    const total = (weights.get(position) ?? 0) + weight * times;
    if (total === 0) weights.delete(position);
    else weights.set(position, total);
  }
  return { weights, linear: linear && first.linear && second.linear };
}

const bytesOf = ({ choice }: Operand, size: number) => choice.bytesOf?.(size) ?? size;

/** One pass's operands, and what their values depend on. */
export class StepwiseSizes {
  /** In source order. */
  readonly operands: Operand[] = [];
  private readonly runs: Run[] = [];
  private readonly currentRuns = new Map<Section, Run>();

  constructor(private readonly assembly: Assembly) {}

  startRun(origin?: Expression): Run {
    const run = { serial: this.runs.length, start: origin ? this.dependenceOf(origin) : independent, operands: [] };
    this.runs.push(run);
    this.currentRuns.set(this.assembly.output.section, run);
    return run;
  }

  /** That of the current address. */
  here(): Dependence {
    const { serial, start, operands } = this.run();
    if (operands.length === 0) return start;
    return sum(start, { weights: new Map([[serial * runStride + operands.length, 1]]), linear: true }, 1);
  }

  dependenceOf(expression: Expression): Dependence {
    const { assembly } = this;
    switch (expression.kind) {
      case "here":
        return this.here();
      case "name":
        return assembly.symbols.resolve(expression).dependence ?? independent;
      case "computed": {
        const meaning = expression.standsFor?.(assembly);
        return meaning ? this.dependenceOf(meaning) : independent;
      }
      case "prefix": {
        const operand = this.dependenceOf(expression.operand);
        return expression.operator === plus
          ? operand
          : sum(independent, operand, -1, expression.operator.link === "negate");
      }
      case "infix": {
        const [left, right] = [this.dependenceOf(expression.left), this.dependenceOf(expression.right)];
        const { link } = expression.operator;
        if (link === "add" || link === "subtract") return sum(left, right, link === "add" ? 1 : -1);
        return sum(left, right, 1, false);
      }
      default:
        return independent;
    }
  }

  add(expression: Expression, facts: Pick<Operand, "choice" | "value" | "size" | "isBounded">): void {
    const own = this.dependenceOf(expression);
    const dependence = facts.choice.relative ? sum(own, this.here(), -1) : own;
    const { serial, operands } = this.run();
    const { address, records } = this.assembly;
    const position = serial * runStride + operands.length;
    const operand = { ...facts, position, dependence, address, record: records.count - 1 };
    operands.push(operand);
    this.operands.push(operand);
  }

  /** The sizes that the operands should have, in source order. The pass's values must be final. */
  solve(): number[] {
    const decided = new Map<Operand, number>();
    let pending = this.operands;
    let hasForced = false;
    const guesses = new Map<Operand, number>();
    while (pending.length > 0) {
      this.assembly.input.spend(this.operands.length >> 7);
      const totals = this.runs.map(({ operands }) => totalsOf(operands, decided));
      const left = pending.filter((operand) => {
        const size = decide(operand, totals, !(hasForced && operand.choice.relative), guesses, this.assembly);
        if (size !== undefined) decided.set(operand, size);
        return size === undefined;
      });
      const isStuck = left.length === pending.length;
      if (isStuck) decided.set(left[0], left[0].choice.widest);
      hasForced ||= isStuck;
      pending = isStuck ? left.slice(1) : left;
    }
    const { reports, records } = this.assembly;
    for (const [operand, size] of guesses) {
      if (size === decided.get(operand)) continue;
      const message = "lwasm may give this operand another size, since it misjudges how far the code before it reaches";
      reports.add("warning", message, records.site(operand.record), operand.record, undefined, "force one with < or >");
    }
    return this.operands.map((operand) => decided.get(operand) ?? operand.size);
  }

  private run(): Run {
    return this.currentRuns.get(this.assembly.output.section) ?? this.startRun();
  }
}

/** For each position in a run, of the operands before it: how many are undecided, how many of those are not bounded, and the least and most bytes that they gain. */
interface Totals {
  readonly undecided: Int32Array;
  readonly unbounded: Int32Array;
  readonly least: Int32Array;
  readonly most: Int32Array;
}

function totalsOf(operands: readonly Operand[], decided: ReadonlyMap<Operand, number>): Totals {
  const [undecided, unbounded, least, most] = [0, 0, 0, 0].map(() => new Int32Array(operands.length + 1));
  operands.forEach((operand, index) => {
    const size = decided.get(operand);
    const now = bytesOf(operand, operand.size);
    undecided[index + 1] = undecided[index] + (size === undefined ? 1 : 0);
    unbounded[index + 1] = unbounded[index] + (size === undefined && !operand.isBounded ? 1 : 0);
    least[index + 1] = least[index] + bytesOf(operand, size ?? operand.choice.narrowest) - now;
    most[index + 1] = most[index] + bytesOf(operand, size ?? operand.choice.widest) - now;
  });
  return { undecided, unbounded, least, most };
}

/**
 * An operand's size, if the sizes decided so far settle it. Its own is taken to be the narrowest.
 * lwasm counts an undecided instruction that is not bounded as having no bytes: the size that would follow goes in `guesses`.
 */
function decide(
  operand: Operand,
  totals: readonly Totals[],
  usesRange: boolean,
  guesses: Map<Operand, number>,
  assembly: Assembly,
): number | undefined {
  const { choice, dependence, value, address, position } = operand;
  if (value === undefined) return undefined;
  const ownSpread = bytesOf(operand, choice.widest) - bytesOf(operand, choice.narrowest);
  let [unknowns, low, high, weight, uncounted] = [0, value, value, 0, 0];
  let hasRange = usesRange && dependence.linear;
  // Between one position and the next below it, every operand has the same weight.
  const positions = [...dependence.weights.keys()].sort((a, b) => b - a);
  for (const [index, end] of positions.entries()) {
    const first = end - (end % runStride);
    const start = Math.max(first, positions[index + 1] ?? 0);
    weight += dependence.weights.get(end) ?? 0;
    const { undecided, unbounded, least, most } = totals[first / runStride] ?? {};
    if (weight !== 0 && end - first < (undecided?.length ?? 0)) {
      const between = (sums: Int32Array) => sums[end - first] - sums[start - first];
      const own = position >= start && position < end ? 1 : 0;
      const moves = [between(least), between(most) - own * ownSpread].map((bytes) => bytes * weight);
      unknowns += between(undecided) - own;
      if (choice.relative) hasRange &&= between(unbounded) === (operand.isBounded ? 0 : own);
      else uncounted += between(unbounded) * weight;
      low += Math.min(...moves);
      high += Math.max(...moves);
    }
    if (start === first) weight = 0;
  }
  for (const length of uncounted > 0 ? unboundedLengths : []) {
    const guess = choice.sizeBetween?.(low - uncounted * length, low - uncounted * length, address);
    if (guess !== undefined && guess !== choice.sizeFor(value, address, assembly)) guesses.set(operand, guess);
  }
  if (unknowns === 0) return choice.sizeFor(dependence.linear ? low : value, address, assembly);
  return hasRange ? choice.sizeBetween?.(low, high, address) : undefined;
}
