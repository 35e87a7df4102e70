// Turns the advice in a diagnostic into edits. The assembler has already tried each suggestion on the line.
import { type Diagnostic, nearestName, readSettings, type SourceRange } from "@wyvern8/asm";
import type { Analysis } from "./analysis.js";
import type { Problem } from "./problems.js";
import { isOperation } from "./syntax.js";

export interface Edit extends SourceRange {
  /** What replaces the range. */
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

type Fixer = (match: RegExpMatchArray, problem: Problem, analysis: Analysis) => Fix[];

function replacement({ file, line, column, length }: SourceRange, text: string, title = `Change to ${text}`): Fix {
  return { title, edits: [{ file, line, column, length, text }] };
}

/** Changes or adds a `;@` line of the main source. */
export function settingFix(analysis: Analysis, name: "cpu" | "dialect", value: string): Fix {
  const { file, contents } = analysis;
  const setting = readSettings(contents.get(file) ?? "").find((each) => each.name === name);
  const [line, column, length] = setting
    ? [setting.line, setting.column, analysis.lineAt({ ...setting, file }).length - setting.column + 1]
    : [1, 1, 0];
  const text = `;@${name} ${value}`;
  return replacement({ file, line, column, length }, setting ? text : `${text}\n`, `Set ${text}`);
}

/** Replaces the line's operation and operands, with a line for each instruction. */
const rewriteStatement: Fixer = ([, choices], { file, line }, analysis) => {
  const text = analysis.lineAt({ file, line });
  const operations = analysis.syntax.tokens(text).filter(isOperation);
  if (operations.length !== 1) return [];
  const [{ from }] = operations;
  const length = analysis.syntax.withoutComment(text).length - from;
  const indent = text.slice(0, from).replace(/[^\t]/g, " ") || " ";
  return choices.split(/, or (?=")/).map((choice) => {
    const instructions = Array.from(choice.matchAll(/(?:^| then )"(.*?)"(?= then | \(|$)/g), ([, each]) => each);
    return replacement({ file, line, column: from + 1, length }, instructions.join(`\n${indent}`), `Write ${choice}`);
  });
};

/** Replaces the whole word in which the fault lies. */
const rewriteNumber: Fixer = ([, number], problem, analysis) => {
  const text = analysis.lineAt(problem);
  const from = text.slice(0, problem.column - 1).search(/[\w$&]*$/);
  const [word] = /^[\w$&]*/.exec(text.slice(from)) ?? [""];
  return [replacement({ ...problem, column: from + 1, length: word.length }, number)];
};

/** There is no fix if the project or an option makes the choice. */
const chooseSetting: Fixer = ([, name, values], _, analysis) => {
  const setting = name === "cpu" ? name : "dialect";
  if (analysis.options[setting] !== undefined) return [];
  return values.split(/, | or | and /).map((value) => settingFix(analysis, setting, value.toLowerCase()));
};

const FIXERS: readonly (readonly [advice: RegExp, Fixer])[] = [
  [/(?:did you mean|is taken to mean) "([^"]+)"/, ([, word], problem) => [replacement(problem, word)]],
  [/did you mean (;@\w+)\?/, ([, word], problem) => [replacement(problem, word)]],
  [/(?:^|; or )write (".*)/, rewriteStatement],
  [/(?:for hexadecimal|if that is meant), write (\S+)/, rewriteNumber],
  [/;@(cpu|dialect) (\w+(?:(?:, | or | and )\w+)*)/, chooseSetting],
  [/^it could be (.*) code/, ([, cpus], ...rest) => chooseSetting(["", "cpu", cpus], ...rest)],
  [
    /^there is no \w+ "(.*)"; choose (.*)/,
    ([, word, choices], problem) => {
      const near = nearestName(word, choices.split(/, | or /));
      return near ? [replacement(problem, near)] : [];
    },
  ],
  [
    /^if this is a comment, put a semicolon before it;/,
    (_, problem) => [replacement({ ...problem, length: 0 }, "; ", "Make it a comment")],
  ],
  [
    /A label needs a colon here|^a label starts in column 1, or ends with a colon/,
    (_, problem) => [
      replacement({ ...problem, column: problem.column + problem.length, length: 0 }, ":", "Make it a label"),
    ],
  ],
];

/** The advice is about the line as it was assembled. So text is replaced only where it was typed just so. */
export function fixesFor(analysis: Analysis, problem: Problem, diagnostic?: Diagnostic): Fix[] {
  const line = analysis.lineAt(problem);
  const culpritOf = (text: string, { column, length }: SourceRange) => text.slice(column - 1, column - 1 + length);
  const isSameLine = !diagnostic || line === diagnostic.text;
  const isSameWord = isSameLine || culpritOf(line, problem) === culpritOf(diagnostic.text, diagnostic);
  const applies = (fixer: Fixer) => fixer === chooseSetting || (fixer === rewriteStatement ? isSameLine : isSameWord);
  return [problem.message, ...problem.hints].flatMap((advice) =>
    FIXERS.flatMap(([pattern, fixer]) => {
      const match = pattern.exec(advice);
      return match && applies(fixer) ? fixer(match, problem, analysis) : [];
    }),
  );
}
