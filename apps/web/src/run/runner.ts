import { Debugger, type Move, type Target } from "@wyvern8/debugger";
import { type BasicError, type MachineInput, Pacer } from "@wyvern8/machine";
import { Signal } from "../signal.js";

/** A screen or a terminal, which follows the machine between slices. */
export interface Attachment {
  /** Gives the machine any input that is due, and says how far it may now run. */
  beforeSlice(): number;
  afterSlice(): void;
}

/** Short enough that no slice overruns a turn by much, whatever the guest does in it. */
const SLICE_CYCLES = 20_000;
/** The longest that the machine keeps the page from its other work. */
const TURN_MS = 10;
const NAP_MS = 4;
/** A move runs this far before it is held to true speed: enough to finish most steps, or for a screen to draw a picture. */
const HEAD_START_CYCLES = 36_000;

/** Runs the machine under the debugger, in slices, at its true speed. It keeps time by the clock, not by the display. */
export class Runner {
  /** Set again at each start and stop, and after each change that is made to a stopped machine. */
  readonly session = new Signal<Debugger | undefined>(undefined);
  readonly turbo = new Signal(false);
  /** While it is on, each machine counts what its instructions take. */
  readonly profiling = new Signal(false);
  /** Set when the machine's BASIC stops with an error, and when it no longer has one. */
  readonly basicError = new Signal<BasicError | undefined>(undefined);
  attachments: readonly Attachment[] = [];

  #pacer = new Pacer();
  #headStart = 0;
  #timer: ReturnType<typeof setTimeout> | undefined = undefined;
  #stopWaiters: (() => void)[] = [];
  #isRunningFreely = false;

  constructor() {
    this.profiling.watch((isOn) => {
      const session = this.session.value;
      session?.setProfiling(isOn);
      if (session?.moving === "forward" && this.#isRunningFreely) session.begin({ kind: "continue" });
    });
  }

  /** Takes up a machine, or none, and leaves it stopped. */
  attach(target: Target | undefined): void {
    this.#release();
    const session = target && new Debugger(target);
    session?.setProfiling(this.profiling.value);
    this.session.value = session;
  }

  /** Throws `DebuggerError` if the move cannot be made. */
  move(move: Move): void {
    this.session.value?.begin(move);
    void this.drive({ freely: move.kind === "continue" });
  }

  /** Carries on the move that has been begun, until it is over. */
  drive({ freely = false } = {}): Promise<void> {
    this.#isRunningFreely = freely;
    const stopped = new Promise<void>((resolve) => this.#stopWaiters.push(resolve));
    this.#pacer = new Pacer();
    this.#headStart = HEAD_START_CYCLES;
    this.#takeTurn();
    if (this.session.value?.moving) this.refresh();
    return stopped;
  }

  pause(): void {
    this.session.value?.interrupt();
    this.#stop();
  }

  /** Does something to the machine that the history cannot go back over, and runs on. */
  startAfresh(change: () => void): void {
    this.session.value?.startAfresh(change);
    this.move({ kind: "continue" });
  }

  send(input: MachineInput): void {
    this.session.value?.send(input);
  }

  refresh(): void {
    const { value } = this.session;
    this.session.value = value;
  }

  #takeTurn(): void {
    clearTimeout(this.#timer);
    const session = this.session.value;
    const warnings = session?.warnings;
    let delay = NAP_MS;
    try {
      if (session?.moving && !this.#catchUp(session)) delay = 0;
    } catch (error) {
      this.attach(undefined);
      throw error;
    }
    if (session?.warnings !== warnings) this.refresh();
    const error = session?.machine.basicError;
    if (JSON.stringify(error) !== JSON.stringify(this.basicError.value)) this.basicError.value = error;
    if (session?.moving) this.#timer = setTimeout(() => this.#takeTurn(), delay);
    else this.#stop();
  }

  /** False if the turn ended with more still to do. */
  #catchUp(session: Debugger): boolean {
    const { machine } = session;
    const start = performance.now();
    let due = this.#pacer.cyclesDue(start, machine.clockHz);
    while (performance.now() - start < TURN_MS) {
      const hurries = this.#headStart > 0 || (this.turbo.value && !machine.waitingForInput);
      const isPaced = session.moving === "forward" && !hurries;
      const allowed = session.moving === "forward" ? this.attachments.map((each) => each.beforeSlice()) : [];
      const cycles = Math.min(...allowed, isPaced ? due : SLICE_CYCLES, SLICE_CYCLES);
      if (cycles <= 0) return true;

      const before = machine.cpu.cycles;
      const pause = session.advance(cycles);
      // A machine with a screen goes on when a program returns, if only to draw what the program left there.
      if (this.#isRunningFreely && pause?.stop?.kind === "ended" && machine.screen) {
        session.begin({ kind: "continue" });
      }
      const ran = machine.cpu.cycles - before;
      this.#headStart = Math.max(0, this.#headStart - ran);
      if (isPaced) {
        this.#pacer.spend(ran, machine.clockHz);
        due -= ran;
      }
      if (session.moving !== "backward") for (const each of this.attachments) each.afterSlice();
      if (!session.moving || (session.needsInput && ran === 0)) return true;
    }
    return false;
  }

  #stop(): void {
    this.#release();
    this.refresh();
  }

  #release(): void {
    clearTimeout(this.#timer);
    for (const resolve of this.#stopWaiters.splice(0)) resolve();
  }
}
