import type { Definition, Place } from "@wyvern8/asm";
import { cpuNames, dialectNames, machineNames } from "@wyvern8/toolchain";
import type { Analysis } from "./analysis.js";
import { describeValue, helpOn } from "./hover.js";
import { isOperation } from "./syntax.js";

export interface Completion {
  readonly text: string;
  readonly kind: Definition["kind"] | "mnemonic" | "directive" | "register" | "setting";
  /** A value, or a few words of meaning. */
  readonly detail?: string | undefined;
}

export interface Completions {
  /** Where the word starts that a choice replaces. */
  readonly column: number;
  /** All that could stand there. The editor narrows them to what has been typed. */
  readonly choices: readonly Completion[];
}

const SETTINGS: Readonly<Record<string, () => readonly string[]>> = {
  cpu: () => cpuNames,
  dialect: dialectNames,
  machine: () => machineNames,
  test: () => [],
};

/** `text` is the line as it now stands, if that is newer than the analysis. */
export function completionsAt(analysis: Analysis, at: Place, text = analysis.lineAt(at)): Completions {
  const before = text.slice(0, at.column - 1);
  const [, setting, typed] = /^\s*;@(?:(\w+)\s+)?(\w*)$/.exec(before) ?? [];
  if (typed !== undefined) {
    const words = setting ? Object.entries(SETTINGS).find(([name]) => name === setting)?.[1]() : Object.keys(SETTINGS);
    return {
      column: at.column - typed.length,
      choices: (words ?? []).map((word) => ({ text: word, kind: "setting" })),
    };
  }

  // A letter stands in for the next to be typed, to show which field that is in.
  const tokens = analysis.syntax.tokens(`${before}x`);
  const word = tokens.at(-1);
  const column = (word?.from ?? before.length) + 1;
  const operation = tokens.findLast(isOperation);
  const model = (operation === word ? word?.text.slice(0, -1) : operation?.text) ?? "";
  const cased = (name: string) => (/[A-Z]/.test(model) && !/[a-z]/.test(model) ? name.toUpperCase() : name);
  const builtIn = (names: Iterable<string>, kind: Completion["kind"]) =>
    Array.from(names, (name) => ({
      text: cased(name),
      kind,
      detail: kind === "register" ? undefined : helpOn(analysis, name)[0]?.meaning,
    }));
  const { mnemonics, registers, dialect } = analysis.syntax;
  const isCallable = ({ kind }: Completion) => kind === "macro" || kind === "structure" || kind === "text";

  switch (word?.kind) {
    case "mnemonic":
    case "directive":
    case "call": {
      const directives = Object.keys(dialect.directives).filter((name) => !mnemonics.has(name) && /\w/.test(name));
      const own = namesInSight(analysis, at).filter(isCallable);
      return { column, choices: [...builtIn(mnemonics, "mnemonic"), ...builtIn(directives, "directive"), ...own] };
    }
    case "name":
    case "register": {
      const own = namesInSight(analysis, at).filter(({ kind }) => kind !== "macro");
      return { column, choices: [...own, ...(operation?.kind === "directive" ? [] : builtIn(registers, "register"))] };
    }
    default:
      return { column: at.column, choices: [] };
  }
}

/** Each name that means something on a line: as it was defined if that is in sight, or else in full. */
function namesInSight({ crossReference, names }: Analysis, at: Place): Completion[] {
  const meanings = new Map<string, Definition | undefined>();
  const meaningOf = (word: string) => {
    if (!meanings.has(word)) meanings.set(word, crossReference.lookUp(word, at));
    return meanings.get(word);
  };
  return crossReference.definitions.flatMap((definition) => {
    const { kind, name, local, value } = definition;
    const spelling = names.spellingOf(definition);
    const text = meaningOf(spelling) === definition ? spelling : local ? undefined : name;
    return text ? [{ text, kind, detail: value === undefined ? undefined : describeValue(value) }] : [];
  });
}
