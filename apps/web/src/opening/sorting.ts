// What a handful of dropped files are meant for.
import { isSourceName, unitsOf } from "@wyvern8/toolchain";
import { ProjectFileError, programsOf } from "../build/project-file.js";
import { bytesOf, holdsText, textOf } from "../project/file-text.js";
import { isListing } from "../project/listing.js";
import { baseName, isJson, type ProjectFile, projectFileAmong } from "../project/project.js";
import { type RomSlot, socketsFor } from "../project/roms.js";

const HALF_ROM_BYTES = 0x2000;

function resembles(slot: RomSlot, files: readonly ProjectFile[], names = files.map(({ name }) => name)): boolean {
  return socketsFor(slot).some((socket) => socket.resembles(files.map(bytesOf), names));
}

/** A DOS may look like any other cartridge. With a disk waiting for one, it is judged as if its name said so. */
export function findRoms(files: readonly ProjectFile[], awaitsDos: boolean): [RomSlot, ProjectFile[]][] {
  const dos = files.find((file) => resembles("dos", [file], awaitsDos ? ["dos.rom"] : undefined));
  const halves = files.filter((file) => file !== dos && file.content.length === HALF_ROM_BYTES);
  const system = [...files.map((file) => [file]), halves].find(
    (parts) => parts.length > 0 && resembles("system", parts),
  );
  const found: [RomSlot, ProjectFile[]][] = [
    ["system", system ?? []],
    ["dos", dos ? [dos] : []],
  ];
  return found.filter(([, parts]) => parts.length > 0);
}

/** Files that are part of a program, and never one themselves. */
export const isAuxiliary = (name: string): boolean => isJson(name) || /\.(inc|h|i|def|equ|lib)$/i.test(name);

const NOTES_NAME = /(\.(txt|md|doc|pdf|png|jpe?g|gif|lst|sym)|^[^.]*)$/i;

/** The first program of a `wyvern.json` that needs no linking. A mistake in that file is left for the build to report. */
export function firstProgramAmong(files: readonly ProjectFile[]): { name: string; main: ProjectFile } | undefined {
  const file = projectFileAmong(files);
  try {
    const programs = file ? programsOf(file) : [];
    const { name, sources } =
      programs.find((each) => unitsOf(each)[0]?.options.relocatable === false) ?? programs[0] ?? {};
    const main = files.find((each) => each.name === sources?.[0]);
    return main && { name, main };
  } catch (error) {
    if (error instanceof ProjectFileError) return undefined;
    throw error;
  }
}

/** Of several files, the one to run: source that no other includes, and of those the one that includes most. */
export function chooseMain(files: readonly ProjectFile[]): ProjectFile {
  const sources = files.filter((file) => (isSourceName(file.name) && holdsText(file)) || isListing(file));
  const includes = new Map(sources.map((file) => [file, includedNames(file)]));
  const included = new Set([...includes.values()].flat());
  const rank = (file: ProjectFile) =>
    included.has(baseName(file.name).toLowerCase()) ? -1 : (includes.get(file)?.length ?? 0);
  const [best] = sources.toSorted((a, b) => rank(b) - rank(a) || b.content.length - a.content.length);
  return best ?? files.find(({ name }) => !isAuxiliary(name) && !NOTES_NAME.test(baseName(name))) ?? files[0];
}

export function isIncluded(name: string, files: readonly ProjectFile[]): boolean {
  return files.some((file) => holdsText(file) && includedNames(file).includes(baseName(name).toLowerCase()));
}

function includedNames(file: ProjectFile): string[] {
  const lines = textOf(file).matchAll(
    /^[^;\n]{0,40}\b(?:include(?:bin)?|incbin|maclib|use|lib)[ \t]+["'<]?([^\s"'>;]+)/gim,
  );
  return Array.from(lines, ([, path]) => baseName(path.replaceAll("\\", "/")).toLowerCase());
}
