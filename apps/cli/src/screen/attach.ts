import { isatty } from "node:tty";
import type { Machine, Screen, Stop } from "@wyvern8/machine";
import type { Readout } from "@wyvern8/toolchain";
import { isLibraryInputError, UsageError } from "../host/failure.js";
import { printWarning } from "../host/messages.js";
import { isForeground } from "../host/terminal.js";
import type { RunAttachment } from "../run/attachment.js";
import type { RunFlags } from "../run/command.js";
import { pipedConsole } from "../run/console-input.js";
import { hasExactInput } from "../run/exact-input.js";
import { hasRunOut } from "../run/limits.js";
import { liveTerminal } from "./live-terminal.js";
import { pipedKeys } from "./piped-keys.js";
import type { ScreenOptions, TimedInput } from "./run-options.js";
import type { KeyInput } from "./terminal-keys.js";
import { TerminalScreen } from "./terminal-screen.js";

type Options = ScreenOptions & Pick<RunFlags, "maxCycles" | "stopAt" | "until" | "input" | "dialogue">;

/** A minute. With no terminal and no limit, nothing else would end the run. */
const UNATTENDED_FIELDS = 3000;
/** Ten minutes, for a run whose text may never be shown. */
const MOST_FIELDS_UNTIL = 30_000;

/** Shows a machine that has a screen, or runs it unseen, and gives it the keys that the options and the user press. */
export function attachScreen(machine: Machine, screen: Screen, options: Options): RunAttachment[] {
  const { type: text, hold = [], joystick = [] } = options;
  const { keyboard } = machine;
  if (text !== undefined) checkTyping(() => machine.send({ kind: "type", text }));
  checkHeldKeys(machine, hold, keyboard?.rows.flat() ?? []);
  const endings = ending(machine, screen, options);
  // The live terminal reads standard input itself.
  const isPiped = !isatty(0) && !hasExactInput(options) && !endings.some(({ live }) => live);
  // Fields go on passing while a pipe is silent.
  const piped = keyboard ? pipedKeys(machine, keyboard) : { ...pipedConsole(machine, false), isIdle: () => false };
  return [
    timedInputs(machine, screen, [...hold, ...joystick]),
    ...(isPiped ? [piped] : []),
    ...endings,
    untakenKeysWarning(machine),
  ];
}

export function checkHeldKeys({ name }: Machine, held: readonly TimedInput[], keys: readonly string[]): void {
  for (const { input } of held) {
    if (input.kind !== "key" || keys.includes(input.key.toUpperCase())) continue;
    throw new UsageError(`--hold: ${name} has no key called "${input.key}"`);
  }
}

/** Blames `--type` for text that the machine refuses. */
export function checkTyping(type: () => void): void {
  try {
    type();
  } catch (error) {
    throw isLibraryInputError(error) ? new UsageError(`--type: ${error.message}`) : error;
  }
}

function ending(machine: Machine, screen: Screen, options: Options): RunAttachment[] {
  if (options.frames !== undefined) {
    if (screen.fields >= options.frames) {
      printWarning(
        "wyvern",
        `--frames counts from reset, and ${screen.fields} have passed already, so nothing will run`,
      );
    }
    return [fieldLimit(screen, options.frames)];
  }
  if (process.stdout.isTTY && isForeground()) {
    const input: KeyInput = { send: (each) => machine.send(each), stopTyping: () => machine.keyboard?.stopTyping() };
    return [liveTerminal(new TerminalScreen(machine, screen, input))];
  }
  if (options.maxCycles !== undefined || options.stopAt !== undefined) return [];
  if (options.until !== undefined) return [fieldLimit(screen, screen.fields + MOST_FIELDS_UNTIL)];
  printWarning(
    "wyvern",
    `with no terminal, the machine runs unseen for ${UNATTENDED_FIELDS} fields; choose how long with --frames, and look with --screen-text or --screenshot`,
  );
  return [fieldLimit(screen, screen.fields + UNATTENDED_FIELDS)];
}

export function fieldLimit(screen: Readout, last: number): RunAttachment {
  const reached: Stop = { kind: "ended", reason: "frames", message: `ran for ${last} fields` };
  return {
    cyclesAllowed: () => screen.cyclesWithinFields(last - screen.fields),
    check: () => (screen.fields >= last ? reached : undefined),
  };
}

function untakenKeysWarning({ keyboard }: Machine): RunAttachment {
  return {
    finish: (stop) => {
      if (hasRunOut(stop) && keyboard?.typing) printWarning("wyvern", "the run ended before every key had been taken");
      return [];
    },
  };
}

export function timedInputs(machine: Machine, screen: Readout, inputs: readonly TimedInput[]): RunAttachment {
  const waiting = inputs.filter(({ field }) => Number.isFinite(field)).sort((one, other) => one.field - other.field);
  return {
    cyclesAllowed: () =>
      waiting.length > 0 ? screen.cyclesWithinFields(waiting[0].field - screen.fields) : Number.POSITIVE_INFINITY,
    check: () => {
      while (waiting.length > 0 && waiting[0].field <= screen.fields) machine.send(waiting.splice(0, 1)[0].input);
      return undefined;
    },
  };
}
