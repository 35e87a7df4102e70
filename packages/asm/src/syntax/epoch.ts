import type { Dialect } from "../dialect.js";
import { Grammar } from "./grammar.js";

/** What a source has set, such as its radix, and the grammar that results. */
interface Variety {
  readonly settings: Readonly<Record<string, string>>;
  readonly grammar: Grammar;
}

/**
 * A state of the language. Source changes the language by defining a macro or setting a radix, and the same changes
 * lead to the same epoch in every pass. So a line need be parsed again only if its epoch differs.
 */
export class Epoch {
  readonly grammar: Grammar;
  private successors: Map<string, Epoch> | undefined = undefined;

  private constructor(
    private readonly variety: Variety,
    /** Every variety so far, since a macro may go to and fro between two of them any number of times. */
    private readonly varieties: Map<string, Variety>,
    /** The epochs that have the same macros as this one. */
    private readonly siblings = new Map<Variety, Epoch>(),
  ) {
    this.grammar = variety.grammar;
    siblings.set(variety, this);
  }

  static first(grammar: Grammar): Epoch {
    return new Epoch({ settings: {}, grammar }, new Map());
  }

  /** The epoch in which there is one more macro or structure. */
  withOperation(description: string): Epoch {
    this.successors ??= new Map();
    const next = this.successors.get(description) ?? new Epoch(this.variety, this.varieties);
    this.successors.set(description, next);
    return next;
  }

  withSetting(topic: string, value: string, amend: (dialect: Dialect) => Dialect): Epoch {
    if (this.variety.settings[topic] === value) return this;
    const settings = { ...this.variety.settings, [topic]: value };
    const key = Object.entries(settings).sort().join("\n");
    const { dialect, backend } = this.grammar;
    const variety = this.varieties.get(key) ?? { settings, grammar: new Grammar(amend(dialect), backend) };
    this.varieties.set(key, variety);
    return this.siblings.get(variety) ?? new Epoch(variety, this.varieties, this.siblings);
  }
}
