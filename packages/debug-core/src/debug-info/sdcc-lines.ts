import type { Block } from "./sdcc-records.js";

export interface LineRecord extends Block {
  readonly file: string;
  readonly line: number;
}

/** An instruction's module, and its line in that module's assembly. */
export interface AssemblyPlace {
  readonly module: string;
  readonly line: number;
}

export interface LineRecords {
  readonly instructions: ReadonlyMap<number, AssemblyPlace>;
  /** The C lines that start at each address, in order. All but the last have no code. */
  readonly starts: ReadonlyMap<number, readonly LineRecord[]>;
}

function parseRecord(name: string): LineRecord | undefined {
  const [, file, line, level, block] = /^C\$([^$]+)\$([1-9]\d*)\$(\d+)\w*\$(\d+)$/.exec(name) ?? [];
  return file ? { file, line: Number(line), level: Number(level), block: Number(block) } : undefined;
}

/**
 * Where a line's code is in pieces, as a `for`'s is, SDCC gives each the same name and only the last reaches the linker.
 * The others are found in the assembly that the compiler left, of which `assemblyOf` gives the candidates for a module.
 */
export function lineRecords(
  addresses: ReadonlyMap<string, number>,
  assemblyOf: (module: string) => (readonly string[])[],
): LineRecords {
  const instructions = new Map<number, AssemblyPlace>();
  const modules = new Map<string, Map<number, number>>();
  const starts = new Map<number, LineRecord[]>();
  for (const [name, address] of addresses) {
    const [, module, line] = /^A\$([^$]+)\$(\d+)$/.exec(name) ?? [];
    const record = parseRecord(name);
    if (record) starts.get(address)?.push(record) ?? starts.set(address, [record]);
    if (!module) continue;
    // A directive may have a record too, at the address of the instruction that follows it.
    const known = instructions.get(address);
    if (known?.module !== module || known.line < Number(line))
      instructions.set(address, { module, line: Number(line) });
    modules.set(module, (modules.get(module) ?? new Map()).set(Number(line), address));
  }
  for (const records of starts.values()) records.sort((a, b) => a.line - b.line);
  for (const [module, byLine] of modules) {
    const found = assemblyOf(module).map((text) => namesIn(text, byLine, addresses));
    for (const [address, names] of found.find(Boolean) ?? [])
      starts.set(
        address,
        names.flatMap((name) => parseRecord(name) ?? []),
      );
  }
  return { instructions, starts };
}

/** The names of C lines that stand before each instruction. Undefined if this is not the assembly that was linked. */
function namesIn(
  text: readonly string[],
  byLine: ReadonlyMap<number, number>,
  addresses: ReadonlyMap<string, number>,
): Map<number, string[]> | undefined {
  const names = new Map<number, string[]>();
  const latest = new Map<string, number | undefined>();
  let pending: string[] = [];
  for (const [index, line] of text.entries()) {
    const [, name] = /^\s*(C\$\S+)\s*=/.exec(line) ?? [];
    const address = byLine.get(index + 1);
    if (name) {
      pending.push(name);
      latest.set(name, undefined);
    } else if (address !== undefined && pending.length > 0) {
      names.set(address, pending);
      for (const each of pending) latest.set(each, address);
      pending = [];
    } else if (/^\s*\.(area|d[bws]|asci)/.test(line)) pending = [];
  }
  const agrees = [...latest].every(([name, address]) => address === undefined || address === addresses.get(name));
  return agrees && names.size > 0 ? names : undefined;
}
