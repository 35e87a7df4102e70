import { expect, test } from "vitest";
import {
  createDisk,
  diskContents,
  FormatError,
  imageFormats,
  makeTape,
  putFile,
  readDisk,
  readImage,
  readTape,
  writeDisk,
  writeImage,
  writeTape,
  writeWav,
} from "../src/index.js";

const image = (address, entry) => ({ segments: [{ address, bytes: Uint8Array.of(1, 2) }], entry });
const shortDisk = { ...createDisk(), sectors: new Uint8Array(5) };

test.each(imageFormats)("%s is not written with an address that is none", (format) => {
  expect(() => writeImage(image(-1), format)).toThrow(new FormatError("-1 is not an address"));
  expect(() => writeImage(image(0, 1.5), format)).toThrow(new FormatError("1.5 is not an address"));
});

test.each([
  [() => writeImage(image(0), "hex"), 'the format is "hex", not one of raw, ihex'],
  [() => readImage(Uint8Array.of(1), "raw"), 'the format is "raw", not one of ihex'],
  [() => writeDisk(createDisk(), "VDK"), 'the format is "VDK"'],
  [() => readDisk(createDisk().sectors, "jvc"), 'the format is "jvc"'],
  [() => writeTape(makeTape([]), "mp3"), 'the format is "mp3"'],
  [() => readTape(writeImage(image(0), "wav")), 'the format is "undefined"'],
  [() => writeImage(image(0), "raw", { fill: 256 }), "256, which is not a byte"],
  [() => writeDisk(shortDisk, "vdk"), "need 184320 bytes, but the disk has 5"],
  [() => diskContents(shortDisk), "need 184320 bytes"],
  [() => putFile({ ...createDisk(), tracks: 80 }, "A", Uint8Array.of(1)), "need 368640 bytes"],
  [() => writeWav([], 0.5), "cannot have 0.5 samples a second"],
])("misuse %# is refused", (misuse, cause) => {
  expect(misuse).toThrow(FormatError);
  expect(misuse).toThrow(cause);
});

test("what is read from a Node Buffer, whose slices are views, does not change with it", () => {
  const binary = Buffer.from(writeImage(image(0x4000), "dragondos"));
  const vdk = Buffer.from(writeDisk({ ...createDisk(), label: Uint8Array.of(65) }, "vdk"));
  const [{ segments }, { label }] = [readImage(binary, "dragondos"), readDisk(vdk, "vdk")];
  binary.fill(0);
  vdk.fill(0);
  expect([...segments[0].bytes, ...label]).toEqual([1, 2, 65]);
});
