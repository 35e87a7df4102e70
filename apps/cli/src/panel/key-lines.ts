import type { FrontPanel, Machine, Stop } from "@wyvern8/machine";
import type { Readout } from "@wyvern8/toolchain";
import { blame } from "../host/failure.js";
import { printWarning } from "../host/messages.js";
import { StandardInput } from "../host/standard-input.js";
import type { RunAttachment } from "../run/attachment.js";
import { hasRunOut, INPUT_ENDED } from "../run/limits.js";

/** Time for a dialogue to send its next keys. */
const FIELDS_IDLE = 3;
/** A program that a line starts has a second to end, before the dark display is printed. */
const FIELDS_PER_LINE = 50;
/** Two minutes. With no keys left, nothing else would end the run. */
const FIELDS_AT_END = 6000;

const STILL_RUNNING: Stop = { kind: "ended", reason: "unattended", message: "was still running" };

export interface KeyLinesOptions {
  readonly keys: string;
  /** More lines come on standard input. */
  readonly readsPipe: boolean;
  readonly prints: boolean;
  /** Nothing but these lines is left to give the machine input. */
  mayEnd(): boolean;
}

/** Types a line of keys at a time on a front panel, and prints the display after each, and at the end if it has changed. */
export class KeyLines implements RunAttachment {
  readonly #machine: Machine;
  readonly #panel: FrontPanel;
  readonly #readout: Readout;
  readonly #options: KeyLinesOptions;
  readonly #decoder = new TextDecoder();
  #pipe: StandardInput | undefined;
  #waiting: string;
  #owesDisplay = false;
  #printed: string | undefined = undefined;
  /** The last fields in which a key was being typed, and in which the machine was at work. */
  #typedAt: number;
  #busyAt: number;

  constructor(machine: Machine, panel: FrontPanel, readout: Readout, options: KeyLinesOptions) {
    this.#machine = machine;
    this.#panel = panel;
    this.#readout = readout;
    this.#options = options;
    this.#waiting = options.keys;
    this.#typedAt = this.#busyAt = readout.fields;
    const take = (bytes: Uint8Array) => {
      this.#waiting += this.#decoder.decode(bytes, { stream: true });
      // An endless pipe is read no faster than the guest takes it.
      this.#pipe?.pause();
    };
    this.#pipe = options.readsPipe ? new StandardInput(take, () => this.close()) : undefined;
  }

  async start(): Promise<void> {
    await this.#pipe?.open();
  }

  cyclesAllowed(): number {
    return this.#readout.cyclesWithinFields(1);
  }

  isIdle(): boolean {
    return this.#pipe !== undefined && this.#machine.waitingForInput;
  }

  check(): Stop | undefined {
    const { fields } = this.#readout;
    const isWaiting = this.#machine.waitingForInput;
    if (this.#panel.typing) this.#typedAt = fields;
    if (!isWaiting) this.#busyAt = fields;
    if (this.#owesDisplay) {
      if (!isWaiting && fields < this.#typedAt + FIELDS_PER_LINE) return undefined;
      this.#print();
    }
    if (this.#typeLine() || this.#pipe || !this.#options.mayEnd()) {
      this.#typedAt = this.#busyAt = fields;
      return undefined;
    }
    if (fields >= this.#busyAt + FIELDS_IDLE) return INPUT_ENDED;
    return fields >= this.#typedAt + FIELDS_AT_END ? STILL_RUNNING : undefined;
  }

  close(): void {
    this.#pipe?.close();
    this.#pipe = undefined;
  }

  finish(stop: Stop): [] {
    if (this.#owesDisplay || this.#panel.read().text !== this.#printed) this.#print();
    if (stop === STILL_RUNNING) {
      printWarning("wyvern", "the program was still running after two minutes; stop it with BREAK, or give --frames");
    } else if (hasRunOut(stop) && (this.#panel.typing || this.#waiting.trim() !== "")) {
      printWarning("wyvern", "the run ended before every key had been taken");
    }
    return [];
  }

  /** False if there is no whole line yet. */
  #typeLine(): boolean {
    const [taken, text] = (this.#pipe ? /^\s*(\S.*)[\r\n]/ : /^\s*(\S.*)/).exec(this.#waiting) ?? [];
    if (taken === undefined) {
      this.#pipe?.resume();
      return false;
    }
    this.#waiting = this.#waiting.slice(taken.length);
    this.#owesDisplay = true;
    blame("standard input", () => this.#machine.send({ kind: "type", text }));
    return true;
  }

  #print(): void {
    this.#owesDisplay = false;
    this.#printed = this.#panel.read().text;
    if (this.#options.prints) process.stdout.write(`${this.#printed}\n`);
  }
}
