// Writes the outputs of a project's programs.
import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { isLinked, type Project, type ProjectProgram } from "@wyvern8/toolchain";
import { buildFiles } from "../asm/asm.js";
import { isInside, realFolder } from "../asm/requested-files.js";
import { formatPlace, InputError, systemCause } from "../host/failure.js";
import { readIfPresent } from "../host/input-files.js";
import { oneLine } from "../host/messages.js";
import { destination, identity } from "../host/paths.js";
import { linkFiles } from "../link/link.js";
import type { SourceFlags } from "../program/options.js";
import { isAssembled, linkFlagsOf, sourceFlagsOf } from "./assemble.js";

export interface BuildOptions {
  /** Folders besides the project's in which it may write. */
  readonly allowWrite?: readonly string[];
  readonly debug?: boolean;
}

export function withSourceFlags(program: ProjectProgram, flags: SourceFlags): ProjectProgram {
  const { cpu = program.cpu, dialect = program.dialect, include = [], define, pragma = [] } = flags;
  return {
    ...{ ...program, cpu, dialect },
    includePaths: [...include, ...program.includePaths],
    defines: { ...program.defines, ...define },
    pragmas: [...program.pragmas, ...pragma],
  };
}

const inputsOf = ({ sources, link }: ProjectProgram) => [...sources, ...(link?.libraries ?? []), link?.script];

function problemWith(program: ProjectProgram, path: string, message: string): InputError {
  const place = program.places.get(path);
  return new InputError(message, place ? formatPlace(place) : path);
}

/** A file that the project names but that is not there is a mistake in the project. `more` may name others too. */
export function checkInputs(program: ProjectProgram, more: readonly (string | undefined)[] = []): void {
  for (const path of [...inputsOf(program), ...more]) {
    // A member of an archive is named as if the archive were a folder.
    if (path === undefined || !program.places.has(path) || existsSync(path) || /\.zip\//i.test(path)) continue;
    // Under --watch, this waits for it.
    readIfPresent(path);
    throw problemWith(program, path, `there is no file ${oneLine(path)}`);
  }
}

/** The earlier programs whose outputs this one names, and theirs in turn, in the project's order. */
export function prerequisitesOf(
  { programs }: Project,
  program: ProjectProgram,
  more: readonly (string | undefined)[] = [],
): ProjectProgram[] {
  const identities = (paths: readonly (string | undefined)[]) => paths.flatMap((path) => (path ? identity(path) : []));
  const wanted = identities([...inputsOf(program), ...more]);
  const needed: ProjectProgram[] = [];
  for (const earlier of programs.slice(0, programs.indexOf(program)).reverse()) {
    if (!earlier.outputs.some(({ file }) => wanted.includes(identity(file)))) continue;
    needed.unshift(earlier);
    wanted.push(...identities(inputsOf(earlier)));
  }
  return needed;
}

export function buildPrerequisites(project: Project, program: ProjectProgram, more: readonly (string | undefined)[]) {
  for (const each of prerequisitesOf(project, program, more)) buildProgram(project, each, {});
}

/** Each output has an assembly of its own, since source may ask which format is being written. */
export function buildProgram(project: Project, program: ProjectProgram, options: BuildOptions): void {
  const { sources, outputs, listing, symbols, link, outputFolder } = program;
  if (!isAssembled(program)) return;
  checkInputs(program);
  const allowWrite = [project.folder, ...(options.allowWrite ?? [])];
  const written = [...outputs.map(({ file }) => file), listing, symbols, link?.map].filter(
    (path) => path !== undefined,
  );
  for (const path of written) makeFolder(program, path, dirname(path), allowWrite);
  if (outputFolder && identity(outputFolder) !== identity(project.folder))
    makeFolder(program, outputFolder, outputFolder, allowWrite);

  for (const [index, output] of (outputs.length > 0 ? outputs : [undefined]).entries()) {
    const common = { debug: options.debug, isRepeat: index > 0 };
    if (isLinked(program)) {
      linkFiles(sources, {
        ...linkFlagsOf(program, output),
        ...common,
        ...(index === 0 && { map: link?.map, symbols }),
      });
      continue;
    }
    const { file, ...how } = output ?? {};
    const reports = index === 0 && { listing, symbols };
    const flags = { ...sourceFlagsOf(program), ...how, ...reports, outputDir: outputFolder, allowWrite, ...common };
    buildFiles(sources[0], sources.slice(1), { ...flags, output: file });
  }
}

/** A project may be someone else's, so it is held to its own folder as a source is. */
function makeFolder(program: ProjectProgram, path: string, folder: string, allowed: readonly string[]): void {
  const target = destination(path);
  if (!allowed.some((each) => isInside(realFolder(each), target))) {
    const advice = `to permit that, run wyvern build --allow-write ${oneLine(dirname(target))}`;
    throw problemWith(program, path, `${oneLine(path)} is hidden or outside the project's folder; ${advice}`);
  }
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw problemWith(program, path, `cannot make the folder ${oneLine(folder)}: ${systemCause(error)}`);
  }
}
