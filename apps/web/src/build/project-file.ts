// A `wyvern.json` among a project's files gives the settings that the user has not chosen in the page.
import { isLinked, ProjectError, type ProjectProgram, parseProject, unitsOf } from "@wyvern8/toolchain";
import { type Problem, WorkbenchError } from "../problem.js";
import { type Project, type ProjectFile, projectFileAmong, type Settings } from "../project/project.js";

export class ProjectFileError extends WorkbenchError {
  constructor(readonly problems: readonly Problem[]) {
    super(problems[0].message);
  }
}

/** Throws `ProjectFileError`. */
export function programsOf({ name, content }: ProjectFile): readonly ProjectProgram[] {
  try {
    return parseProject(content, name).programs;
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    throw new ProjectFileError(error.problems.map(({ message, ...place }) => ({ severity: "error", message, place })));
  }
}

/** As on the command line, the first program that names the main file is meant. If none does, it is built alone. */
export function withProjectFile(project: Project): Project {
  const file = projectFileAmong(project.files);
  const program = file && programsOf(file).find(({ sources }) => sources.includes(project.main ?? ""));
  if (!program) return project;
  const [main] = program.sources;
  if (isLinked(program)) {
    const message = `${program.name} must be linked, which the page cannot do; run wyvern web in its folder`;
    throw new ProjectFileError([{ severity: "error", message, place: program.places.get(main) }]);
  }
  const chosen = Object.entries(project.settings).filter(([, value]) => value !== undefined);
  const defines = { ...program.defines, ...project.settings.defines };
  return { ...project, main, settings: { ...settingsOf(program), ...Object.fromEntries(chosen), defines } };
}

function settingsOf(program: ProjectProgram): Settings {
  const { cpu, dialect, machine, testMachine, includePaths, pragmas, origin, entry, ram, folder, disks } = program;
  const [{ options, others }] = unitsOf(program);
  return {
    ...{ cpu, dialect, machine, testMachine, includePaths, pragmas, origin, entry, ram, folder, disks },
    ...{ moreSources: others, format: options.format, defaultCpu: options.defaultCpu as Settings["defaultCpu"] },
    boardRom: program.roms?.[0],
    alwaysDos: program.dosRom !== undefined,
    arguments: program.arguments,
  };
}
