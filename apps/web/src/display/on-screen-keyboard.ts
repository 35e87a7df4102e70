import { moveFocus } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import type { KeyboardLayout, Press } from "./key-layout.js";

export interface KeyListener {
  press(holder: string, press: Press): void;
  release(holder: string): void;
}

const LEGENDS: Readonly<Record<string, string>> = { UP: "↑", DOWN: "↓", LEFT: "←", RIGHT: "→" };
const SHIFTED_SYMBOLS = [..."!\"#$%&'()*+<=>?"];

/** Keys stay down while they are touched, except SHIFT, which stays down for the next key. */
export function onScreenKeyboard(layout: KeyboardLayout, title: string, listener: KeyListener): HTMLElement {
  let isShifted = false;

  function setShift(down: boolean): void {
    isShifted = down;
    if (down) listener.press("screen SHIFT", { key: "SHIFT" });
    else listener.release("screen SHIFT");
    for (const key of keyboard.querySelectorAll("[aria-pressed]")) key.ariaPressed = String(down);
  }

  function keyButton(key: string): HTMLElement {
    const holder = `screen ${key}`;
    const press = () => (key === "SHIFT" ? setShift(!isShifted) : listener.press(holder, { key }));
    const release = () => {
      if (key === "SHIFT") return;
      listener.release(holder);
      setShift(false);
    };
    const shifted = SHIFTED_SYMBOLS.find((symbol) => layout.keysFor(symbol)?.[1] === key);
    const element = h(
      "button",
      {
        type: "button",
        "data-key": key,
        "aria-label": key,
        "aria-pressed": key === "SHIFT" && "false",
        tabindex: key === "BREAK" ? 0 : -1,
        onpointerdown: (event) => {
          element.setPointerCapture(event.pointerId);
          press();
        },
        onlostpointercapture: release,
        // The focus stays on the screen, so that the real keyboard goes on working.
        onmousedown: (event) => event.preventDefault(),
        oncontextmenu: (event) => event.preventDefault(),
        onclick: ({ detail }) => {
          const isFromKeyboard = detail === 0;
          if (!isFromKeyboard) return;
          press();
          release();
        },
      },
      shifted && h("small", {}, shifted),
      LEGENDS[key] ?? key,
    );
    return element;
  }

  const keyboard = h(
    "div",
    {
      class: "keyboard",
      role: "group",
      "aria-label": `${title} keys`,
      onkeydown: (event) => moveFocus(event, [...keyboard.querySelectorAll("button")]),
    },
    ...layout.rows.map((row) => h("div", {}, ...row.map(keyButton))),
  );
  return keyboard;
}
