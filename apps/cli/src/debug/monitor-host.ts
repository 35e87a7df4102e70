import { setImmediate, setTimeout } from "node:timers/promises";
import { styleText } from "node:util";
import { type Debugger, DebuggerError, type MonitorHost, type Target, type TextRole } from "@wyvern8/debugger";
import { type Machine, MachineError, Pacer } from "@wyvern8/machine";
import { readoutOf, screenshot } from "@wyvern8/toolchain";
import { withAdvice } from "../host/advice.js";
import { AlreadyReported, InputError, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { hasColour, printError, printNote } from "../host/messages.js";
import { checkOutputs, writeOutputs } from "../host/output-files.js";
import type { ConsoleOutput } from "../run/console-output.js";
import type { LiveView } from "../screen/live-view.js";
import type { CommandSource } from "./command-source.js";
import type { ProgramFiles } from "./program-files.js";

const SLICE_CYCLES = 1_000_000;
/** A move that is over within so many fields does not show the screen. */
const FIELDS_UNSEEN = 3;
const NAP_MS = 10;
const [BACKSPACE, LINE_FEED, DELETE] = [0x08, 0x0a, 0x7f];

const STYLES: Record<TextRole, Parameters<typeof styleText>[0]> = {
  reason: "bold",
  place: "cyan",
  changed: ["bold", "yellow"],
  faint: "dim",
};

export interface HostSettings {
  readonly program: ProgramFiles;
  /** The most cycles that one command may run forwards. */
  readonly maxCycles: number | undefined;
  readonly trueSpeed: boolean;
  /** A live screen does not hold the machine to its own speed. */
  readonly turbo: boolean;
  /** For a person at a terminal, if the machine has a screen or a front panel. */
  readonly liveScreen: LiveView | undefined;
}

type MachineAccess = Pick<MonitorHost, "screen"> & Required<Pick<MonitorHost, "withAdvice" | "readFile" | "writeFile">>;

/** What every monitor in Node has, wherever it prints. `save` must not replace the files that `inputs` gives. */
export function machineAccess(machine: Machine, inputs: () => readonly (string | undefined)[]): MachineAccess {
  const screen = readoutOf(machine);
  return {
    withAdvice,
    screen: screen && { text: () => screen.text?.read() ?? "", png: () => screenshot(machine) },
    readFile: (path) => asComplaint(() => readInput(path)),
    writeFile: (path, content) =>
      asComplaint(() => {
        checkOutputs([path], inputs());
        writeOutputs([{ path, content }]);
      }),
  };
}

/** A monitor's world in a Node process: standard output, files, the clock and Ctrl-C. */
export class NodeMonitorHost implements MonitorHost {
  /** Some command was cut short by the limit on cycles. */
  ranOutOfCycles = false;
  readonly #output: ConsoleOutput;
  readonly #source: CommandSource;
  readonly #settings: HostSettings;
  #brokenIn = false;
  /** What was printed while the live screen had the terminal. */
  #heldLines: string[] = [];

  constructor(output: ConsoleOutput, source: CommandSource, settings: HostSettings) {
    this.#output = output;
    this.#source = source;
    this.#settings = settings;
  }

  readonly breakIn = (): void => {
    this.#brokenIn = true;
  };

  print(line: string): void {
    this.endGuestLine();
    if (this.#settings.liveScreen?.isShown) this.#heldLines.push(line);
    else process.stdout.write(`${line}\n`);
  }

  /** The guest's console shares standard output with the monitor, whose lines start on their own. */
  endGuestLine(): void {
    this.#output.flush();
    if (!this.#output.isMidLine) return;
    this.#output.write(LINE_FEED);
    this.#output.flush();
  }

  complain(message: string, place = "wyvern"): void {
    this.endGuestLine();
    printError(place, message);
  }

  style(role: TextRole, text: string): string {
    return hasColour(process.stdout) ? styleText(STYLES[role], text) : text;
  }

  async drive(session: Debugger): Promise<void> {
    const { machine } = session;
    const { isPerson } = this.#source;
    const isForward = session.moving === "forward";
    const { maxCycles = Number.POSITIVE_INFINITY, trueSpeed, turbo } = this.#settings;
    const liveScreen = isForward ? this.#settings.liveScreen : undefined;
    const limit = isForward ? machine.cpu.cycles + maxCycles : Number.POSITIVE_INFINITY;
    const showAt = machine.cpu.cycles + (readoutOf(machine)?.cyclesWithinFields(FIELDS_UNSEEN) ?? 0);
    const pacer = new Pacer();
    const keys = (bytes: Uint8Array) => (liveScreen ? liveScreen.press(bytes) : sendKeys(session, bytes));
    this.#brokenIn = false;
    this.#source.listen({ breakIn: this.breakIn, keys: isForward ? keys : undefined });

    let isSpent = false;
    try {
      while (session.moving) {
        const start = machine.cpu.cycles;
        if (liveScreen && !liveScreen.isShown && start >= showAt) liveScreen.show("Ctrl-C breaks in");
        liveScreen?.betweenSlices();
        // A program that waits for a person's key would otherwise spin the host.
        const isPaced = isForward && (trueSpeed || (liveScreen?.isShown && !turbo) || (isPerson && session.needsInput));
        const due = isPaced ? pacer.cyclesDue(performance.now(), machine.clockHz) : SLICE_CYCLES;
        const unseen = liveScreen && !liveScreen.isShown ? showAt - start : due;
        session.advance(Math.min(due, unseen, limit - start));
        if (isPaced) pacer.spend(machine.cpu.cycles - start, machine.clockHz);
        this.#output.flush();
        if (!session.moving) break;

        isSpent = machine.cpu.cycles >= limit;
        if (!isSpent) await (isPaced ? setTimeout(NAP_MS) : setImmediate());
        if (isSpent || this.#brokenIn || (session.needsInput && !isPerson)) session.interrupt();
      }
    } finally {
      this.#source.listen(undefined);
      liveScreen?.hide();
    }
    for (const line of this.#heldLines.splice(0)) this.print(line);
    if (isSpent) this.#reportLimit();
  }

  hasProgramChanged(): boolean {
    return this.#settings.program.hasChanged;
  }

  rebuild(): Target {
    return asComplaint(() => this.#settings.program.launch());
  }

  async wait(milliseconds: number): Promise<boolean> {
    const end = performance.now() + milliseconds;
    this.#source.listen({ breakIn: this.breakIn });
    do await setTimeout(Math.min(NAP_MS, Math.max(0, milliseconds)));
    while (!this.#brokenIn && performance.now() < end);
    this.#source.listen(undefined);
    return !this.#brokenIn;
  }

  #reportLimit(): void {
    this.ranOutOfCycles = true;
    this.endGuestLine();
    printNote(`--max-cycles ${this.#settings.maxCycles} ran out`);
  }
}

function sendKeys(session: Debugger, keys: Uint8Array): void {
  try {
    session.type(keys.map((key) => (key === DELETE ? BACKSPACE : key)));
  } catch (error) {
    // A key that the machine's keyboard lacks does nothing, as on the real one.
    if (!(error instanceof MachineError)) throw error;
  }
}

/** A file that cannot be read or written must not end the monitor. */
function asComplaint<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof AlreadyReported) throw new DebuggerError("the source has errors, so the old program stays");
    if (error instanceof UsageError) throw new DebuggerError(error.message);
    throw error instanceof InputError ? new DebuggerError(`${error.place}: ${error.message}`) : error;
  }
}
