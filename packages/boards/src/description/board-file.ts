import { readJsonFile } from "@wyvern8/formats/json";
import { MachineError } from "@wyvern8/machine";
import { checkBoard } from "./check.js";
import type { BoardDescription } from "./description.js";

export interface BoardProblem {
  readonly line: number;
  readonly column: number;
  /** Such as `chips[0].port`. Empty for the file as a whole. */
  readonly path: string;
  readonly message: string;
}

/** The mistakes in a board file. The message has a line for each. */
export class BoardError extends MachineError {
  readonly problems: readonly BoardProblem[];

  constructor(problems: readonly BoardProblem[]) {
    super(
      problems.map((each) => `${each.line}:${each.column}: ${each.path && `${each.path}: `}${each.message}`).join("\n"),
    );
    this.problems = problems;
  }
}

/** Reads a board file, in UTF-8 or UTF-16 and with any line ends. Throws `BoardError`. */
export function parseBoard(file: Uint8Array | string): BoardDescription {
  const { value, problems } = readJsonFile(file, "board", checkBoard);
  if (problems.length > 0) throw new BoardError(problems);
  return value as BoardDescription;
}

/** The text of a board file, with a line for each region, chip, register and window. */
export function formatBoard(board: BoardDescription): string {
  return `${formatValue(board, "")}\n`;
}

function formatValue(value: unknown, indent: string): string {
  const oneLine = (item: unknown) => JSON.stringify(item, null, 1).replace(/\n */g, " ");
  const block = (lines: string[]) => `\n${lines.map((line) => `${indent}  ${line}`).join(",\n")}\n${indent}`;
  if (Array.isArray(value)) return typeof value[0] === "object" ? `[${block(value.map(oneLine))}]` : oneLine(value);
  if (typeof value !== "object" || value === null) return oneLine(value);
  const properties = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${block(properties.map(([name, member]) => `"${name}": ${formatValue(member, `${indent}  `)}`))}}`;
}
