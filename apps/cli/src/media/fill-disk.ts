import { existsSync } from "node:fs";
import { extname } from "node:path";
import {
  createDisk,
  type Disk,
  type DiskFormat,
  diskContents,
  diskForm,
  dragonName,
  putFile,
  type RecognisedFile,
  tapeFiles,
  writeDisk,
} from "@wyvern8/formats";
import { blame, InputError, UsageError } from "../host/failure.js";
import { readInput } from "../host/input-files.js";
import { checkOutputs, writeOutputs } from "../host/output-files.js";
import { diskFormatOf, extensionOf, USUAL_EXTENSIONS } from "./extensions.js";
import { chooseFiles, openFile, openMedia, type PlacedFile, type RawCodeOptions } from "./open.js";

export interface GeometryOptions {
  readonly tracks?: string;
  readonly sides?: string;
}

interface PutOptions extends RawCodeOptions {
  readonly name?: string;
  readonly raw?: boolean;
  readonly force?: boolean;
}

interface NewFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export function blankDisk({ tracks = "40", sides = "1" }: GeometryOptions): Disk {
  return createDisk({ tracks: Number(tracks), sides: Number(sides) });
}

export function create(path: string, paths: readonly string[], options: GeometryOptions & { force?: boolean }): void {
  const format = diskFormatOf(path);
  if (!format) throw new UsageError("a disk's name must end in .vdk or .dsk");
  checkOutputs([path], paths);
  if (existsSync(path) && !options.force) throw new InputError("it is already there; add --force to replace it", path);
  save(
    path,
    blankDisk(options),
    format,
    paths.flatMap((each) => readNewFiles(each, {})),
    {},
  );
}

export function put(path: string, paths: readonly string[], options: PutOptions): void {
  checkOutputs([path], paths);
  const image = openMedia(path);
  if (image.kind !== "disk") throw new InputError("it is not a disk image", path);
  if (image.zipped) throw new InputError("a disk inside a zip archive cannot be changed; unzip it first", path);
  save(
    path,
    image.disk,
    image.format,
    paths.flatMap((each) => readNewFiles(each, options)),
    options,
  );
}

function save(path: string, disk: Disk, format: DiskFormat, files: readonly NewFile[], options: PutOptions): void {
  const filled = blame(path, () => withFiles(path, disk, files, options));
  writeOutputs([{ path, content: writeDisk(filled, format) }]);
}

/** Either all the files fit, or it throws. */
export function withFiles(
  path: string,
  disk: Disk,
  files: readonly NewFile[],
  options: Pick<PutOptions, "name" | "force">,
): Disk {
  if (options.name !== undefined && files.length !== 1)
    throw new UsageError(`--name names one file, but there are ${files.length}`);
  const present = new Set(options.force ? [] : diskContents(disk).files.map(({ name }) => name));
  const added = new Set<string>();
  return files.reduce((sofar, file) => {
    const given = options.name?.toUpperCase();
    const name = given === undefined ? file.name : extname(given) ? given : given + extname(file.name);
    if (added.has(name))
      throw new InputError(`two files would be called ${name}; put them one at a time, with --name`, path);
    if (present.has(name)) throw new InputError(`${name} is already on the disk; add --force to replace it`, path);
    added.add(name);
    return putFile(sofar, name, file.bytes);
  }, disk);
}

function readNewFiles(path: string, options: PutOptions): NewFile[] {
  const asData = (bytes: Uint8Array) => {
    const extension = extensionOf(path)
      .replace(/[^a-z\d]/gi, "")
      .slice(0, 3)
      .toUpperCase();
    return [{ name: `${dragonName(path)}.${extension || USUAL_EXTENSIONS.data}`, bytes }];
  };
  if (options.raw) return asData(readInput(path));
  const file = openFile(path, options);
  if (file.kind === "unknown" || file.kind === "cartridge") return asData(file.bytes);
  const [damage] = file.kind === "tape" ? tapeFiles(file.tape).flatMap((each) => each.damage) : [];
  if (damage) throw new InputError(damage.message, path);
  return diskFiles(path, file, chooseFiles(path, file));
}

/** The chosen files as DragonDOS stores and names them. A tape may hold one name twice, but a disk may not. */
export function diskFiles(path: string, source: RecognisedFile, chosen: readonly PlacedFile[]): NewFile[] {
  const stored = source.kind === "disk" ? diskContents(source.disk).files : undefined;
  const taken = new Set<string>();
  return chosen.map((file) => {
    if (stored) return stored[file.index];
    const stem = file.name === "" ? `FILE${file.index + 1}` : dragonName(file.name);
    const named = (suffix: string) => `${stem.slice(0, 8 - suffix.length)}${suffix}.${USUAL_EXTENSIONS[file.type]}`;
    let name = named("");
    for (let copy = 2; taken.has(name); copy++) name = named(`-${copy}`);
    taken.add(name);
    return { name, bytes: blame(path, () => diskForm(file)) };
  });
}
