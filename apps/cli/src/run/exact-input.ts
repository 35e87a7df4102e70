import type { Machine, Stop } from "@wyvern8/machine";
import { Dialogue, type PendingStep } from "@wyvern8/toolchain";
import { blame, formatPlace } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { markedEncoding } from "../host/marked-encoding.js";
import { oneLine, printError } from "../host/messages.js";
import type { RunAttachment } from "./attachment.js";
import type { RunFlags } from "./command.js";
import { sendText } from "./console-input.js";
import { INPUT_ENDED } from "./limits.js";

/** The options give all of the guest's input, so standard input is left alone. */
export const hasExactInput = ({ input, dialogue }: Pick<RunFlags, "input" | "dialogue">): boolean =>
  (input ?? dialogue) !== undefined;

/** Gives the guest the whole of `--input`. A program with a bare console may take binary data, and gets it unchanged. */
export function sendInputFile(machine: Machine, path: string): void {
  if (machine.keyboard) {
    blame(path, () => machine.send({ kind: "type", text: readInputText(path) }));
  } else {
    const bytes = readInput(path);
    sendText(machine, markedEncoding(bytes) && machine.serialConsole?.isSystem ? Buffer.from(decode(bytes)) : bytes);
    machine.send({ kind: "console-end" });
  }
}

export const readInputText = (path: string): string => decode(readInput(path));

const decode = (bytes: Uint8Array) => new TextDecoder(markedEncoding(bytes)).decode(bytes);

export function openDialogue(machine: Machine, { dialogue: file, until }: RunFlags): Dialogue | undefined {
  if (file === undefined && until === undefined) return undefined;
  const script = file === undefined ? undefined : readInput(file);
  return blame(file ?? "wyvern", () => new Dialogue(machine, { script, file, until }));
}

/** Ends the run when the guest waits for more than the options give. */
export function endOfExactInput(machine: Machine, dialogue: Dialogue | undefined): RunAttachment {
  return { check: () => (machine.waitingForInput && !dialogue?.isPausing ? INPUT_ENDED : undefined) };
}

export function reportPending({ description, place }: PendingStep, stop: Stop): void {
  // A fault has had a message of its own.
  const cause = stop.kind === "fault" ? "" : `: ${stop.message}`;
  printError(place ? formatPlace(place) : "wyvern", `the run ended before ${oneLine(description)}${cause}`);
}
