import { MachineError, type Scheduler, type Timer } from "@wyvern8/machine";
import { KEYS, type Keypad, SELECTOR_LAMPS } from "./keypad.js";

/** The least that a key stays down, and that passes before the next. */
const PRESS_SECONDS = 0.015;
/** A script's key waits so long for a program to end, which is longer than any in the book takes. */
const PATIENCE_SECONDS = 120;
/** BREAK and RESET are meant for a program that is running, and wait only so long. */
const STOP_KEY_SECONDS = 1;

const NAMES = KEYS.flat().map(({ name }) => name);
const STOP_KEYS = KEYS[0].map(({ name }) => name);
const OTHER_NAMES: Readonly<Record<string, string>> = {
  "←": "LEFT",
  "→": "RIGHT",
  "@IO": "@I/O",
  "\b": "LEFT",
  "\x1b": "BREAK",
};

export interface TypistState {
  /** Keys from a person, in order. */
  readonly presses: readonly string[];
  /** The last of those, until they let it go. */
  readonly held: string | null;
  /** Keys from a script, and lamps such as "@MEM" to move the selector to. Never changed, so snapshots share it. */
  readonly script: readonly string[];
  /** How much of that is done. */
  readonly typed: number;
  /** The arrows pressed in search of the next lamp. */
  readonly moves: number;
  /** When the last key went up, or the script came. */
  readonly since: number;
  readonly due: number | null;
}

export interface TypistWiring {
  /** It must fire only between instructions. */
  readonly scheduler: Scheduler;
  readonly keypad: Keypad;
  readonly clockHz: number;
  /** No program is at work, so a script need not wait. */
  isIdle(): boolean;
  reset(): void;
}

/** Presses the keypad's keys one at a time: a person's as they come, and a script's when the monitor is ready. */
export class Typist {
  readonly #wiring: TypistWiring;
  readonly #timer: Timer;
  readonly #pressCycles: number;
  #state: Omit<TypistState, "due"> = { presses: [], held: null, script: [], typed: 0, moves: 0, since: 0 };

  constructor(wiring: TypistWiring) {
    this.#wiring = wiring;
    this.#pressCycles = Math.ceil(PRESS_SECONDS * wiring.clockHz);
    this.#timer = wiring.scheduler.createTimer((due) => this.#advance(due));
  }

  get typing(): boolean {
    return this.#timer.due !== null;
  }

  /** A person's BREAK or RESET also abandons a script. */
  key(key: string, down: boolean): void {
    const [name = ""] = namesOf(key);
    const { presses, held } = this.#state;
    if (!NAMES.includes(name) || (held === name) === down) return;
    this.#change(down ? { presses: [...presses, name], held: name } : { held: null });
    if (down && STOP_KEYS.includes(name)) this.#change({ script: [], typed: 0, moves: 0 });
    this.#wake();
  }

  type(text: string): void {
    const words = readScript(text);
    const { script, typed } = this.#state;
    if (!this.typing) this.#change({ since: this.#wiring.scheduler.now });
    this.#change({ script: [...script.slice(typed), ...words], typed: 0 });
    this.#wake();
  }

  snapshot(): TypistState {
    return { ...this.#state, due: this.#timer.due };
  }

  restore({ due, ...state }: TypistState): void {
    this.#state = state;
    this.#timer.set(due);
  }

  #change(change: Partial<TypistState>): void {
    this.#state = { ...this.#state, ...change };
  }

  #wake(): void {
    if (!this.typing) this.#timer.set(Math.max(this.#wiring.scheduler.now, this.#state.since + this.#pressCycles));
  }

  #advance(now: number): void {
    const { keypad } = this.#wiring;
    const { presses, held, script, typed } = this.#state;
    if (keypad.down !== null) {
      if (keypad.down === held && presses.length === 0) return;
      keypad.down = null;
      this.#change({ since: now });
    } else if (presses.length > 0) {
      this.#change({ presses: presses.slice(1) });
      this.#press(presses[0]);
    } else if (typed < script.length) {
      this.#followScript(now);
    } else return;
    this.#timer.set(now + this.#pressCycles);
  }

  #followScript(now: number): void {
    const { keypad, clockHz, isIdle } = this.#wiring;
    const { script, typed, moves, since } = this.#state;
    const word = script[typed];
    const patience = STOP_KEYS.includes(word) ? STOP_KEY_SECONDS : PATIENCE_SECONDS;
    if (!isIdle() && now - since < patience * clockHz) return;
    const isLamp = word.startsWith("@");
    // While the display is dark, no number of arrows will light the lamp.
    const seeks = isLamp && keypad.isScanned && moves < SELECTOR_LAMPS.length;
    if (seeks && !keypad.display.lit.includes(word.slice(1))) {
      this.#change({ moves: moves + 1 });
      this.#press("RIGHT");
    } else {
      this.#change({ typed: typed + 1, moves: 0 });
      if (!isLamp) this.#press(word);
    }
  }

  #press(name: string): void {
    this.#wiring.keypad.down = name;
    if (name === "RESET") this.#wiring.reset();
  }
}

/** Throws `MachineError` for a word that is no key. */
export function readScript(text: string): string[] {
  return (text.match(/[^\s,]+/g) ?? []).flatMap((word) => {
    const names = namesOf(word);
    if (names.length > 0) return names;
    const others = NAMES.filter((name) => name.length > 1).join(", ");
    const shown = JSON.stringify(word.slice(0, 20));
    throw new MachineError(`there is no key ${shown}; give hex digits, ${others}, or a lamp such as @MEM`);
  });
}

/** The keys, or the lamp, that a word stands for. Empty if it stands for none. */
function namesOf(word: string): string[] {
  const capitals = word.toUpperCase();
  const name = OTHER_NAMES[capitals] ?? capitals;
  if (NAMES.includes(name) || SELECTOR_LAMPS.some((lamp) => name === `@${lamp}`)) return [name];
  return /^[0-9A-F]+$/.test(name) ? [...name] : [];
}
