import { messageOf } from "../problem.js";
import type { Library } from "../project/library.js";
import type { Preferences } from "../project/preferences.js";
import type { Project } from "../project/project.js";
import { readFragment, writeFragment } from "../project/share-link.js";
import { field, Select, textInput } from "../ui/controls.js";
import { showDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { inform, warn } from "../ui/notices.js";

const pageAddress = () => location.href.replace(/#.*/, "");

const SHARED_FORMS = [
  ["workbench", "The workbench, with the source"],
  ["player", "The running machine alone"],
  ["frame", "The running machine, as HTML to embed"],
] as const;

type SharedForm = (typeof SHARED_FORMS)[number][0];

function linksTo(fragment: string, title: string, { arrows }: Preferences): Record<SharedForm, string> {
  const player = new URL(`play.html${arrows === "keys" ? "" : `?arrows=${arrows}`}${fragment}`, pageAddress()).href;
  const frame = h("iframe", {
    title,
    width: 640,
    height: 522,
    style: "border: 0; max-width: 100%",
    allow: "fullscreen; gamepad",
    src: player,
  });
  return { workbench: pageAddress() + fragment, player, frame: frame.outerHTML };
}

export async function showShareDialog(project: Project, preferences: Preferences): Promise<void> {
  let links: Record<SharedForm, string>;
  try {
    links = linksTo(await writeFragment(project), project.name, preferences);
  } catch (error) {
    warn(`This project cannot be shared: ${messageOf(error)}.`);
    return;
  }
  const input = textInput({ value: links.workbench, readonly: true, autofocus: true, onfocus: () => input.select() });
  const form = new Select<SharedForm>("Show", (chosen) => {
    input.value = links[chosen];
  }).show(SHARED_FORMS, "workbench");
  const isLocal = ["127.0.0.1", "localhost"].includes(location.hostname);
  const reach = isLocal ? " This one opens on any computer that is running wyvern web on the same port." : "";
  const hint = `The link itself holds the files and their settings, so nothing is uploaded.${reach}`;

  async function copy(): Promise<string | undefined> {
    try {
      await navigator.clipboard.writeText(input.value);
      inform("The link has been copied.");
      return undefined;
    } catch {
      input.select();
      return "The browser would not copy it. It is selected, for you to copy.";
    }
  }
  const content = [form.element, field("Link", input, hint)];
  await showDialog(`Share “${project.name}”`, content, [{ label: "Copy link", run: copy }]);
}

/** Opens the project in the page's address, if there is one, beside the user's others. */
export async function openSharedLink(library: Library): Promise<boolean> {
  const { hash } = location;
  if (hash === "") return false;
  // A reload must bring back the work that follows, not the link.
  history.replaceState(null, "", pageAddress());
  try {
    library.adopt(await readFragment(hash));
    return true;
  } catch (error) {
    warn(`That link cannot be opened: ${messageOf(error)}.`);
    return false;
  }
}
