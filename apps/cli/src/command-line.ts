import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { addAsmCommand } from "./asm/command.js";
import { addBoardCommand } from "./board/command.js";
import { addDapCommand } from "./dap/command.js";
import { addDebugCommand, addTestCommand } from "./debug/command.js";
import { addDisasmCommand } from "./disasm/command.js";
import { addFirmwareCommand } from "./firmware/command.js";
import { ExitStatus, InputError, systemCause } from "./host/failure.js";
import { interrupt, pendingInterruption } from "./host/interruption.js";
import { printable } from "./host/messages.js";
import { reportFailure } from "./host/report-failure.js";
import { addInitCommand } from "./init/command.js";
import { addLinkCommand } from "./link/command.js";
import { addLspCommand } from "./lsp/command.js";
import { addMediaCommand } from "./media/command.js";
import { addBuildCommand } from "./project/command.js";
import { addRunCommand } from "./run/command.js";
import { addWebCommand } from "./web/command.js";

const COMMANDS = new Map([
  ["init", addInitCommand],
  ["build", addBuildCommand],
  ["asm", addAsmCommand],
  ["run", addRunCommand],
  ["debug", addDebugCommand],
  ["test", addTestCommand],
  ["disasm", addDisasmCommand],
  ["link", addLinkCommand],
  ["board", addBoardCommand],
  ["firmware", addFirmwareCommand],
  ["media", addMediaCommand],
  ["web", addWebCommand],
  ["lsp", addLspCommand],
  ["dap", addDapCommand],
]);

/** Carries out one command line, and sets the exit status. */
export async function execute(args: readonly string[]): Promise<void> {
  const program = new Command("wyvern")
    .description("Assemble, run and debug Z80, Z180 and 6809 code, and emulate a Dragon 32.")
    .version(manifest.version)
    .configureOutput({ outputError: (message, write) => write(`wyvern: ${printable(message)}`) })
    .enablePositionalOptions()
    .exitOverride();
  // Describing a command takes time, so the others are described only for help and suggestions.
  const named = COMMANDS.get(args[0]);
  for (const addCommand of named ? [named] : COMMANDS.values()) addCommand(program);
  addVersionOptions(program);

  process.stdout.on("error", onOutputError);
  process.stderr.on("error", () => interrupt({ kind: "output-closed" }));
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) process.exitCode = reportFailure(error);
    else if (error.exitCode !== 0) process.exitCode = ExitStatus.wrongUsage;
  }
}

/** Each command reads its own options, so that a value such as that of `--type -V` is not taken for one. */
function addVersionOptions(parent: Command): void {
  for (const command of parent.commands) {
    command.version(manifest.version).options.at(-1)?.hideHelp();
    addVersionOptions(command);
  }
}

function onOutputError(error: NodeJS.ErrnoException): void {
  if (pendingInterruption()) return;
  // A reader that has had enough, such as `head`, is no failure.
  if (error.code === "EPIPE") interrupt({ kind: "output-closed" });
  else {
    const status = reportFailure(new InputError(`cannot write to standard output: ${systemCause(error)}`));
    interrupt({ kind: "output-closed", status });
  }
}
