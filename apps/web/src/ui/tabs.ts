import { moveFocus } from "./controls.js";
import { fill, h } from "./dom.js";

export interface Tab {
  readonly name: string;
  readonly class?: string | undefined;
}

/** A row of tabs, of which only the chosen one is a stop for the Tab key. */
export class Tabs {
  readonly element: HTMLElement;
  readonly #onChoose: (name: string) => void;
  #shown = "";

  constructor(label: string, onChoose: (name: string) => void) {
    this.#onChoose = onChoose;
    this.element = h("div", {
      class: "tabs",
      role: "tablist",
      "aria-label": label,
      onkeydown: (event) => moveFocus(event, [...this.element.querySelectorAll("button")])?.click(),
    });
  }

  show(tabs: readonly Tab[], chosen: string): void {
    const shown = JSON.stringify([chosen, tabs.map((tab) => [tab.name, tab.class])]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const hadFocus = this.element.contains(document.activeElement);
    fill(this.element, ...tabs.map((tab) => this.#tab(tab, tab.name === chosen)));
    const selected = this.element.querySelector<HTMLElement>("[aria-selected=true]");
    selected?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (hadFocus) selected?.focus();
  }

  #tab({ name, class: className }: Tab, isChosen: boolean): HTMLElement {
    const state = { "aria-selected": String(isChosen), tabindex: isChosen ? 0 : -1, class: className };
    return h("button", { type: "button", role: "tab", ...state, onclick: () => this.#onChoose(name) }, name);
  }
}
