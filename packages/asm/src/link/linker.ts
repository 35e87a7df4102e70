import type { ObjectFormat } from "../object-module.js";
import type { Segment, SymbolValue } from "../result.js";
import { LinkError } from "./link-error.js";
import type { LinkerRules } from "./linker-rules.js";
import { lwlink } from "./lwobj/rules.js";
import type { LinkScript } from "./lwobj/script.js";
import { Placement, type Region } from "./placement.js";
import { Program } from "./program.js";
import { link80 } from "./rel/rules.js";
import { type LinkInput, Resolution } from "./resolution.js";
import { sdld } from "./sdas/rules.js";
import { z80asm } from "./z88dk/rules.js";

export interface LinkOptions {
  /** Where the first module's code goes. Defaults to 0, or to 200H for what SDCC compiled. */
  readonly codeAddress?: number | undefined;
  /** Where data and common blocks go. By default they follow the code, or are at 8000H for what SDCC compiled. */
  readonly dataAddress?: number | undefined;
  /**
   * Lays REL modules out as LINK-80 does with no /D: each one's common blocks and data before its code, and all of them
   * above the absolute code so far.
   */
  readonly inlineData?: boolean | undefined;
  /** Where the sections of each name go. */
  readonly sectionAddresses?: ReadonlyMap<string, number> | undefined;
  /** The layout of lwlink's objects. */
  readonly script?: LinkScript | undefined;
  /** The entry point, as an address or a public symbol, in place of any that the modules or the script name. */
  readonly entry?: number | string | undefined;
  /**
   * Encodes a jump, for a file that is always entered at `codeAddress`, as a .COM file is. The jump is put there when
   * the entry point lies elsewhere.
   */
  readonly jumpTo?: ((address: number) => Uint8Array) | undefined;
}

/** One of the files among which a linker parts a program. */
export interface LinkedFile {
  /** What it adds to the program's name. */
  readonly suffix: string;
  /** In the order in which the linker writes them. */
  readonly segments: readonly Segment[];
}

export interface LinkResult {
  /** In address order. */
  readonly segments: readonly Segment[];
  /** The same bytes as their own linker writes them: z88dk starts a file at each ORG, and ASlink may have one for each bank. */
  readonly files?: readonly LinkedFile[];
  readonly entry: number | undefined;
  /** The public symbols, by value. */
  readonly symbols: readonly (SymbolValue & { readonly module: string })[];
  readonly regions: readonly Region[];
  readonly warnings: readonly string[];
}

export const LINKERS: Record<ObjectFormat, LinkerRules> = { rel: link80, lwobj: lwlink, sdas: sdld, z88dk: z80asm };

/** The format of some files' modules, which must all have the same one. */
export function objectFormatOf(inputs: readonly LinkInput[]): ObjectFormat {
  const [first, ...others] = inputs.flatMap(({ file, modules }) =>
    modules.map(({ format = "rel" as const, byteOrder }) => ({ file, format, byteOrder })),
  );
  for (const { file, format, byteOrder } of others) {
    const [own, usual] = [LINKERS[format].title, LINKERS[first.format].title];
    if (own !== usual)
      throw new LinkError([`${file} is in the ${own} format, but ${first.file} is in the ${usual} one`]);
    if (byteOrder !== first.byteOrder) throw new LinkError([`${file} and ${first.file} are for different CPUs`]);
  }
  return first?.format ?? "rel";
}

/** Joins modules into one program, as the linker of their format does. Throws a `LinkError` that holds every problem found. */
export function link(inputs: readonly LinkInput[], options: LinkOptions = {}): LinkResult {
  const { codeAddress = 0, dataAddress, sectionAddresses, script, entry = script?.entry, jumpTo } = options;
  const rules = LINKERS[objectFormatOf(inputs)];
  const origins = inputs.map(({ origin }) => origin);
  for (const address of [codeAddress, dataAddress, ...(sectionAddresses?.values() ?? []), ...origins]) {
    if (address !== undefined && (address & (rules.addressSpace - 1)) !== address)
      throw new LinkError([`${address} is not an address in ${rules.addressSpace >> 10}K`]);
  }
  if (script && rules !== lwlink)
    throw new LinkError([`a script is for lwlink's objects, and these are ${rules.title}`]);

  const resolution = new Resolution(inputs, rules, typeof entry === "string" ? entry : undefined);
  resolution.warnings.push(...(rules.warnings?.(resolution.modules, options) ?? []));
  const programWith = (layout: LinkOptions) =>
    new Program(rules, resolution, new Placement(rules.arrange(resolution.modules, layout)), { ...layout, entry });
  const plain = programWith(options);
  if (!jumpTo || plain.entry === undefined || plain.entry === codeAddress) return plain.finish();

  const jumpEnd = codeAddress + jumpTo(0).length;
  const moved = programWith({ ...options, codeAddress: jumpEnd });
  // Absolute code that is there already is trusted to find its own way.
  if (moved.placement.regions.some(({ address, size }) => address < jumpEnd && address + size > codeAddress))
    return plain.finish();
  return moved.finish({ address: codeAddress, bytes: jumpTo(moved.entry ?? codeAddress) });
}
