// How Wyvern's own packages are bundled, so that a visit fetches only the parts that it uses.
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";

/**
 * The exports that are fetched when they are first used, with all that only they need. The toolchain imports every CPU
 * and machine, but touches none of these until a program calls for it. No module may keep one from the time it is loaded.
 */
const ON_DEMAND: Readonly<Record<string, readonly string[]>> = {
  "asm-6809": ["m6809", "hd6309", "os9Crc", "os9Parity"],
  "asm-z80": ["z80", "z180", "ab180", "i8080", "writeSpectrumTape"],
  boards: ["createBoard", "createCpm", "parseBoard", "BoardError"],
  dragon32: [
    ...["Dragon", "DosCartridge", "emptyDragon", "startMedia", "loadAnySnapshot", "saveSnapshot", "snapshotModel"],
    ...["firmwareImage", "firmwareInclude", "firmwareSymbols"],
  ],
  formats: ["recogniseFile", "platformOf", "recordFormat", "formatForPath", "readCard", "isZip", "listZip"],
  "formats/json": ["readJsonFile"],
  language: ["problemsOf"],
  m6809: ["M6809", "HD6309"],
  toolchain: ["parseProject", "ProjectError", "isLinked", "unitsOf"],
};

/**
 * Packages are taken as source, since a built one is a single module that cannot be split. These are taken as built, for
 * their speed, except by the toolchain, which wants only their registers and disassemblers.
 */
const CORES = ["m6809", "z80"];

/** One module with a variable for each of those exports. It imports no library, so it is in no cycle with them. */
const SLOTS = "\0slots";
/** A library, with the slots in place of those exports. */
const STAND_IN = "\0stand-in:";
/** The real exports, from which the slots are filled. */
const DEFERRED = "\0deferred:";

const pathOf = (path: string) => fileURLToPath(new URL(path, import.meta.url)).replaceAll("\\", "/");

function entryOf(name: string, isBuilt = CORES.includes(name)): string {
  const [folder, ...within] = name.split("/");
  return pathOf(
    ["../../packages", folder, ...(isBuilt ? ["dist/index.js"] : ["src", ...within, "index.ts"])].join("/"),
  );
}

function slots(): string {
  const libraries = Object.entries(ON_DEMAND).map(([name, exports]) => {
    const fetch = `async () => { ({ ${exports} } = await import("${DEFERRED}${name}")); }`;
    return `export let ${exports}; ${exports.join(" = ")} = declareLibrary("${name}", ${fetch});`;
  });
  return [`import { declareLibrary } from ${JSON.stringify(pathOf("src/on-demand.ts"))};`, ...libraries].join("\n");
}

export function splitLibraries(): Plugin {
  return {
    name: "split-libraries",
    enforce: "pre",
    resolveId(id, importer = "") {
      if (id === SLOTS || id.startsWith(DEFERRED)) return id;
      const [, name] = /^@wyvern8\/(.+)/.exec(id) ?? [];
      if (!name) return undefined;
      const isDescriptionOnly = CORES.includes(name) && importer.includes("/packages/toolchain/src/");
      if (name in ON_DEMAND && !isDescriptionOnly) return STAND_IN + name;
      return { id: entryOf(name, isDescriptionOnly ? false : undefined), moduleSideEffects: false };
    },
    load(id) {
      if (id === SLOTS) return slots();
      if (!id.startsWith(STAND_IN) && !id.startsWith(DEFERRED)) return undefined;
      const name = id.slice(id.indexOf(":") + 1);
      const [entry, exports] = [JSON.stringify(entryOf(name)), ON_DEMAND[name]];
      if (id.startsWith(DEFERRED)) return `export { ${exports} } from ${entry};`;
      return `export * from ${entry}; export { ${exports} } from "${SLOTS}";`;
    },
  };
}
