import type { Operation } from "../backend.js";
import type { ObjectSection } from "../object-module.js";
import type { Assembly } from "../pass/assembly.js";
import type { Expression } from "../syntax/expression.js";

/** An expression's value, if it is known and is an address. */
export function addressOf(expression: Expression, assembly: Assembly): number | undefined {
  const { linkage, backend } = assembly;
  const value =
    linkage.relocatable && linkage.isNear(expression) ? assembly.value(expression) : assembly.constant(expression);
  if (value === undefined || (value >= 0 && value <= backend.addressSpace)) return value;
  assembly.report(assembly.dialect.expressions.overflow, `${value} is not an address in this CPU's memory`, expression);
  return value & (backend.addressSpace - 1);
}

export interface OriginOptions {
  /** A label on the line takes the address from before the move. */
  readonly labelsOldAddress?: boolean;
  /** The address may be negative, as for laying out offsets from a pointer. */
  readonly signed?: boolean;
  /** It is added to the address. */
  readonly offset?: number;
  /** Where the code will load, if not where it runs. */
  loadAddress?(address: number, assembly: Assembly): number | undefined;
}

/** ORG. */
export function origin({
  labelsOldAddress = false,
  signed = false,
  offset = 0,
  loadAddress,
}: OriginOptions = {}): Operation {
  return {
    ownsLabel: !labelsOldAddress,
    parse(scanner, label) {
      const target = scanner.expression();
      return (assembly) => {
        const { output, linkage } = assembly;
        const value = (signed && assembly.tryValue(target)) || 0;
        const named = value < 0 && value >= -0x8000 ? value : addressOf(target, assembly);
        if (named !== undefined) {
          const address = named + offset;
          const usual = linkage.phases.length > 0 ? address + output.displacement : address;
          output.moveTo(address, loadAddress?.(address, assembly) ?? usual);
        }
        assembly.address = output.address;
        assembly.records.setAddress(output);
        if (label && !labelsOldAddress) assembly.symbols.defineLabel(label, output.address);
      };
    },
  };
}

/** Starts code that runs at one address and loads at the current one. */
export const phase: Operation = {
  parse(scanner) {
    const target = scanner.expression();
    return (assembly) => {
      const { output, linkage } = assembly;
      const address = addressOf(target, assembly);
      linkage.startPhase(target);
      if (address !== undefined) output.moveTo(address, output.loadAddress);
    };
  },
};

export const dephase: Operation = {
  parse: () => (assembly) => {
    const { output, linkage } = assembly;
    const displacement = linkage.phases.pop();
    if (displacement === undefined) assembly.error("there is no phased code for this line to end");
    else output.moveTo(output.loadAddress - displacement, output.loadAddress);
  },
};

/** Switches to a section. */
export function section(kind: ObjectSection["kind"], name = ""): Operation {
  return { parse: () => (assembly) => assembly.linkage.select(kind, name) };
}

/** `COMMON /name/`. */
export const common: Operation = {
  parse(scanner) {
    const name =
      scanner
        .match(/\/([^/]*)\//y)?.[1]
        .trim()
        .toUpperCase() ?? "";
    return (assembly) => assembly.linkage.select("common", name);
  },
};

/** Sets the entry point. */
export function setEntry(entry: Expression, assembly: Assembly): void {
  const { linkage } = assembly;
  const offset = assembly.value(entry) ?? 0;
  assembly.checkFit(offset, 2, entry);
  const link = linkage.relocatable ? linkage.linkOf(entry) : undefined;
  if (link && link.kind !== "section") assembly.error("the entry point must be in this module", entry);
  else linkage.entry = { section: link?.section, offset: offset & 0xffff };
}

/** END, with an optional entry point. With `stops` false, the lines after it are assembled too. */
export function end({ warnsOfMore = false, stops = true } = {}): Operation {
  return {
    parse(scanner) {
      const commented =
        scanner.dialect.lines.operandEnd !== "comment" && /^\*\s*[a-z]/i.test(scanner.text.slice(scanner.position));
      const entry = scanner.atEnd() || commented ? undefined : scanner.expression();
      return (assembly) => {
        if (entry) setEntry(entry, assembly);
        if (!stops) return;
        const { site } = assembly;
        const more = assembly.input.stop();
        if (!more || !warnsOfMore) return;
        const hint =
          site.line.text.search(/end/i) === 0 ? "if it is meant as a label, put a colon after it" : undefined;
        const message = `the source goes on ${more.file === site.line.file ? `at line ${more.number}` : `in ${more.file}`}, but nothing after END is assembled`;
        assembly.reports.add("warning", message, site, assembly.records.count, undefined, hint);
      };
    },
  };
}
