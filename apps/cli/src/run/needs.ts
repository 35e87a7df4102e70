import { readoutOf } from "@wyvern8/toolchain";
import { UsageError } from "../host/failure.js";
import type { LaunchedSession } from "../program/launch.js";
import type { RunFlags } from "./command.js";

type Need = readonly [flag: keyof RunFlags, part: string, find: (session: LaunchedSession) => unknown];

/** The options that need some part of a machine. */
const NEEDS: readonly Need[] = [
  ["frames", "screen", ({ machine }) => readoutOf(machine)],
  ["screenshot", "screen", ({ machine }) => machine.screen],
  ["gif", "screen", ({ machine }) => machine.screen],
  ["screenText", "text screen", ({ machine }) => readoutOf(machine)?.text],
  ["type", "keyboard", ({ machine }) => machine.keyboard ?? machine.panel],
  ["hold", "keyboard", ({ machine }) => machine.keyboard ?? machine.panel],
  ["joystick", "joystick", ({ machine }) => machine.joysticks],
  ["audio", "sound", ({ machine }) => machine.sound],
  ["printer", "printer", ({ machine }) => machine.printer],
  ["serialInput", "serial port", ({ machine }) => machine.serialLine],
  ["serialOutput", "serial port", ({ machine }) => machine.serialLine],
  ["serialTcp", "serial port", ({ machine }) => machine.serialLine],
  ["saveTape", "tape deck", ({ machine }) => machine.tape],
  ["saveSnapshot", "snapshot file", ({ description }) => description.saveSnapshot],
];

/** Some option was given that suggests a home computer, if nothing else says which machine to use. */
export const wantsScreen = (flags: RunFlags): boolean =>
  NEEDS.some(([flag, part]) => part !== "printer" && part !== "serial port" && flags[flag] !== undefined);

export function checkNeeds(session: LaunchedSession, flags: RunFlags): void {
  for (const [flag, part, find] of NEEDS) {
    if (flags[flag] === undefined || find(session)) continue;
    const option = `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    throw new UsageError(`${session.machine.name} has no ${part}, which ${option} needs`);
  }
}
