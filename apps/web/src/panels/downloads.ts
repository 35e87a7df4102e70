import { writeListing } from "@wyvern8/asm";
import { type AssembledSource, type OutputFormat, outputsFor, screenshot, writeOutput } from "@wyvern8/toolchain";
import { sourceOf } from "../build/build.js";
import { withLibraries } from "../on-demand.js";
import { messageOf } from "../problem.js";
import { bytesOf } from "../project/file-text.js";
import { baseName, type Project, stemOf } from "../project/project.js";
import { saveFile } from "../ui/host-files.js";
import type { MenuGroup, MenuItem } from "../ui/menu.js";
import { warn } from "../ui/notices.js";
import type { Loaded, Workbench } from "../workbench.js";
import type { Stage } from "./stage.js";

type Content = Uint8Array | string;

const LABELS: readonly (readonly [format: OutputFormat, label: string])[] = [
  ["raw", "Binary"],
  ["cas", "CAS tape"],
  ["wav", "WAV tape recording"],
  ["dragondos", "DragonDOS program"],
  ["decb", "DECB program"],
  ["ihex", "Intel HEX"],
  ["srec", "S-records"],
];

/** With no way to `make` the file, the item is disabled. */
function item(label: string, name: string, make: (() => Content | Promise<Content>) | undefined): MenuItem {
  async function run(): Promise<void> {
    try {
      if (make) saveFile(name, await make());
    } catch (error) {
      warn(`${name} cannot be made: ${messageOf(error)}.`);
    }
  }
  return { label, detail: name, disabled: !make, run };
}

function programItems(stem: string, source: AssembledSource | undefined): MenuItem[] {
  const sound = source?.result.ok ? source : undefined;
  const extensions = source ? outputsFor(source) : new Map([["raw", "bin"]]);
  return [
    ...LABELS.filter(([format]) => extensions.has(format)).map(([format, label]) => {
      const name = `${stem}.${extensions.get(format)}`;
      return item(label, name, sound && (() => programFile(sound, format, name)));
    }),
    item("Listing", `${stem}.lst`, sound && (() => writeListing(sound.result))),
  ];
}

async function programFile(source: AssembledSource, format: OutputFormat, name: string): Promise<Uint8Array> {
  const { bytes, warnings } = await withLibraries(() => writeOutput(source, { format, name }));
  for (const warning of warnings) warn(`${name}: ${warning}.`);
  return bytes;
}

function sourceItem({ name, files }: Project): MenuItem {
  if (files.length === 1) return item("Source", baseName(files[0].name), () => bytesOf(files[0]));
  // An archive must not unpack to anywhere outside its own folder, so the main file goes deep enough for each `../`.
  const ascent = (path: string) => (/^(\.\.\/)*/.exec(path)?.[0].length ?? 0) / "../".length;
  const depth = Math.max(...files.map((file) => ascent(file.name)));
  const entries = files.map((file) => {
    const path = "_/".repeat(depth - ascent(file.name)) + file.name.replace(/^(\.\.\/)+/, "");
    return [`${baseName(name)}/${path}`.replace(/(^|[/\\])\.\.(?=[/\\])/g, "$1_"), bytesOf(file)];
  });
  return item("Source", `${name}.zip`, async () =>
    (await import("../packing.js")).zipSync(Object.fromEntries(entries)),
  );
}

function machineItems({ project, session }: Loaded, stage: Stage): MenuItem[] {
  const { machine, description } = session;
  const { screen } = machine;
  const { saveSnapshot } = description;
  const stem = stemOf(project.main ?? machine.name);
  return [
    screen && item("Screenshot", `${stem}.png`, () => screenshot(machine, stage.frame)),
    saveSnapshot && item("Snapshot", `${stem}.snapshot`, () => saveSnapshot(machine)),
  ].filter((each) => each !== undefined);
}

export function downloads(workbench: Workbench, stage: Stage): MenuGroup[] {
  const { project } = workbench.library;
  const build = workbench.build.value;
  const source = workbench.building.value ? undefined : sourceOf(build);
  const loaded = workbench.loaded.value;
  return [
    {
      title: "Program",
      items: [...programItems(stemOf(project.main ?? ""), source), sourceItem(project)],
    },
    { title: "Machine", items: loaded ? machineItems(loaded, stage) : [] },
    {
      title: "Saved by the program",
      items: loaded?.guestFiles().map(({ label, name, make }) => item(label, name, make)) ?? [],
    },
  ];
}
