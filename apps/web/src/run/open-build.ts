import { MemoryFileStore } from "@wyvern8/boards";
import { chooseMachine, type DescribedSession, openSession } from "@wyvern8/toolchain";
import { type Build, sourceOf, takesFiles, takesRoms } from "../build/build.js";
import { WorkbenchError } from "../problem.js";
import { bytesOf } from "../project/file-text.js";
import type { Project } from "../project/project.js";
import type { RomSet } from "../project/roms.js";
import { type GuestFiles, watchDrive, watchMedia } from "./guest-files.js";

export interface BuiltProject {
  readonly project: Project;
  readonly build: Build;
}

export interface OpenedBuild {
  readonly session: DescribedSession;
  readonly guestFiles: GuestFiles;
}

/** Makes the machine for a build. Under CP/M, copies of the project's files are drive A. */
export function openBuild(
  { project, build }: BuiltProject,
  roms: RomSet,
  console: (byte: number) => void,
): OpenedBuild {
  const { program, machine, entry, boardRom, symbols, disks, cards, problems, settings } = build;
  if (!machine) throw new WorkbenchError(problems[0].message);
  const { cpu, origin, jit, voltages = {}, ram, artefacts, alwaysDos, fastLoad, autostart } = settings;
  const drive = new MemoryFileStore(takesFiles(build) ? filesIn(project, settings.folder) : {});
  const spareRoms = { system: roms.system?.parts, dos: roms.dos?.parts };
  // The build was made without the ROMs, which may choose among machines that are alike.
  const isOpenChoice = settings.machine === undefined && takesRoms(build);
  const session = openSession(program, {
    machine: isOpenChoice ? chooseMachine(program, program && cpu, { spareRoms }) : machine,
    ...{ spareRoms, boardRom, symbols, cpu, origin, entry, jit, console },
    cpm: { files: drive, arguments: settings.arguments },
    board: { cards },
    dragon: { ram, artefacts, alwaysDos, fastLoad, autostart, disks },
  });
  for (const [input, volts] of Object.entries(voltages)) session.machine.send({ kind: "voltage", input, volts });
  const watchers = [watchMedia(session.machine), watchDrive(drive)];
  return { session, guestFiles: () => watchers.flatMap((list) => list()) };
}

function filesIn({ files }: Project, folder = "."): Record<string, Uint8Array> {
  const prefix = folder === "." ? "" : `${folder.replace(/\/$/, "")}/`;
  const within = files.filter(({ name }) => name.startsWith(prefix));
  return Object.fromEntries(within.map((file) => [file.name.slice(prefix.length), bytesOf(file)]));
}

/** Whether two builds of source would run alike, as they do after an edit to a comment. */
export function runAlike(one: BuiltProject, other: BuiltProject): boolean {
  const behaviour = ({ project: { files, main }, build }: BuiltProject) => {
    const { settings } = build;
    const source = sourceOf(build);
    if (!source) return;
    const hasDataFiles = takesFiles(build) && files.length > source.result.files.length;
    if (hasDataFiles || settings.boardRom || settings.symbols || settings.disks) return;
    const segments = source.result.segments.map(({ address, bytes }) => [address, bytes.join()]);
    return JSON.stringify([main, settings, build.machine, source.cpu, source.result.entry, build.entry, segments]);
  };
  const first = behaviour(one);
  return first !== undefined && first === behaviour(other);
}
