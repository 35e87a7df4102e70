import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { isLinked, parseProject, unitsOf } from "../src/index.js";
import { projectSchema } from "../src/project/schema.js";

const fixture = readFileSync(new URL("fixtures/project-v1.json", import.meta.url), "utf8");
const withProgram = (program, more = {}) =>
  JSON.stringify({ version: 1, ...more, programs: [{ name: "a", sources: ["a.asm"], ...program }] }, null, 1);

test("the published schema is the one that projects are checked against", async () => {
  await expect(`${JSON.stringify(projectSchema(), null, 2)}\n`).toMatchFileSnapshot("../wyvern.schema.json");
  const fits = new Ajv({ allowUnionTypes: true }).compile(projectSchema());
  expect([fixture, withProgram({ outputs: [7] })].map((text) => fits(JSON.parse(text)))).toEqual([true, false]);
});

describe("a project of version 1", () => {
  const [game, tool] = parseProject(fixture, "/p/wyvern.json").programs;

  test("has its paths from its own folder, and a program's settings over the shared ones", () => {
    expect(game).toMatchObject({
      sources: ["/p/src/main.asm", "/p/src/data.asm"],
      includePaths: ["/p/gfx", "/p/lib", "/p/src", "/p"],
      defines: { LEVELS: 5, BASE: 0x4000, TITLE: "Bricks" },
      ...{ machine: "dragon32", roms: ["/p/roms/d32.rom"], dosRom: "/p/roms/dos.rom", disks: ["/p/levels.vdk"] },
      ...{ entry: "start", ram: 64, listing: "/p/build/game.lst", symbols: "/p/build/game.sym" },
      outputs: [
        { file: "/p/build/game.cas", format: "cas" },
        { file: "/p/build/game.bin", format: "dragondos", fill: 255 },
      ],
    });
    expect(tool).toMatchObject({
      ...{ sources: ["/p/tool.mac", "/p/io.rel"], origin: 0x100, folder: "/p/drive", arguments: ["in.txt"] },
      link: { libraries: ["/p/maths.lib"], dataAddress: 0x2000, sectionAddresses: new Map([["BUF", 0x3000]]) },
    });
  });

  test("keeps the shared ROM from a machine that takes none", () => expect(tool.roms).toBeUndefined());

  test("knows where each file is named", () => {
    expect(game.places.get("/p/roms/d32.rom")).toEqual({ file: "/p/wyvern.json", line: 6, column: 12 });
    expect(game.places.get("/p/src/data.asm")).toEqual({ file: "/p/wyvern.json", line: 10, column: 35 });
  });

  test("is assembled as one, or a module at a time", () => {
    expect(unitsOf(game)).toMatchObject([
      { options: { file: "/p/src/main.asm", dialect: "lwasm", defaultCpu: "6809" }, others: ["/p/src/data.asm"] },
    ]);
    expect(unitsOf(tool)).toMatchObject([{ options: { file: "/p/tool.mac", relocatable: true }, others: [] }]);
  });

  test("is the same in UTF-16 with CR LF", () => {
    const saved = Buffer.from(`\ufeff${fixture.replaceAll("\n", "\r\n")}`, "utf16le");
    expect(parseProject(saved)).toEqual(parseProject(fixture));
  });
});

test("several sources are linked in a dialect whose tool links them", () => {
  const linked = (dialect) => isLinked(parseProject(withProgram({ dialect, sources: ["a.asm", "b.asm"] })).programs[0]);
  expect([linked("z88dk"), linked("pasmo")]).toEqual([true, false]);
});

test.each([
  [withProgram({ dialect: "pasmoo" }), '9:15: programs[0].dialect: "pasmoo" is not known; did you mean "pasmo"?'],
  [withProgram({ output: [] }), '9:4: programs[0].output: there is no such property; did you mean "outputs"?'],
  [withProgram({ machine: "dragon3" }), '9:15: programs[0].machine: "dragon3" is not known; did you mean "dragon32"?'],
  [withProgram({ sources: [] }), "6:15: programs[0].sources: expected a list of one or more paths, not a list of 0"],
  [withProgram({ ram: 64 }, { machine: "cpm" }), "10:4: programs[0].ram: this does not apply to CP/M"],
  [withProgram({ cpu: "z80" }, { machine: "dragon32" }), "has a 6809, which cannot run z80 code"],
  [withProgram({ defines: { A: true } }), "10:10: programs[0].defines.A: expected a whole number or text, not true"],
  [withProgram({ outputs: ["a.bin"], listing: "a.bin" }), "programs[0].listing: two outputs have this name"],
  [withProgram({ link: {}, listing: "a.lst" }), 'programs[0].listing: this is for a program with no "link"'],
  [withProgram({}, { version: 2 }), "2:13: version: version 2 needs a later Wyvern; this one reads up to version 1"],
  ['{"version": 1,}', 'wyvern.json:1:15: JSON allows no comma before "}"'],
])("a mistake is reported at its place: %#", (text, message) => {
  expect(() => parseProject(text)).toThrow(message);
});
