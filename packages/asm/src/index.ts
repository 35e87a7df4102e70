export { type AssembleOptions, assemble } from "./assemble.js";
export { asxxxxDialect } from "./asxxxx/index.js";
export type { Action, Backend, Correction, Operation, Operations, Role } from "./backend.js";
export type * from "./cross-reference/cross-reference.js";
export type * from "./dialect.js";
export * as directives from "./directives/index.js";
export { AssemblerError } from "./error.js";
export * from "./link/index.js";
export type * from "./object-module.js";
export type { Assembly } from "./pass/assembly.js";
export type { Conditions } from "./pass/conditions.js";
export type { Input, MacroArgument, MacroCall } from "./pass/input.js";
export { memoryImage, type RawLayout, sourceOrder } from "./pass/layout.js";
export type { Linkage } from "./pass/linkage.js";
export type { Observer } from "./pass/observer.js";
export type { Output, Run, Section } from "./pass/output.js";
export type { OutputFiles } from "./pass/output-files.js";
export type { Hint, Origin } from "./pass/reports.js";
export type { SizeChoice, Sizing } from "./pass/sizing.js";
export type { SymbolEntry } from "./pass/symbol-entry.js";
export type { SymbolTable } from "./pass/symbol-table.js";
export { formatDiagnostic, type Styler } from "./report/format-diagnostic.js";
export { writeListing } from "./report/listing.js";
export { nearestName } from "./report/near-miss.js";
export { readSymbols, writeSymbols } from "./report/symbol-file.js";
export type * from "./result.js";
export { standardDialect } from "./standard-dialect.js";
export {
  type Constant,
  type Expression,
  type InfixExpression,
  type Name,
  type PrefixExpression,
  type Span,
  termsOf,
} from "./syntax/expression.js";
export { temporaryLabel } from "./syntax/expression-parser.js";
export type { Grammar } from "./syntax/grammar.js";
export { escapeReader } from "./syntax/literals.js";
export * as operators from "./syntax/operators.js";
export type { Scanner } from "./syntax/scanner.js";
export type { FileReader } from "./text/file-reader.js";
export type { Line, LineList } from "./text/line.js";
export { readSettings } from "./text/settings.js";
export { decodeSource, Source } from "./text/source.js";
