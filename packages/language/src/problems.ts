import type { Diagnostic, Expansion, SourceRange } from "@wyvern8/asm";
import type { Analysis } from "./analysis.js";
import { type Fix, fixesFor } from "./fixes.js";
import { placeKey } from "./navigation.js";

/** A diagnostic, at the place where its cause was typed. */
export interface Problem extends SourceRange {
  readonly severity: Diagnostic["severity"];
  readonly message: string;
  readonly hints: readonly string[];
  /** The other lines on the way through macros. */
  readonly related: readonly (SourceRange & { readonly message: string })[];
  readonly fixes: readonly Fix[];
}

/** Enough to show how a line was reached, even in a macro that calls itself. */
const MOST_RELATED = 8;

export const plainProblem = (severity: Problem["severity"], message: string, range: SourceRange): Problem => ({
  ...range,
  ...{ severity, message, hints: [], related: [], fixes: [] },
});

/** Those of every file of the program. A fault in a macro's body is given once, however often the macro is called. */
export function problemsOf(analysis: Analysis): Problem[] {
  const { refusal, assembled, file } = analysis;
  const problems = new Map<string, Problem>();
  if (refusal) {
    const { line, column } = refusal.place ?? { line: 1, column: 1 };
    const length = /^[^\s;]*/.exec(analysis.lineAt({ file, line }).slice(column - 1))?.[0].length ?? 0;
    const problem = plainProblem("error", refusal.message, { file, line, column, length });
    return [{ ...problem, fixes: fixesFor(analysis, problem) }];
  }
  for (const diagnostic of assembled.diagnostics) {
    const problem = place(analysis, diagnostic);
    const key = `${placeKey(problem)} ${problem.message}`;
    if (!problems.has(key)) problems.set(key, { ...problem, fixes: fixesFor(analysis, problem, diagnostic) });
  }
  return [...problems.values()];
}

function statementAt(analysis: Analysis, { file, line }: Pick<Expansion, "file" | "line">): SourceRange {
  const code = analysis.syntax.withoutComment(analysis.lineAt({ file, line }));
  const from = Math.max(0, code.search(/\S/));
  return { file, line, column: from + 1, length: code.length - from };
}

/** Inside a macro, the text at fault may have been typed in the body or in any call on the way there. */
function place(analysis: Analysis, diagnostic: Diagnostic): Problem {
  const { severity, message, hints, file, line, column, length, text, chain } = diagnostic;
  const firstInclude = chain.findIndex(({ kind }) => kind === "include");
  const calls = firstInclude < 0 ? chain : chain.slice(0, firstInclude);
  const isTyped = (step: Pick<Expansion, "file" | "line">) => step.line > 0 && analysis.reads(step.file);
  const lines = [diagnostic, ...calls].filter(isTyped);
  const culprit = text.slice(column - 1, column - 1 + length);

  const holding = (step: Pick<Expansion, "file" | "line">) => {
    const statement = statementAt(analysis, step);
    const code = analysis.lineAt(step).slice(0, statement.column - 1 + statement.length);
    const from = code.search(new RegExp(`(?<!\\w)${culprit.replace(/\W/g, "\\$&")}(?!\\w)`));
    return culprit.trim() === "" || from < 0 ? [] : [{ ...statement, column: from + 1, length }];
  };
  const isAsTyped = isTyped(diagnostic) && analysis.lineAt(diagnostic).startsWith(text.slice(0, column - 1 + length));
  const outermost = lines.at(-1) ?? chain.find(isTyped) ?? { file: analysis.file, line: 1 };
  const range = isAsTyped
    ? { file, line, column, length }
    : ((length < 200 ? lines.flatMap(holding)[0] : undefined) ?? statementAt(analysis, outermost));

  const steps = [
    { file, line, message: `assembled as: ${text.trim()}` },
    ...calls.map((call) => ({
      ...call,
      message: call.kind === "macro" ? `${call.name} is called here` : "repeated here",
    })),
  ];
  const related = steps
    .filter((step) => isTyped(step) && (step.file !== range.file || step.line !== range.line))
    .slice(0, MOST_RELATED)
    .map((step) => ({ ...statementAt(analysis, step), message: step.message }));
  return {
    ...plainProblem(severity, isTyped(diagnostic) ? message : `${message} (in ${text.trim()})`, range),
    hints,
    related,
  };
}
