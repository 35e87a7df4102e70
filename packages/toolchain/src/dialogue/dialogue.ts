import type { Place } from "@wyvern8/asm";
import { type Machine, MachineError, type Stop } from "@wyvern8/machine";
import { type Readout, readoutOf } from "../readout.js";
import { ToolchainError } from "../toolchain-error.js";
import { literalText, readScript, type Step, type Text } from "./script.js";
import { TextSearch } from "./text-search.js";

export interface DialogueOptions {
  /** Lines of `wait`, `send` and `pause`. It is the whole of the guest's input. */
  readonly script?: string | Uint8Array | undefined;
  /** The script's name, for messages. */
  readonly file?: string | undefined;
  /** Ends the run as soon as the console or the screen shows this. */
  readonly until?: string | undefined;
}

/** Something that a dialogue has yet to see or to do. */
export interface PendingStep {
  /** It follows "the run ended before". */
  readonly description: string;
  /** Absent for `until`. */
  readonly place?: Place;
}

/**
 * Runs a machine through a script: wait for this text, send that. Console text is answered when the instruction that
 * printed it ends, and a screen is read at the end of each field. So how the run is cut into calls changes nothing.
 */
export class Dialogue {
  readonly #machine: Machine;
  readonly #screen: Readout | undefined;
  readonly #steps: readonly Step[];
  readonly #until: TextSearch | undefined;
  /** The `wait` steps that have not been met, last first. One can be met ahead of its turn, as during a pause. */
  readonly #waits: { readonly step: Step; readonly search: TextSearch }[];
  #index = 0;
  #hasBegunStep = false;
  #pauseEnd = Number.POSITIVE_INFINITY;
  #owesEndOfInput: boolean;
  #fieldRead: number | undefined = undefined;
  #hasStoppedCpu = false;
  #ending: Stop | undefined = undefined;

