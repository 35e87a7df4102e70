// Includes that have not been assembled, as far as the text shows them.
import type { Analysis } from "./analysis.js";
import { folderOf, normalized } from "./paths.js";
import { asShown } from "./saved-text.js";

const INCLUSION =
  /^(?:(?:[\w.@$?]*[: \t]+)?[.#]?(?:include|incl|ins|use|lib|maclib)\b|\*i\w*)[ \t]*(?:["'<]([^"'>\r\n]+)|([^\s;,]+))/gim;

/** The names that a text seems to include, in any dialect. */
export const includedNames = (text: string) =>
  Array.from(text.matchAll(INCLUSION), ([, quoted, bare]) => quoted ?? bare);

/** The files that only false branches include, with their contents. Under other settings they are part of the program. */
export function skippedFiles(analysis: Analysis): Map<string, string | Uint8Array> {
  const { files, includePaths = [] } = analysis.options;
  const found = new Map<string, string | Uint8Array>();
  const queue = analysis.crossReference.skipped.map(({ file, first, last }) => ({
    file,
    text: analysis
      .linesOf(file)
      .slice(first - 1, last)
      .join("\n"),
  }));
  for (const { file, text } of queue) {
    for (const name of includedNames(text)) {
      const folders = [folderOf(file), ...includePaths, folderOf(analysis.file)];
      const paths = folders.map((folder) => normalized((folder ? `${folder}/` : "") + name.replaceAll("\\", "/")));
      const path = paths.find((each) => files?.read(each) !== undefined);
      const content = path === undefined || analysis.reads(path) || found.has(path) ? undefined : files?.read(path);
      if (path === undefined || content === undefined) continue;
      found.set(path, content);
      queue.push({ file: path, text: asShown(content) });
    }
  }
  return found;
}
