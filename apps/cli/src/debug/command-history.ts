// The commands of earlier runs, kept only if the user names a file for them. It is only ever added to, so that two
// monitors can share it, and naming the wrong file loses nothing.
import { appendFileSync, existsSync } from "node:fs";
import { readInput } from "../host/input-files.js";
import { printWarning } from "../host/messages.js";

export const MOST_RECALLED = 1000;

let path = process.env.WYVERN_MONITOR_HISTORY;

/** Newest first. */
export function recallCommands(): string[] {
  if (!path || !existsSync(path)) return [];
  const lines = new TextDecoder().decode(readInput(path)).split(/\r?\n/);
  return [...new Set(lines.reverse().filter(Boolean))].slice(0, MOST_RECALLED);
}

export function rememberCommand(line: string): void {
  if (!path || line.trim() === "") return;
  try {
    appendFileSync(path, `${line}\n`, { mode: 0o600 });
  } catch {
    printWarning(path, "it cannot be written, so this run's commands will not be kept");
    path = undefined;
  }
}
