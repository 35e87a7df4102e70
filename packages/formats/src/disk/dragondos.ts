import { chunks, concatenate } from "../bytes.js";
import { FormatError } from "../format-error.js";
import { hasTextAt } from "../text.js";
import { Directory, type Extent } from "./directory.js";
import {
  type Disk,
  type DiskGeometry,
  describeGeometry,
  requireWholeDisk,
  SECTOR_SIZE,
  SECTORS_PER_TRACK,
  sectorsAt,
  sizeOf,
  TRACK_SIZE,
} from "./disk.js";
import { BACKUP_TRACK, DIRECTORY_TRACK, FreeMap, statedGeometry, trackStart } from "./free-map.js";

export interface DiskFile {
  /** Such as `GAME.BIN`. */
  readonly name: string;
  /** All of the file, with the nine-byte header if it is a program. */
  readonly bytes: Uint8Array;
  readonly isProtected: boolean;
}

export interface DiskContents {
  readonly files: readonly DiskFile[];
  readonly freeBytes: number;
}

/** What formatting leaves in a sector. */
const FILLER = 0xe5;
const LONGEST_EXTENT = 255;

/** Whether the disk has a DragonDOS directory. Many games, and other systems' disks, do not. */
export function hasDirectory(disk: Disk): boolean {
  return statedGeometry((loneSide(disk) ?? disk).sectors) !== undefined;
}

/** Whether BOOT would start it. */
export function isBootable(disk: Disk): boolean {
  return hasTextAt(sectorsAt(disk, 2), 0, "OS");
}

/** An empty disk, as DSKINIT leaves it. */
export function createDisk({ tracks = 40, sides = 1 }: Partial<DiskGeometry> = {}): Disk {
  const geometry = { tracks, sides };
  if ((tracks !== 40 && tracks !== 80) || (sides !== 1 && sides !== 2)) {
    throw new FormatError(`DragonDOS takes 40 or 80 tracks on one side or two, not ${describeGeometry(geometry)}`);
  }
  const disk = { ...geometry, sectors: new Uint8Array(sizeOf(geometry)).fill(FILLER), writeProtected: false };
  new FreeMap(disk).format(geometry);
  new Directory(disk).format();
  backUpDirectory(disk);
  return disk;
}

export function diskContents(image: Disk): DiskContents {
  requireWholeDisk(image);
  const disk = loneSide(image) ?? image;
  const files = new Directory(disk).files().map(({ name, isProtected, extents, bytesInLastSector }) => {
    const whole = concatenate(extents.map(({ first, count }) => sectorsAt(disk, first, count)));
    return { name, isProtected, bytes: whole.subarray(0, whole.length - SECTOR_SIZE + bytesInLastSector) };
  });
  return { files, freeBytes: freeSectors(disk).length * SECTOR_SIZE };
}

/** A copy of the disk with the file on it, in place of any other of that name. */
export function putFile(original: Disk, name: string, bytes: Uint8Array): Disk {
  if (!/^[A-Za-z\d-]{1,8}(\.[A-Za-z\d-]{1,3})?$/.test(name)) {
    throw new FormatError(
      `"${name}" is no DragonDOS name: use up to 8 letters, digits or hyphens, a dot, and up to 3 more`,
    );
  }
  requireWholeDisk(original);
  if (original.writeProtected) throw new FormatError("the disk is write-protected");
  const copy = { ...original, sectors: Uint8Array.from(original.sectors) };
  const side = loneSide(copy);
  addFile(side ?? copy, name, bytes);
  if (side) {
    for (const [track, sectors] of chunks(side.sectors, TRACK_SIZE).entries())
      copy.sectors.set(sectors, 2 * track * TRACK_SIZE);
  }
  return copy;
}

/** A copy of the first side, if the disk has two but was formatted on that one alone. */
function loneSide(disk: Disk): Disk | undefined {
  if (disk.sides !== 2 || statedGeometry(disk.sectors)?.sides === 2) return undefined;
  const sectors = concatenate(chunks(disk.sectors, TRACK_SIZE).filter((_, index) => index % 2 === 0));
  return statedGeometry(sectors)?.sides === 1 ? { ...disk, sides: 1, sectors } : undefined;
}

function addFile(disk: Disk, name: string, bytes: Uint8Array): void {
  const directory = new Directory(disk);
  const map = new FreeMap(disk);

  const earlier = directory.files().find((file) => file.name === name);
  if (earlier?.isProtected) throw new FormatError(`${name} is already on the disk, and protected`);
  if (earlier) directory.remove(earlier);
  for (const { first, count } of earlier?.extents ?? []) map.mark(first, count, true);

  const free = freeSectors(disk);
  const needed = Math.ceil(bytes.length / SECTOR_SIZE);
  if (needed > free.length) {
    throw new FormatError(
      `${name} does not fit: it has ${bytes.length} bytes, and ${free.length * SECTOR_SIZE} are free`,
    );
  }
  const taken = free.slice(0, needed);
  taken.forEach((sector, index) => {
    sectorsAt(disk, sector)
      .fill(0)
      .set(bytes.subarray(index * SECTOR_SIZE, (index + 1) * SECTOR_SIZE));
    map.mark(sector, 1, false);
  });
  directory.add({ name, extents: extentsOver(taken), bytesInLastSector: bytes.length % SECTOR_SIZE || SECTOR_SIZE });
  backUpDirectory(disk);
}

/** The map is not trusted alone, lest a wrong one cost a file. Track 0 comes last, since BOOT looks there. */
function freeSectors(disk: Disk): number[] {
  const map = new FreeMap(disk);
  const { tracks, sides } = statedGeometry(disk.sectors) ?? disk;
  const used = new Uint8Array(trackStart(tracks, sides));
  const reserved = [BACKUP_TRACK, DIRECTORY_TRACK, ...(isBootable(disk) ? [0] : [])].map((track) => ({
    first: trackStart(track, sides),
    count: SECTORS_PER_TRACK,
  }));
  const extents = new Directory(disk).files().flatMap((file) => file.extents);
  for (const { first, count } of [...reserved, ...extents]) used.fill(1, first, first + count);
  return Array.from(used, (_, n) => (n + SECTORS_PER_TRACK) % used.length).filter(
    (sector) => !used[sector] && map.isFree(sector),
  );
}

function extentsOver(sectors: readonly number[]): Extent[] {
  const extents: { first: number; count: number }[] = [];
  for (const sector of sectors) {
    const last = extents.at(-1);
    if (last && last.first + last.count === sector && last.count < LONGEST_EXTENT) last.count++;
    else extents.push({ first: sector, count: 1 });
  }
  return extents;
}

/** Skipped on a disk whose maker gave the backup track to files. */
function backUpDirectory(disk: Disk): void {
  const [backup, main] = [BACKUP_TRACK, DIRECTORY_TRACK].map((track) => trackStart(track, disk.sides));
  const overlaps = ({ first, count }: Extent) => first < backup + SECTORS_PER_TRACK && first + count > backup;
  if (new Directory(disk).files().some(({ extents }) => extents.some(overlaps))) return;
  sectorsAt(disk, backup, SECTORS_PER_TRACK).set(sectorsAt(disk, main, SECTORS_PER_TRACK));
}
