import { type Action, directives, type Expression, type Operation, type Operations, type Scanner } from "@wyvern8/asm";

/** `.RDX n`. The operand is read in the radix that it replaces. */
const radix: Operation = {
  parse(scanner) {
    const operand = scanner.expression();
    return (assembly) => {
      const value = assembly.constant(operand);
      if (value === undefined) return;
      if (value < 2 || value > 16) return assembly.error(`a radix is from 2 to 16, not ${value}`, operand);
      assembly.amend("radix", value, (dialect) => ({ ...dialect, numbers: { ...dialect.numbers, radix: value } }));
    };
  },
};

const processor: Operation = {
  parse(scanner) {
    if (!scanner.match(/z80\b/iy)) scanner.expected("Z80");
    return undefined;
  },
};

const SMAKY_SYMBOLS = new Map(
  Object.entries({ CR: 0o15, LF: 0o12, TAB: 0o11, SPACE: 0o40, LINES: 0o24, SALPHA: 0o40000 }),
);

/** `.REF name` brought in the SMAKY 6's symbols. Only these few are known; its system calls must be defined. */
const reference: Operation = {
  parse(scanner) {
    scanner.rest();
    const fallback = (name: string) => SMAKY_SYMBOLS.get(name.toUpperCase());
    return (assembly) =>
      assembly.amend("system symbols", true, (dialect) => ({ ...dialect, names: { ...dialect.names, fallback } }));
  },
};

/** A string between any pair of delimiters, in which `<NAME>` or `<15>` stands for one byte. */
function readText(scanner: Scanner): Expression[] {
  const from = scanner.next() + 1;
  directives.readDelimited(scanner);
  const end = scanner.position;
  const items: Expression[] = [];
  let textFrom = from;
  const takeText = (to: number) =>
    items.push({ kind: "string", from: textFrom, to, text: scanner.bytes(textFrom, to) });
  for (const { index, 0: code } of scanner.text.slice(from, end - 1).matchAll(/<[\w?]+\.?>/g)) {
    takeText(from + index);

    // Cut at the bracket, so that it is not read as an operator.
    const inner = scanner.over(scanner.text.slice(0, from + index + code.length - 1));
    inner.position = from + index + 1;
    items.push(inner.expression());
    textFrom = from + index + code.length;
  }
  takeText(end - 1);
  scanner.position = end;
  return items;
}

const text = (ending?: "zero"): Operation => ({
  parse: (scanner) => directives.emitData(readText(scanner), 1, { ending }),
});

/** `;@significant 6` makes names count by their first characters only, as the original assembler's seem to have. */
export function significance(scanner: Scanner): Action | undefined {
  const length = Number(scanner.match(/;@significant\s+([1-9]\d?)\s*$/iy)?.[1]);
  if (!length) return undefined;
  const fold = (name: string) => name.slice(0, length).toUpperCase();
  return (assembly) =>
    assembly.amend("significant", length, (dialect) => ({ ...dialect, names: { ...dialect.names, fold } }));
}

export const calmDirectives: Operations = {
  "=": directives.assign("constant"),
  ".loc": directives.origin(),
  ".rdx": radix,
  ".proc": processor,
  ".ref": reference,
  ...directives.named(".byte .b", directives.data(1)),
  ...directives.named(".word .w", directives.data(2)),
  ".blkb": directives.space(),
  ".blkw": directives.space({ unit: 2 }),
  ".ascii": text(),
  ".asciz": text("zero"),
  ".if": directives.when(directives.nonZero),
  ".else": directives.otherwise,
  ".endif": directives.endIf,
  ".end": directives.end(),
  ...directives.named(".title .sbttl", directives.ignored),
};