  /** Throws `ToolchainError` for a mistake in the script, or a step that this machine cannot take. */
  constructor(machine: Machine, { script, file = "script", until }: DialogueOptions) {
    this.#machine = machine;
    this.#screen = readoutOf(machine);
    this.#steps = script === undefined ? [] : readScript(script, file);
    this.#owesEndOfInput = script !== undefined;
    for (const step of this.#steps) checkStep(machine, step);
    if (until === "") throw new ToolchainError("the text to run until is empty");
    if (until !== undefined) checkShowsText(machine);
    this.#until = until === undefined ? undefined : new TextSearch(literalText(until));
    this.#waits = this.#steps
      .flatMap((step) => (step.kind === "wait" ? { step, search: new TextSearch(step.text) } : []))
      .reverse();
  }

  /** The first step that has not been done, or else `until` if it has not been seen. */
  get pending(): PendingStep | undefined {
    if (this.#ending) return undefined;
    const step = this.#steps.at(this.#index);
    if (step) return { description: describe(step), place: step.place };
    return this.#until && { description: `${this.#until.text.quoted} was shown` };
  }

  /** More input will come with time alone, so a guest that waits is not stuck. */
  get isPausing(): boolean {
    return this.#steps.at(this.#index)?.kind === "pause";
  }

  /** Must be given each byte that the guest sends to its console. */
  hear(byte: number): void {
    const meetsWait = this.#waits.at(-1)?.search.endsWith(byte);
    if (meetsWait) this.#waits.pop();
    if (this.#until?.endsWith(byte)) this.#end(this.#until);
    if (!meetsWait && !this.#ending) return;
    const { cpu } = this.#machine;
    cpu.stopAt(cpu.cycles);
    this.#hasStoppedCpu = true;
  }

  /** As `Machine.run`. When `until` is shown, the run ends with that as its reason. */
  run(cycles: number): Stop | undefined {
    const { cpu } = this.#machine;
    const screen = this.#screen;
    const end = cpu.cycles + cycles;
    for (let stop: Stop | undefined; ; ) {
      this.#advance(stop?.kind === "ended" || stop?.kind === "fault");
      if (this.#ending || stop || cpu.cycles >= end) return this.#ending ?? stop;

      const toField = screen ? Math.max(1, screen.cyclesWithinFields(1)) : Number.POSITIVE_INFINITY;
      this.#hasStoppedCpu = false;
      const outcome = this.#machine.run(Math.min(end - cpu.cycles, this.#pauseEnd - cpu.cycles, toField));
      stop = outcome && this.#absorbs(outcome) ? undefined : outcome;
    }
  }

  /** Deals with a stop that is of the dialogue's own making, or that it can answer. */
  #absorbs({ kind }: Stop): boolean {
    if (kind === "paused") return this.#hasStoppedCpu;
    if (kind !== "blocked") return false;
    // No time passes on a machine that is blocked, so a pause is over, and a wait can never be.
    if (this.isPausing) this.#pauseEnd = this.#machine.cpu.cycles;
    return this.isPausing || this.#hasStoppedCpu || this.#endInput();
  }

  #advance(isLastLook: boolean): void {
    const screen = this.#screen;
    const isNewField = !screen || isLastLook || screen.fields !== this.#fieldRead;
    this.#fieldRead = screen?.fields;
    if (isNewField && this.#until?.isOn(screen?.text)) this.#end(this.#until);
    for (; this.#index < this.#steps.length && !this.#ending; this.#index++) {
      const step = this.#steps[this.#index];
      if (!this.#hasBegunStep) this.#begin(step);
      this.#hasBegunStep = !this.#isDone(step, isNewField);
      if (this.#hasBegunStep) return;
      this.#pauseEnd = Number.POSITIVE_INFINITY;
    }
    this.#endInput();
  }

  #begin(step: Step): void {
    const { cpu, clockHz } = this.#machine;
    if (step.kind === "pause") this.#pauseEnd = cpu.cycles + Math.round(step.cycles + step.seconds * clockHz);
    if (step.kind === "send") send(this.#machine, step.text);
  }

  #isDone(step: Step, isNewField: boolean): boolean {
    const { cpu, panel, keyboard = panel } = this.#machine;
    if (step.kind === "pause") return cpu.cycles >= this.#pauseEnd;
    if (step.kind === "send") return !keyboard || (isNewField && !keyboard.typing);
    const wait = this.#waits.at(-1);
    if (wait?.step !== step) return true;
    const isShown = isNewField && wait.search.isOn(this.#screen?.text);
    if (isShown) this.#waits.pop();
    return isShown;
  }

  /** Returns false if there was nothing to do. */
  #endInput(): boolean {
    if (!this.#owesEndOfInput) return false;
    this.#owesEndOfInput = false;
    this.#machine.send({ kind: "console-end" });
    return true;
  }

  #end({ text }: TextSearch): void {
    this.#ending = { kind: "ended", reason: "until", message: `showed ${text.quoted}` };
  }
}

function send(machine: Machine, { characters, bytes }: Text): void {
  const keys = machine.serialConsole?.isSystem ? bytes.replace(/\r?\n/g, "\r") : bytes;
  if (machine.keyboard ?? machine.panel) machine.send({ kind: "type", text: characters });
  else machine.send({ kind: "console", bytes: Uint8Array.from(keys, (key) => key.charCodeAt(0)) });
}

function describe(step: Step): string {
  if (step.kind === "pause") return "this pause was over";
  return `${step.text.quoted} was ${step.kind === "wait" ? "shown" : "typed"}`;
}

function checkStep(machine: Machine, step: Step): void {
  const { name, keyboard, panel, serialConsole } = machine;
  const { place } = step;
  if (step.kind === "wait") checkShowsText(machine, place);
  if (step.kind !== "send") return;
  try {
    panel?.check(step.text.characters);
  } catch (error) {
    throw error instanceof MachineError ? new ToolchainError(error.message, { place }) : error;
  }
  if (!keyboard && !panel && !serialConsole) throw new ToolchainError(`${name} has no console or keyboard`, { place });
  const odd = keyboard && [...step.text.characters].find((character) => !keyboard.keysFor(character));
  if (odd) throw new ToolchainError(`${name} has no key for ${JSON.stringify(odd)}`, { place });
}

function checkShowsText(machine: Machine, place?: Place): void {
  const { name, serialConsole } = machine;
  if (!readoutOf(machine)?.text && !serialConsole)
    throw new ToolchainError(`${name} has no console or text screen`, { place });
}
