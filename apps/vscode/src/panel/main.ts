// The panel's page. It shows whichever of a screen, a front panel and a terminal the machine has.
import { h } from "@wyvern8/web/display";
import "@wyvern8/web/display.css";
import { PanelView } from "@wyvern8/web/front-panel";
import { openTerminal } from "@wyvern8/web/terminal";
import { type MachineLayout, SCROLLBACK_CHARACTERS, type ToPanel } from "../messages.js";
import { Display } from "./display.js";
import { Host, type Input } from "./host.js";
import "./panel.css";

const FULL_RESET = "\x1bc";

const host = new Host();
const display = new Display(host);
const terminalHost = h("div", { class: "terminal-host" });
const terminalView = h("div", { class: "terminal-view" }, terminalHost);
const state = h("span", { role: "status" });
const hint = h("span", { class: "hint" }, "Click to type");
const machineButton = h(
  "button",
  { type: "button", onclick: () => host.post({ name: "changeMachine", body: null }) },
  "Machine…",
);
document.body.append(
  h("main", { hidden: true }, display.glass, terminalView, display.keyboard),
  h("footer", { hidden: true }, h("p", {}, state, hint), machineButton, ...display.controls),
);

let terminal: ReturnType<typeof openTerminal> | undefined;
let unshown = "";
let isWriting = false;
let frontPanel: PanelView | undefined;

function connect(layout: MachineLayout): void {
  for (const part of document.querySelectorAll<HTMLElement>("main, footer")) part.hidden = false;
  display.connect(layout);
  frontPanel?.element.remove();
  frontPanel =
    layout.frontPanel && new PanelView(layout.frontPanel, layout.title, (input) => host.send(input as Input));
  if (frontPanel) terminalView.before(frontPanel.element);
  terminalView.hidden = !layout.console || layout.screen !== undefined;
  if (!terminal && !terminalView.hidden) {
    terminal = openTerminal(terminalHost);
    terminal.onData((text) => host.send({ kind: "console", text }));
  }
  unshown = "";
  print(FULL_RESET);
  if (document.hasFocus()) focusMachine();
}

/** Text waits while the terminal is busy. Of a flood, only what could be scrolled back to is kept. */
function print(text: string): void {
  unshown = (unshown + text).slice(-SCROLLBACK_CHARACTERS);
  if (isWriting || !unshown || !terminal) return;
  isWriting = true;
  terminal.write(unshown, () => {
    isWriting = false;
    print("");
  });
  unshown = "";
}

function focusMachine(): void {
  if (!terminalView.hidden) terminal?.focus();
  else (frontPanel?.element ?? display.glass).focus();
}

function receive({ name, body }: ToPanel): void {
  if (name === "wyvern/machine") connect(body);
  else if (name === "wyvern/console") print(body.text);
  else if (name === "wyvern/sound") display.play(body.samples);
  else if (name === "canChangeMachine") machineButton.hidden = !body;
  else if (name === "answered") host.unanswered--;
  else if (name === "state") {
    state.textContent = document.body.dataset.state = body;
    if (body === "Running") display.resume();
  } else if (name === "wyvern/picture") {
    if (body.pixels) void display.show(body.pixels);
    if (body.frontPanel) frontPanel?.show(body.frontPanel);
    if (state.textContent === "Running") display.tick(body.seconds);
  }
}

addEventListener("message", ({ data }) => receive(data));
addEventListener("focus", focusMachine);
host.post({ name: "ready", body: null });
