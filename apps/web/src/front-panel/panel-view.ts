import type { FrontPanel, MachineInput, PanelDisplay, PanelKey } from "@wyvern8/machine";
import { h, setText } from "../ui/dom.js";
import "./panel-view.css";

export type PanelLayout = Pick<FrontPanel, "keys" | "lamps" | "digitGroups">;

const LEGENDS: Readonly<Record<string, string>> = { LEFT: "←", RIGHT: "→", Escape: "Esc", Delete: "Del" };

/** A machine's digits, lamps and keys. It needs only plain data, so the machine may be in another process. */
export class PanelView {
  readonly element: HTMLElement;

  readonly #send: (input: MachineInput) => void;
  /** Each digit's segments, from a to g. */
  readonly #digits: HTMLElement[][] = [];
  readonly #lamps = new Map<string, HTMLElement>();
  readonly #keys = new Map<string, HTMLElement>();
  readonly #reading = h("output", { class: "reading" });
  /** The key that each finger, or each key of the computer's, holds down. */
  readonly #held = new Map<number | string, string>();

  constructor({ keys, lamps, digitGroups }: PanelLayout, title: string, send: (input: MachineInput) => void) {
    this.#send = send;
    const groups = digitGroups.map((length) => h("div", {}, ...Array.from({ length }, () => this.#digit())));
    const keypad = h(
      "div",
      { class: "keypad" },
      ...keys.map((row) => h("div", {}, ...row.map((key) => this.#key(key)))),
    );
    keypad.style.setProperty("--rows", `${Math.ceil(keys.length / 2)}`);
    const unit = h(
      "div",
      { class: "unit" },
      h("div", { class: "digits", "aria-hidden": "true" }, ...groups),
      h("div", { class: "lamps", "aria-hidden": "true" }, ...lamps.flat().map((name) => this.#lamp(name))),
      this.#reading,
      keypad,
    );
    this.element = h(
      "div",
      {
        class: "front-panel",
        tabindex: 0,
        role: "application",
        "aria-label": `${title}: what you type here goes to its keypad`,
        onkeydown: (event) => {
          const key = keys.flat().find(({ shortcut }) => shortcut.toLowerCase() === event.key.toLowerCase());
          if (!key || event.ctrlKey || event.metaKey || event.altKey) return;
          event.preventDefault();
          this.#press(event.code, key.name);
        },
        onkeyup: ({ code }) => this.#release(code),
        onblur: () => {
          for (const holder of this.#held.keys()) this.#release(holder);
        },
      },
      unit,
    );
  }

  show({ digits, lit, text }: PanelDisplay): void {
    for (const [index, segments] of this.#digits.entries()) {
      for (const [bit, segment] of segments.entries())
        segment.classList.toggle("lit", (digits[index] >> bit) % 2 === 1);
    }
    for (const [name, lamp] of this.#lamps) lamp.classList.toggle("lit", lit.includes(name));
    setText(this.#reading, text);
  }

  #digit(): HTMLElement {
    const segments = [..."abcdefg"].map((letter) => {
      const segment = h("i");
      segment.style.gridArea = letter;
      return segment;
    });
    this.#digits.push(segments);
    return h("span", {}, ...segments);
  }

  #lamp(name: string): HTMLElement {
    const lamp = h("span", {}, name);
    this.#lamps.set(name, lamp);
    return lamp;
  }

  #key({ name, shortcut }: PanelKey): HTMLElement {
    const isPlain = shortcut.toUpperCase().endsWith(name);
    const key = h(
      "button",
      {
        type: "button",
        tabindex: -1,
        "aria-label": name,
        "aria-keyshortcuts": shortcut,
        onpointerdown: ({ pointerId }) => {
          key.setPointerCapture(pointerId);
          this.element.focus({ preventScroll: true });
          this.#press(pointerId, name);
        },
        onlostpointercapture: ({ pointerId }) => this.#release(pointerId),
        // The focus stays on the panel, so that the real keyboard goes on working.
        onmousedown: (event) => event.preventDefault(),
        oncontextmenu: (event) => event.preventDefault(),
        onclick: ({ detail }) => {
          const isFromScreenReader = detail === 0;
          if (!isFromScreenReader) return;
          this.#press(name, name);
          this.#release(name);
        },
      },
      LEGENDS[name] ?? name,
      !isPlain && h("small", {}, LEGENDS[shortcut] ?? shortcut),
    );
    this.#keys.set(name, key);
    return key;
  }

  #press(holder: number | string, key: string): void {
    if (this.#held.has(holder)) return;
    this.#held.set(holder, key);
    this.#move(key, true);
  }

  #release(holder: number | string): void {
    const key = this.#held.get(holder);
    this.#held.delete(holder);
    if (key !== undefined) this.#move(key, false);
  }

  #move(key: string, down: boolean): void {
    this.#keys.get(key)?.classList.toggle("down", down);
    this.#send({ kind: "key", key, down });
  }
}
