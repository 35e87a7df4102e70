import type { Key } from "node:readline";
import type { Machine, Screen } from "@wyvern8/machine";

/** A terminal reports no release, so a key counts as held for this long after each press or repeat. */
const HELD_FIELDS = 8;
const HELD_KEYS: Readonly<Record<string, string>> = {
  up: "UP",
  down: "DOWN",
  left: "LEFT",
  right: "RIGHT",
  tab: "FIRE",
};
const TYPED_KEYS: Readonly<Record<string, string>> = { backspace: "\b", home: "\f", return: "\n", enter: "\n" };
/** A character that comes more often than this in a row, while others wait to be typed, is a key being held. */
const MOST_REPEATS = 2;
const REPEAT_FIELDS = 3;

/** Where the keys go: to the machine itself, or to a debugger that records them. */
export interface KeyInput extends Pick<Machine, "send"> {
  stopTyping(): void;
}

/** Turns a terminal's keys into a machine's, or else its console's. The arrows also move the right joystick, and Tab is its button. */
export class TerminalKeys {
  readonly #machine: Machine;
  readonly #screen: Screen;
  readonly #input: KeyInput;
  /** The field at which each held key is let go. */
  readonly #heldUntil = new Map<string, number>();
  #last = { character: "", field: 0, repeats: 0 };

  constructor(machine: Machine, screen: Screen, input: KeyInput) {
    this.#input = input;
    this.#machine = machine;
    this.#screen = screen;
  }

  press({ name = "", sequence = "" }: Key): void {
    if (Object.hasOwn(HELD_KEYS, name)) {
      this.#heldUntil.set(HELD_KEYS[name], this.#screen.fields + HELD_FIELDS);
      this.#send(HELD_KEYS[name]);
    } else if (name === "escape") {
      // BREAK must not wait behind keys that a busy program has not taken.
      this.#input.stopTyping();
      this.#type("\x1b");
    } else this.#type(TYPED_KEYS[name] ?? sequence);
  }

  /** Lets go of the keys that the terminal has stopped repeating. */
  releaseOldKeys(): void {
    for (const [key, field] of this.#heldUntil) {
      if (field > this.#screen.fields) continue;
      this.#heldUntil.delete(key);
      this.#send(key);
    }
  }

  #type(character: string): void {
    const { fields } = this.#screen;
    const { keyboard } = this.#machine;
    const last = this.#last;
    // Pasted text comes all within one field, and is never thinned.
    const repeated = character === last.character && fields > last.field && fields <= last.field + REPEAT_FIELDS;
    this.#last = { character, field: fields, repeats: repeated ? last.repeats + 1 : 0 };
    if (keyboard?.typing && this.#last.repeats > MOST_REPEATS) return;
    if (!keyboard) this.#input.send({ kind: "console", bytes: Buffer.from(character.replace("\n", "\r")) });
    else if (keyboard.keysFor(character)) this.#input.send({ kind: "type", text: character });
  }

  #send(key: string): void {
    const held = (name: string) => this.#heldUntil.has(name);
    const axis = (least: string, most: string) => (held(least) === held(most) ? 32 : held(least) ? 0 : 63);
    const hasKey = this.#machine.keyboard?.rows.some((row) => row.includes(key));
    if (hasKey) this.#input.send({ kind: "key", key, down: held(key) });
    this.#input.send({
      kind: "joystick",
      side: "right",
      x: axis("LEFT", "RIGHT"),
      y: axis("UP", "DOWN"),
      fire: held("FIRE"),
    });
  }
}
