import type { Definition, Place, SourceRange } from "@wyvern8/asm";
import { hex } from "@wyvern8/machine";
import { cpuNames } from "@wyvern8/toolchain";
import type { Analysis } from "./analysis.js";
import { type Help, helpFor } from "./help/index.js";
import { describeCost, factsIn, type LineFacts } from "./line-facts.js";
import { covers, originalOf } from "./names.js";
import { isOperation, type Token } from "./syntax.js";

/** All of it is plain text. */
export interface Hover {
  readonly range: SourceRange;
  /** Lines to show as code. */
  readonly code: readonly string[];
  readonly paragraphs: readonly string[];
}

const MOST_COMMENT_LINES = 20;

/** What there is to say of the name, instruction or directive at a place. */
export function hoverAt(analysis: Analysis, at: Place): Hover | undefined {
  const { file, line } = at;
  const rangeOf = ({ from, to }: Token) => ({ file, line, column: from + 1, length: to - from });
  const operations = analysis.tokensAt(at).filter(isOperation);
  const operation = operations.find((token) => covers(rangeOf(token), at));
  const facts = operation && factsIn(analysis, file).get(line);
  const cost = facts?.size ? [describeFacts(facts)] : [];
  const name = analysis.names.at(at);
  if (name) {
    const { code, paragraphs } = explain(analysis, name.definitions);
    const range = { file, line, column: name.column, length: name.length };
    return { range, code, paragraphs: [...paragraphs, ...cost] };
  }
  if (!operation) return undefined;

  // The bytes tell which form of an instruction this is, provided that they are all its own.
  const isWhole = operations.length === 1 && facts?.cycles && facts.bytes.length === facts.size;
  const helps = helpOn(analysis, operation.text, isWhole ? Uint8Array.from(facts.bytes) : undefined);
  if (helps.length + cost.length === 0) return undefined;
  const paragraphs = helps.map(({ syntax, meaning, flags }) =>
    [helps.length === 1 ? meaning : `${syntax}: ${meaning}`, ...(flags ? [flags] : [])].join("\n"),
  );
  return {
    range: rangeOf(operation),
    code: helps.length === 1 ? [helps[0].syntax] : [],
    paragraphs: [...paragraphs, ...cost],
  };
}

/** There is none for a CPU of the user's own. */
export const helpOn = ({ assembled }: Analysis, word: string, bytes?: Uint8Array): Help[] =>
  cpuNames.includes(assembled.cpu) ? helpFor(assembled, word, bytes) : [];

function describeFacts(facts: LineFacts): string {
  const { address, bytes, size } = facts;
  if (address === undefined) return describeCost(facts);
  const shown = bytes.map((byte) => hex(byte, 2)).join(" ") + (size > bytes.length ? " …" : "");
  return `${describeCost(facts)}, at $${hex(address, 4)}: ${shown}`;
}

export function describeValue(value: number): string {
  return value < 0 || !Number.isInteger(value) ? String(value) : `$${hex(value, value > 255 ? 4 : 2)} (${value})`;
}

/** Its value or its heading, and its comment. There are several definitions for a name in a macro, one for each call. */
function explain(analysis: Analysis, definitions: readonly Definition[]): Omit<Hover, "range"> {
  const [definition] = definitions;
  const { kind, name, value, places } = definition;
  const [place] = originalOf(definition).places;
  const shown = /[ #]|^\?\?/.test(name) ? analysis.names.spellingOf(definition) : name;
  const comment = place && kind !== "parameter" ? commentAt(analysis, place) : "";
  const paragraphs = comment ? [comment] : [];
  if (kind === "macro" || kind === "text") return { code: [place ? codeAt(analysis, place) : shown], paragraphs };
  if (kind === "structure") return { code: [`structure ${shown}, of ${value} bytes`], paragraphs };
  if (value === undefined) return { code: [`${kind} ${shown}`], paragraphs };
  if (definitions.some((other) => other.value !== value)) paragraphs.push("This is its value in the first expansion.");
  else if (kind === "variable" && places.length > 1) paragraphs.push("This is the last value that it is given.");
  return { code: [`${shown} = ${describeValue(value)}`], paragraphs };
}

const codeAt = (analysis: Analysis, at: Place) =>
  analysis.syntax.withoutComment(analysis.lineAt(at)).trim().replace(/\s+/g, " ");

/** The comment lines just above a definition, and the comment on its own line, without their marks and rules. */
function commentAt(analysis: Analysis, { file, line }: Place): string {
  const lines = analysis.tokensAt({ file, line }).flatMap(({ kind, text }) => (kind === "comment" ? [text] : []));
  for (let above = line - 1; above >= Math.max(1, line - MOST_COMMENT_LINES); above--) {
    const [first] = analysis.tokensAt({ file, line: above });
    if (first?.kind === "comment") lines.unshift(first.text);
    else if (first?.kind !== "setting") break;
  }
  const prose = lines.map((text) => text.replace(/^(?:[;*#]+|\/\/+)/, "").trim());
  return prose.filter((text) => /[\p{L}\d]/u.test(text)).join("\n");
}
