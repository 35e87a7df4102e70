// Which program of which project a command is about.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { PROJECT_FILE, type Project, ProjectError, type ProjectProgram, parseProject } from "@wyvern8/toolchain";
import { AlreadyReported, formatPlace, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { printError, printWarning } from "../host/messages.js";
import { identity, isStandardInput } from "../host/paths.js";
import type { ProjectFlags } from "./options.js";

export interface Choice {
  readonly project: Project;
  /** Undefined if none was named. */
  readonly program?: ProjectProgram;
}

const isFolder = (path: string) => existsSync(path) && statSync(path).isDirectory();

/** The nearest project file, in this folder or above it. It is named as the folder was: in full, or from here. */
function findProjectFile(start: string): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    const file = join(folder, PROJECT_FILE);
    if (existsSync(file)) return resolve(start) === start ? file : relative(".", file);
    if (dirname(folder) === folder) return undefined;
  }
}

function readProject(path: string): Project {
  const file = isFolder(path) ? join(path, PROJECT_FILE) : path;
  try {
    return parseProject(readInput(file), file);
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    for (const problem of error.problems) printError(formatPlace(problem), problem.message);
    throw new AlreadyReported();
  }
}

/** The one that `--project` gives, or else the one that the current folder is in. */
function currentProject({ project }: ProjectFlags): Project | undefined {
  const path = project === false ? undefined : (project ?? findProjectFile("."));
  return path === undefined ? undefined : readProject(path);
}

/** `operand` may be a project's file or folder, a program's name, or one of its sources. Undefined if it is any other file. */
export function choose(operand: string | undefined, flags: ProjectFlags): Choice | undefined {
  if (flags.project === false || operand === "" || (operand && isStandardInput(operand))) return undefined;
  if (operand !== undefined && existsSync(operand)) {
    const isProject = basename(operand) === PROJECT_FILE || existsSync(join(operand, PROJECT_FILE));
    if (isProject) return { project: readProject(operand) };
    if (!isFolder(operand)) return ownerOf(operand, flags);
  }
  if (operand !== undefined && /[\\/]/.test(operand)) return undefined;
  const project = currentProject(flags);
  if (!project || operand === undefined) return project && { project };
  const program = project.programs.find(({ name }) => name === operand);
  if (program || operand.includes(".")) return program && { project, program };
  const names = project.programs.map(({ name }) => name).join(", ");
  throw new UsageError(`there is no file "${operand}", and no such program in ${project.file}, which has ${names}`);
}

/** The file can be used without a project that merely lies near it, so a mistake in that one is only a warning. */
function ownerOf(source: string, flags: ProjectFlags): Choice | undefined {
  const file = flags.project || findProjectFile(dirname(source));
  if (file === undefined) return undefined;
  try {
    const project = flags.project ? readProject(file) : parseProject(readInput(file), file);
    const wanted = identity(source);
    const program = project.programs.find(({ sources }) => sources.some((each) => identity(each) === wanted));
    return program && { project, program };
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    printWarning(formatPlace(error.problems[0]), `${error.problems[0].message}; the project's settings are not used`);
    return undefined;
  }
}
