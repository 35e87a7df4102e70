import type { ObjectModule, PublicSymbol } from "../object-module.js";

/** The modules of one file. From a library, only those that define a missing symbol are taken. */
export interface LinkInput {
  readonly file: string;
  readonly modules: readonly ObjectModule[];
  readonly library?: boolean | undefined;
}

export interface LoadedModule extends ObjectModule {
  /** How messages and the map speak of it. */
  readonly title: string;
}

export interface Definition {
  readonly module: LoadedModule;
  readonly symbol: PublicSymbol;
}

/** MACRO-80 passes on six characters of a name, and other tools seven. */
const stem = (name: string) => name.toUpperCase().slice(0, 6);

/** Chooses the modules of a program, and knows which of them defines each public name. Letter case does not matter. */
export class Resolution {
  readonly modules: LoadedModule[] = [];
  readonly problems: string[] = [];
  readonly #definitions = new Map<string, Definition>();
  readonly #byStem = new Map<string, Definition[]>();
  readonly #externalsByStem = new Map<string, string[]>();

  constructor(inputs: readonly LinkInput[]) {
    const offered = new Set<LoadedModule>();
    for (const { file, modules, library } of inputs) {
      for (const module of modules) {
        const titled = { ...module, title: module.name ? `${module.name} (${file})` : file };
        if (library) offered.add(titled);
        else this.#load(titled);
      }
    }
    this.#search(offered);
  }

  get definitions(): Definition[] {
    return [...this.#definitions.values()];
  }

  /** The exact name or, where one of the two may have been cut to six characters, the only name that fits. */
  find(name: string): Definition | undefined {
    const exact = this.#definitions.get(name.toUpperCase());
    if (exact) return exact;
    const fitting = this.#byStem.get(stem(name))?.filter(({ symbol }) => name.length === 6 || symbol.name.length === 6);
    return fitting?.length === 1 ? fitting[0] : undefined;
  }

  /**
   * Goes through the libraries as LINK-80 does, taking each module that defines a name wanted so far. That settles both
   * the layout and the choice between two that define one name. Unlike LINK-80, it goes round again until none is taken.
   */
  #search(offered: Set<LoadedModule>): void {
    const exact = new Set([...offered].flatMap(({ publics }) => publics.map(({ name }) => name.toUpperCase())));
    const isWanted = ({ name }: PublicSymbol) =>
      this.#externalsByStem.get(stem(name))?.some((external) => {
        const sought = exact.has(external) ? external : stem(external);
        return sought === name.toUpperCase() && !this.find(external);
      });
    for (let count = -1; count < this.modules.length; ) {
      count = this.modules.length;
      for (const module of offered) {
        if (!module.publics.some(isWanted)) continue;
        offered.delete(module);
        this.#load(module);
      }
    }
  }

  #load(module: LoadedModule): void {
    this.modules.push(module);
    for (const name of module.externals) {
      const others = this.#externalsByStem.get(stem(name)) ?? [];
      if (!others.includes(name.toUpperCase())) this.#externalsByStem.set(stem(name), [...others, name.toUpperCase()]);
    }
    for (const symbol of module.publics) {
      const earlier = this.#definitions.get(symbol.name.toUpperCase());
      if (earlier) {
        this.problems.push(`${symbol.name} is defined twice: in ${earlier.module.title} and in ${module.title}`);
        continue;
      }
      const definition = { module, symbol };
      this.#definitions.set(symbol.name.toUpperCase(), definition);
      this.#byStem.set(stem(symbol.name), [...(this.#byStem.get(stem(symbol.name)) ?? []), definition]);
    }
  }
}
