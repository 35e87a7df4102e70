import type { Hint } from "../pass/reports.js";
import type { Span } from "./expression.js";

/** Ends the parsing of a line. It is not an Error, since it needs no stack trace and may be thrown very often. */
export class SyntaxFault {
  constructor(
    readonly message: string,
    readonly span: Span,
    readonly hint?: Hint,
  ) {}
}
