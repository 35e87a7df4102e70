import { fetchLibraries } from "../on-demand.js";
import type { FileOpener } from "../opening/file-opener.js";
import { isExample, isOwn, type Library } from "../project/library.js";
import type { StoredPreferences } from "../project/preferences.js";
import { button } from "../ui/controls.js";
import { fill, h, setText } from "../ui/dom.js";
import { chooseFiles } from "../ui/host-files.js";
import { icon } from "../ui/icons.js";
import { type MenuItem, menuButton } from "../ui/menu.js";
import type { Workbench } from "../workbench.js";
import { exampleGroups, projectGroups } from "./project-menus.js";
import { showShareDialog } from "./sharing.js";
import type { Stage } from "./stage.js";

export interface HeaderParts {
  readonly workbench: Workbench;
  readonly preferences: StoredPreferences;
  readonly stage: Stage;
  readonly opener: FileOpener;
  /** The program that `wyvern web` was given, if any. */
  onDisk(): readonly MenuItem[];
}

function keepingOf({ current, unsaved }: Library): string {
  const { key } = current.value;
  if (unsaved.value.has(key)) return "Not saved";
  if (isOwn(key)) return "Saved in this browser";
  return isExample(key) ? "Example" : "Follows the file on disk";
}

export function header({ workbench, preferences, stage, opener, onDisk }: HeaderParts): HTMLElement {
  const { library } = workbench;
  const name = h("span", { class: "project-name" });
  const keeping = h("p", { class: "keeping" });
  const projects = menuButton({ label: "Projects" }, () => projectGroups(library, opener, onDisk()));
  fill(projects.opener, h("span", { class: "unseen" }, "Projects: "), name, icon("down"));
  projects.element.classList.add("projects");

  function show(): void {
    setText(name, library.project.name);
    setText(keeping, keepingOf(library));
    keeping.classList.toggle("complaint", library.unsaved.value.has(library.current.value.key));
    document.title = `${library.project.name} – Wyvern`;
  }
  library.current.watch(show);
  library.unsaved.watch(show);

  const examples = menuButton({ label: "Examples", icon: "examples" }, () => exampleGroups(library));
  examples.element.classList.add("examples");
  return h(
    "header",
    { class: "top" },
    h("h1", {}, h("img", { src: "icon.svg", alt: "", width: 24, height: 24 }), h("span", {}, "Wyvern")),
    projects.element,
    keeping,
    examples.element,
    button({ label: "Open", icon: "open" }, () => chooseFiles((files) => void opener.open(files))),
    menuButton({ label: "Download", icon: "download" }, async () =>
      (await import("./downloads.js")).downloads(workbench, stage),
    ).element,
    button({ label: "Share", icon: "share" }, () => void showShareDialog(library.project, preferences.value)),
    button({ label: "Settings", icon: "settings", iconOnly: true }, async () => {
      const [{ showSettings }] = await Promise.all([import("./settings-dialog.js"), fetchLibraries(["formats"])]);
      showSettings(workbench, preferences, () => opener.useNewRoms());
    }),
    button({ label: "Help", icon: "help", iconOnly: true }, async () => (await import("./help-dialog.js")).showHelp(), {
      class: "help",
    }),
  );
}
