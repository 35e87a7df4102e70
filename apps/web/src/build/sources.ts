// A project's files and settings, as the assembler takes them.
import type { FileReader } from "@wyvern8/asm";
import { parseBoard } from "@wyvern8/boards";
import { Analysis } from "@wyvern8/language";
import { cpuOfMachine, type MachineChoice, type SourceOptions } from "@wyvern8/toolchain";
import { WorkbenchError } from "../problem.js";
import { findFile, isBoardFile, type Project, type ProjectFile } from "../project/project.js";

/** A tab has less memory to spend than a process. */
const LINE_LIMIT = 1_000_000;

export function sourceOptionsOf(project: Project, machine: MachineChoice | undefined): SourceOptions {
  const { cpu, dialect, includePaths, defines, pragmas, format, defaultCpu, moreSources } = project.settings;
  const now = new Date();
  return {
    ...{ cpu, dialect, includePaths, defines, pragmas, format },
    moreSources: moreSources?.map((file) => ({ file, content: requireFile(project, file).content })),
    defaultCpu: cpuOfMachine(machine) ?? defaultCpu,
    files: readerOf(project.files),
    lineLimit: LINE_LIMIT,
    time: new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toJSON().slice(0, 19),
  };
}

export function analyse(project: Project, machine: MachineChoice | undefined): Analysis {
  const { name: file, content } = requireFile(project, project.main ?? "");
  return new Analysis(content, { ...sourceOptionsOf(project, machine), file });
}

function readerOf(files: readonly ProjectFile[]): FileReader {
  return {
    read: (path) => files.find(({ name }) => name === path)?.content,
    list(folder) {
      const prefix = folder === "." ? "" : folder.replace(/\/?$/, "/");
      const names = files.flatMap(({ name }) =>
        name.startsWith(prefix) ? name.slice(prefix.length).split("/")[0] : [],
      );
      return names.length > 0 ? names : undefined;
    },
  };
}

export function requireFile(project: Project, name: string): ProjectFile {
  const file = findFile(project, name.replace(/^\.\//, ""));
  if (!file) throw new WorkbenchError(`the project has no file "${name}"`);
  return file;
}

export function readMachine(project: Project, name: string): MachineChoice {
  return isBoardFile(name) ? parseBoard(requireFile(project, name).content) : name;
}
