import { machineNames } from "@wyvern8/toolchain";
import type { Command } from "commander";
import { choiceOption } from "../program/options.js";

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("make a small project that builds, runs and has a test")
    .argument("[folder]", "where to put it", ".")
    .addOption(choiceOption("--machine <name>", "what it is for", machineNames).default("dragon32"))
    .action(async (folder: string, flags: { machine: string }) => {
      const { init } = await import("./init.js");
      init(folder, flags.machine);
    });
}
