import { type FatalFault, limits } from "../limits.js";
import type { Diagnostic, Expansion, Place } from "../result.js";
import type { Span } from "../syntax/expression.js";
import { readable } from "../text/encoding.js";
import type { Line } from "../text/line.js";

/** A hint that takes work to find is given as a function, which is called only if the report is kept. */
export type Hint = string | (() => string | undefined);

/** An expansion in progress, linked to the one that it is inside. */
export interface Origin extends Expansion {
  readonly outer: Origin | undefined;
}

/** A line, and how it was reached. */
export interface Site {
  readonly line: Line;
  readonly origin: Origin | undefined;
}

interface Report extends Site {
  readonly severity: Diagnostic["severity"];
  readonly message: string;
  readonly span: Span | undefined;
  readonly hint: Hint | undefined;
  readonly order: number;
}

/** Searching for a near miss is slow in a large program, and nobody reads this far. */
const hintedReports = 25;

export function chainOf(origin: Origin | undefined): Expansion[] {
  const chain: Expansion[] = [];
  for (let step = origin; step; step = step.outer) {
    chain.push({ kind: step.kind, name: step.name, file: step.file, line: step.line });
  }
  return chain;
}

export function placeOf(line: Line, index: number): Place {
  return { file: line.file, line: line.number, column: readable(line.text.slice(0, index)).length + 1 };
}

/** The statement of a line, without its comment. */
function statementSpan(text: string): Span {
  const from = Math.max(0, text.search(/\S/));
  return { from, to: from + text.slice(from).split(";", 1)[0].trimEnd().length };
}

/** The errors and warnings of one pass. */
export class Reports {
  errors = 0;
  abandoned = false;
  private warnings = 0;
  private readonly reports: Report[] = [];
  private readonly seen = new Set<string>();

  /** `order` places the report among the others. The same report from a repeated line is kept once. */
  add(severity: Report["severity"], message: string, site: Site, order: number, span?: Span, hint?: Hint): void {
    if ((severity === "error" ? this.errors : this.warnings) >= limits.errors) return;
    const { line, origin } = site;
    const key = `${line.file}:${line.number}:${span?.from}:${origin?.line}:${message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.reports.push({ severity, message, line, origin, order, span, hint });
    if (severity === "error") this.errors++;
    else this.warnings++;
  }

  /** Reports what ended the assembly, however many errors there have been. */
  abandon(fault: FatalFault, { line, origin }: Site): void {
    this.abandoned = true;
    const order = Number.MAX_SAFE_INTEGER;
    this.reports.push({
      severity: "error",
      message: fault.message,
      line,
      origin,
      order,
      span: undefined,
      hint: undefined,
    });
    this.errors++;
  }

  diagnostics(): Diagnostic[] {
    const reports = this.reports.toSorted((a, b) => a.order - b.order);
    const last = reports.findLast((report) => report.severity === "error");
    if (last && this.errors >= limits.errors) {
      reports.push({ ...last, severity: "note", message: `errors after the first ${limits.errors} are not shown` });
    }
    return reports.map(({ severity, message, line, origin, span = statementSpan(line.text), hint }, index) => {
      const advice = typeof hint === "function" ? index < hintedReports && hint() : hint;
      return {
        severity,
        message: readable(message),
        ...placeOf(line, span.from),
        length: Math.max(1, readable(line.text.slice(span.from, span.to)).length),
        text: readable(line.text),
        chain: chainOf(origin),
        hints: advice ? [readable(advice)] : [],
      };
    });
  }
}
