import type { Debugger } from "@wyvern8/debugger";
import type { Editor } from "../editor/editor.js";
import { type Cell, type Marks, profileLayer } from "../editor/margin.js";
import { button } from "../ui/controls.js";
import { countOf } from "../ui/dom.js";
import type { Workbench } from "../workbench.js";

const REFRESH_MS = 500;

interface Total {
  runs: number;
  cycles: number;
}

/** A button that has the margin show each line's share of the cycles, counted since it was pressed or the program began. */
export function profiler(workbench: Workbench, editor: Editor): HTMLElement {
  const { runner } = workbench;
  const toggle = button({ label: "Profile", icon: "profile" }, () => {
    runner.profiling.value = !runner.profiling.value;
  });
  function show(): void {
    const session = runner.session.value;
    const isShown = session && runner.profiling.value && workbench.loaded.value?.lineage !== undefined;
    // Until the next good build, the marks move with their lines.
    if (!isShown) editor.annotate(profileLayer, () => new Map());
    else if (workbench.isUpToDate) editor.annotate(profileLayer, (file) => marksOf(session, file));
  }
  runner.profiling.watch((isOn) => {
    toggle.ariaPressed = String(isOn);
    show();
  });
  // A new machine is attached just before its program is known.
  runner.session.watch(() => runner.profiling.value && queueMicrotask(show));
  setInterval(() => runner.profiling.value && runner.session.value?.moving && show(), REFRESH_MS);
  return toggle;
}

/** A line of a macro is charged both where it stands and at each call that led to it. */
function marksOf(session: Debugger, file: string): Marks {
  const totals = new Map<number, Total>();
  let all = 0;
  for (const { address, runs, cycles } of session.profile ?? []) {
    all += cycles;
    const record = session.lineAt(address);
    if (!record) continue;
    const places = [record, ...record.chain.filter(({ kind }) => kind === "macro")];
    for (const line of new Set(places.flatMap((place) => (place.file === file ? place.line : [])))) {
      const total = totals.get(line) ?? { runs: 0, cycles: 0 };
      totals.set(line, { runs: total.runs + runs, cycles: total.cycles + cycles });
    }
  }
  const most = [...totals.values()].reduce((highest, { cycles }) => Math.max(highest, cycles), 0);
  return new Map(Array.from(totals, ([line, total]) => [line, [cellOf(total, all, most)]]));
}

function cellOf({ runs, cycles }: Total, all: number, most: number): Cell {
  const share = (100 * cycles) / all;
  return {
    class: share < 0.05 ? "slight" : "",
    text: `${share < 0.05 ? "<0.1" : share.toFixed(1)}%`,
    title: `${countOf(cycles, "cycle")} in ${countOf(runs, "instruction")}`,
    style: `--share: ${Math.round((100 * cycles) / most)}%`,
  };
}
