import type { Operations } from "../backend.js";
import type { Assembly } from "../pass/assembly.js";

const DEEPEST_SUBSTITUTION = 10;
const LONGEST_LINE = 4096;

export const definitions = () => new Map<string, string>();

const namesADefinition = /^\s*\.(?:(?:un)?define|i?ifn?def|i?if\s+n?def)\b/i;

/** Replaces each defined word, even inside a string, as the tool does. */
export function substituteDefinitions(line: string, assembly: Assembly): string {
  const texts = assembly.state(definitions);
  if (texts.size === 0 || namesADefinition.test(line)) return line;
  let text = line;
  for (let depth = 0; depth < DEEPEST_SUBSTITUTION && text.length < LONGEST_LINE; depth++) {
    const next = text.replace(/;.*|[\w.$]+/g, (word) => texts.get(word) ?? word);
    if (next === text) break;
    text = next;
  }
  return text;
}

export const defineDirectives: Operations = {
  ".define": {
    parse(scanner) {
      const name = scanner.name().text;
      scanner.accept(",");
      scanner.accept("^");
      const text = scanner.atEnd()
        ? ""
        : (scanner.match(/(.)(.*?)\1/y) ?? scanner.expected("text between delimiters"))[2];
      return (assembly) => {
        assembly.declare("text", name);
        assembly.state(definitions).set(name, text);
      };
    },
  },
  ".undefine": {
    parse(scanner) {
      const name = scanner.name().text;
      return (assembly) => assembly.state(definitions).delete(name);
    },
  },
};
