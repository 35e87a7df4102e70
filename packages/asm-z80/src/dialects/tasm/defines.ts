// #DEFINE, which replaces text.
import { type Assembly, directives, type Operation, type Operations, type Scanner } from "@wyvern8/asm";

interface Definition {
  readonly parameters: readonly string[];
  body: string;
  /** A comment followed the body. TASM leaves it out, but uz80as pastes it in too. */
  readonly hadComment?: boolean;
}

const definitions = () => ({ byName: new Map<string, Definition>(), last: undefined as Definition | undefined });

const namesADefinition = /^\s*[#.](?:define|defcont|undef|ifn?def)\b/i;
/** A string, a comment, a number or a directive; or a name, as group 1. */
const tokens = /"(?:[^"\\]|\\.)*"|'.'|;.*|[\d$.#]\w*|([a-z_][\w.]*)/gi;
const deepestExpansion = 32;
const longestExpansion = 1 << 17;

/** The arguments in the parentheses that open at `from`, and where they end. */
function argumentsAt(text: string, from: number): [string[], number] {
  const list = [""];
  let depth = 0;
  for (const match of text.slice(from + 1).matchAll(/"(?:[^"\\]|\\.)*"|'.'|./gs)) {
    const [part] = match;
    if (part === ")" && depth-- === 0) return [list, from + match.index + 2];
    if (part === "(") depth++;
    if (part === "," && depth === 0) list.push("");
    else list[list.length - 1] += part;
  }
  return [[], from];
}

/** `onLoss` hears of a name whose definition's comment would, in uz80as, hide the rest of the line. */
function expandOnce(text: string, byName: ReadonlyMap<string, Definition>, onLoss: (name: string) => void): string {
  let result = "";
  let done = 0;
  for (const match of text.matchAll(tokens)) {
    const definition = match.index >= done && result.length < longestExpansion ? byName.get(match[1]) : undefined;
    if (!definition) continue;
    const { parameters, body, hadComment } = definition;
    const end = match.index + match[0].length;
    const [values, after] = text[end] === "(" ? argumentsAt(text, end) : [[], end];
    const replace = (word: string) => (parameters.includes(word) ? (values[parameters.indexOf(word)] ?? "") : word);
    result += text.slice(done, match.index) + body.replace(/[\w.]+/g, replace);
    done = after;
    if (hadComment && /^\s*[^\s;]/.test(text.slice(after))) onLoss(match[0]);
  }
  return result + text.slice(done);
}

export function rewrite(text: string, assembly: Assembly): string {
  const { byName } = assembly.state(definitions);
  if (byName.size === 0 || namesADefinition.test(text)) return text;
  const onLoss = (name: string) =>
    assembly.warning(`uz80as would ignore what follows ${name}, whose definition ends in a comment`);
  let current = text;
  for (let depth = 0; depth < deepestExpansion && current.length < longestExpansion; depth++) {
    const next = expandOnce(current, byName, onLoss);
    if (next === current) break;
    current = next;
  }
  return current;
}

/** A comment is part of the body only after a backslash, which makes a macro that turns its line into a comment. */
function readBody(scanner: Scanner): { body: string; hadComment: boolean } {
  const text = scanner.rest();
  const body = text.replace(/("(?:[^"\\]|\\.)*"|'.'|\\;.*)|;.*/g, "$1");
  return { body: body.trim(), hadComment: body !== text };
}

/** The first definition of a name stands, so that a configuration can come before the defaults. */
function add(assembly: Assembly, name: string, definition: Definition): void {
  const state = assembly.state(definitions);
  assembly.declare("text", name, definition);
  if (state.byName.has(name)) return;
  state.last = definition;
  state.byName.set(name, definition);
}

export const predefine = (assembly: Assembly, name: string, body: string) =>
  add(assembly, name, { parameters: [], body });

const define: Operation = {
  parse(scanner) {
    const [, name, list] = scanner.match(/([a-z_][\w.]*)(?:\(([^)]*)\))?/iy) ?? scanner.expected("a name");
    const parameters = list?.split(",").map((parameter) => parameter.trim()) ?? [];
    const text = readBody(scanner);
    return (assembly) => add(assembly, name, { parameters, ...text });
  },
};

const continueDefinition: Operation = {
  parse(scanner) {
    const { body } = readBody(scanner);
    return (assembly) => {
      const { last } = assembly.state(definitions);
      if (last) last.body += body.startsWith("\\") ? body : ` ${body}`;
      else assembly.error("there is no #DEFINE for this line to continue");
    };
  },
};

const defined: directives.ConditionReader = (scanner) => {
  const { text } = scanner.name();
  return (assembly) => assembly.state(definitions).byName.has(text);
};

export const defineDirectives: Operations = {
  define,
  defcont: continueDefinition,
  undef: directives.forNames(({ text }, assembly) => assembly.state(definitions).byName.delete(text)),
  ifdef: directives.when(defined),
  ifndef: directives.when(directives.negated(defined)),
};
