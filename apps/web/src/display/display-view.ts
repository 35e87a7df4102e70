import type { Machine, MachineInput } from "@wyvern8/machine";
import { messageOf } from "../problem.js";
import type { Preferences, StoredPreferences } from "../project/preferences.js";
import type { Attachment, Runner } from "../run/runner.js";
import { button, field, restyle, Select } from "../ui/controls.js";
import { showDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { warn } from "../ui/notices.js";
import { DisplayInput } from "./display-input.js";
import { onScreenKeyboard } from "./on-screen-keyboard.js";
import { ScreenCanvas } from "./screen-canvas.js";
import workletUrl from "./sound-worklet.ts?worker&url";
import { canPlaySound, Speaker } from "./speaker.js";

/** A machine's screen, speaker, keyboard and joysticks. */
export class DisplayView implements Attachment {
  readonly element = h("div", { class: "display" });
  readonly strip: HTMLElement;

  readonly #runner: Runner;
  readonly #preferences: StoredPreferences;
  readonly #screen = new ScreenCanvas();
  readonly #speaker = new Speaker(workletUrl);
  readonly #input = new DisplayInput({ send: (input) => this.#send(input), stopTyping: () => this.#stopTyping() });
  readonly #glass = h("div", { class: "glass", tabindex: 0, role: "application" }, this.#screen.canvas);
  readonly #keyboard = h("div", { class: "keyboard-holder" });
  readonly #media = button({ label: "Tape and disks", icon: "tape", iconOnly: true }, async () => {
    const { showMedia } = await import("./media-dialog.js");
    if (this.#machine) await showMedia(this.#machine, this.#runner);
    this.focus();
  });
  #machine: Machine | undefined = undefined;
  #title = "";
  #fields = 0;
  #hasEndedAField = false;
  #wasMoving = false;

  constructor(runner: Runner, preferences: StoredPreferences) {
    this.#runner = runner;
    this.#preferences = preferences;
    this.#input.listenTo(this.#glass);
    this.strip = this.#controls(this.#keyboard);
    this.element.append(this.#glass, this.strip, this.#keyboard);

    runner.session.watch((session) => this.#noteMotion(session?.moving !== undefined));
    runner.turbo.watch(() => this.#connectSound());
    preferences.watch(({ keys, arrows }) => {
      this.#input.keyMode = keys;
      this.#input.arrows = arrows === "keys" ? undefined : arrows;
      this.#connectSound();
    });
  }

  /** The picture on show. */
  get frame(): Uint8Array {
    return this.#screen.frame;
  }

  connect(machine: Machine | undefined, title: string): void {
    const { screen, keyboard } = machine ?? {};
    this.#machine = machine;
    this.#fields = screen?.fields ?? 0;
    this.#hasEndedAField = false;
    this.#media.hidden = !(machine?.tape ?? machine?.drives);
    this.element.classList.toggle("keyless", !keyboard);
    this.element.classList.toggle("silent", !machine?.sound);
    this.#input.connect(keyboard);
    this.#connectSound();
    if (!screen) return;
    this.#screen.connect(screen, title);
    if (title === this.#title) return;
    this.#title = title;
    this.#glass.ariaLabel = `${title}: what you type here goes to it`;
    this.#keyboard.replaceChildren(...(keyboard ? [onScreenKeyboard(keyboard, title, this.#input)] : []));
  }

  focus(): void {
    this.#glass.focus({ preventScroll: true });
  }

  /** A slice ends with the field, so that each picture shown is a whole one. */
  beforeSlice(): number {
    const machine = this.#machine;
    if (!machine?.screen) return 0;
    this.#input.sendKeys(machine.seconds ?? machine.cpu.cycles / machine.clockHz);
    return Math.max(1, machine.screen.cyclesWithinFields(1));
  }

  afterSlice(): void {
    const screen = this.#machine?.screen;
    if (!screen || screen.fields === this.#fields) return;
    this.#fields = screen.fields;
    // A program starts part way down a field that still shows the ROM's greeting, which would flash at every edit.
    if (this.#hasEndedAField) this.#screen.show(screen.frame);
    this.#hasEndedAField = true;
    this.#input.sendJoysticks();
  }

  #send(input: MachineInput): void {
    try {
      this.#runner.send(input);
    } catch (error) {
      warn(`Nothing was typed: ${messageOf(error)}.`);
    }
  }

  #stopTyping(): void {
    const keyboard = this.#machine?.keyboard;
    if (keyboard?.typing && this.#runner.session.value?.moving) this.#runner.startAfresh(() => keyboard.stopTyping());
  }

  #noteMotion(isMoving: boolean): void {
    if (isMoving && !this.#wasMoving) this.#input.resume();
    this.#wasMoving = isMoving;
    // A machine that has just been loaded has yet to draw anything.
    const { pause, machine } = this.#runner.session.value ?? {};
    const isAsLoaded = pause?.reason === "start" && pause.changes.cycles === 0;
    if (machine?.screen && machine === this.#machine && !isMoving && !isAsLoaded)
      this.#screen.show(machine.screen.frame);
  }

  #connectSound(): void {
    this.#speaker.listenTo(
      this.#preferences.value.sound && !this.#runner.turbo.value ? this.#machine?.sound : undefined,
    );
  }

  #controls(keyboard: HTMLElement): HTMLElement {
    const preferences = this.#preferences;
    const keys = new Select<Preferences["keys"]>("Keys by", (keys) => preferences.change({ keys }));
    const arrows = new Select<Preferences["arrows"]>("Arrows", (arrows) => preferences.change({ arrows }));
    const sound = button({ label: "Sound" }, () => {
      if (canPlaySound) preferences.change({ sound: !preferences.value.sound });
      else warn("Browsers play sound only on a page that comes over HTTPS, or from your own computer.");
    });
    sound.classList.add("for-sound");
    preferences.watch((chosen) => {
      keys.show(
        [
          ["symbol", "Symbol"],
          ["position", "Position"],
        ],
        chosen.keys,
      );
      arrows.show(
        [
          ["keys", "Keys"],
          ["right", "Right joystick"],
          ["left", "Left joystick"],
        ],
        chosen.arrows,
      );
      const isOn = chosen.sound && canPlaySound;
      restyle(sound, { label: "Sound", icon: isOn ? "soundOn" : "soundOff", iconOnly: true });
      sound.ariaPressed = String(isOn);
    });

    const showKeyboard = (isShown: boolean) => {
      keyboard.hidden = !isShown;
      keyboardToggle.ariaPressed = String(isShown);
    };
    const keyboardToggle = button(
      { label: "On-screen keyboard", icon: "keyboard", iconOnly: true },
      () => showKeyboard(keyboardToggle.ariaPressed === "false"),
      { class: "for-keys" },
    );
    showKeyboard(matchMedia("(pointer: coarse)").matches);

    const paste = button({ label: "Type text", icon: "paste", iconOnly: true }, () => void this.#askForText(), {
      class: "for-keys",
    });
    const fullScreen = button(
      { label: "Full screen", icon: "fullScreen", iconOnly: true },
      () => void this.#toggleFullScreen(),
    );
    fullScreen.hidden = !document.fullscreenEnabled;
    const buttons = h("div", { class: "cluster" }, this.#media, paste, keyboardToggle, sound, fullScreen);
    return h("div", { class: "strip" }, keys.element, arrows.element, buttons);
  }

  async #askForText(): Promise<void> {
    const text = h("textarea", { rows: 8, spellcheck: "false", autocapitalize: "off" });
    const hint = "It is typed as fast as the machine takes it. BREAK abandons the rest.";
    if (!(await showDialog("Type text", [field("Text", text, hint)], [{ label: "Type it", run: () => undefined }])))
      return;
    this.#input.type(text.value);
    this.focus();
  }

  async #toggleFullScreen(): Promise<void> {
    await (document.fullscreenElement ? document.exitFullscreen() : this.element.requestFullscreen());
    this.focus();
  }
}
