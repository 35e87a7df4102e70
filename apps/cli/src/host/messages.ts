import { styleText } from "node:util";

type Style = Parameters<typeof styleText>[0];

export function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && stream.hasColors();
}

/** Styles text that is bound for standard error, if that is a terminal. */
export function paint(style: Style, text: string): string {
  return hasColour(process.stderr) ? styleText(style, text, { stream: process.stderr }) : text;
}

/** Shows control characters as escapes, so that a name from inside a file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** A name, made safe to print within a line. */
export const oneLine = (text: string): string => printable(text).replaceAll("\n", "\\x0a").replaceAll("\t", "\\x09");

export function printNote(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printError(place: string, message: string): void {
  printProblem(place, paint(["bold", "red"], "error:"), message);
}

export function printWarning(place: string, message: string): void {
  printProblem(place, paint(["bold", "yellow"], "warning:"), message);
}

function printProblem(place: string, severity: string, message: string): void {
  process.stderr.write(`${paint("bold", `${oneLine(place)}:`)} ${severity} ${printable(message)}\n`);
}

export const wrote = (path: string, size: number): string =>
  `Wrote ${oneLine(path)}: ${size} ${size === 1 ? "byte" : "bytes"}`;
