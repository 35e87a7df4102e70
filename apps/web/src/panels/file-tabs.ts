import type { Editor } from "../editor/editor.js";
import { bytesOf } from "../project/file-text.js";
import type { Library } from "../project/library.js";
import { baseName, findFile, isJson, withFile, withFileRenamed, withoutFile } from "../project/project.js";
import { isValidName, MOST_FILES } from "../project/project-format.js";
import { button } from "../ui/controls.js";
import { askName, confirmLoss } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { chooseFiles, type OfferedFile, saveFile } from "../ui/host-files.js";
import { type MenuItem, menuButton } from "../ui/menu.js";
import { Tabs } from "../ui/tabs.js";

/** A tab for each file of the project, and what can be done to them. */
export function fileTabs(
  library: Library,
  editor: Editor,
  addFiles: (files: OfferedFile[]) => void,
  profiler: HTMLElement,
): HTMLElement {
  const tabs = new Tabs("Files", (name) => editor.show(name));
  const show = () => {
    const { files, main } = library.project;
    const marksMain = files.length > 1;
    tabs.show(
      files.map(({ name }) => ({ name, class: marksMain && name === main ? "main" : undefined })),
      editor.file.value,
    );
  };
  library.current.watch(show);
  editor.file.watch(show);

  function askFileName(title: string, suggestion: string, take: (name: string) => void): void {
    askName(title, suggestion, (typed) => {
      const name = typed.replaceAll("\\", "/");
      if (!isValidName(name) || name.endsWith("/")) return "That cannot be the name of a file.";
      if (findFile(library.project, name)) return "The project has a file of that name already.";
      take(name);
      editor.goTo({ file: name, line: 1, column: 1 });
      return undefined;
    });
  }

  async function remove(name: string): Promise<void> {
    if (await confirmLoss(`Delete ${name}?`, "This cannot be undone.", "Delete"))
      library.edit(withoutFile(library.project, name));
  }

  function actions(): MenuItem[] {
    const { project } = library;
    const name = editor.file.value;
    const file = findFile(project, name);
    const isMain = name === project.main;
    return [
      { label: "Add files from disk…", run: () => chooseFiles(addFiles) },
      {
        label: "Rename…",
        run: () =>
          askFileName(`Rename ${name}`, name, (to) => library.edit(withFileRenamed(library.project, name, to))),
      },
      {
        label: "Make it the main file",
        disabled: isMain || isJson(name),
        run: () => library.edit({ ...project, main: name }),
      },
      { label: "Download", run: () => file && saveFile(baseName(name), bytesOf(file)) },
      { label: "Delete…", disabled: isMain, run: () => void remove(name) },
    ];
  }

  const add = button({ label: "New file", icon: "add", iconOnly: true }, () =>
    askFileName("New file", "", (name) => library.edit(withFile(library.project, { name, content: "" }))),
  );
  library.current.watch(({ project }) => {
    add.disabled = project.files.length >= MOST_FILES;
  });
  const more = menuButton({ label: "This file", icon: "more", iconOnly: true }, () => [{ items: actions() }]);
  return h("div", { class: "file-tabs" }, tabs.element, add, profiler, more.element);
}
