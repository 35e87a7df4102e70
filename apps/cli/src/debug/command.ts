import type { Command } from "commander";
import { numberArgument, repeatable } from "../host/arguments.js";
import { addMachineOptions, addSourceOptions, type MachineFlags, type SourceFlags } from "../program/options.js";
import { addProjectOptions, type ProjectFlags } from "../project/options.js";
import {
  addDebugFileOptions,
  DEFAULT_COVERAGE_FILE,
  type DebugFileOptions,
  isNamedLikeProgram,
} from "./run-options.js";

/** What the monitor and the debug adapter both take. */
export interface SessionFlags extends ProjectFlags, SourceFlags, MachineFlags, DebugFileOptions {
  readonly trueSpeed?: boolean;
  readonly turbo?: boolean;
  readonly history?: number;
}

export interface DebugFlags extends SessionFlags {
  readonly script?: readonly string[];
  readonly input?: string;
  readonly rst38?: boolean;
  readonly maxCycles?: number;
}

export interface TestFlags extends ProjectFlags, SourceFlags, MachineFlags {
  readonly junit?: string;
  readonly json?: string;
  /** True when it was given with no file. */
  readonly coverage?: string | true;
  readonly watch?: boolean;
  readonly maxCycles?: number;
}

export function addDebugCommand(program: Command): void {
  const debug = program
    .command("debug")
    .description("step through a program, forwards and backwards, against its source")
    .usage("[options] [file] [-- arguments...]")
    .argument(
      "[file]",
      "the program, or its name in wyvern.json; with none, the project's first, or else the machine boots",
    )
    .argument("[arguments...]", "a CP/M program's command tail")
    .option("-x, --script <file>", "carry out these commands before those from standard input", repeatable)
    .option("--input <file>", "give the program this as its console input")
    .option("--rst38", "make RST 38H return to the monitor")
    .option(
      "--max-cycles <n>",
      "break in when one command has run this long, and exit with status 3",
      numberArgument(1),
    )
    .addHelpText(
      "after",
      "\nIn the monitor, `help` lists its commands. To recall those of earlier runs, name a file in WYVERN_MONITOR_HISTORY.",
    )
    .action(async (file: string | undefined, guestArguments: string[], flags: DebugFlags) => {
      const { debug } = await import("./debug.js");
      await debug(file, guestArguments, flags);
    });
  addSessionOptions(debug);
}

export function addSessionOptions(command: Command): Command {
  command
    .option("--true-speed", "run at the machine's own speed, not flat out")
    .option("--turbo", "run flat out even while the screen is shown")
    .option("--history <megabytes>", "memory for going backwards (default: 64)", numberArgument(1, 4096));
  return addMachineOptions(addSourceOptions(addDebugFileOptions(addProjectOptions(command))));
}

export function addTestCommand(program: Command): void {
  const test = program
    .command("test")
    .description("run the ;@test lines in source files")
    .usage("[options] [file...]")
    .argument("[file...]", "the sources, or programs of wyvern.json (default: all of those)")
    .option("--junit <file.xml>", "save the results as JUnit XML")
    .option("--json <file.json>", "save the results as JSON")
    .option(
      "--coverage [file]",
      `save the lines and branches that the tests ran, for lcov (default: ${DEFAULT_COVERAGE_FILE})`,
    )
    .option("--watch", "run the tests again each time a file is saved")
    .option("--max-cycles <n>", "a routine that takes longer never returns (default: 100000000)", numberArgument(1))
    .addHelpText(
      "after",
      "\nA test stands above its routine's label:\n  ;@test three times five: a=3 b=5 -> d=15 cycles<=16",
    )
    .action(async (files: string[], flags: TestFlags) => {
      const { test } = await import("./test.js");
      // In `test --coverage game.asm` the name is a source's, and must not be taken for the report's and overwritten.
      const { coverage } = flags;
      if (typeof coverage === "string" && isNamedLikeProgram(coverage))
        await test([coverage, ...files], { ...flags, coverage: true });
      else await test(files, flags);
    });
  addMachineOptions(addSourceOptions(addProjectOptions(test)));
}
