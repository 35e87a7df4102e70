import { type TerminalName, terminalNames } from "@wyvern8/toolchain";
import { type Command, InvalidArgumentError, Option } from "commander";
import { addInstrumentOptions, type InstrumentOptions } from "../debug/run-options.js";
import { numberArgument, repeatable } from "../host/arguments.js";
import { addMediaOptions, type MediaOptions } from "../media/run-options.js";
import {
  addMachineOptions,
  addSourceOptions,
  choiceOption,
  type MachineFlags,
  type SourceFlags,
} from "../program/options.js";
import { addProjectOptions, type ProjectFlags } from "../project/options.js";
import { addScreenOptions, type ScreenOptions } from "../screen/run-options.js";

export interface RunFlags
  extends ProjectFlags,
    SourceFlags,
    MachineFlags,
    InstrumentOptions,
    ScreenOptions,
    MediaOptions {
  readonly maxCycles?: number;
  readonly stopAt?: readonly string[];
  readonly until?: string;
  readonly input?: string;
  readonly dialogue?: string;
  readonly watch?: boolean;
  readonly report?: string;
  readonly dumpMemory?: string;
  readonly terminal?: TerminalName;
  readonly turbo?: boolean;
}

function someText(text: string): string {
  if (text === "") throw new InvalidArgumentError("It must not be empty.");
  return text;
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("run source, a binary, a tape, a disk or a snapshot")
    .usage("[options] [file] [-- arguments...]")
    .argument(
      "[file]",
      "the program, or its name in wyvern.json; with none, the project's first, or else the machine boots",
    )
    .argument("[arguments...]", "a CP/M program's command tail")
    .option("--max-cycles <n>", "give up after this many cycles, with status 3", numberArgument())
    .option("--stop-at <address>", "stop before the instruction at this address or symbol", repeatable)
    .option("--until <text>", "stop when the console or the screen shows this; fail if it never does", someText)
    .option("--input <file>", "read all of the guest's input first, from a file or -, so that the run repeats exactly")
    .addOption(
      new Option("--dialogue <file>", 'follow a script of lines such as wait "Ok" and send "RUN\\n"').conflicts(
        "input",
      ),
    )
    .option("--report <file.json>", "save why the run ended, its cycles and the registers")
    .option("--dump-memory <file>", "save the 64K that the CPU sees at the end")
    .addOption(
      choiceOption(
        "--terminal <name>",
        "the terminal that the guest writes for (default: auto under CP/M, else ansi)",
        terminalNames,
      ),
    )
    .option("--turbo", "run flat out, even in a terminal")
    .addOption(
      new Option("--watch", "run again whenever the program or an included file is saved").conflicts("writeBack"),
    );
  addProjectOptions(command);
  addSourceOptions(command);
  addMachineOptions(command);
  addInstrumentOptions(command);
  addScreenOptions(command);
  addMediaOptions(command);
  command.action(async (file: string | undefined, guestArguments: string[], flags: RunFlags) => {
    const { run } = await import("./run.js");
    await run(file, guestArguments, flags);
  });
}
