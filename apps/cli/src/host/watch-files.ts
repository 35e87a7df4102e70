import { existsSync, type FSWatcher, realpathSync, watch } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { systemCause } from "./failure.js";
import { printWarning } from "./messages.js";

/** Editors save in several steps, so a change counts once the files have been quiet this long. */
const SETTLE_MS = 40;

/**
 * Runs `work`, and again each time one of the files that it returns is saved, made or removed.
 * It is the folders that are watched, since a watch on a file is lost when an editor saves by renaming.
 */
export function watchFiles(work: () => readonly string[]): void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  function noticeChange(): void {
    clearTimeout(timer);
    timer = setTimeout(round, SETTLE_MS);
  }

  function round(): void {
    // A folder may have been replaced by another of its name. The watches overlap, so that no save falls between them.
    const earlier = watchers;
    watchers = [...groupByFolder(work())].flatMap(([folder, names]) => watchFolder(folder, names, noticeChange));
    for (const watcher of earlier) watcher.close();
  }

  round();
}

function watchFolder(folder: string, names: ReadonlySet<string>, onChange: () => void): FSWatcher[] {
  try {
    const watcher = watch(folder, (event, name) => {
      const isFolderGone = event === "rename" && name === basename(folder);
      if (name === null || names.has(name.toLowerCase()) || isFolderGone) onChange();
    });
    return [watcher.on("error", onChange)];
  } catch (error) {
    printWarning(folder, `changes here will not be seen: ${systemCause(error)}`);
    return [];
  }
}

/** A link is watched at both ends, and a file in a missing folder through the nearest folder that exists. */
function groupByFolder(files: readonly string[]): Map<string, Set<string>> {
  const groups = new Map<string, Set<string>>();
  const paths = files.flatMap((file) => (existsSync(file) ? [resolve(file), realpathSync(file)] : [resolve(file)]));
  for (let path of paths) {
    while (!existsSync(dirname(path))) path = dirname(path);
    groups.set(dirname(path), (groups.get(dirname(path)) ?? new Set<string>()).add(basename(path).toLowerCase()));
  }
  return groups;
}
