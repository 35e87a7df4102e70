import { setImmediate, setTimeout } from "node:timers/promises";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { formatDiagnostic } from "@wyvern8/asm";
import type { Move, Pause } from "@wyvern8/debugger";
import { Pacer } from "@wyvern8/machine";
import { withAdvice } from "../host/advice.js";
import { ExitStatus } from "../host/failure.js";
import type { BreakpointBook } from "./breakpoints.js";
import type { Client } from "./client.js";
import type { Debuggee } from "./debuggee.js";

export const THREAD = 1;

/** Short enough for a pause to be heard at once, even with a condition to work out at every instruction. */
const SLICE_CYCLES = 50_000;
/** How long the machine runs before requests get their turn. */
const TURN_MS = 10;
const NAP_MS = 8;

/** Makes the debuggee's moves a slice at a time, and tells the client how each ended. */
export class Runner {
  /** The fault that the program is stopped at. */
  fault: DebugProtocol.ExceptionInfoResponse["body"] | undefined = undefined;
  readonly #debuggee: Debuggee;
  readonly #client: Client;
  readonly #breakpoints: BreakpointBook;
  #running: Promise<void> | undefined = undefined;
  #reported: Pause;
  /** When the latest fault was noticed. */
  #faultCycle = -1;
  #isOver = false;
  #hasAskedForInput = false;

  constructor(debuggee: Debuggee, client: Client, breakpoints: BreakpointBook) {
    this.#debuggee = debuggee;
    this.#client = client;
    this.#breakpoints = breakpoints;
    this.#reported = debuggee.session.pause;
  }

  async start(): Promise<void> {
    const { launch, panel } = this.#debuggee;
    if (!launch.stopOnEntry || launch.noDebug) return this.move({ kind: "continue", stopsAtOnce: true });
    panel.flush();
    this.#stopped({ reason: "entry" });
  }

  /** A move that cannot be made throws at once. One that can is not run until the client has had its answer. */
  move(move: Move): Promise<void> {
    this.#debuggee.session.begin(move);
    return this.drive().then(() => this.report(move.kind === "continue"));
  }

