// DEFINE and macro arguments, which both replace text.
import {
  type Assembly,
  directives,
  type MacroArgument,
  type MacroCall,
  type Operation,
  type Operations,
  type Origin,
  type Scanner,
} from "@wyvern8/asm";
import { optionsOf } from "./options.js";

const version = 0x011701;
const deepestExpansion = 30;
const longestExpansion = 2048;

const definitions = () => ({
  texts: new Map<string, string>([
    ["_SJASMPLUS", "1"],
    ["__SJASMPLUS__", String(version)],
    ...["__VERSION__", "_VERSION"].map((name) => [name, '"1.23.1"'] as const),
    // Only a pass that is the last, and has no errors, gives any output.
    ["__PASS__", "3"],
    ...["__ERRORS__", "_ERRORS", "__WARNINGS__", "_WARNINGS", "_RELEASE"].map((name) => [name, "0"] as const),
  ]),
  arrays: new Map<string, string[]>(),
  counter: 0,
  /** Whether the source has defined anything, without which most lines need no look. */
  used: false,
});

/** A string, a comment or a number; or a name, as group 1. */
const tokens = /"(?:[^"\\]|\\.)*"|(?<![\w'])(?:'[^']*')+|;.*|\/\/.*|(?:\d|[$#](?=[\da-f]))\w*|([a-z_][\w.!?#@]*)/gi;
const namesADefinition = /^(?:\S*\s+)?\.?(?:define|undefine|defarray|ifn?def|macro)\b/i;

type LookUp = (name: string) => string | undefined;

/** Replaces a name, or else the runs of its parts that underscores set off. */
function replaceParts(name: string, lookUp: LookUp): string {
  const whole = lookUp(name);
  if (whole !== undefined || !name.includes("_") || name.length > 128) return whole ?? name;
  const parts = name.match(/_+|[^_]+/g) ?? [];
  let result = "";
  for (let first = 0; first < parts.length; ) {
    let end = first > 0 && parts[first][0] === "_" ? first : parts.length;
    let value: string | undefined;
    while (end > first && value === undefined) value = lookUp(parts.slice(first, end--).join(""));
    result += value ?? parts[first];
    first = value === undefined ? first + 1 : end + 1;
  }
  // `-D GS` is 1 here and empty in sjasmplus, so it must not spoil a name such as GS_Send.
  return /^1_(?![\da-f_]+h$)[a-z]/i.test(result) ? name : result;
}

/** A lone underscore between spaces joins a replacement to its neighbour. */
function replaceNames(text: string, lookUp: LookUp, assembly: Assembly | undefined): string {
  const wholeWords = assembly && optionsOf(assembly.dialect).wholeWords;
  let replacementEnd = -1;
  const replaced = text.replace(tokens, (whole, name: string | undefined, index: number) => {
    if (name === undefined) return whole;
    // Just after a replacement, an underscore joins even if it has a definition of its own.
    if (name === "_" && replacementEnd >= 0 && /^\s+_\s$/.test(text.slice(replacementEnd, index + 2))) return whole;
    const value = wholeWords ? (lookUp(name) ?? name) : replaceParts(name, lookUp);
    if (value !== name) replacementEnd = index + name.length;
    return value;
  });
  return replaced === text ? text : replaced.replace(/("[^"]*")|(?<=\S)\s+_\s+/g, "$1");
}

export function substituteOnce(text: string, { bindings }: MacroCall, assembly?: Assembly): string {
  const replaced = replaceNames(text, (name) => bindings.get(name), assembly);
  const turn = bindings.get("@#");
  return turn === undefined ? replaced : replaced.replaceAll("@#", turn);
}

/** What an argument brings in is searched for parameters too. One that names its own parameter is left at that. */
export function substituteArguments(text: string, call: MacroCall, assembly?: Assembly): string {
  const once = substituteOnce(text, call, assembly);
  const lookUp: LookUp = (name) => {
    const value = call.bindings.get(name);
    return value?.includes(name) ? undefined : value;
  };
  return once === text ? text : replaceNames(once, lookUp, assembly);
}

function replaceElements(text: string, assembly: Assembly): string {
  const { arrays } = assembly.state(definitions);
  const { wholeWords } = optionsOf(assembly.dialect);
  return text.replace(
    /"(?:[^"\\]|\\.)*"|;.*|([a-z_][\w.!?@]*)\s*\[([^[\]]*)\]/gi,
    (whole, word: string = "", index = "") => {
      // An array's name may also be the end of a longer word, after an underscore.
      const starts = [...word.slice(0, wholeWords ? 1 : 128).matchAll(/^|(?<=_)/g)].map((match) => match.index);
      const start = starts.find((at) => arrays.has(word.slice(at)));
      const [lead, name] = [word.slice(0, start), word.slice(start)];
      const array = arrays.get(name);
      if (!array) return whole;
      if (index.trim() === "#") return lead + array.length;
      const expression = assembly.scan(index, 0, (scanner) => scanner.expression());
      const at = expression && assembly.tryValue(expression);
      if (at === undefined || at < 0 || at >= array.length) assembly.error(`${name} has no element ${index}`);
      return lead + (array[at ?? 0] ?? "0");
    },
  );
}

