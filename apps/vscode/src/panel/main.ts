// The panel's page. It shows whichever of a screen, a front panel and a terminal the machine has.
import { h } from "@wyvern8/web/display";
import "@wyvern8/web/display.css";
import { openTerminal } from "@wyvern8/web/terminal";
import type { MachineLayout, ToPanel } from "../messages.js";
import { Display } from "./display.js";
import { Host } from "./host.js";
import "./panel.css";

const FULL_RESET = "\x1bc";

const host = new Host();
const display = new Display(host);
const terminalHost = h("div", { class: "terminal-host" });
const terminalView = h("div", { class: "terminal-view" }, terminalHost);
const state = h("span", { role: "status" });
const hint = h("span", { class: "hint" }, "Click to type");
document.body.append(
  h("main", { hidden: true }, display.glass, terminalView, display.keyboard),
  h("footer", { hidden: true }, h("p", {}, state, hint), ...display.controls),
);

let terminal: ReturnType<typeof openTerminal> | undefined;

function connect(layout: MachineLayout): void {
  for (const part of document.querySelectorAll<HTMLElement>("main, footer")) part.hidden = false;
  display.connect(layout);
  terminalView.hidden = !layout.console || layout.screen !== undefined;
  if (!terminal && !terminalView.hidden) {
    terminal = openTerminal(terminalHost);
    terminal.onData((text) => host.send({ kind: "console", text }));
  }
  terminal?.write(FULL_RESET);
  if (document.hasFocus()) focusMachine();
}

function focusMachine(): void {
  if (!terminalView.hidden) terminal?.focus();
  else display.glass.focus();
}

function receive({ name, body }: ToPanel): void {
  if (name === "wyvern/machine") connect(body);
  else if (name === "wyvern/console") terminal?.write(body.text);
  else if (name === "wyvern/sound") display.play(body.samples);
  else if (name === "answered") host.unanswered--;
  else if (name === "state") {
    state.textContent = document.body.dataset.state = body;
    if (body === "Running") display.resume();
  } else if (name === "wyvern/picture") {
    if (body.pixels) void display.show(body.pixels);
    if (state.textContent === "Running") display.tick(body.seconds);
  }
}

addEventListener("message", ({ data }) => receive(data));
addEventListener("focus", focusMachine);
for (const control of display.controls)
  control.addEventListener(control.tagName === "SELECT" ? "change" : "click", focusMachine);
host.post({ name: "ready", body: null });
