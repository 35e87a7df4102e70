import { listZip } from "@wyvern8/formats";
import { isSourceName } from "@wyvern8/toolchain";
import { WorkbenchError } from "../problem.js";
import { bytesOf } from "../project/file-text.js";
import { isProjectFile, type ProjectFile } from "../project/project.js";
import { isValidName } from "../project/project-format.js";

const MOST_BYTES = 64 * 2 ** 20;

/** The files in a zip archive that holds source, named from the folder that holds them all. Otherwise undefined. */
export function unpackSources(file: ProjectFile): ProjectFile[] | undefined {
  const entries = /\.zip$/i.test(file.name) ? listZip(bytesOf(file)) : [];
  if (!entries.some(({ name }) => isSourceName(name) || isProjectFile(name))) return undefined;
  if (entries.reduce((total, { size }) => total + size, 0) > MOST_BYTES) {
    throw new WorkbenchError("the limit is 64 MB, once unpacked");
  }
  const unpacked = entries.map(({ name, unpack }) => [name.replaceAll("\\", "/"), unpack()] as const);
  const folder = /^[^/]*\//.exec(unpacked[0][0])?.[0] ?? "";
  const start = unpacked.every(([name]) => name.startsWith(folder)) ? folder.length : 0;
  // Of two entries with one name, the later replaces the earlier, as it would on disk.
  const files = Array.from(new Map(unpacked), ([name, content]) => ({ name: name.slice(start), content }));
  if (!files.every(({ name }) => isValidName(name)))
    throw new WorkbenchError("a name is too long, or has a control code");
  return files;
}
