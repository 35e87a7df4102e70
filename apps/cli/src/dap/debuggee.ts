import { dirname, resolve } from "node:path";
import { startTest, type TestResult } from "@wyvern8/debug-core";
import { Debugger, Inspector } from "@wyvern8/debugger";
import type { SessionFlags } from "../debug/command.js";
import { launchForDebugging } from "../debug/debug-file.js";
import { AlreadyReported, InputError, systemCause, UsageError } from "../host/failure.js";
import { divertingMessages } from "../host/messages.js";
import { invocationOf } from "../project/apply.js";
import { isRunnable } from "../project/assemble.js";
import { choose } from "../project/choose.js";
import { type Client, identityOf } from "./client.js";
import { readLaunchArguments } from "./launch-arguments.js";
import { Panel } from "./panel.js";
import type { LaunchArguments } from "./protocol.js";

/** A program that has been built and loaded, under a debugger. */
export interface Debuggee {
  readonly launch: LaunchArguments;
  readonly flags: SessionFlags;
  /** Every file that was read. */
  readonly inputs: readonly string[];
  readonly session: Debugger;
  readonly inspector: Inspector;
  readonly panel: Panel;
  /** Gives the verdict of the test that was launched, once its routine has ended. */
  readonly judge: ((cycles: number, failure?: string) => TestResult) | undefined;
}

const startFolder = process.cwd();

export function launchDebuggee(given: object, client: Client): Debuggee {
  const [launch, flags] = readLaunchArguments(given);
  const program = resolve(startFolder, launch.cwd ?? "", launch.program);
  enter(launch.cwd === undefined ? dirname(program) : resolve(startFolder, launch.cwd), program, client);

  const printed: number[] = [];
  const forTest: number[] = [];
  const console = (byte: number) => {
    printed.push(byte);
    if (launch.test) forTest.push(byte);
  };
  const target = showingMessages(client, () => {
    const { file, flags: all, guestArguments } = invocation(program, launch, flags);
    return launchForDebugging(file, all, { console, guestArguments });
  });
  const { test } = launch;
  const isWanted = ({ name, file, line }: Pick<TestResult, "name" | "file" | "line">) =>
    typeof test === "object"
      ? line === test.line && identityOf(file) === identityOf(test.file ?? target.assembly?.files[0] ?? program)
      : name === test;
  const takeConsole = target.machine.serialConsole && (() => forTest.splice(0));
  const judge = test === undefined ? undefined : startTest(target, isWanted, { takeConsole });
  const session = new Debugger(target, { historyBytes: flags.history && flags.history * 2 ** 20 });
  const panel = new Panel(client, session, target.description, printed, launch.panel === true);
  return { launch, flags, inputs: target.inputs, session, inspector: new Inspector(session), panel, judge };
}

function invocation(file: string, { programName, test, args = [] }: LaunchArguments, flags: SessionFlags) {
  const choice = choose(file, flags);
  if (!choice && programName !== undefined) throw new UsageError('"programName" is for a project, and this is none');
  if (!choice) return { file, flags, guestArguments: args };
  const { project } = choice;
  const program =
    programName === undefined
      ? (choice.program ?? project.programs.find(isRunnable) ?? project.programs[0])
      : project.programs.find(({ name }) => name === programName);
  if (!program) {
    const names = project.programs.map(({ name }) => name).join(", ");
    throw new InputError(`there is no program "${programName}", only ${names}`, project.file);
  }
  const machine = flags.machine ?? (test === undefined ? undefined : program.testMachine);
  return invocationOf(project, program, { ...flags, ...(machine && { machine }) }, args);
}

function enter(folder: string, program: string, client: Client): void {
  try {
    process.chdir(folder);
  } catch (error) {
    throw new InputError(systemCause(error), folder);
  }
  // A debug file names its sources from where the assembler was run, which is most often at or above the program.
  const above = (path: string): string[] => (dirname(path) === path ? [] : [dirname(path), ...above(dirname(path))]);
  client.folders = [folder, ...above(program)];
}

/** Sends the client what `work` has to say, each message with its place. If it fails, the error is the first of those. */
function showingMessages<Result>(client: Client, work: () => Result): Result {
  const errors: string[] = [];
  const show = (text: string) => {
    const [, file, line, column = "1"] = /^(.+?):(\d+)(?::(\d+))?: (?:error|warning|note):/.exec(text) ?? [];
    client.print(text, "stderr", file ? { file, line: Number(line), column: Number(column) } : undefined);
    errors.push(...(/^.*: error: .*/.exec(text) ?? []));
  };
  try {
    return divertingMessages(show, work);
  } catch (error) {
    if (!(error instanceof AlreadyReported)) throw error;
    throw new AlreadyReported(`${errors[0]}${errors.length > 1 ? ` (and ${errors.length - 1} more)` : ""}`);
  }
}
