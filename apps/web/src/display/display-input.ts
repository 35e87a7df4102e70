import type { MachineInput } from "@wyvern8/machine";
import { Joysticks, type Side } from "./joysticks.js";
import { type KeyboardLayout, type KeyMode, type Press, pressFor } from "./key-layout.js";
import { KeyQueue } from "./key-queue.js";
import type { KeyListener } from "./on-screen-keyboard.js";

export interface InputHost {
  send(input: MachineInput): void;
  /** BREAK has been pressed, so any text that has yet to be typed is to be dropped. */
  stopTyping(): void;
}

/** Routes keys, pasted text and gamepads to a machine. */
export class DisplayInput implements KeyListener {
  keyMode: KeyMode = "symbol";

  readonly #host: InputHost;
  readonly #keys = new KeyQueue();
  readonly #joysticks = new Joysticks();
  #keyboard: KeyboardLayout | undefined = undefined;

  constructor(host: InputHost) {
    this.#host = host;
  }

  /** Makes the arrows and the space bar a joystick, or keys again. */
  set arrows(side: Side | undefined) {
    this.#joysticks.keysSide = side;
  }

  connect(keyboard: KeyboardLayout | undefined): void {
    this.#keyboard = keyboard;
    this.#keys.keys = keyboard?.rows.flat() ?? [];
    this.#keys.resume();
    this.#joysticks.reset();
  }

  /** Takes the keys that are pressed, and the text that is pasted, while `element` has the focus. */
  listenTo(element: HTMLElement): void {
    element.addEventListener("keydown", (event) => {
      const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
      if (isShortcut) return;
      const press = pressFor(event, this.keyMode, this.#keyboard);
      // Firefox would start a search at a quote, even if the machine has no key there.
      if (press || event.key.length === 1) event.preventDefault();
      if (press) this.press(event.code, press);
    });
    // macOS does not tell of keys that were let go while Command was down.
    element.addEventListener("keyup", ({ key, code }) => (key === "Meta" ? this.#releaseAll() : this.release(code)));
    element.addEventListener("blur", () => this.#releaseAll());
    // Browsers differ in where they send a paste when nothing editable has the focus.
    document.addEventListener("paste", ({ clipboardData }) => {
      if (document.activeElement === element) this.type(clipboardData?.getData("text/plain") ?? "");
    });
  }

  press(holder: string, press: Press): void {
    if (press.key === "BREAK") this.#host.stopTyping();
    if (!this.#joysticks.press(holder, press.key)) this.#keys.press(holder, press);
  }

  release(holder: string): void {
    this.#keys.release(holder);
    this.#joysticks.release(holder);
  }

  type(text: string): void {
    this.#host.send({ kind: "type", text });
  }

  /** The machine is about to run after a stop. */
  resume(): void {
    this.#keys.resume();
  }

  sendKeys(seconds: number): void {
    for (const input of this.#keys.take(seconds)) this.#host.send(input);
  }

  sendJoysticks(): void {
    for (const input of this.#joysticks.take(gamepads())) this.#host.send(input);
  }

  #releaseAll(): void {
    this.#keys.releaseAll();
    this.#joysticks.releaseAll();
  }
}

/** An insecure page may lack the function, and it throws where a host's or a frame's permissions policy forbids it. */
function gamepads(): readonly (Gamepad | null)[] {
  try {
    return navigator.getGamepads();
  } catch {
    return [];
  }
}
