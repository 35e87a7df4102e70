import { type FileReader, Source } from "@wyvern8/asm";
import { isSourceName, PROJECT_FILE } from "@wyvern8/toolchain";
import { includedNames } from "./inclusions.js";
import { baseName } from "./paths.js";

/** An editor may have been opened on a home folder, so the search for sources stops after this many names. */
const MOST_ENTRIES = 20_000;
const INCLUDED_NAME = /\.(inc|def|defs|d|equ|h|i|lib|z|6809|asz|azm)$/i;

const isIndexed = (name: string) => name === PROJECT_FILE || isSourceName(name) || INCLUDED_NAME.test(name);

/** The sources and project files in some folders, and which sources seem to include which. */
export class FolderIndex {
  readonly projectFiles = new Set<string>();
  /** By source, the last parts of the names that it includes. */
  readonly #inclusions = new Map<string, Set<string>>();
  readonly #files: FileReader;

  constructor(files: FileReader, folders: Iterable<string>) {
    this.#files = files;
    const queue = [...new Set(folders)];
    const seen = new Set(queue);
    let entries = 0;
    for (const folder of queue) {
      for (const name of files.list?.(folder || "/") ?? []) {
        if (++entries > MOST_ENTRIES) return;
        const path = `${folder}/${name}`;
        if (isIndexed(name)) this.update(path);
        else if (!/^\.|^node_modules$/.test(name) && !seen.has(path) && !files.isLink?.(path)) queue.push(path);
      }
    }
  }

  get sources(): string[] {
    return [...this.#inclusions.keys()];
  }

  update(path: string): void {
    if (!isIndexed(baseName(path))) return;
    let content: string | Uint8Array | undefined;
    try {
      content = this.#files.read(path);
    } catch {
      // A file that cannot be read includes nothing. If a program needs it, the assembler says why.
    }
    if (content === undefined) {
      this.#inclusions.delete(path);
      this.projectFiles.delete(path);
    } else if (baseName(path) === PROJECT_FILE) {
      this.projectFiles.add(path);
    } else {
      const text = typeof content === "string" ? content : new Source(content).text;
      this.#inclusions.set(path, new Set(includedNames(text).map(baseName)));
    }
  }

  /** The nearest first. */
  includersOf(file: string): string[] {
    const name = baseName(file);
    const stem = name.replace(/\.[^.]*$/, "");
    const folders = file.split("/");
    const distance = (path: string) => {
      const parts = path.split("/");
      const shared = parts.findIndex((part, index) => part !== folders[index]);
      return parts.length + folders.length - 2 * shared;
    };
    const includers = [...this.#inclusions].filter(
      ([path, names]) => path !== file && (names.has(name) || names.has(stem)),
    );
    return includers.map(([path]) => path).sort((a, b) => distance(a) - distance(b));
  }
}
