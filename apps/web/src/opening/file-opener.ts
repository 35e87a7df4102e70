import { sourceOf } from "../build/build.js";
import { Builder } from "../build/builder.js";
import { fetchLibraries } from "../on-demand.js";
import { messageOf, needsOf, WorkbenchError } from "../problem.js";
import { bytesOf } from "../project/file-text.js";
import { isOwn } from "../project/library.js";
import {
  baseName,
  findFile,
  type Project,
  type ProjectFile,
  stemOf,
  withFile,
  withSettings,
} from "../project/project.js";
import { isValidName, MOST_FILES } from "../project/project-format.js";
import type { BuiltProject } from "../run/open-build.js";
import { confirmLoss } from "../ui/dialog.js";
import type { OfferedFile } from "../ui/host-files.js";
import { inform, warn } from "../ui/notices.js";
import type { Workbench } from "../workbench.js";
import { chooseMain, findRoms, firstProgramAmong, isAuxiliary, isIncluded } from "./sorting.js";
import { unpackSources } from "./source-archive.js";

const MEGABYTE = 2 ** 20;

/** A machine with nothing but its ROM. */
const ROM_ALONE: Project = { name: "the ROM", main: undefined, files: [], settings: {} };

/** Opens files from outside. Source becomes a project beside the user's others; anything else runs in place of one. */
export class FileOpener {
  readonly #workbench: Workbench;
  readonly #onStart: () => void;
  readonly #builder = new Builder();
  /** A file that will start when a ROM comes, and the notice that says so. */
  #awaiting: { readonly file: BuiltProject; readonly needsDos: boolean; readonly notice: HTMLElement } | undefined;

  constructor(workbench: Workbench, onStart: () => void) {
    this.#workbench = workbench;
    this.#onStart = onStart;
  }

