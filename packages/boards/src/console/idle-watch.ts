import type { Cpu, Scheduler, Timer } from "@wyvern8/machine";

/** Polls of the console this close together, this many times, are a guest waiting for a key. */
const LONGEST_POLL_GAP = 200;
const POLLS_OF_A_HUNGRY_GUEST = 16;
/** How long a loop that a device might end must go on, before it is taken for a wait. */
const SECONDS_BETWEEN_TICKS = 10;

// A guest that would answer a key may yet be timing out, or computing until a key stops it. So it has to answer in
// several trials running: for half a minute if it polls closely, and otherwise for five minutes.
const SECONDS_BETWEEN_TRIALS = 15;
const TRIALS_OF_CLOSE_POLLING = 2;
const TRIALS_OF_SPARSE_POLLING = 20;
/** However slow the clock, the copy that a trial runs must not come to a trial of its own. */
const SHORTEST_TRIAL_INTERVAL = 100_000;

// Probes cost time, so they come further apart for as long as nothing happens at the console.
const EAGER_INTERVAL = 500;
const LAZY_INTERVAL = 8000;
const LONGEST_INTERVAL = 2_000_000;
const LONGEST_PROBE = 50_000;
const MOST_VISITS = 1000;

/** What the watch needs to see of a machine. */
export interface Watched {
  readonly cpu: Cpu;
  readonly clockHz: number;
  /** The CPU does nothing until it is interrupted. */
  asleep(): boolean;
  registerChecksum(): number;
  memoryChecksum(): number;
  transmitting(): boolean;
  /** Whether the guest would print or stop, were ordinary keys typed now. It leaves the machine as it was. */
  answersKeys(): boolean;
  /** Some device is interrupting or has an event to come, or one that counts without events has been read since that cycle. */
  ticking(since: number): boolean;
}

/** Looks for the machine to come back to one address in the very same state. */
interface Probe {
  address: number;
  visits: number;
  lastVisit: number;
  registers: number;
  memory: number | null;
  polled: boolean;
  repeated: boolean;
}

export interface IdleWatchState {
  quietSince: number;
  /** The present run of closely spaced polls. */
  polls: number;
  firstPoll: number;
  lastPoll: number;
  /** What the last probe found: a loop that only the console can end, or one that another device might. */
  loop: "none" | "endless" | "ticking";
  loopPolls: boolean;
  probe: Probe | null;
  interval: number;
  /** How many trials running have found that the guest would answer a key. */
  answers: number;
  due: number | null;
  trialDue: number | null;
}

/**
 * Tells a guest that waits from one that works. The proof is a state that repeats, which finds a loop on a buffer in
 * RAM as well as one on a status register. A loop that counts or stirs a random number as it polls never repeats, so
 * keys are tried on it.
 */
