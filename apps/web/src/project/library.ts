import { messageOf } from "../problem.js";
import { Signal } from "../signal.js";
import type { Project } from "./project.js";
import { readProject, writeProject } from "./project-format.js";
import type { Store } from "./store.js";

export interface OpenProject {
  readonly project: Project;
  /** Under which it is found again: a key of the user's own, or the one that it was opened with until it is edited. */
  readonly key: string;
  /** The key that it was opened with. While this stays the same, the editor keeps its undo history and breakpoints. */
  readonly lineage: string;
  /** It has come from an edit, rather than from being opened. */
  readonly isEdited?: boolean;
}

export interface LibraryHost {
  /** Shared by all tabs, and kept. */
  readonly store: Store;
  /** This tab's alone. */
  readonly tabStore: Store;
  tell(message: string): void;
}

const OWN = "project.";
const CURRENT = "current";

export const isOwn = (key = ""): boolean => key.startsWith(OWN);

export const isExample = (key = ""): boolean => key.startsWith("example.");

const newKey = () => OWN + crypto.getRandomValues(new Uint32Array(2)).join("-");

/**
 * The user's projects, and the one that is open. Each has a key of its own, so opening one never replaces another. An
 * example or a file from disk becomes a project of the user's own at its first edit.
 */
export class Library {
  readonly current: Signal<OpenProject>;
  /** The projects whose latest form the store would not take. They last only as long as the page. */
  readonly unsaved = new Signal<ReadonlyMap<string, Project>>(new Map());

  readonly #host: LibraryHost;
  /** What this tab last saw in the store under each key, by which another tab's changes show. */
  readonly #seen = new Map<string, string | undefined>();

  constructor(host: LibraryHost, key: string, project: Project) {
    this.#host = host;
    this.current = new Signal({ project, key, lineage: key });
  }

  get project(): Project {
    return this.current.value.project;
  }

  /** What this tab had open before it was reloaded, or else what any tab opened last. */
  get lastKey(): string | undefined {
    return this.#host.tabStore.get(CURRENT) ?? this.#host.store.get(CURRENT);
  }

  /** By name. Anything unreadable is left out, and left alone. */
  list(): { key: string; project: Project }[] {
    const keys = new Set([...this.#host.store.keys.filter(isOwn), ...this.unsaved.value.keys()]);
    const readable = [...keys].flatMap((key) => {
      try {
        return { key, project: this.#read(key) };
      } catch {
        return [];
      }
    });
    return readable.sort((a, b) => a.project.name.localeCompare(b.project.name, "en", { numeric: true }));
  }

  /** Opens one of the user's own, or says why it cannot. */
  open(key: string): boolean {
    const stored = this.#host.store.get(key);
    if (stored === undefined && !this.unsaved.value.has(key)) return false;
    let project: Project;
    try {
      project = this.#read(key);
    } catch (error) {
      this.#host.tell(`A saved project cannot be opened, and has been left as it is: ${messageOf(error)}.`);
      return false;
    }
    if (!this.unsaved.value.has(key)) this.#seen.set(key, stored);
    this.visit(key, project);
    return true;
  }

  /** Opens a project that lives elsewhere, such as an example. */
  visit(key: string, project: Project): void {
    this.#show({ project, key, lineage: key });
  }

  /** Opens a project as one of the user's own. If they have the very same already, that one is opened. */
  adopt(project: Project): void {
    const contents = (each: Project) => writeProject({ ...each, name: "" });
    const sizes = (each: Project) => each.files.map(({ content }) => content.length).join();
    const isTwin = (other: Project) => sizes(other) === sizes(project) && contents(other) === contents(project);
    const twin = this.list().find((other) => isTwin(other.project));
    if (twin && this.open(twin.key)) return;
    const key = newKey();
    this.visit(key, this.#save(key, this.#uniquelyNamed(project)));
  }

  edit(project: Project): void {
    const { key, lineage } = this.current.value;
    const stored = this.#host.store.get(key);
    const isContested = isOwn(key) && stored !== undefined && stored !== this.#seen.get(key);
    if (isOwn(key) && !isContested) {
      this.current.value = { project: this.#save(key, project), key, lineage, isEdited: true };
      return;
    }
    const copy = { project: this.#uniquelyNamed(project), key: newKey(), lineage, isEdited: true };
    if (isContested) {
      this.#host.tell(`Another tab has changed “${project.name}”, so this one goes on as “${copy.project.name}”.`);
    }
    this.#save(copy.key, copy.project);
    this.#show(copy);
  }

  remove(key: string): void {
    this.#host.store.remove(key);
    this.#setUnsaved(key, undefined);
    // There may be room for them now.
    for (const [other, project] of this.unsaved.value) {
      if (this.#host.store.get(other) === this.#seen.get(other)) this.#save(other, project);
    }
  }

  #show(open: OpenProject): void {
    this.#host.tabStore.set(CURRENT, open.key);
    this.#host.store.set(CURRENT, open.key);
    this.current.value = open;
  }

  #read(key: string): Project {
    return this.unsaved.value.get(key) ?? readProject(this.#host.store.get(key) ?? "");
  }

  #save(key: string, project: Project): Project {
    const json = writeProject(project);
    const isSaved = this.#host.store.set(key, json);
    if (isSaved) this.#seen.set(key, json);
    else if (!this.unsaved.value.has(key)) {
      this.#host.tell(
        `The browser's storage is full or turned off, so “${project.name}” will last only until this page closes. ` +
          "Download its source, or delete a project to make room.",
      );
    }
    this.#setUnsaved(key, isSaved ? undefined : project);
    return project;
  }

  #setUnsaved(key: string, project: Project | undefined): void {
    const unsaved = new Map(this.unsaved.value);
    if (project) unsaved.set(key, project);
    else if (!unsaved.delete(key)) return;
    this.unsaved.value = unsaved;
  }

  #uniquelyNamed(project: Project): Project {
    const taken = new Set(this.list().map((other) => other.project.name));
    const stem = project.name.replace(/ \d+$/, "").slice(0, 240);
    let { name } = project;
    for (let count = 2; taken.has(name); count++) name = `${stem} ${count}`;
    return { ...project, name };
  }
}
