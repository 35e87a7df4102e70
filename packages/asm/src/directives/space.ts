import type { Action, Operation } from "../backend.js";
import type { Assembly } from "../pass/assembly.js";
import type { Expression } from "../syntax/expression.js";
import type { Scanner } from "../syntax/scanner.js";

/** A value that counts something. It is 0 while unknown, and after it has been reported as negative. */
export function countOf(expression: Expression, assembly: Assembly): number {
  const count = assembly.constant(expression) ?? 0;
  if (count >= 0) return count;
  assembly.error(`a count cannot be negative, and this one is ${count}`, expression);
  return 0;
}

/** Moves on by `count` bytes, filling them if a filler is given. */
export function advance(assembly: Assembly, count: number, filler: Expression | number | undefined): void {
  const value = typeof filler === "object" ? (assembly.constant(filler) ?? 0) : filler;
  if (typeof filler === "object") assembly.checkFit(value ?? 0, 1, filler);
  if (assembly.structure) {
    assembly.structure.addSpace(count, value);
  } else if (value === undefined) {
    assembly.output.reserve(count);
    assembly.records.reserve(count);
  } else {
    assembly.output.fill(value, count);
  }
}

const optionalOperand = (scanner: Scanner) => (scanner.accept(",") ? scanner.expression() : undefined);

/** `count[,value]` units of space. With no value it is filled with `filler`, or else only reserved. */
export function space({ unit = 1, filler }: { unit?: number; filler?: number } = {}): Operation {
  return {
    parse(scanner) {
      const count = scanner.expression();
      const value = optionalOperand(scanner) ?? filler;
      return (assembly) => advance(assembly, countOf(count, assembly) * unit, value);
    },
  };
}

/** `value,count` bytes. */
export const fill: Operation = {
  parse(scanner) {
    const value = scanner.expression();
    scanner.expect(",");
    scanner.skipSpace();
    const count = scanner.expression();
    return (assembly) => advance(assembly, countOf(count, assembly), value);
  },
};

/** `boundary[,value]`. With no value the gap is filled with `filler`, or else only reserved. */
export function align({ filler, boundary: usual }: { filler?: number; boundary?: number } = {}): Operation {
  return {
    parse(scanner): Action {
      const boundary = usual && scanner.atEnd() ? undefined : scanner.expression();
      const value = optionalOperand(scanner) ?? filler;
      return (assembly) => {
        const step = (boundary ? assembly.constant(boundary) : usual) ?? 1;
        if (step < 1) assembly.error("an alignment must be at least 1", boundary);
        else advance(assembly, (step - (assembly.address % step)) % step, value);
      };
    },
  };
}
