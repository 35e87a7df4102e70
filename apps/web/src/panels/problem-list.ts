import type { Editor } from "../editor/editor.js";
import type { Problem } from "../problem.js";
import { isListing, runTimeProblem } from "../project/listing.js";
import { findFile } from "../project/project.js";
import type { TestRuns } from "../testing/test-runs.js";
import { countOf, fill, h } from "../ui/dom.js";
import type { Workbench } from "../workbench.js";

/** Half a line is nearly always wrong, so a new problem waits for a pause in the typing. */
const PAUSE_MS = 300;
const MOST_SHOWN = 100;

/** Lists the build's problems, and has the editor underline them. */
export function problemList(workbench: Workbench, editor: Editor, tests: TestRuns): HTMLElement {
  const list = h("ul");
  const element = h("section", { class: "problems", "aria-label": "Problems", "aria-live": "polite" }, list);

  const row = ({ severity, message, place }: Problem) => {
    const parts = [
      h("span", { class: `severity ${severity}` }, severity),
      h("span", { class: "message" }, message),
      place && h("span", { class: "faint" }, `${place.file}:${place.line}`),
    ];
    return h(
      "li",
      {},
      place ? h("button", { type: "button", onclick: () => editor.goTo(place) }, ...parts) : h("p", {}, ...parts),
    );
  };

  function show(problems: readonly Problem[]): void {
    const rest = problems.length - MOST_SHOWN;
    element.hidden = problems.length === 0;
    fill(
      list,
      ...problems.slice(0, MOST_SHOWN).map(row),
      rest > 0 && h("li", {}, h("p", {}, `and ${countOf(rest, "other")}`)),
    );
    editor.showProblems(problems);
  }

  let timer: ReturnType<typeof setTimeout> | undefined;
  workbench.building.watch(() => clearTimeout(timer));
  function update(): void {
    const problems = [...(workbench.build.value?.problems ?? []), ...runTimeProblems(workbench), ...tests.problems];
    clearTimeout(timer);
    if (problems.length <= list.childElementCount) show(problems);
    else timer = setTimeout(() => show(problems), PAUSE_MS);
  }
  workbench.build.watch(update);
  workbench.runner.basicError.watch(update);
  tests.watch(update);
  return element;
}

function runTimeProblems({ runner, library: { project }, isUpToDate }: Workbench): Problem[] {
  const [error, main] = [runner.basicError.value, findFile(project, project.main)];
  return error?.line !== undefined && isUpToDate && main && isListing(main) ? [runTimeProblem(error, main)] : [];
}
