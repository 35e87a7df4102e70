import { Command, CommanderError } from "commander";
import { addSessionOptions, type SessionFlags } from "../debug/command.js";
import { UsageError } from "../host/failure.js";
import type { LaunchArguments } from "./protocol.js";

const isText = (value: unknown) => typeof value === "string";
const isSwitch = (value: unknown) => typeof value === "boolean";

const FORMS: Record<keyof LaunchArguments, readonly [words: string, fits: (value: unknown) => boolean]> = {
  program: ["the path of a program, or of a wyvern.json", isText],
  programName: ["a name", isText],
  cwd: ["the path of a folder", isText],
  args: ["a list of strings", (value) => Array.isArray(value) && value.every(isText)],
  stopOnEntry: ["true or false", isSwitch],
  noDebug: ["true or false", isSwitch],
  panel: ["true or false", isSwitch],
  test: ['a name, or {"line": NUMBER}', (value) => isText(value) || Number.isInteger(Object(value).line)],
};

/** Clients add members of their own, so one that is not known is no mistake. Some write null for one that is absent. */
export function readLaunchArguments(given: object): [LaunchArguments, SessionFlags] {
  const members = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
  for (const [name, [words, fits]] of Object.entries(FORMS)) {
    if ((name in members || name === "program") && !fits(members[name]))
      throw new UsageError(`"${name}" must be ${words}`);
  }
  return [members as LaunchArguments, flagsOf(members)];
}

/** The command line's own parser checks the options, so that the two cannot differ. */
function flagsOf(members: Record<string, unknown>): SessionFlags {
  const command = addSessionOptions(new Command().exitOverride().configureOutput({ outputError() {} }));
  const words = command.options.flatMap((option) => {
    const value = members[option.attributeName()];
    if (!option.required) return value === !option.negate ? [`${option.long}`] : [];
    if (value === undefined || typeof value === "boolean") return [];
    const isTable = typeof value === "object" && !Array.isArray(value);
    const items = isTable ? Object.entries(value as object).map((entry) => entry.join("=")) : [value].flat();
    return items.map((item) => `${option.long}=${item}`);
  });
  try {
    return command.parse(words, { from: "user" }).opts();
  } catch (error) {
    throw error instanceof CommanderError ? new UsageError(error.message.replace(/^error: /, "")) : error;
  }
}
