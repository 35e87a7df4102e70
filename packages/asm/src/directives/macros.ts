import type { Operation } from "../backend.js";
import type { MacroRules } from "../dialect.js";
import { FatalFault, limits } from "../limits.js";
import type { Assembly } from "../pass/assembly.js";
import { bind, type MacroArgument } from "../pass/input.js";
import type { Expression } from "../syntax/expression.js";
import type { Scanner } from "../syntax/scanner.js";
import type { Line } from "../text/line.js";
import { readArgument, readBracketed } from "./macro-text.js";
import { countOf } from "./space.js";

interface Parameters {
  readonly parameters: readonly string[];
  /** What each parameter stands for when its argument is left out. */
  readonly defaults: readonly (string | undefined)[];
}

interface Macro extends Parameters {
  readonly name: string;
  readonly body: readonly Line[];
}

const macroTable = () => new Map<string, Macro>();

const parameterKey = (name: string, { dialect }: Scanner | Assembly) =>
  dialect.macros.caseSensitiveParameters ? name : name.toLowerCase();

/** The values in the parameters' order, if every argument is written `parameter=value`. */
function byName(
  written: readonly MacroArgument[],
  parameters: readonly string[],
  assembly: Assembly,
): string[] | undefined {
  if (!assembly.dialect.macros.namedArguments || !written[0]?.text.includes("=")) return undefined;
  const values = parameters.map(() => "");
  for (const { text } of written) {
    const [, name, value] = /^([^\s=]+)\s*=(?!=)\s*(.*)/s.exec(text) ?? [];
    const index = name ? parameters.indexOf(parameterKey(name, assembly)) : -1;
    if (index < 0) return undefined;
    values[index] = value;
  }
  return values;
}

function passed(written: readonly MacroArgument[], assembly: Assembly): string[] {
  const { pass } = assembly.dialect.macros;
  return written.map((argument) => (pass ? pass(argument, assembly) : argument.text));
}

function expand(macro: Macro, written: readonly MacroArgument[], assembly: Assembly): void {
  const { countsArguments } = assembly.dialect.macros;
  const { name, parameters, defaults, body } = macro;
  if (countsArguments && parameters.length > 0 && written.length > parameters.length) {
    const count = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
    assembly.error(`"${name}" takes ${count}, not ${written.length}`, written[parameters.length]);
  }
  const values = byName(written, parameters, assembly) ?? passed(written, assembly);
  for (const [index, text] of defaults.entries()) if (text !== undefined) values[index] ||= text;
  assembly.input.expand(name, body, parameters, values);
}

/** A call finds its macro as it runs, since the definition belongs to the pass and the parsed line does not. */
function callOf(name: string): Operation {
  return {
    parse(scanner) {
      const word = scanner.operationName;
      const written = scanner.dialect.macros.readArguments(scanner);
      return (assembly) => {
        const macro = assembly.state(macroTable).get(name);
        assembly.recorder?.declaration({ kind: "macro", word, fullName: name, defines: false });
        if (macro) expand(macro, written, assembly);
      };
    },
  };
}

function readParameters(scanner: Scanner, mark: string): Parameters {
  const parameters: string[] = [];
  const defaults: (string | undefined)[] = [];
  const spacesPart = scanner.dialect.lines.operandEnd === "comment";
  for (let more = true; more && !scanner.atEnd() && scanner.peek() !== "*"; more = scanner.accept(",") || spacesPart) {
    if (scanner.match(/\\\d/y)) continue;
    scanner.accept(mark);
    parameters.push(parameterKey(scanner.name().text, scanner));
    defaults.push(scanner.accept("=") || scanner.accept(":") ? readArgument(scanner).text : undefined);
  }
  return { parameters, defaults };
}

/**
 * `name MACRO parameters` or `MACRO name parameters`, where `mark` may stand before each parameter. Without `named`,
 * what follows MACRO is a comment.
 */
export function macro({ named = true, mark = "&" } = {}): Operation {
  return {
    role: "block",
    ownsLabel: true,
    parse(scanner, label) {
      const { text: name } = label ?? scanner.name();
      if (!label) scanner.accept(",");
      if (!named) scanner.rest();
      const parameters = readParameters(scanner, mark);
      return (assembly) => {
        const key = assembly.dialect.macros.caseSensitive ? name : name.toLowerCase();
        assembly.defineOperation(name, "macro", callOf(key));
        assembly.declare("macro", name, parameters);
        assembly.state(macroTable).set(key, { name, ...parameters, body: assembly.takeBody() });
      };
    },
  };
}

/** ENDM or ENDR. A block's opening line consumes the line that ends it, so one that is reached is unmatched. */
export const endBlock: Operation = {
  role: "end-block",
  parse: () => (assembly) => assembly.error("there is no macro or repeat for this line to end"),
};

