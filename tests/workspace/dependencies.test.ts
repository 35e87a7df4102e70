import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { libraries } from "../../tools/workspace.mjs";

const LAYERS = [
  ["z80", "m6809", "asm", "formats", "machine"],
  ["chips", "z80-wasm"],
  ["asm-z80", "asm-6809", "boards", "dragon32", "debug-core"],
  ["toolchain"],
  ["debugger", "language"],
];

const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));

function neededBy(name) {
  const { dependencies = {} } = libraries.find((library) => library.name === name).manifest;
  const direct = Object.keys(dependencies).flatMap((each) => /^@wyvern8\/(.*)/.exec(each)?.[1] ?? []);
  return [...direct, ...direct.flatMap(neededBy)];
}

function sourcesOf(folder) {
  const names = readdirSync(join(folder, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  return names.map((name) => ({ name, text: readFileSync(join(folder, "src", name), "utf8") }));
}

describe.each(libraries)("$name", ({ name, folder, manifest }) => {
  const dependencies = Object.keys(manifest.dependencies ?? {});

  test("depends only on lower layers", () => {
    expect(layerOf(name)).toBeGreaterThanOrEqual(0);
    const ours = dependencies.filter((each) => each.startsWith("@wyvern8/")).map((each) => each.split("/")[1]);
    expect(ours.filter((other) => layerOf(other) < 0 || layerOf(other) >= layerOf(name))).toEqual([]);
  });

  test("names in its README every package that must be installed with it", () => {
    const [, list] = /packages that it needs: ([^.]*)\./.exec(readFileSync(join(folder, "README.md"), "utf8"));
    expect(list.match(/(?<=`)[\w-]+(?=`)/g) ?? []).toEqual([...new Set(neededBy(name))].sort());
  });

  test("imports exactly what it declares", () => {
    const imports = sourcesOf(folder).flatMap(({ text }) => [
      ...text.matchAll(/(?: from | import\()"((?:@[\w-]+\/)?\w[^"/]*)[^"]*"(?:;$|\))/gm),
    ]);
    expect([...new Set(imports.map(([, specifier]) => specifier))].sort()).toEqual(dependencies.toSorted());
  });

  test("reaches no other package by a relative path", () => {
    const paths = sourcesOf(folder).flatMap(({ name, text }) =>
      Array.from(text.matchAll(/(?: from |import\()"(\.[^"]*)"/g), ([, path]) => join("src", dirname(name), path)),
    );
    expect(paths.length).toBeGreaterThan(0);
    expect(paths.filter((path) => path.startsWith(".."))).toEqual([]);
  });

  // Node and the DOM are kept out by the compiler, which is given neither's types.
  test("reads no clock and throws no dice", () => {
    const impure = sourcesOf(folder).filter(({ text }) =>
      /\bnew Date\b(?!\([^)])|\bDate\.now\b|\bMath\.random\b/.test(text),
    );
    expect(impure.map((file) => file.name)).toEqual([]);
  });
});

test("the CPU cores depend on nothing", () => {
  const cores = libraries.filter(({ name }) => name === "z80" || name === "m6809");
  expect(cores.map(({ manifest }) => manifest.dependencies)).toEqual([undefined, undefined]);
});
