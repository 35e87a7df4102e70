import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createDisk, diskContents, hasDirectory, putFile, readDisk, recogniseFile, writeDisk } from "../src/index.js";
import { anyBytes, ascii, filled, join, randomBytes, SEEDED } from "./support.js";

const DIRECTORY = 20 * 18 * 256;
const entryAt = (slot) => DIRECTORY + 512 + 25 * slot;
const same = (a, b) => Buffer.compare(a, b) === 0;
const geometries = fc.record({ tracks: fc.constantFrom(40, 80), sides: fc.constantFrom(1, 2) });

/** A disk whose directory is written here, entry by entry. Each sector starts with its own number. */
function diskWith(...entries) {
  const disk = createDisk();
  for (let sector = 0; sector < 250; sector++) disk.sectors[sector * 256] = sector;
  entries.forEach((entry, slot) => {
    disk.sectors.set(entry, entryAt(slot));
  });
  return disk;
}
const head = (flags, name, extents, last) =>
  join([flags], ascii(name), extents, filled(12 - extents.length, 0), [last]);
const continuation = (flags, extents, last) => join([flags | 1], extents, filled(23 - extents.length, 0), [last]);

describe("the file system", () => {
  test("a new disk has the map and the free space that DSKINIT gives", () => {
    const disk = createDisk();
    const map = join(filled(36, 0xff), [0, 0, 0xfc], filled(6, 0xff), [0, 0, 0xfc], filled(42, 0xff), filled(162, 0));
    expect(disk.sectors.slice(DIRECTORY, DIRECTORY + 256)).toEqual(join(map, [40, 18, 0xd7, 0xed]));
    expect(diskContents(disk)).toEqual({ files: [], freeBytes: 175104 });
  });

  test("extents are followed through continuation entries; deleted files and those past the end are not", () => {
    const { files } = diskContents(
      diskWith(
        head(0x81, "GONE\0\0\0\0BAS", [0, 1, 1], 0),
        head(0x22, "LONG\0\0\0\0BIN", [0, 9, 2, 0, 5, 1], 2),
        continuation(0, [0, 200, 1], 1),
        head(0x89, "", filled(0, 0), 0),
        head(0, "HIDDEN\0\0BAS", [0, 2, 1], 0),
      ),
    );
    expect(files).toMatchObject([{ name: "LONG.BIN", isProtected: true }]);
    expect(files[0].bytes.length).toBe(3 * 256 + 1);
    expect([...files[0].bytes.filter((_, offset) => offset % 256 === 0)]).toEqual([9, 10, 5, 200]);
  });

  test.each([
    [
      [head(0x20, "A\0\0\0\0\0\0\0BAS", [], 1), continuation(0x20, [], 1)],
      "the directory chain of A.BAS loops back to entry 1",
    ],
    [[head(0x20, "A\0\0\0\0\0\0\0BAS", [], 0)], "loops back to entry 0"],
    [[head(0x20, "A\0\0\0\0\0\0\0BAS", [], 160)], "leads to entry 160, past the last"],
    [[head(0x20, "A\0\0\0\0\0\0\0BAS", [], 7)], "entry 7, which is not a continuation"],
    [[head(0, "A\0\0\0\0\0\0\0BAS", [2, 207, 2], 0)], "A.BAS has an extent off the disk: sectors 719 to 720"],
    [[head(0, "A\0\0\0\0\0\0\0BAS", [0, 1, 2], 0), head(0, "B\0\0\0\0\0\0\0BAS", [0, 2, 1], 0)], "both claim sector 2"],
  ])("an inconsistent directory is refused", (entries, message) => {
    expect(() => diskContents(diskWith(...entries))).toThrow(message);
  });

  test("any files, put and replaced in any order, read back from either image format", () => {
    const files = fc.array(fc.tuple(fc.stringMatching(/^[A-C]{1,2}\.(BAS|D)$/), anyBytes(0, 9000)), { maxLength: 15 });
    const property = fc.property(geometries, files, fc.constantFrom("vdk", "dsk"), (geometry, puts, format) => {
      const disk = puts.reduce((sofar, [name, bytes]) => putFile(sofar, name, bytes), createDisk(geometry));
      const read = recogniseFile(writeDisk(disk, format));
      expect([read.format, read.disk.tracks, read.disk.sides]).toEqual([format, geometry.tracks, geometry.sides]);

      const expected = new Map(puts);
      const { files: found, freeBytes } = diskContents(read.disk);
      expect(found.map(({ name }) => name).sort()).toEqual([...expected.keys()].sort());
      expect(found.every(({ name, bytes }) => same(bytes, expected.get(name)))).toBe(true);
      const used = found.reduce((total, { bytes }) => total + Math.ceil(bytes.length / 256), 36);
      expect(freeBytes).toBe((geometry.tracks * geometry.sides * 18 - used) * 256);
    });
    fc.assert(property, { ...SEEDED, numRuns: 15 });
  });

  test("one file can fill the largest disk, in continuation entries", () => {
    const bytes = randomBytes((2880 - 36) * 256);
    const full = putFile(createDisk({ tracks: 80, sides: 2 }), "BIG.DAT", bytes);
    expect(same(diskContents(full).files[0].bytes, bytes)).toBe(true);
    expect(() => putFile(full, "MORE.DAT", filled(1, 0))).toThrow(
      "MORE.DAT does not fit: it has 1 bytes, and 0 are free",
    );
  });

  test("a map that calls a file's sectors free does not cost the file", () => {
    const disk = diskWith(head(0, "A\0\0\0\0\0\0\0BAS", [0, 18, 2], 0));
    const [before] = diskContents(disk).files;
    expect(diskContents(putFile(disk, "B.DAT", filled(999, 1))).files[0]).toEqual(before);
  });

  test("putting a file changes only the copy, and says why it cannot", () => {
    let disk = createDisk();
    putFile(disk, "A.DAT", filled(1, 1));
    expect(same(disk.sectors, createDisk().sectors)).toBe(true);
    expect(() => putFile(disk, "../A", filled(1, 1))).toThrow("no DragonDOS name");
    expect(() => putFile({ ...disk, writeProtected: true }, "A", filled(1, 1))).toThrow("write-protected");
    expect(() => putFile(diskWith(head(2, "A\0\0\0\0\0\0\0BAS", [], 0)), "A.BAS", filled(1, 1))).toThrow("protected");
    for (let count = 0; count < 160; count++) disk = putFile(disk, `F${count}`, filled(0, 0));
    expect(() => putFile(disk, "LAST", filled(0, 0))).toThrow("the directory is full");
  });

  test("a two-sided disk may be formatted on one side only", () => {
    const { sectors } = putFile(createDisk(), "A.DAT", randomBytes(9000));
    const tracks = Array.from({ length: 40 }, (_, track) => sectors.subarray(track * 4608, (track + 1) * 4608));
    const disk = {
      tracks: 40,
      sides: 2,
      writeProtected: false,
      sectors: join(...tracks.flatMap((side) => [side, filled(4608, 7)])),
    };
    const changed = putFile(disk, "B.DAT", randomBytes(9000, 2));
    expect(diskContents(changed).files.map(({ bytes }) => bytes)).toEqual([randomBytes(9000), randomBytes(9000, 2)]);
    expect(changed.sectors.filter((_, offset) => offset % 9216 >= 4608).every((byte) => byte === 7)).toBe(true);
  });
});

