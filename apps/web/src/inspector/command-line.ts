import { type Debugger, Monitor } from "@wyvern8/debugger";
import { screenshot } from "@wyvern8/toolchain";
import { withAdvice } from "../problem.js";
import { baseName } from "../project/project.js";
import type { Runner } from "../run/runner.js";
import { textInput } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { saveFile } from "../ui/host-files.js";
import type { Pane } from "./pane.js";

const MOST_LINES = 500;

/** The commands of `wyvern debug`, for all that has no button: watchpoints, conditions, ports. */
export class CommandLine implements Pane {
  readonly element: HTMLElement;

  readonly #runner: Runner;
  readonly #log = h(
    "div",
    { role: "log" },
    h("p", { class: "faint" }, "The commands of wyvern debug. Try help. Esc breaks in."),
  );
  readonly #prompt = h("span", { class: "faint" });
  readonly #input = textInput({ "aria-label": "Debugger command", onkeydown: (event) => this.#press(event) });
  readonly #history: string[] = [];
  #recalled = 0;
  /** Counts the commands and Escapes, either of which breaks in on a run of slow steps. */
  #interruptions = 0;
  #current: { readonly session: Debugger; readonly monitor: Monitor } | undefined = undefined;

  constructor(runner: Runner) {
    this.#runner = runner;
    this.element = h("div", { class: "listing command-line" }, this.#log, h("label", {}, this.#prompt, this.#input));
  }

  show(session: Debugger): void {
    if (session !== this.#current?.session) this.#current = { session, monitor: this.#monitorOf(session) };
    this.#prompt.textContent = this.#current.monitor.prompt;
  }

  #monitorOf(session: Debugger): Monitor {
    const { screen } = session.machine;
    return new Monitor(session, {
      print: (line) => this.#print(line),
      complain: (message) => this.#print(message, "complaint"),
      withAdvice,
      drive: () => this.#runner.drive(),
      wait: (milliseconds) => this.#wait(session, milliseconds),
      writeFile: (path, content) => saveFile(baseName(path), content),
      screen: screen && {
        text: () => screen.text?.read() ?? "",
        png: () => screenshot(session.machine),
      },
    });
  }

  /** False if the user has done anything to the machine meanwhile. */
  async #wait(session: Debugger, milliseconds: number): Promise<boolean> {
    const [{ pause }, interruptions] = [session, this.#interruptions];
    this.#input.scrollIntoView({ block: "nearest" });
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    const isAsLeft = session === this.#runner.session.value && session.pause === pause && !session.moving;
    return isAsLeft && interruptions === this.#interruptions;
  }

  #press(event: KeyboardEvent): void {
    if (event.key === "Enter" && !event.ctrlKey) void this.#execute(this.#input.value);
    if (event.key === "Escape") this.#breakIn();
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.#recalled = Math.max(0, Math.min(this.#recalled + step, this.#history.length));
    this.#input.value = this.#history[this.#recalled] ?? "";
  }

  async #execute(line: string): Promise<void> {
    if (line) this.#history.push(line);
    this.#recalled = this.#history.length;
    this.#input.value = "";
    this.#print(this.#prompt.textContent + line, "faint");
    this.#breakIn();
    await this.#current?.monitor.execute(line, { typed: true });
    this.#runner.refresh();
    this.#input.scrollIntoView({ block: "nearest" });
  }

  #breakIn(): void {
    this.#interruptions++;
    this.#runner.pause();
  }

  #print(line: string, style?: string): void {
    this.#log.append(h("p", { class: style }, line || " "));
    if (this.#log.childElementCount > MOST_LINES) this.#log.firstElementChild?.remove();
  }
}
