import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sourceOf } from "../src/build/build.js";
import { buildProject } from "../src/build/build-project.js";
import { WorkbenchError } from "../src/problem.js";
import { Library } from "../src/project/library.js";
import { StoredPreferences } from "../src/project/preferences.js";
import { withFile } from "../src/project/project.js";
import { readProject, writeProject } from "../src/project/project-format.js";
import { Roms } from "../src/project/roms.js";
import { readFragment, writeFragment } from "../src/project/share-link.js";
import { Store } from "../src/project/store.js";
import { Watches } from "../src/project/watches.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const LINK = fixture("share-link-v1.txt").trim();
const STORAGE = JSON.parse(fixture("storage-v1.json"));
const RUNS = { seed: 6809, numRuns: 300 };

const PROJECT = {
  name: "Café",
  main: "main.asm",
  files: [
    { name: "main.asm", content: " org $8000\n ld a,N\n incbin data.bin\n" },
    { name: "data.bin", content: Uint8Array.of(0x00, 0xfb, 0xff, 0xfe) },
  ],
  settings: { cpu: "z180", dialect: "pasmo", machine: "z180", includePaths: ["lib"], defines: { N: 7 }, entry: 0x8000 },
};

const linkOf = (json) => `#v1.${deflateSync(json).toString("base64url")}`;

/** A browser's storage area, which holds `room` characters. */
function storeOf(entries = {}, room = { characters: Number.POSITIVE_INFINITY }) {
  const items = new Map(Object.entries(entries));
  return new Store(() => ({
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index],
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => items.delete(key),
    setItem(key, value) {
      if ([...new Map(items).set(key, value)].flat().join("").length > room.characters) throw new Error("full");
      items.set(key, value);
    },
  }));
}

function libraryOn(store) {
  const told = [];
  return {
    told,
    library: new Library({ store, tabStore: storeOf(), tell: (text) => told.push(text) }, "example.x", PROJECT),
  };
}

/** The fixture's document, with one value anywhere in it replaced. */
const mutatedJson = fc.tuple(fc.nat(24), fc.jsonValue({ maxDepth: 2 })).map(([target, replacement]) => {
  let count = 0;
  return JSON.stringify(
    JSON.parse(STORAGE["wyvern.project.1-2"], (_, value) => (count++ === target ? replacement : value)),
  );
});

describe("share links", () => {
  test("a link of version 1 opens, and builds", async () => {
    const project = await readFragment(LINK);
    expect(project).toEqual(PROJECT);
    expect([...sourceOf(buildProject(project)).result.raw.bytes]).toEqual([0x3e, 7, 0x00, 0xfb, 0xff, 0xfe]);
  });

  test("it survives being wrapped in mail, and ending a sentence", async () => {
    expect(await readFragment(`${LINK.slice(0, 70)}%0D%0A${LINK.slice(70)}).`)).toEqual(PROJECT);
  });

  test("any files make the round trip", async () => {
    const file = fc.record(
      { name: fc.string({ minLength: 1 }), content: fc.oneof(fc.string({ unit: "binary" }), fc.uint8Array()) },
      { noNullPrototype: true },
    );
    const files = fc.uniqueArray(file, { minLength: 1, selector: ({ name }) => name });
    const survives = async (files) => {
      const project = { ...PROJECT, main: files[0].name, files };
      expect(await readFragment(await writeFragment(project))).toEqual(project);
    };
    await fc.assert(fc.asyncProperty(files, survives), { ...RUNS, numRuns: 50 });
  });

  test("a link that is cut or changed is refused, or is still the same project", async () => {
    const damaged = fc.tuple(fc.nat(LINK.length - 1), fc.nat(LINK.length), fc.string({ maxLength: 2 }));
    const isNotMisread = async ([at, lost, put]) => {
      const outcome = await readFragment(LINK.slice(0, at) + put + LINK.slice(at + (lost % 2 ? lost : 1))).catch(
        (error) => error,
      );
      if (!(outcome instanceof WorkbenchError)) expect(outcome).toEqual(PROJECT);
    };
    await fc.assert(fc.asyncProperty(damaged, isNotMisread), RUNS);
  });

  test("whatever JSON a link holds, it is refused or it builds without a crash", async () => {
    const isHandled = async (json) => {
      const outcome = await readFragment(linkOf(json)).catch((error) => error);
      if (outcome instanceof WorkbenchError) return;
      expect(readProject(writeProject(outcome))).toEqual(outcome);
      for (const { message } of buildProject(outcome).problems)
        expect(message).not.toMatch(/^Cannot|is not a function|iterable/);
    };
    await fc.assert(fc.asyncProperty(fc.oneof(mutatedJson, fc.json()), isHandled), RUNS);
  });

  test.each([
    ["a later link", LINK.replace("v1", "v2"), "later Wyvern"],
    ["a later project", linkOf('{"version":2}'), "later Wyvern"],
    ["a bomb", linkOf(Buffer.alloc(50 << 20, " ")), "too large"],
    [
      "a main file that is missing",
      linkOf(writeProject({ ...PROJECT, main: "other" })),
      "main should be one of the files",
    ],
    [
      "two files of one name",
      linkOf(writeProject({ ...PROJECT, files: [PROJECT.files[0], PROJECT.files[0]] })),
      "differently named",
    ],
  ])("%s is refused by name", (_, link, cause) => expect(readFragment(link)).rejects.toThrow(cause));
});

