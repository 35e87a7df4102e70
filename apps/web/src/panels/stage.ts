import type { Machine } from "@wyvern8/machine";
import { namesConsole } from "../build/build.js";
import { DisplayView } from "../display/display-view.js";
import { PanelHolder } from "../front-panel/panel-holder.js";
import { sentence, withAdvice } from "../problem.js";
import type { StoredPreferences } from "../project/preferences.js";
import { TerminalView } from "../terminal/terminal-view.js";
import { button } from "../ui/controls.js";
import { h, setText } from "../ui/dom.js";
import type { Loaded, Workbench } from "../workbench.js";

type View = DisplayView | PanelHolder | TerminalView;

/** Where the machine shows itself: its screen, its front panel, or a terminal. */
export class Stage {
  readonly element: HTMLElement;

  readonly #workbench: Workbench;
  readonly #display: DisplayView;
  readonly #terminal: TerminalView;
  readonly #panel: PanelHolder;
  readonly #placeholder = h("p", { class: "placeholder" });
  readonly #fileName = h("strong");
  readonly #fileBanner: HTMLElement;
  readonly #cards = h(
    "div",
    { class: "strip cards" },
    button({ label: "Cards and disks", icon: "tape" }, () => void this.#showCards()),
  );
  #machine: Machine | undefined;
  #views: readonly View[] = [];

  constructor(workbench: Workbench, preferences: StoredPreferences, runOtherwise: (file: Loaded) => void) {
    this.#workbench = workbench;
    this.#display = new DisplayView(workbench.runner, preferences);
    this.#terminal = new TerminalView(workbench.runner, preferences);
    this.#panel = new PanelHolder(workbench.runner);
    const back = button({ label: "Back to the source" }, () => workbench.runProject(), { class: "outlined" });
    const options = button({ label: "Run it another way", icon: "settings", iconOnly: true }, () => {
      if (workbench.loaded.value) runOtherwise(workbench.loaded.value);
    });
    workbench.loaded.watch((loaded) => {
      options.hidden = loaded?.build.program?.kind !== "file";
    });
    this.#fileBanner = h("div", { class: "file-banner" }, h("p", {}, "Running ", this.#fileName), options, back);
    const views = [this.#display.element, this.#panel.element, this.#terminal.element, this.#cards, this.#placeholder];
    this.element = h(
      "section",
      { class: "stage", "aria-label": "Machine" },
      this.#fileBanner,
      faultBanner(workbench),
      ...views,
    );

    workbench.console = (byte) => this.#terminal.print(byte);
    workbench.loaded.watch((loaded) => this.#show(loaded));
    workbench.build.watch((build) =>
      setText(this.#placeholder, build ? "The program will run when its errors are mended." : ""),
    );
  }

  /** The picture, as it is on show. */
  get frame(): Uint8Array {
    return this.#display.frame;
  }

  /** The row of controls under a screen. */
  get strip(): HTMLElement {
    return this.#display.strip;
  }

  /** Sends what is typed next to the machine. */
  focus(): void {
    this.#views.at(-1)?.focus();
  }

  /** A board's console goes below its screen or its panel. */
  #viewsOf({ session: { machine }, build }: Loaded): View[] {
    const own = machine.screen ? this.#display : machine.panel && this.#panel;
    if (!own) return [this.#terminal];
    return namesConsole(build) ? [own, this.#terminal] : [own];
  }

  #show(loaded: Loaded | undefined): void {
    const machine = loaded?.session.machine;
    const views = loaded ? this.#viewsOf(loaded) : [];
    this.#views = views;
    this.#fileBanner.hidden = !loaded || loaded.lineage !== undefined;
    setText(this.#fileName, loaded?.project.name ?? "");
    for (const each of [this.#display, this.#panel, this.#terminal]) each.element.hidden = !views.includes(each);
    this.#cards.hidden = !machine?.drives || views.includes(this.#display);
    this.#placeholder.hidden = machine !== undefined;
    if (machine === this.#machine) return;

    this.#machine = machine;
    const { title = "", terminal } = loaded?.session.description ?? {};
    this.#display.connect(views.includes(this.#display) ? machine : undefined, title);
    void this.#panel.connect(machine?.panel, title);
    if (views.includes(this.#terminal)) this.#terminal.connect(terminal);
    this.#workbench.runner.attachments = views;
  }

  async #showCards(): Promise<void> {
    const { showMedia } = await import("../display/media-dialog.js");
    if (this.#machine) await showMedia(this.#machine, this.#workbench.runner);
    this.focus();
  }
}

/** Why the machine could not go on, or else what it has warned of. Either is too long for the status line. */
function faultBanner({ runner }: Workbench): HTMLElement {
  const message = h("p", { class: "fault-message" });
  const details = h("pre", { class: "fault-details" });
  const banner = h("div", { class: "fault-banner", role: "alert" }, message, details);
  runner.session.watch((session) => {
    const diagnosis = (session?.moving ? undefined : session?.pause.diagnosis) ?? session?.warnings.at(-1);
    const place = diagnosis?.line ? `${diagnosis.place}: ` : "";
    setText(message, diagnosis ? place + sentence(withAdvice(diagnosis)) : "");
    setText(details, diagnosis?.details.join("\n") ?? "");
    banner.hidden = !diagnosis;
  });
  return banner;
}
