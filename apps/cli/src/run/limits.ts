import type { Machine, Stop } from "@wyvern8/machine";
import { pendingInterruption } from "../host/interruption.js";
import type { RunAttachment } from "./attachment.js";

export const OUT_OF_CYCLES: Stop = { kind: "ended", reason: "max-cycles", message: "ran out of cycles" };
const OUTPUT_CLOSED: Stop = { kind: "ended", reason: "output-closed", message: "its output was closed" };
const INTERRUPTED: Stop = { kind: "ended", reason: "interrupted", message: "interrupted" };
export const QUIT: Stop = { kind: "ended", reason: "quit", message: "ended by Ctrl-]" };
export const INPUT_ENDED: Stop = {
  kind: "ended",
  reason: "end-of-input",
  message: "was waiting for input, which had ended",
};
export const RESTARTED: Stop = { kind: "ended", reason: "restarted", message: "a file was saved" };
export const REACHED_ADDRESS: Stop = { kind: "ended", reason: "stop-at", message: "reached the --stop-at address" };

export const hasRunOut = ({ reason }: Stop): boolean => reason === "frames" || reason === "max-cycles";

export function cycleLimit({ cpu }: Machine, cycles: number): RunAttachment {
  const end = cpu.cycles + cycles;
  return { cyclesAllowed: () => end - cpu.cycles, check: () => (cpu.cycles >= end ? OUT_OF_CYCLES : undefined) };
}

/** Ends the run for a signal or a closed output. */
export const interruptions: RunAttachment = {
  check() {
    const interruption = pendingInterruption();
    return interruption && (interruption.kind === "signal" ? INTERRUPTED : OUTPUT_CLOSED);
  },
};
