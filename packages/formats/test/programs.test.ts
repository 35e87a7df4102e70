import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { filesIn, formatForPath, readImage, recogniseFile, writeImage, writeWav } from "../src/index.js";
import { anyBytes, ascii, filled, join, SEEDED } from "./support.js";

const HELLO = { segments: [{ address: 0x4000, bytes: Uint8Array.of(0x86, 0x41, 0x39) }], entry: 0x4001 };
const text = (bytes) => Buffer.from(bytes).toString();

/** Segments that are apart from each other, below `limit`. */
const images = (limit, maxLength = 4) =>
  fc
    .array(fc.tuple(fc.integer({ min: 1, max: limit / 8 }), anyBytes(1, 600)), { minLength: 1, maxLength })
    .chain((parts) => {
      let end = 0;
      const segments = parts.map(([gap, bytes]) => {
        end += gap + bytes.length;
        return { address: end - bytes.length, bytes };
      });
      return fc.record({
        segments: fc.shuffledSubarray(segments, { minLength: segments.length }),
        entry: fc.integer({ min: 1, max: limit - 1 }),
      });
    });

describe("writing", () => {
  test.each([
    ["raw", [0x86, 0x41, 0x39]],
    ["ihex", ascii(":03400000864139BD\n:00400101BE\n")],
    ["srec", ascii("S1064000864139B9\nS9034001BB\n")],
    ["decb", [0, 0, 3, 0x40, 0, 0x86, 0x41, 0x39, 0xff, 0, 0, 0x40, 1]],
    ["dragondos", [0x55, 2, 0x40, 0, 0, 3, 0x40, 1, 0xaa, 0x86, 0x41, 0x39]],
  ])("%s", (format, expected) => {
    expect(writeImage(HELLO, format)).toEqual(Uint8Array.from(expected));
  });

  test("Intel HEX splits a record at a 64K boundary, and changes bank", () => {
    const image = { segments: [{ address: 0xffff, bytes: Uint8Array.of(1, 2) }] };
    expect(text(writeImage(image, "ihex"))).toBe(":01FFFF000100\n:020000040001F9\n:0100000002FD\n:00000001FF\n");
  });

  test("raw output fills gaps, and a later segment wins", () => {
    const segments = [
      [3, [7]],
      [0, [1, 2]],
      [1, [9]],
    ].map(([address, bytes]) => ({ address, bytes: Uint8Array.from(bytes) }));
    expect([...writeImage({ segments }, "raw")]).toEqual([1, 9, 0, 7]);
    expect([...writeImage({ segments }, "raw", { fill: 0xff })]).toEqual([1, 9, 0xff, 7]);
  });

  test.each(["decb", "dragondos", "cas", "wav"])("%s refuses an address past 64K", (format) => {
    const image = { segments: [{ address: 0xffff, bytes: filled(2, 1) }] };
    expect(() => writeImage(image, format)).toThrow(/16-bit addresses, but the program reaches \$10000/);
  });

  test("raw output over 16 MB is refused", () => {
    const segments = [0, 2 ** 31].map((address) => ({ address, bytes: filled(1, 1) }));
    expect(() => writeImage({ segments }, "raw")).toThrow(/limit of 16 MB/);
  });

  test("sound is 16-bit PCM, and floats are clipped", () => {
    const wav = Buffer.from(writeWav([Float32Array.of(0.5, -2), Int16Array.of(-2)], 8000));
    expect(wav.toString("hex")).toBe(
      "524946462a00000057415645666d74201000000001000100401f0000803e000002001000646174610600000000400180feff",
    );
  });

  test("an extension gives a format", () => {
    const paths = ["a.HEX", "b.s19", "x.y/c.bin", "d.cas", "e.txt", "hex"];
    expect(paths.map(formatForPath)).toEqual(["ihex", "srec", "raw", "cas", undefined, undefined]);
  });
});

describe("round trips", () => {
  test.each([
    ["ihex", 2 ** 16],
    ["ihex", 2 ** 20],
    ["ihex", 2 ** 32],
    ["srec", 2 ** 16],
    ["srec", 2 ** 20],
    ["srec", 2 ** 32],
    ["decb", 2 ** 16],
  ])("%s below %d", (format, limit) => {
    const property = fc.property(images(limit), (image) => {
      expect(recogniseFile(writeImage(image, format))).toMatchObject({ kind: "program", format, image });
    });
    fc.assert(property, SEEDED);
  });

  test.each(["dragondos", "cas", "wav"])("%s", (format) => {
    const property = fc.property(images(2 ** 16, 1), (image) => {
      const file = recogniseFile(writeImage(image, format, { name: "out/game.x" }), "game");
      expect(file.format).toBe(format);
      expect(filesIn(file)).toEqual([{ name: "GAME", type: "machine-code", image }]);
    });
    fc.assert(property, { ...SEEDED, numRuns: format === "wav" ? 8 : 30 });
  });

  test("DECB holds all 64K", () => {
    const image = { segments: [{ address: 0, bytes: filled(0x10000, 7) }], entry: 0 };
    expect(readImage(writeImage(image, "decb"), "decb")).toEqual(image);
  });
});

