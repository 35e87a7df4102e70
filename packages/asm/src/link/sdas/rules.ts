import type { LinkOptions } from "../linker.js";
import type { LinkerRules } from "../linker-rules.js";
import { type Group, groupByName, partsOf } from "../placement.js";
import type { LoadedModule, Resolution } from "../resolution.js";
import { merged } from "../segments.js";

const BUCKETS = 64;

/** Where sdld keeps a name in its table of symbols. */
const bucketOf = (name: string) => [...name].reduce((sum, character) => sum + character.charCodeAt(0), 0) % BUCKETS;

/** sdld seeks the missing names in the order of its table: by bucket, and in each those of the latest module first. */
function search(resolution: Resolution): void {
  const { modules, wanted } = resolution;
  const buckets = Array.from({ length: BUCKETS }, (): string[] => []);
  const known = new Set<string>();
  let entered = 0;
  const enter = (names: Iterable<string>) => {
    for (const name of [...names].reverse())
      if (known.size < known.add(name).size) buckets[bucketOf(name)].unshift(name);
  };
  for (let count = -1; count < modules.length; enter(wanted)) {
    count = modules.length;
    for (const bucket of buckets) {
      while (entered < modules.length) enter(modules[entered++].externals);
      for (const name of [...bucket]) resolution.supply(name);
    }
  }
}

function sharedAbsoluteAreas(modules: readonly LoadedModule[]): string[] {
  const filled = partsOf(modules).filter(
    ({ module, section }) => module.byteOrder === "little" && section.kind === "absolute" && section.chunks.length > 0,
  );
  return groupByName(filled).flatMap(({ name, parts }) =>
    parts
      .slice(1)
      .map(
        ({ module }) =>
          `the area ${name} of ${module.title} is where its .org says; sdld would move it up, since another module has an area of that name`,
      ),
  );
}

const fold = (name: string) => name.toLowerCase();

/** In an object file, a number or an address may follow the name of an absolute area. */
function movedAbsoluteAreas(modules: readonly LoadedModule[], { sectionAddresses = new Map() }: LinkOptions): string[] {
  const names = partsOf(modules)
    .filter(({ section }) => section.kind === "absolute" && section.chunks.length > 0)
    .map(({ section }) => fold(section.name).replace(/\.[\da-f]{4}$/, ""));
  return [...sectionAddresses]
    .filter(([name, address]) => address !== 0 && (names.includes(fold(name)) || names.includes(`${fold(name)}0`)))
    .map(([name]) => `the area ${name} is where its .org says; ASlink would add the address that is given for it`);
}

/** Puts each bank's areas together, from its origin. */
function inBanks(groups: readonly Group[]): Group[] {
  const banks = groups.flatMap(({ parts }) => parts.flatMap(({ section }) => section.bank ?? []));
  if (banks.length === 0) return [...groups];
  return [...new Set(groups.map(({ bank }) => bank?.name))].flatMap((name) => {
    const own = banks.filter((bank) => bank.name === name);
    const origin = own.find((bank) => bank.origin !== undefined)?.origin ?? 0;
    const bank = name === undefined ? undefined : { name, suffix: own.find(({ suffix }) => suffix)?.suffix };
    const members = groups.filter((group) => group.bank?.name === name).map((group) => ({ ...group, bank }));
    return [{ name: "", kind: "code" as const, parts: [], origin }, ...members];
  });
}

/** SDCC's sdld, and the ASlink that it comes from: each area follows the last that was named before it. */
export const sdld: LinkerRules = {
  title: "ASxxxx",
  addressSpace: 1 << 24,
  overlap: "warning",
  bytesTakeLowHalf: true,
  search,
  warnings: (modules, options) => [...sharedAbsoluteAreas(modules), ...movedAbsoluteAreas(modules, options)],
  arrange(modules, { codeAddress, dataAddress, sectionAddresses = new Map() }) {
    const groups = groupByName(partsOf(modules), fold);
    // The compiler names this area in every module, and gives the linker these addresses.
    const isCompiled = groups.some(({ name }) => name === "_GSINIT");
    const origins = new Map([
      ["_code", codeAddress ?? (isCompiled ? 0x200 : undefined)],
      ["_data", dataAddress ?? (isCompiled ? 0x8000 : undefined)],
      ...[...sectionAddresses].map(([name, address]) => [fold(name), address] as const),
    ]);
    // An address of 0 is as good as none, so `--data 0` puts the data after the code.
    return inBanks(
      groups.map((group) =>
        group.kind === "absolute" ? group : { ...group, origin: origins.get(fold(group.name)) || undefined },
      ),
    );
  },
  files(groups) {
    const suffixOf = ({ bank }: Group) => bank?.suffix ?? "";
    const chunksOf = (suffix: string) =>
      groups.flatMap((group) => (suffixOf(group) === suffix ? group.sections.flatMap(({ chunks }) => chunks) : []));
    const suffixes = [...new Set(groups.map(suffixOf))].filter((suffix) => chunksOf(suffix).length > 0);
    return suffixes.length > 1 ? suffixes.map((suffix) => ({ suffix, segments: merged(chunksOf(suffix)) })) : [];
  },
  symbols: (extents) =>
    extents.flatMap(({ name, address, size }) => [
      { name: `s_${name}`, value: address },
      { name: `l_${name}`, value: size },
    ]),
};
