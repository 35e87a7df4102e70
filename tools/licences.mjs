import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The notices of the npm packages that `paths`, the files of a bundle, belong to. */
export function licenceNotices(introduction, paths) {
  const folders = new Set(paths.flatMap((path) => /[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return ["# Licences\n", `${introduction}\n`, ...[...folders].map(noticeOf).sort()].join("\n");
}

/** A package gives its terms in a file, or at the head of its code, or only by name. */
function noticeOf(folder) {
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const { name, version, license, author, main } = JSON.parse(read("package.json"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const heading = () => /^(\/\/.*\n)+/.exec(read(main))?.[0].replace(/^\/\/ ?/gm, "");
  const byName = `By ${author?.name ?? author}. The terms are at https://spdx.org/licenses/${license}.html`;
  return `## ${name} ${version} (${license})\n\n${(file ? read(file) : (heading() ?? byName)).trim()}\n`;
}