const includeLevel = (origin: Origin | undefined): number =>
  origin ? includeLevel(origin.outer) + Number(origin.kind === "include") : 0;

export function rewrite(text: string, assembly: Assembly): string {
  const state = assembly.state(definitions);
  if ((!state.used && !text.includes("_")) || namesADefinition.test(text)) return text;
  const { call } = assembly.input;
  const lookUp: LookUp = (name) => {
    if (name === "__LINE__") return String(assembly.line.number);
    if (name === "__INCLUDE_LEVEL__") return String(includeLevel(assembly.input.origin));
    if (name === "__COUNTER__") return String(state.counter++);
    const value = state.texts.get(name);
    if (value === undefined && name === "__DATE__") return `"${assembly.time().slice(0, 10)}"`;
    if (value === undefined && name === "__TIME__") return `"${assembly.time().slice(11)}"`;
    return value !== undefined && call ? substituteOnce(value, call, assembly) : value;
  };
  let current = text;
  for (let depth = 0; depth < deepestExpansion && current.length < longestExpansion; depth++) {
    const named = replaceNames(current, lookUp, assembly);
    const next = named === current && state.arrays.size > 0 ? replaceElements(named, assembly) : named;
    if (next === current) break;
    current = next;
  }
  return current;
}

export function predefine(assembly: Assembly, name: string, text: string): void {
  const state = assembly.state(definitions);
  assembly.declare("text", name);
  state.texts.set(name, text);
  state.used = true;
}

function isDefined(name: string, assembly: Assembly): boolean {
  const { texts, arrays } = assembly.state(definitions);
  return texts.has(name) || arrays.has(name);
}

/** Angle brackets hold an argument together, and do not nest. In them, `!!` and `!>` stand for their second characters. */
export function readArgument(scanner: Scanner): MacroArgument {
  const from = scanner.next();
  const text = scanner.match(/<((?:![!>]|[^>])*)>/y)?.[1].replace(/!([!>])/g, "$1");
  return text === undefined ? directives.readArgument(scanner) : { ...scanner.spanFrom(from), text };
}

/** Reads the `+` of DEFINE+ or DEFARRAY+. */
const readPlus = (scanner: Scanner) => scanner.text[scanner.operationTo] === "+" && scanner.accept("+");

const define: Operation = {
  parse(scanner) {
    const replaces = readPlus(scanner);
    const name = scanner.name();
    const text = scanner
      .rest()
      .replace(/("(?:[^"\\]|\\.)*"|'[^']*')|(?:;|\/\/).*/g, "$1")
      .trim();
    return (assembly) => {
      if (!replaces && isDefined(name.text, assembly))
        assembly.error(`"${name.text}" is already defined`, name, "DEFINE+ replaces a definition");
      predefine(assembly, name.text, text);
    };
  },
};

const defineArray: Operation = {
  parse(scanner) {
    const appends = readPlus(scanner);
    const { text: name } = scanner.name();
    const items = scanner.list(() => readArgument(scanner).text);
    return (assembly) => {
      const state = assembly.state(definitions);
      const array = (appends && state.arrays.get(name)) || [];
      for (const item of items) array.push(item);
      assembly.declare("text", name);
      state.arrays.set(name, array);
      state.used = true;
    };
  },
};

const undefine: Operation = {
  parse(scanner) {
    const name = scanner.accept("*") ? undefined : scanner.name().text;
    return (assembly) => {
      const { texts, arrays } = assembly.state(definitions);
      for (const table of [texts, arrays]) {
        if (name === undefined) table.clear();
        else table.delete(name);
      }
    };
  },
};

const defined: directives.ConditionReader = (scanner) => {
  const { text } = scanner.name();
  return (assembly) => isDefined(text, assembly);
};

export const defineDirectives: Operations = {
  define,
  defarray: defineArray,
  undefine,
  ifdef: directives.when(defined),
  ifndef: directives.when(directives.negated(defined)),
};