/** `REPT count[,counter[,start[,step]]]`. The counter is a variable, or text that exists only in the block. */
export function repeat(counting: "variable" | "text"): Operation {
  return {
    role: "block",
    parse(scanner) {
      const name = scanner.operationName;
      const count = scanner.expression();
      const counter = scanner.accept(",") ? scanner.name() : undefined;
      const [start, step] = counter && scanner.accept(",") ? scanner.list(() => scanner.expression()) : [];
      return (assembly) => {
        const number = (given: Expression | undefined, usual: number) =>
          given ? assembly.signed(assembly.constant(given) ?? 0) : usual;
        const [turns, first, stride] = [countOf(count, assembly), number(start, 0), number(step, 1)];
        const body = assembly.takeBody();
        assembly.input.expect(turns * Math.max(1, body.length));
        let turn = 0;
        assembly.input.repeat(name, body, (bindings) => {
          if (turn === turns) return false;
          const value = first + stride * turn++;
          if (counter && counting === "variable") assembly.symbols.define(counter, value, "variable");
          else if (counter)
            bindings.set(parameterKey(counter.text, assembly), value < 0 ? `(${value})` : String(value));
          return true;
        });
      };
    },
  };
}

/** `WHILE condition[,most turns]`. */
export const repeatWhile: Operation = {
  role: "block",
  parse(scanner) {
    const name = scanner.operationName;
    const condition = scanner.expression();
    const guard = scanner.accept(",") ? scanner.expression() : undefined;
    return (assembly) => {
      const { line } = assembly;
      const most = (guard && assembly.constant(guard)) ?? limits.whileTurns;
      let turns = 0;
      assembly.input.repeat(name, assembly.takeBody(), () => {
        assembly.line = line;
        assembly.address = assembly.output.address;
        if (!assembly.constant(condition)) return false;
        if (++turns <= most) return true;
        throw new FatalFault(
          `this loop passes the limit of ${most} turns; a higher one may follow the condition, after a comma`,
        );
      });
    };
  },
};

/** `parameter,items`: a turn for each item, which is passed as a macro's argument is. */
export function repeatOver(readItems: MacroRules["readArguments"]): Operation {
  return {
    role: "block",
    parse(scanner) {
      const name = scanner.operationName;
      const parameter = parameterKey(scanner.name().text, scanner);
      scanner.expect(",");
      const items = readItems(scanner);
      return (assembly) => {
        const values = passed(items, assembly);
        let turn = 0;
        assembly.input.repeat(name, assembly.takeBody(), (bindings) => {
          if (turn === values.length) return false;
          bindings.set(parameter, values[turn++]);
          return true;
        });
      };
    },
  };
}

/** `IRP parameter,a,b` or `IRP parameter,<a,b>`. */
export const repeatForEach = repeatOver((scanner) => {
  const inner = readBracketed(scanner);
  return (inner === undefined ? scanner : scanner.over(inner)).list((list) =>
    readArgument(list, { angleBrackets: true }),
  );
});

/** `IRPC parameter,characters`. */
export const repeatForCharacters = repeatOver((scanner) => {
  const from = scanner.next();
  const characters = readBracketed(scanner) ?? scanner.match(/[^\s,;]*/y)?.[0] ?? "";
  return [...characters].map((text) => ({ ...scanner.spanFrom(from), text }));
});

/** Gives names new spellings for the rest of the current expansion, or else of the current PROC. */
export const local: Operation = {
  parse(scanner) {
    const names = scanner.list(() => scanner.name());
    return (assembly) => {
      const { input, symbols } = assembly;
      const procedure = symbols.procedures.at(-1);
      if (!input.call && !procedure) assembly.error("LOCAL belongs in a macro, a repeat or a procedure");
      for (const { text, key } of names) {
        const unique = `??${symbols.nextSerial()}_${text}`;
        if (input.call) input.call.bindings.set(parameterKey(text, assembly), unique);
        else if (!procedure?.has(key)) procedure?.set(key, unique);
      }
    };
  },
};

export const procedure: Operation = {
  parse: () => (assembly) => {
    assembly.symbols.procedures.push(new Map());
  },
};

export const endProcedure: Operation = {
  parse: () => (assembly) => {
    if (!assembly.symbols.procedures.pop()) assembly.error("there is no procedure for this line to end");
  },
};

/** EXITM. */
export const exitBlock: Operation = {
  parse: () => (assembly) => {
    if (assembly.input.call) assembly.input.exit();
    else assembly.error("there is no macro or repeat for this line to leave");
  },
};

/** Drops a macro's first argument, and moves the others up. */
export const shiftArguments: Operation = {
  parse: () => (assembly) => {
    const { call } = assembly.input;
    if (!call?.name) return assembly.error("only a macro has arguments to shift");
    call.arguments = call.arguments.slice(1);
    bind(call);
  },
};
