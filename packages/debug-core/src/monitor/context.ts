import { DebuggerError } from "../error.js";
import type { Program } from "../program/program.js";
import type { Trigger } from "../session/breakpoints.js";
import type { Debugger } from "../session/debugger.js";
import type { Move, Pause } from "../session/move.js";
import type { MonitorHost, TextRole } from "./host.js";
import { showStop } from "./stop-view.js";

/** While there is one, typed lines go to it instead of being commands. */
export interface EntryMode {
  prompt(): string;
  /** False ends the mode. */
  take(line: string): boolean;
}

/** What the commands share: the debugger, the host, and what the monitor remembers from one command to the next. */
export class MonitorContext {
  readonly program: Program;
  /** The expressions to show at every stop. */
  displays: string[] = [];
  /** Stops show the CPU's alternate registers in place of the main ones. */
  showsAlternates = false;
  /** Steps go by source line in assembly too, with a macro as a call. */
  stepsByLine = false;
  /** Where `x`, `disassemble` and `list` carry on from. A stop brings the last two back to PC. */
  nextDump: number | undefined = undefined;
  nextInstruction: number | undefined = undefined;
  nextLine: { readonly file: string; readonly line: number } | undefined = undefined;
  /** The breakpoint that stands for "return to the monitor". */
  rst38: number | undefined = undefined;
  /** For each breakpoint, by its number, a function that finds its trigger in a new build. */
  readonly triggers = new Map<number, () => Trigger>();
  mode: EntryMode | undefined = undefined;
  finished = false;

  constructor(
    readonly session: Debugger,
    readonly host: MonitorHost,
    readonly runScript: (name: string, text: string) => Promise<void>,
  ) {
    this.program = session.program;
    session.onLog((text) => this.print(text));
  }

  /** Control characters are spelt out, so that source and names cannot drive a terminal. */
  style(role: TextRole | undefined, text: string): string {
    const safe = text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
    return role && safe && this.host.style ? this.host.style(role, safe) : safe;
  }

  print(line: string): void {
    this.host.print(this.style(undefined, line));
  }

  /** Makes a move, and shows where it stopped. */
  async move(move: Move): Promise<Pause> {
    const { session, host } = this;
    if (host.drive) {
      session.begin(move);
      await host.drive(session);
    } else {
      session.perform(move);
    }
    if (session.pause.reason === "not-found") throw new DebuggerError(session.pause.message);
    this.showStop();
    return session.pause;
  }

  showStop(): void {
    this.nextInstruction = this.nextLine = undefined;
    showStop(this);
  }

  readFile(path: string): Uint8Array {
    if (!this.host.readFile) throw new DebuggerError("files cannot be read here");
    return this.host.readFile(path);
  }

  writeFile(path: string, content: Uint8Array | string): void {
    if (!this.host.writeFile) throw new DebuggerError("files cannot be written here");
    this.host.writeFile(path, content);
  }
}