export class IdleWatch {
  readonly #scheduler: Scheduler;
  readonly #watched: Watched;
  readonly #becameHungry: () => void;
  readonly #timer: Timer;
  readonly #trialTimer: Timer;
  #removeTrap: (() => void) | undefined = undefined;
  #state: Omit<IdleWatchState, "due" | "trialDue"> = {
    quietSince: 0,
    polls: 0,
    firstPoll: 0,
    lastPoll: 0,
    loop: "none",
    loopPolls: false,
    probe: null,
    interval: 0,
    answers: 0,
  };

  /** The scheduler must fire only between instructions. */
  constructor(scheduler: Scheduler, watched: Watched, becameHungry: () => void) {
    this.#scheduler = scheduler;
    this.#watched = watched;
    this.#becameHungry = becameHungry;
    this.#timer = scheduler.createTimer(() => (this.#state.probe ? this.#finishProbe() : this.#startProbe()));
    this.#trialTimer = scheduler.createTimer((due) => this.#tryKeys(due));
    this.restart(false);
  }

  /** The guest has dealt with all that it was given, so another character would be welcome. */
  get hungry(): boolean {
    const { polls, loop, loopPolls } = this.#state;
    return polls >= POLLS_OF_A_HUNGRY_GUEST || loop === "endless" || (loop === "ticking" && loopPolls);
  }

  /** Whether the guest seems to do nothing more until a character comes. */
  isWaiting(characterInterrupts: boolean): boolean {
    const { loop, loopPolls, quietSince, firstPoll, lastPoll, answers } = this.#state;
    const { now } = this.#scheduler;
    const { clockHz } = this.#watched;
    if (loop !== "none" && (loopPolls || characterInterrupts)) {
      if (loop === "endless" || now - quietSince >= SECONDS_BETWEEN_TICKS * clockHz) return true;
    }
    const pollsClosely = now - lastPoll <= LONGEST_POLL_GAP && lastPoll - firstPoll >= this.#trialInterval;
    return answers >= (pollsClosely ? TRIALS_OF_CLOSE_POLLING : TRIALS_OF_SPARSE_POLLING);
  }

  /** Something has happened, so all that was known is stale. `eager` asks for an early look. */
  restart(eager: boolean): void {
    const state = this.#state;
    state.quietSince = this.#scheduler.now;
    state.polls = state.answers = 0;
    state.loop = "none";
    state.interval = eager ? EAGER_INTERVAL : LAZY_INTERVAL;
    this.#setProbe(null);
    this.#timer.set(state.quietSince + state.interval);
    this.#trialTimer.set(state.quietSince + this.#trialInterval);
  }

  /** The guest has asked whether a character is there. */
  notePoll(): void {
    if (this.#watched.transmitting()) return;
    const state = this.#state;
    const { now } = this.#scheduler;
    if (state.polls === 0 || now - state.lastPoll > LONGEST_POLL_GAP) {
      state.polls = 0;
      state.firstPoll = now;
    }
    state.lastPoll = now;
    if (state.probe) state.probe.polled = true;
    if (state.polls < POLLS_OF_A_HUNGRY_GUEST && ++state.polls === POLLS_OF_A_HUNGRY_GUEST) this.#becameHungry();
  }

  snapshot(): IdleWatchState {
    const { probe } = this.#state;
    return { ...this.#state, probe: probe && { ...probe }, due: this.#timer.due, trialDue: this.#trialTimer.due };
  }

  restore({ due, trialDue, ...state }: IdleWatchState): void {
    this.#state = state;
    this.#setProbe(state.probe && { ...state.probe });
    this.#timer.set(due);
    this.#trialTimer.set(trialDue);
  }

  get #trialInterval(): number {
    return Math.max(Math.ceil(SECONDS_BETWEEN_TRIALS * this.#watched.clockHz), SHORTEST_TRIAL_INTERVAL);
  }

  #tryKeys(due: number): void {
    const state = this.#state;
    const isPolling = state.polls > 0 && due - state.lastPoll < this.#trialInterval;
    this.#trialTimer.set(due + this.#trialInterval);
    state.answers = isPolling && this.#watched.answersKeys() ? state.answers + 1 : 0;
  }

  #startProbe(): void {
    const { now } = this.#scheduler;
    const watched = this.#watched;
    if (watched.transmitting()) {
      this.#timer.set(now + this.#state.interval);
    } else if (watched.asleep()) {
      this.#conclude({ repeated: true, polled: false });
    } else {
      const address = watched.cpu.pc;
      this.#setProbe({ address, visits: 0, lastVisit: -1, registers: 0, memory: null, polled: false, repeated: false });
      this.#timer.set(now + Math.min(this.#state.interval * 2, LONGEST_PROBE));
    }
  }

  #finishProbe(): void {
    const { probe } = this.#state;
    this.#setProbe(null);
    if (probe) this.#conclude(probe);
  }

  #conclude({ repeated, polled }: Pick<Probe, "repeated" | "polled">): void {
    const state = this.#state;
    state.loop = !repeated ? "none" : this.#watched.ticking(state.quietSince) ? "ticking" : "endless";
    state.loopPolls = polled;
    state.interval = Math.min(state.interval * 2, LONGEST_INTERVAL);
    this.#timer.set(this.#scheduler.now + state.interval);
    if (this.hungry) this.#becameHungry();
  }

  #setProbe(probe: Probe | null): void {
    this.#removeTrap?.();
    this.#state.probe = probe;
    this.#removeTrap = probe ? this.#watched.cpu.trap(probe.address, () => this.#visit(probe)) : undefined;
  }

  /** Only takes notes, since a debugger's trap at the same address may make the CPU ask twice. */
  #visit(probe: Probe): false {
    const { now } = this.#scheduler;
    if (now === probe.lastVisit) return false;
    probe.lastVisit = now;
    const registers = this.#watched.registerChecksum();
    let finished = ++probe.visits >= MOST_VISITS;
    if (probe.visits === 1) {
      probe.registers = registers;
    } else if (registers === probe.registers) {
      const memory = this.#watched.memoryChecksum();
      finished ||= probe.memory !== null;
      probe.repeated = memory === probe.memory;
      probe.memory = memory;
    }
    if (finished) this.#timer.set(now + 1);
    return false;
  }
}
