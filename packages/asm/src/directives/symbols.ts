import type { Action, Operation } from "../backend.js";
import type { Assembly } from "../pass/assembly.js";
import { type Expression, type Name, termsOf } from "../syntax/expression.js";
import type { Scanner } from "../syntax/scanner.js";

function requireLabel(scanner: Scanner, label: Name | undefined): Name {
  return label ?? scanner.fail(`${scanner.operationName.toUpperCase()} needs a name before it`);
}

function assignment(name: Name, expression: Expression, kind: "constant" | "variable"): Action {
  return (assembly) => {
    const { symbols, linkage } = assembly;
    const reads = symbols.forwardReads;
    symbols.latestDependency = -1;
    const string = assembly.dialect.strings.symbolsAreNumbers ? undefined : symbols.textOf(expression);
    const text = string?.length === 1 ? undefined : string;
    symbols.toleratesUndefined = assembly.dialect.names.checksConstantsOnUse === true;
    // A string too long to be a number can still be used as data.
    const value = text && text.length > assembly.dialect.strings.packed ? 0 : assembly.exactValue(expression);
    symbols.toleratesUndefined = false;
    const link = linkage.relocatable ? linkage.linkOf(expression) : undefined;
    const dependence = assembly.sizing.dependenceOf(expression);
    const entry = symbols.define(symbols.nextTemporary(name) ?? name, value, kind);
    entry.dependence = dependence;
    entry.provisional = symbols.forwardReads !== reads;
    if (entry.provisional && kind === "constant") assembly.chains.note(entry, expression);
    const isNumber =
      assembly.dialect.layout.numbersAreNeverLater && !termsOf(expression).some((term) => term.kind === "here");
    entry.settledAt = Math.max(isNumber ? -1 : entry.settledAt, symbols.latestDependency);
    entry.text = text;
    if (assembly.dialect.names.constantsOwnLocals) symbols.adoptLocals(name, entry);
    if (link) linkage.bind(entry, link, expression);
    assembly.records.mark("assignment", value);
  };
}

/** EQU, which defines a constant, and SET or DEFL, which define a variable. */
export function assign(kind: "constant" | "variable"): Operation {
  return {
    ownsLabel: true,
    parse: (scanner, label) => assignment(requireLabel(scanner, label), scanner.expression(), kind),
  };
}

/** A directive that does something for each of a list of names. */
export function forNames(act: (name: Name, assembly: Assembly) => void): Operation {
  return {
    parse(scanner) {
      const names = scanner.list(() => scanner.name());
      return (assembly) => {
        for (const name of names) act(name, assembly);
      };
    },
  };
}

export const publicNames = forNames((name, assembly) => assembly.linkage.publish(name));
export const externalNames = forNames((name, assembly) => assembly.linkage.declareExternal(name));

/** Names the object module. */
export const moduleName: Operation = {
  parse(scanner) {
    const [, name] = scanner.match(/\(?\s*['"]?([^\s'");]+)['"]?\s*\)?/y) ?? scanner.expected("a name");
    return (assembly) => {
      assembly.linkage.name = name;
    };
  },
};
