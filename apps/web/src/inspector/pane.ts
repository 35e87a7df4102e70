import type { Debugger } from "@wyvern8/debugger";
import type { Runner } from "../run/runner.js";
import { h } from "../ui/dom.js";

/** One view of the machine's state. */
export interface Pane {
  readonly element: HTMLElement;
  /** Called at each stop, and a few times a second while the machine runs. */
  show(session: Debugger): void;
}

/** A pane whose code is fetched when it is first shown. */
export function latePane(runner: Runner, make: () => Promise<Pane>): Pane {
  const element = h("div");
  let pane: Pane | undefined;
  let isAskedFor = false;
  async function install(): Promise<void> {
    isAskedFor = true;
    pane = await make();
    element.append(pane.element);
    runner.refresh();
  }
  return {
    element,
    show: (session) => (isAskedFor ? pane?.show(session) : void install()),
  };
}
