import type { Sound, SoundListener } from "@wyvern8/machine";
import { DisplayInput, h, onScreenKeyboard, ScreenCanvas, Speaker } from "@wyvern8/web/display";
import type { MachineLayout } from "../messages.js";
import type { Host, Input } from "./host.js";

const bytesOf = (base64: string) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** A webview may not load a worklet from the extension's folder, which is on another origin. */
async function newSpeaker(): Promise<Speaker> {
  const response = await fetch(`${document.body.dataset.worklet}`);
  return new Speaker(URL.createObjectURL(await response.blob()), { mayAutoplay: true });
}

function toggle(label: string, isOn: boolean, onChange: () => void): HTMLButtonElement {
  const onclick = () => {
    button.ariaPressed = `${button.ariaPressed === "false"}`;
    onChange();
  };
  const button = h("button", { type: "button", "aria-pressed": `${isOn}`, onclick }, label);
  return button;
}

/** A machine's screen, speaker, keyboard and joysticks. */
export class Display {
  readonly #screen = new ScreenCanvas();
  readonly glass = h("div", { class: "glass", tabindex: 0, role: "application" }, this.#screen.canvas);
  readonly keyboard = h("div", { hidden: true });

  readonly #arrows = h("select", { title: "What the arrow keys are", onchange: () => this.#onControl() });
  readonly #keyboardToggle = toggle("Keyboard", false, () => this.#onControl());
  readonly #soundToggle = toggle("Sound", true, () => this.#onControl());
  readonly controls = [this.#arrows, this.#keyboardToggle, this.#soundToggle];

  readonly #host: Host;
  readonly #input: DisplayInput;
  readonly #speaker = newSpeaker();
  #listener: SoundListener | undefined;
  readonly #sound: Sound = {
    connect: (listener) => {
      this.#listener = listener;
      this.#host.post({ name: "wyvern/view", body: { picture: true, sampleRate: listener?.sampleRate } });
    },
  };
  #pixels: string | undefined;
  #seconds = 0;
  #keySeconds = 0;

  constructor(host: Host) {
    this.#host = host;
    this.#input = new DisplayInput({
      send: (input) => host.send(input as Input),
      stopTyping: () => host.send({ kind: "stop-typing" }),
    });
    this.#input.listenTo(this.glass);
  }

  connect({ title, screen, keyboard, joysticks = [], sound }: MachineLayout): void {
    const layout = keyboard && { rows: keyboard.rows, keysFor: (character: string) => keyboard.keys[character] };
    this.#input.connect(layout);
    if (screen) this.#screen.connect(screen, title);
    this.glass.ariaLabel = `${title}: what you type here goes to it`;
    this.keyboard.replaceChildren(layout ? onScreenKeyboard(layout, title, this.#input) : "");

    const chosen = this.#arrows.value;
    const sticks = joysticks.map(
      (side) => new Option(`${side === "left" ? "Left" : "Right"} joystick`, side, false, side === chosen),
    );
    this.#arrows.replaceChildren(new Option("Arrow keys", ""), ...sticks);
    this.glass.hidden = !screen;
    this.#arrows.hidden = sticks.length === 0;
    this.#keyboardToggle.hidden = !keyboard;
    this.#soundToggle.hidden = !sound;
    void this.#applyControls();
  }

  resume(): void {
    this.#input.resume();
  }

  /** Keys are paced by the machine's time, less what passes while one is on its way, so that a delay shortens no press. */
  tick(seconds: number): void {
    const passed = Math.max(0, seconds - this.#seconds);
    this.#seconds = seconds;
    if (this.#host.unanswered > 0) return;
    this.#keySeconds += passed;
    this.#input.sendKeys(this.#keySeconds);
    this.#input.sendJoysticks();
  }

  /** Pictures that come while one is being unpacked are dropped, all but the last. */
  async show(pixels: string): Promise<void> {
    const isBusy = this.#pixels !== undefined;
    this.#pixels = pixels;
    if (isBusy) return;
    for (let shown = ""; shown !== this.#pixels; ) {
      shown = this.#pixels;
      const stream = new Blob([bytesOf(shown)]).stream().pipeThrough(new DecompressionStream("deflate"));
      this.#screen.show(new Uint8Array(await new Response(stream).arrayBuffer()));
    }
    this.#pixels = undefined;
  }

  play(samples: string): void {
    this.#listener?.play(Float32Array.from(new Int16Array(bytesOf(samples).buffer), (sample) => sample / 0x8000));
  }

  #onControl(): void {
    void this.#applyControls();
    this.glass.focus();
  }

  async #applyControls(): Promise<void> {
    const isOn = ({ hidden, ariaPressed }: HTMLElement) => !hidden && ariaPressed === "true";
    this.#input.arrows = (this.#arrows.value as "left" | "right" | "") || undefined;
    this.keyboard.hidden = !isOn(this.#keyboardToggle);
    (await this.#speaker).listenTo(isOn(this.#soundToggle) ? this.#sound : undefined);
  }
}
