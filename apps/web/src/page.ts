import { Editor } from "./editor/editor.js";
import { verdictsLayer } from "./editor/margin.js";
import { inspector } from "./inspector/inspector.js";
import { DiskProgram } from "./opening/disk-program.js";
import { dropZone } from "./opening/drop-zone.js";
import { FileOpener } from "./opening/file-opener.js";
import { buildBar } from "./panels/build-bar.js";
import { fileTabs } from "./panels/file-tabs.js";
import { header } from "./panels/header.js";
import { problemList } from "./panels/problem-list.js";
import { profiler } from "./panels/profiler.js";
import { Stage } from "./panels/stage.js";
import { transport } from "./panels/transport.js";
import { viewSwitch } from "./panels/view-switch.js";
import type { StoredPreferences } from "./project/preferences.js";
import { withSettings } from "./project/project.js";
import type { Store } from "./project/store.js";
import { Watches } from "./project/watches.js";
import { TestRuns } from "./testing/test-runs.js";
import { h } from "./ui/dom.js";
import { notices } from "./ui/notices.js";
import { type Split, splitter } from "./ui/splitter.js";
import type { Workbench } from "./workbench.js";

const COLUMNS: Split = {
  label: "Width of the machine",
  orientation: "vertical",
  variable: "--machine",
  range: [25, 42, 70],
};
const ROWS: Split = {
  label: "Height of the debugger",
  orientation: "horizontal",
  variable: "--debugger",
  range: [10, 34, 75],
};

/** Makes the parts of the page, and joins them to one another. */
export function assemblePage(workbench: Workbench, preferences: StoredPreferences, store: Store, tabStore: Store) {
  const views = viewSwitch();
  const editor = new Editor(workbench);
  const tests = new TestRuns(workbench);
  tests.watch(() => editor.annotate(verdictsLayer, (file) => tests.marksIn(file)));
  const stage = new Stage(workbench, preferences, ({ project, session }) => {
    void opener.ask(withSettings(project, { machine: session.description.name }));
  });
  const opener: FileOpener = new FileOpener(workbench, () => {
    views.view.value = "machine";
    stage.focus();
  });
  const disk = new DiskProgram(workbench, opener, tabStore);
  markNextLine(workbench, editor);
  focusNewPrograms(workbench, stage);

  const source = h(
    "section",
    { class: "source", "aria-label": "Source" },
    fileTabs(workbench.library, editor, (files) => void opener.add(files), profiler(workbench, editor)),
    editor.element,
    problemList(workbench, editor, tests),
    buildBar(workbench, tests),
  );
  const debuggerPanel = inspector(workbench, new Watches(workbench.library, store), (place) => {
    views.view.value = "source";
    editor.goTo(place);
  });
  const elements = [
    header({ workbench, preferences, stage, opener, onDisk: () => disk.menuItems }),
    h("main", {}, source, splitter(COLUMNS), transport(workbench), stage.element, splitter(ROWS), debuggerPanel),
    views.element,
    notices,
    dropZone(opener),
  ];
  return { elements, disk };
}

/** Has the editor mark where the machine has stopped, or where a fault began, and go there after each move. */
function markNextLine(workbench: Workbench, editor: Editor): void {
  let lastPause: unknown;
  workbench.runner.session.watch((session) => {
    const isStopped = session && !session.moving && session.pause.stop?.kind !== "ended" && workbench.isUpToDate;
    const line = isStopped ? (session.pause.diagnosis?.line ?? session.lineAt(session.machine.cpu.pc)) : undefined;
    const hasMoved = isStopped && session.pause !== lastPause && session.pause.changes.cycles !== 0;
    editor.showNextToRun(line, hasMoved === true);
    if (isStopped) lastPause = session.pause;
  });
}

/** A program that has just been opened takes the keys, unless the user has begun to do something else. */
function focusNewPrograms({ loaded }: Workbench, stage: Stage): void {
  // On a touch screen the terminal would bring up a keyboard that nobody asked for.
  if (matchMedia("(pointer: coarse)").matches) return;
  let lastLineage: string | undefined;
  loaded.watch((program) => {
    if (!program || program.lineage === lastLineage) return;
    lastLineage = program.lineage;
    if (document.activeElement?.matches("body, .top .button")) stage.focus();
  });
}
