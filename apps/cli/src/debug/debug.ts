import { setImmediate } from "node:timers/promises";
import { decodeSource } from "@wyvern8/asm";
import { Debugger, Monitor } from "@wyvern8/debugger";
import { blame, ExitStatus, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { markedEncoding } from "../host/marked-encoding.js";
import { printNote } from "../host/messages.js";
import { TerminalPanel } from "../panel/terminal-panel.js";
import { withProject } from "../project/apply.js";
import { ConsoleOutput } from "../run/console-output.js";
import { TerminalScreen } from "../screen/terminal-screen.js";
import type { DebugFlags } from "./command.js";
import { openCommandSource } from "./command-source.js";
import { launchForDebugging } from "./debug-file.js";
import { machineAccess, NodeMonitorHost } from "./monitor-host.js";
import { ProgramFiles } from "./program-files.js";

export async function debug(
  file: string | undefined,
  guestArguments: readonly string[],
  flags: DebugFlags,
): Promise<void> {
  const guestOutput = new ConsoleOutput();
  const program = new ProgramFiles(() => {
    const chosen = withProject({ file, guestArguments, flags });
    if (chosen.file === undefined && !(flags.machine ?? flags.rom)) {
      throw new UsageError("give a file to debug, or a machine to boot, as in --machine dragon32");
    }
    const request = { console: guestOutput.write, guestArguments: chosen.guestArguments };
    return launchForDebugging(chosen.file, chosen.flags, request);
  });
  const target = program.launch();
  const scripts = (flags.script ?? []).map((path) => ({ path, text: decodeSource(readInput(path)) }));
  const session = new Debugger(target, { historyBytes: flags.history && flags.history * 2 ** 20 });
  const { input } = flags;
  if (input !== undefined) blame(input, () => session.type(keysIn(readInput(input))));

  const { machine } = session;
  const { screen, panel } = machine;
  const liveView = () =>
    panel ? new TerminalPanel(panel, session) : screen && new TerminalScreen(machine, screen, session);
  const source = openCommandSource();
  const host = new NodeMonitorHost(guestOutput, source, {
    program,
    maxCycles: flags.maxCycles,
    trueSpeed: flags.trueSpeed === true,
    turbo: flags.turbo === true,
    liveScreen: source.isPerson && process.stdout.isTTY ? liveView() : undefined,
  });
  const access = machineAccess(machine, () => [...program.paths, ...(flags.script ?? []), input]);
  const monitor = new Monitor(session, Object.assign(host, access));
  process.on("SIGINT", host.breakIn);
  try {
    if (source.isPerson)
      printNote(`On the ${machine.name} machine. Type help for the commands, quit to leave. Ctrl-C breaks in.`);
    if (flags.rst38) await monitor.execute("rst38 on");
    monitor.showStop();
    for (const { path, text } of scripts) if (!monitor.finished) await monitor.runScript(path, text);
    while (!monitor.finished) {
      const line = await source.read(monitor);
      if (line === undefined) break;
      await monitor.execute(line, { typed: source.isPerson });
      host.endGuestLine();
      // Commands from a pipe come in thousands at a time; a reader that has gone is noticed only between turns.
      await setImmediate();
    }
  } finally {
    process.off("SIGINT", host.breakIn);
    source.close();
  }
  if (host.ranOutOfCycles) process.exitCode = ExitStatus.outOfCycles;
}

/** Line ends become the CR of the Enter key. */
function keysIn(file: Uint8Array): Uint8Array {
  const encoding = markedEncoding(file);
  const bytes = Buffer.from(encoding ? new TextDecoder(encoding).decode(file) : file);
  return Buffer.from(bytes.toString("latin1").replace(/\r?\n/g, "\r"), "latin1");
}
