import type { Fix } from "@wyvern8/language";
import { MachineError, type Need } from "@wyvern8/machine";
import { ToolchainError } from "@wyvern8/toolchain";

/** Input that the page cannot use. The message is fit to show to the user. */
export class WorkbenchError extends Error {
  override readonly name = "WorkbenchError";
}

/** Something wrong with a program, and where in its files, if that is known. */
export interface Problem {
  readonly severity: "error" | "warning" | "note";
  readonly message: string;
  readonly place?: { readonly file: string; readonly line: number; readonly column: number } | undefined;
  /** How many characters are at fault. */
  readonly length?: number | undefined;
  readonly fixes?: readonly Fix[] | undefined;
}

const ADVICE: Record<Need, string> = {
  cpu: "choose a CPU, or add a line such as ;@cpu 6809",
  machine: "choose a machine",
  "load-address": "for a raw binary, give a load address",
  "board-rom": "drop the ROM on this page",
  "system-rom": "drop the system ROM on this page",
  "dos-rom": "drop the DOS ROM on this page",
};

/** A library's error or a machine's fault, with what would put it right on this page. */
export function withAdvice({ message, needs = [] }: { message: string; needs?: readonly Need[] }): string {
  return [message, ...needs.map((need) => ADVICE[need])].join("; ");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? withAdvice(error) : String(error);
}

export function needsOf(error: unknown): readonly Need[] {
  return error instanceof MachineError || error instanceof ToolchainError ? error.needs : [];
}

/** A library's message, which is a clause, as a sentence. */
export function sentence(message: string): string {
  return `${message.charAt(0).toUpperCase()}${message.slice(1)}.`;
}