  async open(offered: readonly OfferedFile[]): Promise<void> {
    // Any of them may be needed to tell what the files are.
    await fetchLibraries();
    const files: ProjectFile[] = [];
    for (const file of await readAll(offered)) files.push(...(await this.#unpacked(file)));
    if (files.length > MOST_FILES)
      return void warn(cannotOpen("That set of files", `a project may have ${MOST_FILES} files`));
    if (files.length === 0) return;
    const rest = await this.#takeRoms(files);
    const hasFaulted = this.#workbench.runner.session.value?.pause.stop?.kind === "fault";
    if (rest.length === 0) return this.#awaiting || hasFaulted ? this.useNewRoms() : this.run(ROM_ALONE);

    const wanted = rest.map((file) => this.#asWanted(file));
    if (wanted.every((file) => file !== undefined)) return this.#addToProject(wanted);
    const named = firstProgramAmong(rest);
    const main = named?.main ?? chooseMain(rest);
    const { name } = main;
    const project = { name: baseName(name), main: name, files: [...new Set([main, ...rest])], settings: {} };
    const build = await this.#builder.build(project);
    if (!build) return;
    if (build.isSource && rest.some(({ content }) => content.length > 32 * MEGABYTE))
      warn(cannotOpen(name, "the limit for a source is 32 MB"));
    else if (build.isSource) this.#adopt({ ...project, name: named?.name ?? stemOf(name) });
    else if (build.program || !(await this.#openOneOf(main))) this.#startOrAsk({ project, build });
  }

  async add(offered: readonly OfferedFile[]): Promise<void> {
    await this.#addToProject(await readAll(offered));
  }

  /** Runs a program that has no source. */
  async run(project: Project): Promise<void> {
    const build = await this.#builder.build(project);
    if (build) this.#startOrAsk({ project, build });
  }

  /** Lets the user say what machine a binary is for, and where it loads. */
  async ask(project: Project, doubt?: string): Promise<void> {
    const { askHowToRun } = await import("./ask-how-to-run.js");
    const isTaken = await askHowToRun(project, doubt, {
      addToProject: () => void this.#addToProject(project.files),
      run: async (settings) => {
        const chosen = withSettings(project, settings);
        const build = await this.#builder.build(chosen);
        return build && this.#start({ project: chosen, build });
      },
    });
    // Closing the dialog has taken the focus from the machine.
    if (isTaken) this.#onStart();
  }

  /** Starts what was waiting for a ROM, or else starts a machine that takes them again. */
  useNewRoms(): void {
    const loaded = this.#workbench.loaded.value;
    if (this.#awaiting) this.#startOrAsk(this.#awaiting.file);
    else if (loaded?.lineage !== undefined || !loaded) this.#workbench.runProject();
    else if (loaded.session.description.roms) this.#startOrAsk(loaded);
  }

  /** An archive of source becomes its files, unless it also holds a program that the source does not include. */
  async #unpacked(file: ProjectFile): Promise<ProjectFile[]> {
    try {
      const contents = unpackSources(file);
      if (!contents) return [file];
      const { program } =
        (await this.#builder.build({ name: file.name, main: file.name, files: [file], settings: {} })) ?? {};
      return program?.kind === "file" && !isIncluded(program.file.name, contents) ? [file] : contents;
    } catch (error) {
      warn(cannotOpen(file.name, messageOf(error)));
      return [];
    }
  }

  /** Resolves to false unless it is an archive that leaves a choice. */
  async #openOneOf(archive: ProjectFile): Promise<boolean> {
    const { askWhichFile, choicesIn } = await import("./ask-which-file.js");
    const names = choicesIn(archive);
    const chosen = names && (await askWhichFile(archive, names));
    if (chosen) await this.run({ name: chosen.name, main: chosen.name, files: [chosen], settings: {} });
    return names !== undefined;
  }

  async #takeRoms(files: readonly ProjectFile[]): Promise<ProjectFile[]> {
    const awaitsDos = this.#awaiting?.needsDos || files.some(({ name }) => /\.(vdk|dsk|jvc|os9|dmk)$/i.test(name));
    const roms = findRoms(files, awaitsDos);
    for (const [slot, parts] of roms) {
      const name = parts.map((part) => part.name).join(" and ");
      try {
        const isKept = await this.#workbench.roms.remember(slot, { name, parts: parts.map(bytesOf) });
        if (isKept) inform(`This browser will remember ${name} as the ${slot === "dos" ? "DOS" : "system"} ROM.`);
      } catch (error) {
        warn(cannotOpen(name, messageOf(error)));
      }
    }
    return files.filter((file) => !roms.some(([, parts]) => parts.includes(file)));
  }

  /** The file under the name by which the open project is asking for it, if it belongs there. */
  #asWanted(file: ProjectFile): ProjectFile | undefined {
    const result = sourceOf(this.#workbench.build.value)?.result;
    const missing = result?.ok === false ? result.missingFiles : [];
    const name = missing.find((path) => baseName(path).toLowerCase() === baseName(file.name).toLowerCase());
    if (name && isValidName(name)) return { ...file, name };
    return isAuxiliary(file.name) ? file : undefined;
  }

  async #addToProject(files: readonly ProjectFile[]): Promise<void> {
    const { library } = this.#workbench;
    const names = (some: readonly ProjectFile[]) => some.map(({ name }) => name).join(", ");
    const clashes = files.filter(({ name }) => findFile(library.project, name));
    if (files.length === 0) return;
    if (library.project.files.length + files.length - clashes.length > MOST_FILES) {
      warn(`Nothing was added: a project may have ${MOST_FILES} files.`);
      return;
    }
    const explanation = "The project's own will be lost.";
    if (clashes.length > 0 && !(await confirmLoss(`Replace ${names(clashes)}?`, explanation, "Replace"))) return;
    library.edit(files.reduce(withFile, library.project));
    inform(`Added ${names(files)} to “${library.project.name}”.`);
  }

  #adopt(project: Project): void {
    const { library } = this.#workbench;
    const before = library.current.value;
    library.adopt(project);
    if (isOwn(before.key) && before.key !== library.current.value.key) {
      inform(
        `Opened ${project.main} as a project of its own. “${before.project.name}” is still in the menu of projects.`,
      );
    }
  }

  #startOrAsk(file: BuiltProject): void {
    const { project, build } = file;
    const failure = this.#start(file);
    if (failure === undefined) return;
    const { program } = build;
    const isAmbiguous = program?.kind === "file" && !build.machine && program.file.bytes.length > 0;
    if (isAmbiguous) void this.ask(project, failure);
    else warn(cannotOpen(project.name, failure));
  }

  /** Gives the reason if it cannot start, unless that is only for want of a ROM. */
  #start(file: BuiltProject): string | undefined {
    this.#awaiting?.notice.remove();
    this.#awaiting = undefined;
    try {
      for (const warning of this.#workbench.runFile(file)) warn(`${file.project.name}: ${warning}.`);
      this.#onStart();
    } catch (error) {
      const needs = needsOf(error);
      const needsDos = needs.includes("dos-rom");
      if (!needsDos && !needs.includes("system-rom")) return messageOf(error);
      const notice = warn(`${file.project.name} cannot start yet: ${messageOf(error)}.`);
      this.#awaiting = { file, needsDos, notice };
    }
    return undefined;
  }
}

const cannotOpen = (name: string, reason: string) => `${name} cannot be opened: ${reason}.`;

/** Gives none, and says why, if any cannot be read. */
async function readAll(offered: readonly OfferedFile[]): Promise<ProjectFile[]> {
  try {
    if (offered.length > MOST_FILES) throw new WorkbenchError(`a project may have ${MOST_FILES} files`);
    if (offered.some(({ name }) => !isValidName(name)))
      throw new WorkbenchError("a name is too long, or has a control code");
    const isRecording = offered.some(({ name }) => /\.wav$/i.test(name));
    if (offered.reduce((total, { file }) => total + file.size, 0) > (isRecording ? 1024 : 64) * MEGABYTE) {
      throw new WorkbenchError("the limit is 64 MB, or 1 GB for a recording");
    }
    return await Promise.all(
      offered.map(async ({ name, file }) => ({ name, content: new Uint8Array(await file.arrayBuffer()) })),
    );
  } catch (error) {
    warn(cannotOpen(offered.length === 1 ? offered[0].name : "That set of files", messageOf(error).replace(/\.$/, "")));
    return [];
  }
}
