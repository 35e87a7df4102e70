// z80asm's preprocessor: statements, labels and text macros.
import { type Assembly, directives, type Operation, type Operations } from "@wyvern8/asm";

const STRING = /"(?:[^"\\]|\\.)*"|(?<!af)'(?:[^'\\]|\\.)+'/.source;
const STATEMENT_MARKS = new RegExp(`${STRING}|;.*|[\\\\:?]`, "gi");
const WORDS = new RegExp(`${STRING}|;.*|[$%]?\\d\\w*|\\$[\\da-f]+|(?<word>[a-z_]\\w*)|[(),]`, "gi");

/** A backslash parts statements, and so does a colon that neither ends a label nor belongs to a `?`. */
function statementsOf(line: string): string[] {
  const statements: string[] = [];
  let start = 0;
  let choices = 0;
  for (const { 0: mark, index } of /^\s*#\s*define\b/i.test(line) ? [] : line.matchAll(STATEMENT_MARKS)) {
    const isLabel = () => /^\s*\.?[\w@]+(?:\s*##\s*\w+)*\s*$/.test(line.slice(start, index));
    if (mark === "?") choices++;
    else if (mark === ":" && choices > 0) choices--;
    else if (mark === "\\" || (mark === ":" && !isLabel())) {
      statements.push(line.slice(start, index));
      start = index + 1;
    }
  }
  return [...statements, line.slice(start)].map((text) => text.replace(/^(\s*)\.([\w@#]+):?/, "$1$2:"));
}

export function split(lines: readonly string[]): (string | string[])[] {
  let carried = "";
  return lines.map((line, index) => {
    if (carried === "" && !/[\\:]|^\s*\./.test(line)) return line;
    const whole = carried + line;
    const isContinued =
      whole.endsWith("\\") && index + 1 < lines.length && [...whole.matchAll(STATEMENT_MARKS)].at(-1)?.[0] === "\\";
    carried = isContinued ? `${whole.slice(0, -1)} ` : "";
    return isContinued ? [] : statementsOf(whole);
  });
}

interface TextMacro {
  readonly parameters: readonly string[] | undefined;
  readonly body: string;
}

const textMacros = () => new Map<string, TextMacro>();

export const textOfMacro = (name: string, assembly: Assembly) => assembly.state(textMacros).get(name)?.body;

/** The arguments in the parentheses that open `text`, and how much of it they take. */
function argumentsAt(text: string): [list: string[], length: number] | undefined {
  const list: string[] = [];
  let [depth, start] = [0, text.indexOf("(") + 1];
  for (const { 0: mark, index } of /^\s*\(/.test(text) ? text.matchAll(WORDS) : []) {
    if (mark === "(") depth++;
    if (depth === 1 && (mark === "," || mark === ")")) {
      list.push(text.slice(start, index).trim());
      start = index + 1;
    }
    if (mark === ")" && --depth === 0) return [list, start];
  }
  return undefined;
}

/** Replaces each text macro. One that is being expanded stands for itself. */
function expand(text: string, assembly: Assembly, open: readonly string[] = []): string {
  const macros = assembly.state(textMacros);
  let result = "";
  let done = 0;
  for (const { groups: { word } = {}, index } of text.matchAll(WORDS)) {
    const macro = word && index >= done && !open.includes(word) ? macros.get(word) : undefined;
    if (!macro) continue;
    const { parameters, body } = macro;
    const [values = [], length = 0] = (parameters && argumentsAt(text.slice(index + word.length))) ?? [];
    if (parameters && length === 0) continue;
    const bindings = new Map(parameters?.map((name, place) => [name, expand(values[place] ?? "", assembly, open)]));
    const replaced = directives.replaceNamed(body, { name: word, parameters: [], arguments: [], bindings, serial: 0 });
    // Each replacement counts towards the limits on lines.
    const longer = result + text.slice(done, index) + expand(replaced, assembly, [...open, word]);
    result = assembly.input.substituted(assembly.line, longer).text;
    done = index + word.length + length;
  }
  return result + text.slice(done);
}

/** Lines that name a text macro, rather than use it. */
const NAMING = /^\s*(?:#\s*(?:define|undef)|#?\s*(?:el)?ifn?def|(?:\w+:?\s+)?defl)\b/i;

export const rewrite = (text: string, assembly: Assembly) =>
  assembly.state(textMacros).size === 0 || NAMING.test(text) ? text : expand(text, assembly);

const withoutComment = (text: string) => text.replace(WORDS, (part) => (part[0] === ";" ? "" : part)).trim();

const define: Operation = {
  parse(scanner) {
    const { text: name } = scanner.name();
    const [, list] = (scanner.text[scanner.position] === "(" && scanner.match(/\(([^)]*)\)/y)) || [];
    const macro = { parameters: list?.split(",").map((word) => word.trim()), body: withoutComment(scanner.rest()) };
    return (assembly) => {
      assembly.declare("text", name, macro);
      assembly.state(textMacros).set(name, macro);
    };
  },
};

/** DEFL makes a text macro too, in whose text the name stands for what it was before. */
const defl: Operation = {
  ownsLabel: true,
  parse(scanner, label) {
    const { text: name } = label ?? scanner.name();
    if (!label) scanner.expect("=");
    const body = withoutComment(scanner.rest());
    return (assembly) => {
      const macros = assembly.state(textMacros);
      assembly.declare("text", name);
      if (!macros.has(name)) macros.set(name, { parameters: undefined, body: "" });
      macros.set(name, { parameters: undefined, body: expand(body, assembly) });
    };
  },
};

export const textMacroDirectives: Operations = {
  "#define": define,
  "#undef": directives.forNames(({ text }, assembly) => assembly.state(textMacros).delete(text)),
  defl,
};
