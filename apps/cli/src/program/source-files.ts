import { type FileReader, formatDiagnostic, type Styler } from "@wyvern8/asm";
import type { AssembledSource, SourceOptions } from "@wyvern8/toolchain";
import { AlreadyReported, UsageError } from "../host/failure.js";
import { listFolder, readIfPresent, readOutputIfPresent } from "../host/input-files.js";
import { paint, printMessages, printNote } from "../host/messages.js";
import { linkTarget } from "../host/paths.js";
import type { SourceFlags } from "./options.js";

export const hostFiles: FileReader = {
  read: readIfPresent,
  readOutput: readOutputIfPresent,
  list: listFolder,
  isLink: (path) => linkTarget(path) !== undefined,
};

const howToChoose = (setting: string, name: string) => `--${setting} ${name}`;

/** The local time, or else the time in UTC that SOURCE_DATE_EPOCH sets for a build that must repeat. */
function timeOfAssembly(): string {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (epoch && !/^\d{1,11}$/.test(epoch))
    throw new UsageError("SOURCE_DATE_EPOCH must be a number of seconds since 1970");
  const now = new Date();
  return new Date(epoch ? Number(epoch) * 1000 : now.getTime() - now.getTimezoneOffset() * 60_000)
    .toJSON()
    .slice(0, 19);
}

export function sourceOptions({ cpu, dialect, include, define, pragma }: SourceFlags): SourceOptions {
  const time = timeOfAssembly();
  return { cpu, dialect, includePaths: include, defines: define, pragmas: pragma, time, files: hostFiles, howToChoose };
}

const STYLES = {
  error: ["bold", "red"],
  warning: ["bold", "yellow"],
  note: ["bold", "cyan"],
  place: ["bold"],
  hint: ["green"],
} as const;

const style: Styler = (role, text) => paint([...STYLES[role]], text);

/** Prints every diagnostic, and ends the command if any is an error. */
export function reportDiagnostics({ diagnostics, result }: AssembledSource): void {
  printMessages(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, style)));
  if (result.ok) return;
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors > 1) printNote(`${errors} errors`);
  throw new AlreadyReported();
}
