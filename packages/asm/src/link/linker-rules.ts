import type { ObjectSection } from "../object-module.js";
import type { Segment, SymbolValue } from "../result.js";
import type { LinkedFile, LinkOptions } from "./linker.js";
import type { Group } from "./placement.js";
import type { LoadedModule, Resolution } from "./resolution.js";

/** What sets one linker apart from the others. */
export interface LinkerRules {
  /** How messages speak of its object files. */
  readonly title: string;
  readonly addressSpace: number;
  /** Letter case does not matter, and a name may have been cut to six characters. */
  readonly looseNames?: boolean;
  /** Of two modules that define one name, the first counts. */
  readonly firstDefinitionWins?: boolean;
  readonly overlap: "error" | "warning";
  /** A byte that is given an address means its low half, so there is no warning that it is cut short. */
  readonly bytesTakeLowHalf?: boolean;
  /** Arithmetic is unsigned in 16 bits, rather than signed in 32. */
  readonly unsigned?: boolean;
  /** Takes from the libraries the modules that are needed. The order in which it does so settles the layout. */
  search(resolution: Resolution): void;
  /** Says where the real linker would lay these modules out otherwise. */
  warnings?(modules: readonly LoadedModule[], options: LinkOptions): string[];
  /** Gathers the sections, in the order in which they are placed. */
  arrange(modules: readonly LoadedModule[], options: LinkOptions): Group[];
  /** Parts the finished sections, which are given for each group, among files. Without it, there is one memory image. */
  files?(groups: readonly LoadedGroup[]): LinkedFile[];
  /** The symbols that the linker itself defines, once the groups have their places. */
  symbols?(extents: readonly Extent[], options: LinkOptions): SymbolValue[];
}

/** Where a group went. */
export interface Extent {
  readonly name: string;
  readonly kind: ObjectSection["kind"];
  readonly address: number;
  readonly size: number;
}

export interface LoadedGroup extends Group {
  readonly extent: Extent;
  readonly sections: readonly LoadedSection[];
}

/** A section at its address, with its fixups made. */
export interface LoadedSection {
  readonly address: number;
  readonly size: number;
  readonly chunks: readonly Segment[];
}
