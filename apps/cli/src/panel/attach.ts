import { isatty } from "node:tty";
import type { FrontPanel, Machine } from "@wyvern8/machine";
import type { Dialogue, Readout } from "@wyvern8/toolchain";
import { blame } from "../host/failure.js";
import { isForeground } from "../host/terminal.js";
import type { RunAttachment } from "../run/attachment.js";
import type { RunFlags } from "../run/command.js";
import { hasExactInput, readInputText } from "../run/exact-input.js";
import { checkHeldKeys, checkTyping, fieldLimit, timedInputs } from "../screen/attach.js";
import { liveTerminal } from "../screen/live-terminal.js";
import { KeyLines } from "./key-lines.js";
import { TerminalPanel } from "./terminal-panel.js";

/** Shows a machine's front panel in the terminal, or else types lines of keys on it and prints what it shows. */
export function attachPanel(
  machine: Machine,
  panel: FrontPanel,
  readout: Readout,
  flags: RunFlags,
  dialogue: Dialogue | undefined,
): RunAttachment[] {
  const { type = "", input, hold = [], frames, screenText } = flags;
  const fromFile = input === undefined ? "" : readInputText(input);
  checkTyping(() => panel.check(type));
  blame(input ?? "wyvern", () => panel.check(fromFile));
  const names = panel.keys.flat().map(({ name }) => name);
  checkHeldKeys(machine, hold, names);
  const keys = [type, fromFile].filter((text) => text !== "").join("\n");
  const held = timedInputs(machine, readout, hold);

  if (isatty(0) && process.stdout.isTTY && isForeground() && frames === undefined && !screenText) {
    machine.send({ kind: "type", text: keys });
    return [held, liveTerminal(new TerminalPanel(panel, machine))];
  }
  const lastHeld = Math.max(0, ...hold.map(({ field }) => field).filter(Number.isFinite));
  const goesOn = frames !== undefined || flags.serialTcp !== undefined;
  const lines = new KeyLines(machine, panel, readout, {
    keys,
    readsPipe: !isatty(0) && flags.type === undefined && !hasExactInput(flags),
    prints: !screenText,
    mayEnd: () => !goesOn && !dialogue?.isPausing && readout.fields > lastHeld,
  });
  return [held, lines, ...(frames === undefined ? [] : [fieldLimit(readout, frames)])];
}
