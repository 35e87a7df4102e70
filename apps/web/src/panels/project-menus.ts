import type { FileOpener } from "../opening/file-opener.js";
import { firstExample } from "../project/first-example.js";
import { isOwn, type Library } from "../project/library.js";
import { isValidName } from "../project/project-format.js";
import { askName, confirmLoss } from "../ui/dialog.js";
import type { MenuGroup, MenuItem } from "../ui/menu.js";

const STARTER = `;@cpu 6809
;@machine dragon32

SCREEN  equ $0400

        org $4000

start   lda #'A'
        sta SCREEN
.stay   bra .stay

        end start
`;

export async function exampleGroups(library: Library): Promise<MenuGroup[]> {
  const { examples } = await import("../project/examples.js");
  const titles = [...new Set(examples.map(({ group }) => group))];
  return titles.map((title) => ({
    title,
    items: examples
      .filter(({ group }) => group === title)
      .map(({ key, project, summary }) => ({
        label: project.name,
        detail: summary,
        current: key === library.current.value.key,
        run: () => library.visit(key, project),
      })),
  }));
}

/** `elsewhere` offers projects that are not kept in the browser. */
export function projectGroups(library: Library, opener: FileOpener, elsewhere: readonly MenuItem[]): MenuGroup[] {
  const { key: currentKey, project } = library.current.value;
  const own = library.list().map(({ key, project: { name, files } }) => ({
    label: name,
    detail: library.unsaved.value.has(key) ? "not saved" : files.map((file) => file.name).join(", "),
    current: key === currentKey,
    run: () => key !== currentKey && library.open(key),
  }));
  const start = (main: string, content: string) => () =>
    library.adopt({ name: "Untitled", main, files: [{ name: main, content }], settings: {} });
  const prompt = { name: "CP/M", main: undefined, files: project.files, settings: { machine: "cpm" } };
  const actions = [
    { label: "New project", run: start("main.asm", STARTER) },
    { label: "New BASIC program", run: start("main.bas", '10 PRINT "HELLO"\n') },
    { label: "CP/M prompt", detail: "with this project's files", run: () => void opener.run(prompt) },
    { label: "Rename…", run: () => rename(library) },
    { label: "Delete…", disabled: !isOwn(currentKey), run: () => void remove(library, currentKey, project.name) },
  ];
  return [{ items: actions }, { title: "On disk", items: elsewhere }, { title: "Your projects", items: own }];
}

function rename(library: Library): void {
  askName("Rename the project", library.project.name, (name) => {
    if (!isValidName(name)) return "That cannot be the name of a project.";
    library.edit({ ...library.project, name });
    return undefined;
  });
}

async function remove(library: Library, key: string, name: string): Promise<void> {
  if (!(await confirmLoss(`Delete “${name}”?`, "All its files go with it. This cannot be undone.", "Delete"))) return;
  library.remove(key);
  const [next] = library.list();
  if (!next || !library.open(next.key)) library.visit(firstExample.key, firstExample.project);
}
