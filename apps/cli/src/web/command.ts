import type { Command } from "commander";
import { numberArgument } from "../host/arguments.js";
import { addMachineOptions, addSourceOptions, type MachineFlags, type SourceFlags } from "../program/options.js";
import { addProjectOptions, type ProjectFlags } from "../project/options.js";

export interface WebFlags extends ProjectFlags, SourceFlags, MachineFlags {
  readonly port?: number;
}

export function addWebCommand(program: Command): void {
  const command = program
    .command("web")
    .description("serve the workbench, to edit, run and debug in a browser")
    .usage("[options] [file] [-- arguments...]")
    .argument("[file]", "a program to run in it, and to reload whenever it is saved (default: the project's first)")
    .argument("[arguments...]", "a CP/M program's command tail")
    .option(
      "--port <n>",
      "listen here; 0 is any free port (default: 6809, or the next that is free)",
      numberArgument(0, 0xffff),
    );
  addProjectOptions(command);
  addSourceOptions(command);
  addMachineOptions(command);

  command.action(async (file: string | undefined, guestArguments: string[], flags: WebFlags) => {
    const { web } = await import("./web.js");
    await web({ file, guestArguments, flags });
  });
}