async function romsIn(store, tell) {
  const roms = new Roms(store, tell);
  await roms.recall();
  return roms.value;
}

describe("the browser's storage", () => {
  test("what version 1 stored still opens", async () => {
    const store = storeOf(STORAGE);
    const { library } = libraryOn(store);
    expect(library.open(library.lastKey)).toBe(true);
    expect(library.current.value).toMatchObject({ key: "project.1-2", project: PROJECT });
    expect(new StoredPreferences(store).value).toEqual({
      theme: "dark",
      sound: false,
      keys: "position",
      arrows: "left",
    });
    expect((await romsIn(store, expect.unreachable)).dos).toEqual({
      name: "tiny.rom",
      parts: [Uint8Array.of(0x44, 0x4b, 0x39)],
    });
  });

  test("watches of version 1 come back with their project, and go when it is deleted", () => {
    const json = readFileSync(new URL("fixtures/watches-v1.json", import.meta.url), "utf8");
    const store = storeOf({ ...STORAGE, "wyvern.watches": json });
    const { library } = libraryOn(store);
    const watches = new Watches(library, store);
    library.open("project.1-2");
    expect(watches.value).toEqual(["hl", "[count]"]);
    library.visit("disk", { ...PROJECT, name: "game" });
    library.remove("project.1-2");
    watches.change([...watches.value, "y"]);
    expect(JSON.parse(store.get("watches")).projects).toEqual({ "disk:game": ["x", "y"] });
  });

  test("junk under any key is neither fatal nor written over", async () => {
    const isLeftAlone = async (junk) => {
      const store = storeOf({
        ...Object.fromEntries(Object.keys(STORAGE).map((key) => [key, junk])),
        "wyvern.rom.system": junk,
      });
      const { library } = libraryOn(store);
      expect(new StoredPreferences(store).value.theme).toBe("system");
      expect(await romsIn(store, () => {})).toEqual({});
      if (library.open("project.1-2")) return;
      library.edit(PROJECT);
      expect([library.list().length, store.get("project.1-2")]).toEqual([1, junk]);
    };
    await fc.assert(fc.asyncProperty(fc.oneof(fc.string(), fc.json(), mutatedJson), isLeftAlone), RUNS);
  });

  test("an example becomes the user's own at its first edit, and the same link twice is one project", () => {
    const { library } = libraryOn(storeOf());
    expect(library.list()).toEqual([]);
    library.edit(withFile(PROJECT, { name: "more", content: "" }));
    library.adopt(PROJECT);
    library.adopt(PROJECT);
    expect(library.list().map(({ project }) => [project.name, project.files.length])).toEqual([
      ["Café", 3],
      ["Café 2", 2],
    ]);
  });

  test("work that does not fit is told of once, kept in memory, and saved when there is room", () => {
    const store = storeOf(STORAGE, { characters: 700 });
    const { library, told } = libraryOn(store);
    library.edit(PROJECT);
    library.edit(withFile(library.project, { name: "more", content: "" }));
    expect([told.length, library.unsaved.value.size, library.list().length]).toEqual([1, 1, 2]);
    library.remove("project.1-2");
    expect(
      libraryOn(store)
        .library.list()
        .map(({ project }) => project.files.length),
    ).toEqual([3]);
  });

  test("storage that is turned off is as storage that is full", () => {
    const { library, told } = libraryOn(new Store(() => expect.unreachable()));
    library.edit(PROJECT);
    expect([told.length, library.list().length]).toEqual([1, 1]);
  });
});
