import type { Command } from "commander";
import { repeatable } from "../host/arguments.js";
import { addSourceOptions, type SourceFlags } from "../program/options.js";
import { PROJECT_OPTION, type ProjectFlags } from "./options.js";

export interface BuildFlags extends SourceFlags, ProjectFlags {
  readonly allowWrite?: readonly string[];
  readonly debug?: boolean;
  readonly watch?: boolean;
}

export function addBuildCommand(program: Command): void {
  const command = program
    .command("build")
    .description("write the outputs that wyvern.json names")
    .argument("[program...]", "their names (default: all)")
    .option(...PROJECT_OPTION)
    .option("--allow-write <folder>", "let the project write in this folder too", repeatable)
    .option("--debug", "also write NAME.lines beside each output, for the debugger")
    .option("--watch", "build again whenever a file that was read is saved");
  addSourceOptions(command).action(async (names: string[], flags: BuildFlags) => {
    const { build } = await import("./build-command.js");
    await build(names, flags);
  });
}
