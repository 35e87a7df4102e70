import { isatty } from "node:tty";
import type { Machine, Stop } from "@wyvern8/machine";
import { type Dialogue, readoutOf, TerminalTranslator } from "@wyvern8/toolchain";
import { launchWithDebugFile } from "../debug/debug-file.js";
import { instrumentOutputPaths, wantsInstruments } from "../debug/run-options.js";
import { ExitStatus, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { deferInterruptions } from "../host/interruption.js";
import { printNote } from "../host/messages.js";
import { checkOutputs, writeOutputs } from "../host/output-files.js";
import { isStandardInput } from "../host/paths.js";
import { repeatOnSave } from "../host/watch-files.js";
import { attachMedia } from "../media/attach.js";
import { mediaOutputPaths } from "../media/run-options.js";
import type { LaunchedSession } from "../program/launch.js";
import { resolveAddress } from "../program/symbols.js";
import { type Invocation, withProject } from "../project/apply.js";
import { screenOutputPaths } from "../screen/run-options.js";
import type { RunAttachment } from "./attachment.js";
import type { RunFlags } from "./command.js";
import { pipedConsole, terminalConsole } from "./console-input.js";
import { ConsoleOutput } from "./console-output.js";
import { type DriveOptions, drive } from "./drive.js";
import { endOfExactInput, hasExactInput, openDialogue, reportPending, sendInputFile } from "./exact-input.js";
import { watchForFaults } from "./faults.js";
import { cycleLimit, interruptions, OUT_OF_CYCLES, REACHED_ADDRESS, RESTARTED } from "./limits.js";
import { checkNeeds, wantsScreen } from "./needs.js";
import { memoryOf, type Outcome, reportOf, summaryOf } from "./outcome.js";
import { recorders } from "./recorders.js";

export async function run(file: string | undefined, guestArguments: readonly string[], flags: RunFlags): Promise<void> {
  if (
    [file, flags.input, flags.dialogue, flags.serialInput].filter((path) => path && isStandardInput(path)).length > 1
  ) {
    throw new UsageError("standard input can give the program or its input, but not both");
  }
  const once = (saved?: AbortSignal) => runOnce(withProject({ file, guestArguments, flags }), saved);
  await (flags.watch ? repeatOnSave(once) : once());
}

async function runOnce({ file, guestArguments, flags }: Invocation<RunFlags>, saved?: AbortSignal): Promise<void> {
  if (
    file === undefined &&
    !(flags.machine ?? flags.rom ?? flags.dosRom ?? flags.disk ?? flags.ram ?? wantsScreen(flags))
  ) {
    throw new UsageError("give a file to run, or a machine to boot, as in --machine dragon32");
  }
  const output = new ConsoleOutput();
  let dialogue: Dialogue | undefined;
  const console = (byte: number) => {
    output.write(byte);
    dialogue?.hear(byte);
  };
  const session = launchWithDebugFile(file, flags, { console, guestArguments, wantsScreen: wantsScreen(flags) });
  const { machine } = session;
  checkNeeds(session, flags);
  checkOutputs(outputPaths(flags), [...session.inputs, flags.input, flags.dialogue, flags.serialInput]);
  setStops(session, flags.stopAt ?? []);
  const faults = watchForFaults(session, file ?? "wyvern", flags);
  dialogue = openDialogue(machine, flags);

  const attachments = [...(await attach(session, flags, output, dialogue)), faults];
  if (saved) attachments.push({ check: () => (saved.aborted ? RESTARTED : undefined) });
  if (flags.serialInput !== undefined) machine.send({ kind: "serial", bytes: readInput(flags.serialInput) });
  if (flags.input !== undefined && !machine.panel) sendInputFile(machine, flags.input);
  await deferInterruptions(async () => {
    const outcome = await runToEnd(machine, attachments, { turbo: flags.turbo, runner: dialogue });
    if (output.isMidLine && process.stdout.isTTY) process.stdout.write("\n");

    const { stop } = outcome;
    const files = attachments.flatMap((attachment) => attachment.finish?.(stop) ?? []);
    if (flags.report) files.push({ path: flags.report, content: reportOf(session, outcome) });
    if (flags.dumpMemory) files.push({ path: flags.dumpMemory, content: memoryOf(machine) });

    const wasSilent = output.isEmpty && !machine.screen && !machine.panel?.read().text;
    if (stop === RESTARTED) printNote("A file was saved. Starting again.");
    else if (stop.kind === "fault") faults.report(stop);
    else if (stop === OUT_OF_CYCLES || stop === REACHED_ADDRESS || wasSilent) printNote(summaryOf(session, outcome));
    const pending = stop === RESTARTED ? undefined : dialogue?.pending;
    if (pending) reportPending(pending, stop);
    writeOutputs(files);
    process.exitCode = statusOf(stop, pending !== undefined);
  });
}

function outputPaths(flags: RunFlags): (string | undefined)[] {
  const others = [instrumentOutputPaths, screenOutputPaths, mediaOutputPaths].flatMap((paths) => paths(flags));
  return [flags.report, flags.dumpMemory, ...others];
}

function setStops({ machine, symbols }: LaunchedSession, places: readonly string[]): void {
  const known = [...symbols].map(([name, value]) => ({ name, value }));
  for (const place of places) machine.cpu.trap(resolveAddress("--stop-at", place, known), () => true);
}

async function attach(
  session: LaunchedSession,
  flags: RunFlags,
  output: ConsoleOutput,
  dialogue: Dialogue | undefined,
): Promise<RunAttachment[]> {
  const { machine, description } = session;
  const attachments = attachMedia(machine, flags, session.disks);
  const readout = readoutOf(machine);
  if (machine.panel && readout) {
    const { attachPanel } = await import("../panel/attach.js");
    attachments.push(output, ...attachPanel(machine, machine.panel, readout, flags, dialogue));
  } else if (machine.screen) {
    const { attachScreen } = await import("../screen/attach.js");
    attachments.push(...attachScreen(machine, machine.screen, flags));
    // What a console prints would spoil a live screen, so it waits for that to close.
    attachments.push(attachments.some(({ live }) => live) ? { close: () => output.close() } : output);
  } else {
    const endsWithInput = flags.maxCycles === undefined && flags.serialTcp === undefined;
    const translator = new TerminalTranslator(flags.terminal ?? description.terminal ?? "ansi");
    output.translator = translator;
    attachments.push(output);
    if (!hasExactInput(flags)) {
      attachments.push(
        isatty(0) ? terminalConsole(machine, translator, !description.isUnpaced) : pipedConsole(machine, endsWithInput),
      );
    } else if (endsWithInput) attachments.push(endOfExactInput(machine, dialogue));
  }
  attachments.push(...recorders(session, flags));
  if (machine.serialLine && flags.serialTcp !== undefined) {
    const { serialSocket } = await import("./serial-socket.js");
    attachments.push(serialSocket(machine, machine.serialLine, flags.serialTcp));
  }
  if (wantsInstruments(flags)) {
    const { attachInstruments } = await import("../debug/attach.js");
    attachments.push(attachInstruments(session, flags));
  }
  if (flags.maxCycles !== undefined) attachments.push(cycleLimit(machine, flags.maxCycles));
  return [...attachments, interruptions];
}

async function runToEnd(
  machine: Machine,
  attachments: readonly RunAttachment[],
  options: DriveOptions,
): Promise<Outcome> {
  const close = () => {
    for (const attachment of attachments) attachment.close?.();
  };
  const start = machine.cpu.cycles;
  process.once("exit", close);
  try {
    const stop = await drive(machine, attachments, options);
    return { stop: stop.kind === "paused" ? REACHED_ADDRESS : stop, cycles: machine.cpu.cycles - start };
  } finally {
    process.off("exit", close);
    close();
  }
}

function statusOf(stop: Stop, isUnfinished: boolean): number {
  if (stop === OUT_OF_CYCLES) return ExitStatus.outOfCycles;
  return stop.kind === "fault" || isUnfinished ? ExitStatus.badInput : ExitStatus.done;
}
