import type { CpuName } from "@wyvern8/machine";

export interface ProjectFile {
  /** A path with forward slashes. */
  readonly name: string;
  /** A file from outside stays as its bytes until it is edited, so that it assembles just as it does on disk. */
  readonly content: string | Uint8Array;
}

/** The command line's options. Each overrides what the program itself says. */
export interface Settings {
  readonly cpu?: CpuName | undefined;
  readonly dialect?: string | undefined;
  /** A machine's name, or that of a board file in the project. */
  readonly machine?: string | undefined;
  /** The one on which `;@test` lines run instead. */
  readonly testMachine?: string | undefined;
  readonly includePaths?: readonly string[] | undefined;
  readonly defines?: Readonly<Record<string, number | string>> | undefined;
  /** The files that are assembled after the main one, as if it ended by including them. */
  readonly moreSources?: readonly string[] | undefined;
  readonly pragmas?: readonly string[] | undefined;
  /** The format that the program is meant for, which some dialects heed, and the CPU that it implies. */
  readonly format?: string | undefined;
  readonly defaultCpu?: CpuName | undefined;
  /** Where a raw binary loads. */
  readonly origin?: number | undefined;
  /** An address or a symbol. */
  readonly entry?: number | string | undefined;
  /** The file that holds a board's firmware: Intel HEX, S-records or raw bytes. */
  readonly boardRom?: string | undefined;
  /** The file that holds names for a binary's addresses. */
  readonly symbols?: string | undefined;
  /** CP/M's command tail. */
  readonly arguments?: readonly string[] | undefined;
  /** The folder that is CP/M's drive A, if not the whole project. */
  readonly folder?: string | undefined;
  /** The files that are in the drives, from the first: disks, or a board's cards. */
  readonly disks?: readonly string[] | undefined;
  /** The levels at a board's analog inputs. */
  readonly voltages?: Readonly<Record<string, number>> | undefined;
  readonly jit?: boolean | undefined;
  readonly ram?: 32 | 64 | undefined;
  readonly artefacts?: "blue" | "red" | "off" | undefined;
  /** The disk cartridge is plugged in even for a program that is not on a disk. */
  readonly alwaysDos?: boolean | undefined;
  readonly fastLoad?: boolean | undefined;
  readonly autostart?: boolean | undefined;
}

export interface Project {
  readonly name: string;
  /** The file to run. With none, the machine boots its ROM. */
  readonly main: string | undefined;
  readonly files: readonly ProjectFile[];
  readonly settings: Settings;
}

export function findFile({ files }: Project, name: string | undefined): ProjectFile | undefined {
  return files.find((file) => file.name === name);
}

/** Adds a file, or replaces the one of its name. */
export function withFile(project: Project, file: ProjectFile): Project {
  const files = findFile(project, file.name)
    ? project.files.map((other) => (other.name === file.name ? file : other))
    : [...project.files, file];
  return { ...project, files };
}

export function withoutFile(project: Project, name: string): Project {
  return { ...project, files: project.files.filter((file) => file.name !== name) };
}

export function withFileRenamed(project: Project, from: string, to: string): Project {
  const renamed = <Name extends string | undefined>(name: Name) => (name === from ? to : name);
  const { machine, testMachine, boardRom, symbols, moreSources, disks } = project.settings;
  return {
    ...withSettings(project, {
      machine: renamed(machine),
      testMachine: renamed(testMachine),
      boardRom: renamed(boardRom),
      symbols: renamed(symbols),
      moreSources: moreSources?.map(renamed),
      disks: disks?.map(renamed),
    }),
    main: renamed(project.main),
    files: project.files.map((file) => (file.name === from ? { ...file, name: to } : file)),
  };
}

export function withSettings(project: Project, settings: Settings): Project {
  return { ...project, settings: { ...project.settings, ...settings } };
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export const stemOf = (path: string): string => baseName(path).replace(/(?<=.)\.[^.]*$/, "");

export const isJson = (name: string): boolean => /\.json$/i.test(name);

export const isProjectFile = (name: string): boolean => baseName(name) === "wyvern.json";

export const isBoardFile = (name: string): boolean => isJson(name) && !isProjectFile(name);

/** The `wyvern.json` that is nearest to the top. */
export function projectFileAmong(files: readonly ProjectFile[]): ProjectFile | undefined {
  const found = files.filter(({ name }) => isProjectFile(name));
  return found.sort((a, b) => a.name.length - b.name.length)[0];
}
