import type { LinkOptions, Place } from "@wyvern8/asm";
import { type Path, readJsonFile } from "@wyvern8/formats/json";
import { parseNumber } from "../numbers.js";
import { type OutputFormat, outputFormatOf } from "../output.js";
import { ToolchainError } from "../toolchain-error.js";
import { checkProject, isBoardFile, settingsUnfitFor } from "./check.js";
import type { StoredProgram, StoredProject } from "./schema.js";

export const PROJECT_FILE = "wyvern.json";

/** Every path in it has been joined to the project's folder, and has `/` between its parts. */
export interface Project {
  readonly file: string;
  readonly folder: string;
  /** One or more. */
  readonly programs: readonly ProjectProgram[];
}

export interface ProjectProgram {
  readonly name: string;
  /** One or more. */
  readonly sources: readonly string[];
  readonly cpu: string | undefined;
  readonly dialect: string | undefined;
  /** These end with the first source's folder and the project's, so that a build is the same from any folder. */
  readonly includePaths: readonly string[];
  readonly defines: Readonly<Record<string, number | string>>;
  readonly pragmas: readonly string[];
  /** Present if each source is a module of its own. */
  readonly link: ProjectLink | undefined;
  readonly origin: number | undefined;
  /** An address or a symbol. */
  readonly entry: number | string | undefined;
  readonly outputs: readonly ProjectOutput[];
  readonly outputFolder: string | undefined;
  readonly listing: string | undefined;
  readonly symbols: string | undefined;
  /** A built-in machine's name, or the path of a board file. */
  readonly machine: string | undefined;
  readonly testMachine: string | undefined;
  readonly roms: readonly string[] | undefined;
  readonly dosRom: string | undefined;
  readonly disks: readonly string[] | undefined;
  readonly ram: 32 | 64 | undefined;
  readonly folder: string | undefined;
  readonly arguments: readonly string[] | undefined;
  /** Where the project file names each path, for a message about that file. */
  readonly places: ReadonlyMap<string, Place>;
}

export interface ProjectLink extends Pick<LinkOptions, "dataAddress" | "sectionAddresses" | "inlineData"> {
  readonly libraries: readonly string[];
  readonly script: string | undefined;
  readonly map: string | undefined;
}

export interface ProjectOutput {
  readonly file: string;
  /** Undefined if neither the project nor the extension says. */
  readonly format: OutputFormat | undefined;
  readonly name?: string;
  readonly fill?: number;
  readonly layout?: "image" | "sequence";
}

/** The mistakes in a project file. The message has a line for each. */
export class ProjectError extends ToolchainError {
  constructor(readonly problems: readonly (Place & { readonly message: string })[]) {
    super(problems.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`).join("\n"));
  }
}

/** Reads a `wyvern.json` whose path is `file`. It opens none of the files that it names. Throws `ProjectError`. */
export function parseProject(content: string | Uint8Array, file = PROJECT_FILE): Project {
  const { value, problems, placeOf } = readJsonFile(content, "project", checkProject);
  if (problems.length > 0) {
    throw new ProjectError(
      problems.map(({ line, column, path, message }) => ({
        ...{ file, line, column },
        message: path ? `${path}: ${message}` : message,
      })),
    );
  }
  const project = value as StoredProject;
  const folder = folderOf(file.replaceAll("\\", "/"));
  const placeInFile = (path: Path) => ({ file, ...placeOf(path) });
  return { file, folder, programs: project.programs.map((_, index) => resolve(project, index, folder, placeInFile)) };
}

const folderOf = (path: string) => /^(.*)\//.exec(path)?.[1].replace(/^$/, "/") ?? ".";

/** `..` stays, since it may follow a link. A lone `-` must not be taken for a standard stream. */
function join(folder: string, name: string): string {
  const path = name.replaceAll("\\", "/").replace(/^(\.\/+)+(?=.)/, "");
  if (/^(\/|[a-z]:\/)/i.test(path) || (folder === "." && path !== "-")) return path;
  return path === "." ? folder : `${folder.replace(/\/$/, "")}/${path}`;
}

const numberOrText = (value: number | string) => (typeof value === "string" ? (parseNumber(value) ?? value) : value);
const addressOf = (value: number | string | undefined) => (value === undefined ? value : Number(numberOrText(value)));

function resolve(project: StoredProject, index: number, folder: string, placeOf: (at: Path) => Place): ProjectProgram {
  const own = project.programs[index];
  const unfit: readonly string[] = settingsUnfitFor(own.machine ?? project.machine);
  const inherited = Object.fromEntries(Object.entries(project).filter(([name]) => !unfit.includes(name)));
  const stored: StoredProgram = { ...inherited, ...own };

  const places = new Map<string, Place>();
  function named(name: string, setting: keyof StoredProgram, ...within: Path): string {
    const path = join(folder, name);
    places.set(path, placeOf([...(setting in own ? ["programs", index] : []), setting, ...within]));
    return path;
  }
  const one = (name: string | undefined, ...at: [keyof StoredProgram, ...Path]) => name && named(name, ...at);
  const each = (names: readonly string[] | undefined, ...at: [keyof StoredProgram, ...Path]) =>
    names?.map((name, item) => named(name, ...at, item));

  const { link, machine, entry } = stored;
  const sources = each(stored.sources, "sources") ?? [];
  const include = [...(own.include ?? []), ...(project.include ?? [])].map((name) => join(folder, name));
  const defines = Object.entries({ ...project.defines, ...own.defines });
  const sections = Object.entries(link?.sections ?? {});
  return {
    ...{ name: own.name, sources, cpu: stored.cpu, dialect: stored.dialect, ram: stored.ram, arguments: own.arguments },
    includePaths: [...new Set([...include, folderOf(sources[0]), folder])],
    defines: Object.fromEntries(defines.map(([name, value]) => [name, numberOrText(value)])),
    pragmas: [...(project.pragmas ?? []), ...(own.pragmas ?? [])],
    link: link && {
      libraries: each(link.libraries, "link", "libraries") ?? [],
      dataAddress: addressOf(link.data),
      sectionAddresses: link.sections && new Map(sections.map(([name, at]) => [name, Number(numberOrText(at))])),
      inlineData: link.l80,
      script: one(link.script, "link", "script"),
      map: one(link.map, "link", "map"),
    },
    origin: addressOf(stored.origin),
    entry: entry === undefined ? undefined : numberOrText(entry),
    outputs: (stored.outputs ?? []).map((output, item) => {
      const { file, format = outputFormatOf(file), ...rest } = typeof output === "string" ? { file: output } : output;
      return { file: named(file, "outputs", item), format, ...rest };
    }),
    outputFolder: one(stored.outputFolder, "outputFolder"),
    listing: one(stored.listing, "listing"),
    symbols: one(stored.symbols, "symbols"),
    machine: machine && isBoardFile(machine) ? named(machine, "machine") : machine,
    testMachine: stored.testMachine,
    roms: each(stored.roms, "roms"),
    dosRom: one(stored.dosRom, "dosRom"),
    disks: each(stored.disks, "disks"),
    folder: one(stored.folder, "folder"),
    places,
  };
}