describe("images", () => {
  const vdkHeader = (tracks, sides, flags = 0) => [0x64, 0x6b, 12, 0, 0x10, 0x10, 0, 0, tracks, sides, flags, 0];
  const { sectors } = putFile(createDisk(), "A.DAT", filled(300, 1));

  test("any sectors survive a round trip", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 83 }),
      fc.constantFrom(1, 2),
      fc.constantFrom("vdk", "dsk"),
      (tracks, sides, format) => {
        const disk = { tracks, sides, sectors: randomBytes(tracks * sides * 4608), writeProtected: false };
        const read = readDisk(writeDisk(disk, format), format);
        expect([read.tracks, read.sides, same(read.sectors, disk.sectors)]).toEqual([tracks, sides, true]);
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 12 });
  });

  test("a VDK keeps its name and its write protection", () => {
    const header = join(
      vdkHeader(40, 1, 1)
        .with(2, 16)
        .with(11, 4 << 3),
      ascii("GAME"),
    );
    const { disk } = recogniseFile(join(header, sectors));
    expect(disk.writeProtected).toBe(true);
    expect(writeDisk(disk, "vdk").subarray(8, 16)).toEqual(header.subarray(8));
  });

  test("the directory tells 80 tracks from 40 on two sides", () => {
    for (const geometry of [
      { tracks: 80, sides: 1 },
      { tracks: 40, sides: 2 },
    ]) {
      expect(recogniseFile(createDisk(geometry).sectors).disk).toMatchObject(geometry);
    }
  });

  test("40 tracks on two sides get a JVC header, without which XRoar sees 80 on one; a bare image stays bare", () => {
    const disk = createDisk({ sides: 2 });
    const file = writeDisk(disk, "dsk");
    expect([file.length, file[0], file[1]]).toEqual([368_642, 18, 2]);
    const rewritten = (bytes) => writeDisk(putFile(readDisk(bytes, "dsk"), "A", filled(1, 1)), "dsk").length;
    expect([file, disk.sectors].map(rewritten)).toEqual([368_642, 368_640]);
  });

  test("a JVC header gives the sides", () => {
    const { disk } = recogniseFile(join([18, 2], filled(368640, 0)), "a.jvc");
    expect([disk.tracks, disk.sides, hasDirectory(disk)]).toEqual([40, 2, false]);
  });

  test("only free sectors may be left off the end", () => {
    const { disk } = recogniseFile(join(vdkHeader(40, 1), sectors.subarray(0, 21 * 4608)));
    expect(diskContents(disk).files[0].bytes).toEqual(filled(300, 1));
    const full = putFile(createDisk(), "A.DAT", filled(150_000, 1)).sectors;
    expect(() => recogniseFile(full.subarray(0, 21 * 4608))).toThrow("cut short");
  });

  test.each([
    [
      "a.vdk",
      join(vdkHeader(40, 1), sectors.subarray(0, 5120)),
      "it has 5120 bytes of sectors, and 40 tracks on one side need 184320",
    ],
    ["a.vdk", join(vdkHeader(40, 1), sectors.subarray(0, -1)), "cut short"],
    ["a.vdk", ascii("dk\x0c"), "cut short in its VDK header"],
    ["a.vdk", join(vdkHeader(40, 3), sectors), "a disk cannot have 40 tracks on 3 sides"],
    ["a.vdk", join(vdkHeader(40, 1).with(11, 1), sectors), "compressed"],
    ["a.dsk", sectors.subarray(0, 100_001), "cut short"],
    ["a.dsk", sectors.subarray(0, 5000), "cut short"],
    ["cpm.dsk", filled(77 * 26 * 128, 0xe5), "or is another computer's"],
    ["a.dsk", join([10, 1, 2], sectors), "a layout other than sectors 1 to 18"],
  ])("%s is refused with its cause", (name, bytes, message) => {
    expect(() => recogniseFile(bytes, name)).toThrow(message);
  });
});
