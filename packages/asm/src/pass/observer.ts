import type { Expression } from "../syntax/expression.js";
import type { SymbolEntry } from "./symbol-entry.js";

/** Follows a pass from the time that it is added to `observers`, for a dialect that keeps its own account of the program. */
export interface Observer {
  /** An expression is about to fill a field. A relative jump's has the size 0. */
  field?(expression: Expression, size: number): void;
  /** A symbol has been given a value. */
  symbol?(entry: SymbolEntry): void;
  /** A file is about to be read from the host. */
  file?(name: string): void;
  /** A line has been assembled. */
  line?(): void;
}
