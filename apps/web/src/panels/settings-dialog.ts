import { recordFormat } from "@wyvern8/formats";
import { hasRom, type TerminalName } from "@wyvern8/toolchain";
import { takesFiles, takesRoms } from "../build/build.js";
import { messageOf, sentence } from "../problem.js";
import { bytesOf, holdsText } from "../project/file-text.js";
import type { Preferences, StoredPreferences } from "../project/preferences.js";
import { type Settings, withSettings } from "../project/project.js";
import type { RomSlot, Roms } from "../project/roms.js";
import { button, field, Select, textInput } from "../ui/controls.js";
import { showDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { chooseFiles, type OfferedFile } from "../ui/host-files.js";
import type { Workbench } from "../workbench.js";
import { hardwareFields } from "./hardware-fields.js";

const THEMES = [
  ["system", "As the system"],
  ["light", "Light"],
  ["dark", "Dark"],
] as const;
const TERMINALS = [
  ["", "As usual for the machine"],
  ["auto", "By the codes that the program sends"],
  ["ansi", "ANSI or VT100"],
  ["adm3a", "ADM-3A"],
  ["kaypro", "Kaypro"],
  ["vt52", "VT52"],
] as const;
/** One byte more than any ROM has is enough to refuse a file by. */
const MOST_ROM_BYTES = 0x10001;

function romRow(roms: Roms, slot: RomSlot, label: string, absent: string, onChange: () => void): HTMLElement {
  const row = h("div", { class: "rom", role: "group", "aria-label": label });

  async function take(files: OfferedFile[]): Promise<void> {
    const parts = await Promise.all(
      files.map(async ({ file }) => new Uint8Array(await file.slice(0, MOST_ROM_BYTES).arrayBuffer())),
    );
    try {
      await roms.remember(slot, { name: files.map(({ name }) => name).join(" and "), parts });
      changed();
    } catch (error) {
      show(sentence(messageOf(error)));
    }
  }

  function changed(): void {
    show();
    onChange();
  }

  function show(complaint?: string): void {
    const rom = roms.value[slot];
    const forget = () => {
      roms.forget(slot);
      changed();
    };
    fill(
      row,
      h("p", {}, label, h("small", { class: complaint && "complaint" }, complaint ?? rom?.name ?? absent)),
      rom && button({ label: "Forget" }, forget, { class: "outlined" }),
      button({ label: "Choose…" }, () => chooseFiles(take), { class: "outlined" }),
    );
  }
  show();
  return row;
}

function commandTail({ library }: Workbench): HTMLElement {
  const input = textInput({
    value: library.project.settings.arguments?.join(" ") ?? "",
    maxlength: 127,
    onchange: () => library.edit(withSettings(library.project, { arguments: input.value.match(/\S+/g) ?? undefined })),
  });
  return field("CP/M command tail", input, "For this project. Its files are on drive A.");
}

function definitions({ library }: Workbench): HTMLElement {
  const parse = (text: string) => {
    const terms = Array.from(text.matchAll(/([^\s=]+)(?:\s*=\s*(\S+))?/g), ([, name, value = "1"]) => [name, value]);
    return terms.length > 0 ? Object.fromEntries(terms) : undefined;
  };
  const { defines = {} } = library.project.settings;
  const input = textInput({
    value: Object.entries(defines)
      .map((term) => term.join("="))
      .join(" "),
    placeholder: "DEBUG ORIGIN=256",
    onchange: () => library.edit(withSettings(library.project, { defines: parse(input.value) })),
  });
  return field("Symbols to define", input, "For this project, as -D gives them to an assembler.");
}

function boardRom({ library }: Workbench): HTMLElement {
  const { files, settings } = library.project;
  const images = files
    .filter((file) => !holdsText(file) || recordFormat(bytesOf(file)))
    .map(({ name }) => [name, name] as const);
  const select = new Select<string>("The board's ROM, from this project's files", (name) =>
    library.edit(withSettings(library.project, { boardRom: name || undefined })),
  );
  return select.show([["", "None"], ...images], settings.boardRom ?? "").element;
}

export function showSettings(workbench: Workbench, preferences: StoredPreferences, onRomChange: () => void): void {
  const { library } = workbench;
  const build = workbench.build.value;
  const change = (settings: Settings) => library.edit(withSettings(library.project, settings));
  const theme = new Select<Preferences["theme"]>("Theme", (theme) => preferences.change({ theme }));
  const terminal = new Select<TerminalName | "">("Serial terminal, from the next start", (name) =>
    preferences.change({ terminal: name || undefined }),
  );
  void showDialog("Settings", [
    theme.show(THEMES, preferences.value.theme).element,
    terminal.show(TERMINALS, preferences.value.terminal ?? "").element,
    definitions(workbench),
    takesFiles(build) && commandTail(workbench),
    ((build?.machine && hasRom(build.machine)) || library.project.settings.boardRom) && boardRom(workbench),
    ...(takesRoms(build) ? hardwareFields(library.project.settings, change) : []),
    h("h3", {}, "Dragon and CoCo ROMs"),
    romRow(workbench.roms, "system", "System ROM", "Wyvern's own firmware, with a free BASIC", onRomChange),
    romRow(workbench.roms, "dos", "DOS ROM", "Wyvern's own disk cartridge", onRomChange),
    h("small", {}, "ROMs stay in this browser, and never go into a link."),
  ]);
}
