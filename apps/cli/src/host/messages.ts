import { stripVTControlCharacters, styleText } from "node:util";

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

let listener: ((message: string) => void) | undefined;

/** Gives `listen` the messages of `work`, which would have gone to standard error. */
export function divertingMessages<Result>(listen: (message: string) => void, work: () => Result): Result {
  listener = listen;
  try {
    return work();
  } finally {
    listener = undefined;
  }
}

/** Each is safe to print already, and may have several lines. */
export function printMessages(messages: readonly string[]): void {
  if (listener) for (const message of messages) listener(stripVTControlCharacters(message));
  else process.stderr.write(messages.map((message) => `${message}\n`).join(""));
}

export function printNote(text: string): void {
  printMessages([printable(text)]);
}

export function printError(place: string, message: string): void {
  printProblem(place, paint(["bold", "red"], "error:"), message);
}

export function printWarning(place: string, message: string): void {
  printProblem(place, paint(["bold", "yellow"], "warning:"), message);
}

function printProblem(place: string, severity: string, message: string): void {
  printMessages([`${paint("bold", `${oneLine(place)}:`)} ${severity} ${printable(message)}`]);
}

export const wrote = (path: string, size: number): string =>
  `Wrote ${oneLine(path)}: ${size} ${size === 1 ? "byte" : "bytes"}`;
