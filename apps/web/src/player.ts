// The page behind a player link: the running machine alone. It reads and writes nothing in the browser's storage.
import "./styles/player.css";
import { Stage } from "./panels/stage.js";
import { messageOf } from "./problem.js";
import { Library } from "./project/library.js";
import { StoredPreferences } from "./project/preferences.js";
import type { Project } from "./project/project.js";
import { Roms } from "./project/roms.js";
import { readFragment } from "./project/share-link.js";
import { Store } from "./project/store.js";
import { button } from "./ui/controls.js";
import { h } from "./ui/dom.js";
import { icon } from "./ui/icons.js";
import { notices, reportFaults, warn } from "./ui/notices.js";
import { Workbench } from "./workbench.js";

function play(project: Project): HTMLElement {
  const store = new Store(() => undefined);
  const preferences = new StoredPreferences(store);
  const arrows = new URLSearchParams(location.search).get("arrows");
  if (arrows === "right" || arrows === "left") preferences.change({ arrows });
  const workbench = new Workbench(
    new Library({ store, tabStore: store, tell: warn }, "", project),
    new Roms(store, warn),
  );
  const stage = new Stage(workbench, preferences, () => {});

  const restart = button({ label: "Restart", icon: "restart", iconOnly: true }, () => {
    workbench.restart();
    stage.focus();
  });
  const source = h(
    "a",
    { class: "button", href: `index.html${location.hash}`, target: "_blank", title: "Open it in the workbench" },
    icon("code"),
    h("span", { class: "label" }, project.name),
  );
  const ownStrip = h("div", { class: "strip" });
  stage.element.append(ownStrip);
  workbench.loaded.watch((loaded) => {
    (loaded?.session.machine.screen ? stage.strip : ownStrip).prepend(restart, source);
    // In a frame, taking the focus would scroll the page around it.
    if (loaded && top === self && !matchMedia("(pointer: coarse)").matches) stage.focus();
  });
  workbench.build.watch((build) => {
    const error = build?.problems.find(({ severity }) => severity === "error");
    if (error) warn(`${error.place ? `${error.place.file}:${error.place.line}` : project.name}: ${error.message}.`);
  });

  document.title = `${project.name} – Wyvern`;
  pauseOutOfSight(workbench, stage.element);
  workbench.start();
  return stage.element;
}

/** An article may hold many players, and only those on show should run and sound. */
function pauseOutOfSight({ runner, loaded }: Workbench, element: HTMLElement): void {
  let [isInSight, isHeld] = [true, false];
  function follow(): void {
    const isMoving = runner.session.value?.moving !== undefined;
    if (isInSight && isHeld && !isMoving) runner.move({ kind: "continue" });
    isHeld = !isInSight && (isHeld || isMoving);
    if (isHeld) runner.pause();
  }
  new IntersectionObserver((entries) => {
    isInSight = entries[entries.length - 1].isIntersecting;
    follow();
  }).observe(element);
  // A machine starts just after it is loaded.
  loaded.watch(() => queueMicrotask(follow));
}

reportFaults();
addEventListener("hashchange", () => location.reload());
const content = await readFragment(location.hash).then(play, (error) =>
  h("p", { class: "placeholder", role: "alert" }, `This link cannot be opened: ${messageOf(error)}.`),
);
document.body.append(h("main", {}, content), notices);
