// Lays the options over a project's program, for the commands that run one.
import { isLinked, type Project, type ProjectProgram, parseNumber } from "@wyvern8/toolchain";
import type { MachineFlags, SourceFlags } from "../program/options.js";
import { isAssembled, isRunnable } from "./assemble.js";
import { buildPrerequisites, checkInputs, withSourceFlags } from "./build.js";
import { choose } from "./choose.js";
import type { ProjectFlags } from "./options.js";

type Flags = SourceFlags & MachineFlags & ProjectFlags;

export interface Invocation<Given extends Flags> {
  readonly file: string | undefined;
  readonly guestArguments: readonly string[];
  readonly flags: Given;
}

/** What to launch, if `file` leads to a project's program or there is none. Otherwise it is what was given. */
export function withProject<Given extends Flags>(given: Invocation<Given>): Invocation<Given> {
  const { file, guestArguments, flags } = given;
  // In `run -- in.txt` the word was meant for the guest.
  const dashes = process.argv.indexOf("--");
  const isGuests = file !== undefined && dashes >= 0 && process.argv.length - dashes === guestArguments.length + 2;
  const forGuest = isGuests ? choose(undefined, flags) : undefined;
  const choice = forGuest ?? choose(file, flags);
  if (!choice) return given;
  const { project, program = project.programs.find(isRunnable) ?? project.programs[0] } = choice;
  const words = forGuest && file !== undefined ? [file, ...guestArguments] : guestArguments;
  return invocationOf(project, program, flags, words);
}

export function invocationOf<Given extends Flags>(
  project: Project,
  stored: ProjectProgram,
  flags: Given,
  guestArguments: readonly string[] = [],
): Invocation<Given> & { file: string } {
  const machine = flags.machine ?? stored.machine;
  const entry = flags.entry === undefined ? stored.entry : (parseNumber(flags.entry) ?? flags.entry);
  const program = { ...withSourceFlags(stored, flags), machine, entry, origin: flags.org ?? stored.origin };
  const [file] = program.sources;
  // What the project gives one machine would be refused by another.
  const fitted: Partial<ProjectProgram> = machine === stored.machine || !stored.machine ? stored : {};
  const { rom = fitted.roms, dosRom = fitted.dosRom, disk = fitted.disks, folder = fitted.folder } = flags;
  const media = [rom, dosRom, disk, machine].flat();
  buildPrerequisites(project, stored, media);
  checkInputs(program, media);
  return {
    file,
    guestArguments: guestArguments.length > 0 ? guestArguments : (fitted.arguments ?? []),
    flags: {
      ...flags,
      ...{ program, machine, rom, dosRom, disk, folder, cpu: program.cpu, dialect: program.dialect },
      ...{ include: program.includePaths, define: program.defines, pragma: program.pragmas },
      ram: flags.ram ?? fitted.ram?.toString(),
      entry: entry?.toString(),
      org: isLinked(program) ? undefined : isAssembled(program) ? flags.org : program.origin,
      defaultFolder: project.folder,
    },
  };
}
