import { type Assembly, directives, type Expression, type Operation, type operators, type Scanner } from "@wyvern8/asm";

/** `name SET value` assigns a variable, while `SET bit,register` is the instruction. */
export const setDirective: Operation = {
  ...directives.assign("variable"),
  applies: (scanner, label) =>
    label !== undefined && !/^[^;]*,/.test(scanner.text.slice(scanner.position).replace(/'.'|"."/g, "")),
};

/** The shifts of a tool written in C, whose count wraps at 32. */
export const shiftLeft: operators.Infix = { apply: (value, places) => value << places };
export const shiftRight: operators.Infix = { apply: (value, places) => value >> places };

/** The value of a name such as FFH, which is hexadecimal that lacks its leading zero. */
export const bareHexadecimal = (name: string) =>
  /^[a-f][\da-f]{0,3}h$/i.test(name) ? Number.parseInt(name, 16) : undefined;

/** A number read by a dialect's own rule, from `from` to the scanner's position. */
export const numberFrom = (scanner: Scanner, from: number, value: number): Expression => ({
  kind: "number",
  from,
  to: scanner.position,
  value,
});

/** NUL, which is true when nothing follows it on the line. */
export function nul(scanner: Scanner): Expression | undefined {
  const from = scanner.next();
  if ((scanner.codeAt(from) | 0x20) !== 110 || !scanner.match(/nul(?![\w?@.$])/iy)) return undefined;
  const empty = scanner.atEnd();
  scanner.rest();
  return numberFrom(scanner, from, empty ? 0xffff : 0);
}

/** Turns each line of a `.COMMENT /text/` block into an ordinary comment. */
export function blockComments(lines: readonly string[]): string[] {
  let delimiter: string | undefined;
  return lines.map((line) => {
    const [opening, mark] = (delimiter === undefined && /^\s*\.comment\s*(\S)/i.exec(line)) || [""];
    delimiter ??= mark;
    if (delimiter === undefined) return line;
    if (line.includes(delimiter, opening.length)) delimiter = undefined;
    return `; ${line}`;
  });
}

/** The directives of Microsoft's relocatable modules. */
export const moduleDirectives = {
  aseg: directives.section("absolute"),
  cseg: directives.section("code"),
  dseg: directives.section("data"),
  public: directives.publicNames,
  ...directives.named("extrn external", directives.externalNames),
  ".phase": directives.phase,
  ".dephase": directives.dephase,
};

export const hex = (value: number, digits: number) => (value >>> 0).toString(16).toUpperCase().padStart(digits, "0");

/** The codes of a string that has a character for each byte. */
export const codesOf = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

/** The items, with each string cut into its characters. */
export const eachCharacter = (items: readonly Expression[]): Expression[] =>
  items.flatMap((one): Expression[] =>
    one.kind === "string" ? [...one.text].map((text) => ({ ...one, text })) : [one],
  );

/** The main source's name with another extension. */
export const besideSource = ({ outputFiles }: Assembly, extension: string) =>
  `${outputFiles.sourceName.replace(/\.[^.]*$/, "")}.${extension}`;

/** Writes a list of symbols or breakpoints for another tool. */
export const writeText = ({ outputFiles }: Assembly, name: string, text: string) =>
  outputFiles.write(name, codesOf(text), "symbols");
