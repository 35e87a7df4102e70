import type { FrontPanel } from "@wyvern8/machine";
import type { Attachment, Runner } from "../run/runner.js";
import { h } from "../ui/dom.js";
import type { PanelView } from "./panel-view.js";

/** Keeps a machine's front panel on show. The view is fetched when the first such machine comes. */
export class PanelHolder implements Attachment {
  readonly element = h("div", { class: "panel-holder", tabindex: -1 });

  readonly #runner: Runner;
  #panel: FrontPanel | undefined = undefined;
  #view: PanelView | undefined = undefined;

  constructor(runner: Runner) {
    this.#runner = runner;
    runner.session.watch(() => this.afterSlice());
  }

  async connect(panel: FrontPanel | undefined, title: string): Promise<void> {
    this.#panel = panel;
    if (!panel) return;
    const { PanelView } = await import("./panel-view.js");
    if (panel !== this.#panel) return;
    const hadFocus = this.element.contains(document.activeElement);
    this.#view = new PanelView(panel, title, (input) => this.#runner.send(input));
    this.element.replaceChildren(this.#view.element);
    this.afterSlice();
    if (hadFocus) this.focus();
  }

  focus(): void {
    (this.#view ?? this).element.focus({ preventScroll: true });
  }

  beforeSlice(): number {
    return Number.POSITIVE_INFINITY;
  }

  afterSlice(): void {
    if (this.#panel) this.#view?.show(this.#panel.read());
  }
}