describe.each([
  ["ihex", [":03400000864139BD", ":00400101BE"]],
  ["srec", ["S00600004844521B", "S1064000864139B9", "S5030001FB", "S9034001BB"]],
])("%s as people save it", (format, lines) => {
  const plain = `${lines.join("\n")}\n`;
  test.each([
    ["CRLF", ascii(lines.join("\r\n"))],
    ["CR", ascii(lines.join("\r"))],
    ["a UTF-8 mark", Buffer.from(`\ufeff${plain}`)],
    ["UTF-16", Buffer.from(`\ufeff${plain}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${plain}`, "utf16le").swap16()],
    ["UTF-16 with no mark", Buffer.from(plain, "utf16le")],
    ["lower case", ascii(plain.toLowerCase())],
    ["blank lines and spaces", Buffer.from(`\n \n${lines.join(" \u00a0\n\n\t")}`)],
    ["comments", ascii(`; made in 1983\n${plain}`)],
    ["Ctrl-Z and a sector's leftovers", ascii(`${plain}\x1a\x1a:10S1junk`)],
    ["NULs between lines", ascii(lines.join("\r\n\0\0\0"))],
  ])("%s", (_, bytes) => {
    expect(recogniseFile(bytes)).toMatchObject({ format, image: HELLO });
  });
});

describe("reading", () => {
  test.each([
    [
      "segment addresses, which wrap",
      ":020000021000EC\n:02FFFF000102FD\n:0400000310000005E4\n:00000001FF",
      [0x1ffff, 0x10000],
      0x10005,
    ],
    ["CP/M's empty last record", ":010100007688\n:0000000000", [0x100], undefined],
    ["the same with an entry point", ":010100007688\n:00010000FF", [0x100], 0x100],
    ["an empty record in the middle", ":00100000F0\n:010100007688\n:00000001FF", [0x100], undefined],
    ["lwasm's end record", ":03400000864139BD\n:00400001FF", [0x4000], 0x4000],
    ["two files joined", ":010100007688\n:00000001FF\n:03400000864139BD\n:00000001FF", [0x100, 0x4000], undefined],
    ["S9 with no entry point", "S1064000864139B9\nS9030000FC", [0x4000], undefined],
    ["a bare S9", "S1064000864139B9\nS9", [0x4000], undefined],
  ])("%s", (_, source, addresses, entry) => {
    const { image } = recogniseFile(ascii(source));
    expect([image.segments.map(({ address }) => address), image.entry]).toEqual([addresses, entry]);
  });

  test.each([
    ["a.hex", "\n:03400000864139BE", "line 2: the checksum is BE, but the record's bytes give BD"],
    ["a.hex", ":034000008641", "line 1: the record is cut short"],
    ["a.hex", ":034O0000864139BD", 'line 1: "O" is not a hexadecimal digit'],
    ["a.hex", ":03400000864139BD\r\nhello", "line 2: an Intel HEX record must start with a colon"],
    ["a.hex", "\r\r\n\r\n\r\r\n\n\r:0", "line 6: the record is cut short"],
    ["a.hex", ":00000006FA", "line 1: there is no record type 06"],
    ["a", ":03400000864139BD\n", "no end record (:00000001FF) follows line 1"],
    ["a", "S1064000864139B8", "line 1: the checksum is B8"],
    ["a", "S1064000864139B9\n", "no end record (S9030000FC) follows line 1"],
    ["a", "S1064000864139B9\nS5030002FA\nS9", "line 2: it counts 2 data records, but 1 come before it"],
    ["a.s19", "", "it is empty"],
    ["a.bin", "\x55\x02\x40\x00\x00\x03\x40\x00\xaa\x86", "cut short: it has 1 of its 3 bytes"],
    ["a.bin", "\x00\x00\x01\x40\x00\x39", "cut short: it has no end mark"],
    ["a.decb", "\x00\x00\x03\x40\x00\x39", "the segment at $4000 has 1 of its 3 bytes"],
  ])("%s is refused: %j", (name, source, message) => {
    expect(() => recogniseFile(ascii(source), name)).toThrow(message);
  });

  test("a sector's padding may follow a DECB binary", () => {
    expect(recogniseFile(join(writeImage(HELLO, "decb"), filled(200, 0xe5))).image).toEqual(HELLO);
  });
});
