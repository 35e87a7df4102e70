import { directives, type Expression, type Operation, type operators, type Scanner } from "@wyvern8/asm";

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
