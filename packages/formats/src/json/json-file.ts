import { evaluate, parse, type ValueNode } from "@humanwhocodes/momoa";
import { formatPath, type Path, type Problem } from "./problem.js";

/** Every browser has it, and so has Node. */
declare const TextDecoder: new (encoding: string) => { decode(bytes: Uint8Array): string };

const LARGEST_FILE = 1 << 20;
const MOST_PROBLEMS = 50;

/** Both count from 1. */
export interface JsonPlace {
  readonly line: number;
  readonly column: number;
}

export interface PlacedProblem extends JsonPlace {
  /** Such as `chips[0].port`. Empty for the file as a whole. */
  readonly path: string;
  readonly message: string;
}

export interface JsonFile {
  /** Fit to use only if there are no problems. */
  readonly value: unknown;
  /** In the file's order. */
  readonly problems: readonly PlacedProblem[];
  placeOf(path: Path): JsonPlace;
}

/** Reads JSON that a person wrote, in UTF-8 or UTF-16 and with any line ends. `kind` is what it describes: "board". */
export function readJsonFile(file: Uint8Array | string, kind: string, check: (value: unknown) => Problem[]): JsonFile {
  const parsed =
    file.length > LARGEST_FILE ? ofWholeFile(`a ${kind} file may be at most 1 MB`) : parseJson(textOf(file), kind);
  if ("message" in parsed) return { value: undefined, problems: [parsed], placeOf: () => parsed };
  const { root, value } = parsed;
  const problems = [...repeatedNames(root, []), ...check(value)]
    .slice(0, MOST_PROBLEMS)
    .map(({ path, message, inName }) => ({ ...locate(root, path, inName), path: formatPath(path), message }))
    .sort((a, b) => a.line - b.line || a.column - b.column);
  return { value, problems, placeOf: (path) => locate(root, path) };
}

function textOf(file: Uint8Array | string): string {
  return (typeof file === "string" ? file : decode(file))
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00a0\f]/g, " ")
    .split("\x1a")[0];
}

/** JSON starts with an ASCII character, so a zero byte gives UTF-16 away even without its mark. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding = first === 0xfe || first === 0 ? "utf-16be" : first === 0xff || second === 0 ? "utf-16le" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

function parseJson(text: string, kind: string): { root: ValueNode; value: unknown } | PlacedProblem {
  if (text.trim() === "") return ofWholeFile("the file is empty");
  try {
    const root = parse(text).body;
    return { root, value: evaluate(root) };
  } catch (error) {
    if (error instanceof RangeError) return ofWholeFile(`the file is nested too deeply to be a ${kind}`);
    const { line = 1, column = 1, offset = 0 } = error as { line?: number; column?: number; offset?: number };
    return { line, column, path: "", message: explainSyntax(text.slice(0, offset), text.slice(offset)) };
  }
}

function explainSyntax(before: string, rest: string): string {
  const last = before.trimEnd().at(-1);
  const next = rest[0];
  if (rest.trim() === "") return "the file ends before its JSON does";
  if (before.slice(before.lastIndexOf("\n") + 1).includes("\ufffd"))
    return "this line is not UTF-8; save the file as UTF-8";
  if (last === "," && (next === "}" || next === "]")) return `JSON allows no comma before "${next}"`;
  if (next === "/" || next === "#") return "JSON has no comments";
  if (/^['“”‘’]/.test(next)) return 'JSON text goes in straight double quotes (")';
  if (next === "$" || (/\d$/.test(before) && /^[a-fhkmx]/i.test(next))) {
    return 'a number that is not plain decimal goes in quotes, as in "0x8000" or "32K"';
  }
  if (/^["{[]/.test(next) && last !== undefined && /["}\]\w]/.test(last))
    return "a comma or a colon is missing before this";
  return `this is not JSON: unexpected ${/^[!-~]/.test(next) ? `"${next}"` : `character U+${next.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`}`;
}

/** No format nests deeper than this; whatever does is reported as a wrong value. */
function* repeatedNames(node: ValueNode, path: Path): Generator<Problem> {
  if (path.length > 4) return;
  if (node.type === "Array") {
    for (const [index, { value }] of node.elements.entries()) yield* repeatedNames(value, [...path, index]);
  } else if (node.type === "Object") {
    const seen = new Set<string>();
    for (const member of node.members) {
      const name = String(evaluate(member.name));
      if (seen.has(name)) yield { path: [...path, name], inName: true, message: "this property is given twice" };
      seen.add(name);
      yield* repeatedNames(member.value, [...path, name]);
    }
  }
}

function locate(root: ValueNode, path: Path, inName = false): JsonPlace {
  let node = root;
  let { start } = root.loc;
  for (const step of path) {
    const member = node.type === "Object" ? node.members.findLast(({ name }) => evaluate(name) === step) : undefined;
    const child = node.type === "Array" ? node.elements[Number(step)]?.value : member?.value;
    if (!child) break;
    node = child;
    ({ start } = (inName && member ? member : child).loc);
  }
  return { line: start.line, column: start.column };
}

const ofWholeFile = (message: string): PlacedProblem => ({ line: 1, column: 1, path: "", message });
