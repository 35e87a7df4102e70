import { Workspace } from "../src/index.js";

/** A workspace over files in /w, with all of them open. `marks` has each range that the text put between « and ». */
export function openFiles(marked) {
  const marks = [];
  const texts = new Map();
  for (const [name, source] of Object.entries(typeof marked === "string" ? { "main.asm": marked } : marked)) {
    const file = `/w/${name}`;
    const lines = (typeof source === "string" ? source : JSON.stringify({ version: 1, ...source })).split("\n");
    for (const [index, text] of lines.entries()) {
      for (const [count, match] of [...text.matchAll(/«(.*?)»/g)].entries())
        marks.push({ file, line: index + 1, column: match.index + 1 - 2 * count, length: match[1].length });
    }
    texts.set(file, lines.join("\n").replace(/[«»]/g, ""));
  }
  const workspace = new Workspace(readerOf(texts), ["/w"]);
  for (const [file, text] of texts) workspace.edit(file, text);
  const [file] = texts.keys();
  return { workspace, marks, texts, file, analysis: file.endsWith(".json") ? undefined : workspace.analysisOf(file) };
}

export function readerOf(contents) {
  return {
    read: (path) => contents.get(path),
    list(folder) {
      const inside = [...contents.keys()].filter((path) => path.startsWith(`${folder}/`));
      const names = inside.map((path) => path.slice(folder.length + 1).split("/")[0]);
      return names.length > 0 ? [...new Set(names)] : undefined;
    },
  };
}

export const rangeOf = ({ file, line, column, length }) => ({ file, line, column, length });

export function applied(text, edits) {
  const lines = text.split("\n");
  for (const { line, column, length, text: replacement } of edits.toReversed())
    lines[line - 1] = lines[line - 1].slice(0, column - 1) + replacement + lines[line - 1].slice(column - 1 + length);
  return lines.join("\n");
}
