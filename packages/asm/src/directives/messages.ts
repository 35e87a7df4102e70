import type { Operation } from "../backend.js";
import type { Scanner } from "../syntax/scanner.js";

/** The rest of the line as a message, without the quotes if it is one string. */
function readMessage(scanner: Scanner): string {
  const text = scanner.rest().trim();
  return /^(["'])(.*)\1\s*(?:;.*)?$/.exec(text)?.[2] ?? text;
}

/** ERROR and WARNING. */
export function message(severity: "error" | "warning" | "note"): Operation {
  return {
    parse(scanner) {
      const text = readMessage(scanner) || `the source has ${scanner.operationName.toUpperCase()} here`;
      return (assembly) => assembly.report(severity, text);
    },
  };
}

/** `ASSERT condition[,message]`. */
export const assert: Operation = {
  parse(scanner) {
    const condition = scanner.expression();
    const text = scanner.accept(",") ? readMessage(scanner) : scanner.text.slice(condition.from, condition.to);
    return (assembly) => {
      if (assembly.constant(condition) !== 0) return;
      const sides = condition.kind === "infix" && condition.operator.compares ? [condition.left, condition.right] : [];
      const [left, right] = sides.map((side) => assembly.value(side));
      assembly.error(
        `assertion failed: ${text}`,
        condition,
        left === undefined ? undefined : `the two sides are ${left} and ${right}`,
      );
    };
  },
};

/** A directive that changes no bytes, such as one for the listing. */
export const ignored: Operation = {
  parse(scanner) {
    scanner.rest();
    return undefined;
  },
};

/** A directive whose tool passes over whatever follows its operands, such as a parenthesis too many. */
export const droppingRest = (operation: Operation): Operation => ({
  ...operation,
  parse(scanner, label) {
    const action = operation.parse(scanner, label);
    if (scanner.atEnd()) return action;
    scanner.warn("this is ignored, as it is not part of the operands", scanner.nextSpan());
    while (!scanner.atEnd()) scanner.position = scanner.next() + 1;
    return action;
  },
});

/** A directive that is known, and that is refused or passed over with the reason. */
export function unsupported(reason: string, severity: "error" | "warning" = "error"): Operation {
  return {
    parse(scanner) {
      const span = scanner.operation;
      const text = `${scanner.operationName.toUpperCase()} is not supported${severity === "error" ? "" : ", and is ignored"}`;
      scanner.rest();
      return (assembly) => assembly.report(severity, text, span, reason);
    },
  };
}
