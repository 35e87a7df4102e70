import { Signal } from "../signal.js";
import { isOwn, type Library, type OpenProject } from "./library.js";
import { dictionary, list, readDocument, record, text } from "./shape.js";
import type { Store } from "./store.js";

const KEY = "watches";
const VERSION = 1;
export const MOST_WATCHES = 100;

type ByProject = Readonly<Record<string, readonly string[]>>;

const stored = record<{ projects: ByProject }>({ projects: dictionary(list(text, MOST_WATCHES)) });

/** Every program from disk has the same key, so its name tells it from the others. */
const idOf = ({ key, project }: OpenProject) => (isOwn(key) ? key : `${key}:${project.name}`);

/**
 * The expressions that are watched in the open project. They are kept apart from it, so that adding one neither makes a
 * copy of an example nor changes a link.
 */
export class Watches extends Signal<readonly string[]> {
  readonly #store: Store;
  #open: OpenProject | undefined = undefined;

  constructor(library: Library, store: Store) {
    super([]);
    this.#store = store;
    library.current.watch((open) => this.#follow(open));
  }

  change(expressions: readonly string[]): void {
    this.value = expressions;
    if (!this.#open) return;
    const all = Object.entries({ ...this.#read(), [idOf(this.#open)]: expressions });
    const { keys } = this.#store;
    const kept = all.filter(([id, watched]) => watched.length > 0 && (!isOwn(id) || keys.includes(id)));
    this.#store.set(KEY, JSON.stringify({ version: VERSION, projects: Object.fromEntries(kept) }));
  }

  #follow(open: OpenProject): void {
    const before = this.#open;
    this.#open = open;
    if (before && idOf(before) === idOf(open)) return;
    // An edit has made a copy, which goes on with the same watches.
    if (open.isEdited) this.change(this.value);
    else this.value = this.#read()[idOf(open)] ?? [];
  }

  /** Watches are soon typed again, so any that cannot be read are not worth a message. */
  #read(): ByProject {
    try {
      return readDocument(this.#store.get(KEY) ?? "", VERSION, stored).projects;
    } catch {
      return {};
    }
  }
}
