import type { Operation, Operations } from "../backend.js";
import { type ConditionReader, endIf, negated, nonZero, valueIs, when, zero } from "../directives/conditionals.js";
import { droppingRest } from "../directives/messages.js";
import type { Scanner } from "../syntax/scanner.js";
import { definitions } from "./defines.js";
import { readArgument } from "./macros.js";

/** Whether a name has a `.define`, or is a symbol by this test. The tool's later passes know those defined further on. */
const known =
  (test: "exists" | "isDefined"): ConditionReader =>
  (scanner) => {
    const name = scanner.name();
    return (assembly) => assembly.state(definitions).has(name.text) || assembly.symbols[test](name);
  };

const blank: ConditionReader = (scanner) => {
  const isBlank = readArgument(scanner).text === "";
  return () => isBlank;
};

const identical: ConditionReader = (scanner) => {
  const first = readArgument(scanner).text;
  scanner.accept(",");
  const same = first === readArgument(scanner).text;
  return () => same;
};

/** Takes the lines that follow if the conditional's truth passes a test, whatever became of the lines before. */
function subconditional(takes: (truth: boolean) => boolean, isElse = false): Operation {
  return {
    role: "else",
    parse: () => (assembly) => {
      const { conditions } = assembly;
      const { truth } = conditions;
      if (conditions.depth === 0) return assembly.error("this line has no .if");
      if (truth === undefined) return;
      conditions.resume(takes(truth), isElse ? !truth : truth);
    },
  };
}

/** The rest of the line is a statement, which is assembled if the condition holds. */
function immediate(condition: ConditionReader): Operation {
  return {
    parse(scanner) {
      const test = condition(scanner);
      scanner.accept(",");
      const statement = " ".repeat(scanner.position) + scanner.rest();
      return (assembly) => {
        const { input, line } = assembly;
        let turns = Number(test(assembly));
        input.repeat(".iif", [input.substituted(line, statement)], () => turns-- > 0);
      };
    },
  };
}

export function conditionals(): Operations {
  const tests = new Map(
    Object.entries({
      ...{ ne: nonZero, eq: zero, gt: valueIs((value) => value > 0), ge: valueIs((value) => value >= 0) },
      ...{ lt: valueIs((value) => value < 0), le: valueIs((value) => value <= 0) },
      ...{ def: known("exists"), ndef: negated(known("isDefined")) },
      ...{ b: blank, nb: negated(blank), idn: identical, dif: negated(identical) },
    }),
  );
  const named = (scanner: Scanner) => {
    const [, name = ""] = /^([a-z]+)\s*,/i.exec(scanner.text.slice(scanner.next())) ?? [];
    const test = tests.get(name.toLowerCase());
    if (test) scanner.match(/[a-z]+\s*,/iy);
    return (test ?? nonZero)(scanner);
  };
  const forms = [["", named] as const, ...tests].flatMap(([suffix, test]) => [
    [`.if${suffix}`, droppingRest(when(test))],
    [`.iif${suffix}`, immediate(test)],
  ]);
  return {
    ...Object.fromEntries(forms),
    ".else": droppingRest(subconditional((truth) => !truth, true)),
    ".iff": subconditional((truth) => !truth),
    ".ift": subconditional((truth) => truth),
    ".iftf": subconditional(() => true),
    ".endif": droppingRest(endIf),
  };
}
