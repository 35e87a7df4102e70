import { existsSync, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { UsageError } from "./failure.js";

export const isStandardInput = (path: string): boolean => path === "-" || path === "/dev/stdin";
export const isStandardOutput = (path: string): boolean => path === "-" || path === "/dev/stdout";

/** An empty name usually comes from a shell variable that is not set. */
export function checkNamed(path: string): void {
  if (path === "") throw new UsageError("a file's name is empty");
}

/** Where the output made from `input` goes if the user does not say. */
export function outputBeside(input: string, extension: string): string {
  return isStandardInput(input) ? "-" : `${input.slice(0, input.length - extname(input).length)}.${extension}`;
}

/** Follows links, even to a file that is yet to be made. */
export function destination(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  if (!existsSync(dirname(path))) return resolve(path);
  const folder = realpathSync(dirname(path));
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? destination(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
}

/** The same for every name of one file. */
export function identity(path: string): string {
  if (!isStandardInput(path) && !existsSync(path)) return destination(path);
  const { dev, ino } = isStandardInput(path) ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}
