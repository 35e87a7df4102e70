import type { Place } from "@wyvern8/asm";
import { fetchLibraries } from "../on-demand.js";
import type { Watches } from "../project/watches.js";
import { fill, h } from "../ui/dom.js";
import { Tabs } from "../ui/tabs.js";
import type { Workbench } from "../workbench.js";
import { CallStack } from "./call-stack.js";
import { Chips } from "./chips.js";
import { Code } from "./code.js";
import { Memory } from "./memory.js";
import { latePane, type Pane } from "./pane.js";
import { Registers } from "./registers.js";
import { WatchList } from "./watch-list.js";

const REFRESH_MS = 250;

/** The registers, and below them one of the other views of the machine. */
export function inspector(workbench: Workbench, watches: Watches, goTo: (place: Place) => void): HTMLElement {
  const { runner } = workbench;
  const registers = new Registers(runner);
  const panes: Record<string, Pane> = {
    Memory: new Memory(workbench),
    Watch: new WatchList(workbench, watches),
    Code: new Code(),
    "Call stack": new CallStack(goTo),
    Chips: new Chips(),
    Monitor: latePane(runner, async () => {
      const [{ CommandLine }] = await Promise.all([import("./command-line.js"), fetchLibraries(["formats"])]);
      return new CommandLine(runner);
    }),
  };
  let chosen = "";
  const tabs = new Tabs("Views of the machine", choose);
  const panel = h("div", { class: "pane", role: "tabpanel", tabindex: 0 });
  const element = h(
    "section",
    { class: "inspector", "aria-label": "Debugger" },
    h("p", { class: "placeholder" }, "There is no machine to look into."),
    registers.element,
    tabs.element,
    panel,
  );

  function choose(name: string): void {
    chosen = name;
    tabs.show(
      Object.keys(panes).map((each) => ({ name: each })),
      name,
    );
    panel.ariaLabel = name;
    fill(panel, panes[name].element);
    refresh();
  }

  function refresh(): void {
    const session = runner.session.value;
    element.dataset.state = !session ? "empty" : session.moving ? "running" : "stopped";
    if (!session || element.offsetWidth === 0) return;
    registers.show(session);
    panes[chosen].show(session);
  }

  choose(watches.value.length > 0 ? "Watch" : "Memory");
  // A new machine is stopped for an instant before it runs, and only the state that lasts is worth drawing.
  let request = 0;
  runner.session.watch(() => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(refresh);
  });
  setInterval(() => runner.session.value?.moving && refresh(), REFRESH_MS);
  new ResizeObserver(() => runner.refresh()).observe(element);
  return element;
}