  /** Carries on the move that has been begun, and any that takes its place, until the machine is still. */
  drive(): Promise<void> {
    this.#running ??= this.#run().finally(() => {
      this.#running = undefined;
    });
    return this.#running;
  }

  /** Nothing more is run or reported. */
  close(): void {
    this.#isOver = true;
    this.#debuggee.session.detach();
  }

  /** Tells the client of the latest stop, unless it knows. `wasFree` says that the program was left to run. */
  async report(wasFree = false): Promise<void> {
    const { session, panel, launch, judge } = this.#debuggee;
    const { pause } = session;
    if (this.#isOver || session.moving || pause === this.#reported) return;
    this.#reported = pause;
    const isSameFault = this.fault !== undefined && session.machine.cpu.cycles === this.#faultCycle;
    this.fault = undefined;
    panel.flush();
    if (pause.stop?.kind === "fault" && isSameFault && wasFree) return this.#end(pause.stop.message);
    if (pause.stop?.kind === "fault") return this.#reportFault(pause, withAdvice(pause.stop));
    if (pause.stop?.kind !== "ended") return this.#stopped(this.#reasonFor(pause));
    // If no time has passed, it was stopped at its end already, and has been told to go on.
    const isNew = pause.changes.cycles > 0;
    if (this.#breakpoints.stopsAtEnd && isNew) return this.#stopped({ reason: "end", description: pause.message });
    // A home computer goes back to its BASIC, and the person who is watching it may not be done.
    const carriesOn = panel.isShown && session.machine.screen && !judge && isNew;
    if (!carriesOn) return this.#end();
    this.#client.print(pause.stop.message);
    if (wasFree || launch.noDebug) return this.move({ kind: "continue" });
    this.#stopped({ reason: "step", description: pause.message });
  }

  async #run(): Promise<void> {
    const { session, panel, flags } = this.#debuggee;
    const { machine } = session;
    const pacer = new Pacer();
    await setImmediate();
    while (session.moving) {
      // A program that waits for a key would otherwise spin the host.
      const wantsPace = flags.trueSpeed || (panel.wantsTrueSpeed && !flags.turbo) || session.needsInput;
      const isPaced = wantsPace && session.moving === "forward";
      const [startMs, start] = [performance.now(), machine.cpu.cycles];
      const end = isPaced ? start + pacer.cyclesDue(startMs, machine.clockHz) : Number.POSITIVE_INFINITY;
      do session.advance(Math.min(SLICE_CYCLES, end - machine.cpu.cycles));
      while (
        session.moving &&
        !session.needsInput &&
        machine.cpu.cycles < end &&
        performance.now() < startMs + TURN_MS
      );
      if (isPaced) pacer.spend(machine.cpu.cycles - start, machine.clockHz);
      if (!session.moving) break;

      panel.flush();
      if (session.needsInput) this.#askForInput();
      this.#client.flush();
      await (isPaced && (machine.cpu.cycles >= end || session.needsInput) ? setTimeout(NAP_MS) : setImmediate());
      // A slow client holds the guest up, rather than filling memory.
      while (process.stdout.writableNeedDrain) await setTimeout(1);
    }
  }

  #askForInput(): void {
    if (this.#hasAskedForInput || this.#debuggee.panel.isShown) return;
    this.#hasAskedForInput = true;
    this.#debuggee.panel.printScreen();
    this.#client.print("The program is waiting for input. To type a line for it, enter: input TEXT");
  }

  #reasonFor({ reason, breakpoint, message }: Pause): DebugProtocol.StoppedEvent["body"] {
    const description = message || undefined;
    if (breakpoint) return this.#breakpoints.stopFor(breakpoint, message);
    if (reason === "idle" || (reason === "start" && message)) this.#client.print(message);
    if (reason === "start") return { reason: "entry", description };
    return { reason: reason === "interrupted" || reason === "input" ? "pause" : "step", description };
  }

  /** A lost program is noticed far from its mistake, so the stop is taken back to there. */
  async #reportFault({ diagnosis, stop }: Pause, message: string): Promise<void> {
    const { session, launch } = this.#debuggee;
    const lines = [`${diagnosis?.place ?? launch.program}: error: ${message}`, ...(diagnosis?.details ?? [])];
    this.#client.print(lines.join("\n"), "stderr", diagnosis?.line);
    if (launch.noDebug) return this.#end(message);
    this.#faultCycle = session.machine.cpu.cycles;
    if (diagnosis && diagnosis.cycle < session.machine.cpu.cycles && diagnosis.cycle >= session.history.start) {
      this.#reported = session.perform({ kind: "reverse-continue" });
      this.#debuggee.panel.flush();
    }
    const details = { message, stackTrace: diagnosis?.details.join("\n") ?? "" };
    const exceptionId = diagnosis?.cause ?? stop?.reason ?? "fault";
    this.fault = { exceptionId, description: message, breakMode: "always", details };
    this.#stopped({ reason: "exception", description: message, text: message });
  }

  #stopped(body: DebugProtocol.StoppedEvent["body"]): void {
    this.#client.event("stopped", { ...body, threadId: THREAD, allThreadsStopped: true });
  }

  #end(failure?: string): void {
    const { session, judge, panel } = this.#debuggee;
    const client = this.#client;
    const { stop } = session.pause;
    this.close();
    const result = judge?.(session.cycles, failure ?? (stop?.reason === "return" ? undefined : stop?.message));
    panel.flush();
    if (!result) panel.printScreen();
    if (result) {
      client.print(`${result.name}: ${result.outcome}`);
      for (const problem of result.problems) client.print(formatDiagnostic(problem), "stderr", problem);
      client.event("wyvern/test", result);
    } else if (!failure) client.print(`${stop?.message}, after ${session.cycles} cycles`);
    const hasFailed = failure !== undefined || (result && result.outcome !== "passed");
    client.event("exited", { exitCode: hasFailed ? ExitStatus.badInput : ExitStatus.done });
    client.event("terminated");
  }
}
