import { FatalFault, limits } from "../limits.js";
import type {
  LinkAddress,
  LinkExpression,
  ObjectModule,
  ObjectSection,
  PublicSymbol,
  SectionAddress,
} from "../object-module.js";
import type { Expression, InfixExpression, Name } from "../syntax/expression.js";
import { plus } from "../syntax/operators.js";
import type { Assembly } from "./assembly.js";
import { Section, type SectionRun } from "./output.js";

const noSpan = { from: 0, to: 0 };

export const isAddress = (link: LinkExpression): link is LinkAddress =>
  link.kind === "section" || link.kind === "external";

const isExternalPlusAddress = (link: LinkExpression) =>
  link.kind === "infix" &&
  link.operator === "add" &&
  [link.left.kind, link.right.kind].sort().join() === "external,section";

/**
 * Sections, and the symbols that modules share. In an object module every section starts at 0, and a value may be
 * relative to one. Otherwise each section is placed after the one before, and every value is absolute.
 */
export class Linkage {
  relocatable: boolean;
  name: string | undefined = undefined;
  readonly libraries: string[] = [];
  readonly sections: Section[];
  /** @internal */
  entry: SectionAddress | undefined = undefined;
  private readonly publics = new Map<string, PublicSymbol>();
  private readonly externals = new Set<string>();
  /** How many blocks of phased code are open, and the displacement outside each. */
  readonly phases: number[] = [];

  /** @internal */
  constructor(
    private readonly assembly: Assembly,
    relocatable: boolean,
    origin: number,
  ) {
    this.relocatable = relocatable;
    this.sections = [new Section("code", "", relocatable ? 0 : origin)];
  }

  /** Makes the output an object module, for a source that says so before any code. */
  becomeRelocatable(): void {
    this.relocatable = true;
    this.sections[0].end = 0;
    this.assembly.output.moveTo(0, 0);
  }

  /** Switches to a section. A new one is placed after the newest so far, or else after the current one. */
  select(kind: ObjectSection["kind"], name: string, after: "newest" | "current" = "newest"): void {
    let section = this.sections.find((other) => other.kind === kind && other.name === name);
    if (!section) {
      if (this.sections.length === limits.sections)
        throw new FatalFault(`there are more than the limit of ${limits.sections} sections`);
      const current = this.assembly.output.section;
      const previous = this.sections.findLastIndex((other) =>
        after === "current" ? other === current : other.kind !== "absolute",
      );
      const placed = !this.relocatable && kind !== "absolute";
      section = new Section(kind, name, placed ? (this.assembly.value(this.endOf(Math.max(0, previous))) ?? 0) : 0);
      this.sections.push(section);
    }
    this.assembly.output.switchTo(section);
    if (kind === "common") this.assembly.output.moveTo(section.start, section.start);
  }

  /** @internal Notes where the sections ended, for the next pass to place them. */
  finish(): void {
    if (this.sections.length === 1) return;
    for (const [index, section] of this.sections.entries()) {
      const end = section.kind === "common" ? section.end : section.address + section.displacement;
      this.assembly.symbols.define(this.endOf(index), end, "constant");
    }
  }

  /** @internal What the current address is relative to. */
  here(): LinkAddress | undefined {
    const { section } = this.assembly.output;
    if (!this.relocatable || section.kind === "absolute" || this.phases.length > 0 || this.assembly.structure)
      return undefined;
    return { kind: "section", section: this.sections.indexOf(section), offset: this.assembly.address };
  }

  publish(name: Name): void {
    const { assembly } = this;
    assembly.defer(() => {
      const offset = assembly.value(name);
      const { base, name: spelling } = assembly.symbols.resolve(name);
      if (base?.kind === "external") assembly.error(`"${name.text}" is external, so it cannot be public`, name);
      else if (offset !== undefined)
        this.publics.set(spelling, { name: spelling, section: base?.section, offset: offset & 0xffff });
    });
  }

  /** Makes a name public if the module turns out to define it, and otherwise external. */
  publishOrImport(name: Name): void {
    this.assembly.defer(() =>
      this.assembly.symbols.isDefined(name) ? this.publish(name) : this.declareExternal(name),
    );
  }

  declareExternal(name: Name): void {
    const { assembly } = this;
    if (assembly.symbols.isDefined(name) && assembly.symbols.resolve(name).base?.kind === "external") return;
    const entry = assembly.symbols.define(name, 0, "constant");
    entry.base = { kind: "external", name: entry.name, offset: 0 };
    this.externals.add(entry.name);
    if (this.relocatable) return;
    assembly.defer(() => {
      if (!assembly.symbols.isUsed(name)) return;
      const hint = "assemble each module to a .rel file, then link them";
      assembly.error(`"${name.text}" is external, and only a linker can supply it`, name, hint);
    });
  }

  /** What the linker must work out for an expression; undefined if its value is absolute. */
  linkOf(expression: Expression): LinkExpression | undefined {
    switch (expression.kind) {
      case "here":
        return this.here();
      case "name": {
        const { base, value = 0 } = this.assembly.symbols.resolve(expression);
        return base && { ...base, offset: value & 0xffff };
      }
      case "prefix": {
        const operand = this.linkOf(expression.operand);
        const { link } = expression.operator;
        if (!operand || expression.operator === plus) return operand;
        return link ? { kind: "prefix", operator: link, operand } : this.unlinkable(expression);
      }
      case "infix":
        return this.linkOfInfix(expression);
      default:
        return undefined;
    }
  }

  /** @internal Notes a fixup for the bytes about to be emitted, if the expression needs one. */
  fixUp(expression: Expression, size: number): boolean {
    const value = this.linkOf(expression);
    if (!value) return false;
    const { output } = this.assembly;
    const simple = size === 2 && (isAddress(value) || isExternalPlusAddress(value));
    if ((size === 1 || size === 2) && (simple || !this.assembly.dialect.expressions.linksOnlySums))
      output.section.fixups.push({ offset: output.loadAddress, size, value });
    else this.unlinkable(expression);
    return true;
  }

  /** @internal Whether an expression is relative to the same thing as the current address, so that their distance is known. */
  isNear(expression: Expression): boolean {
    const [target, here] = [this.linkOf(expression), this.here()];
    if (!target || !here) return target === here;
    return target.kind === "section" && here.kind === "section" && target.section === here.section;
  }

  /** @internal */
  toObject(runs: readonly SectionRun[], defaultName: string): ObjectModule {
    const sections = this.sections.map((section) => ({
      kind: section.kind,
      name: section.name,
      size: section.end,
      chunks: runs.flatMap(({ section: own, address, bytes }) =>
        own === section && bytes ? [{ offset: address, bytes }] : [],
      ),
      fixups: section.fixups,
    }));
    const { name = defaultName, entry, libraries } = this;
    const { byteOrder } = this.assembly.backend;
    return {
      name,
      byteOrder,
      sections,
      publics: [...this.publics.values()],
      externals: [...this.externals],
      entry,
      libraries,
    };
  }

  private endOf(index: number): Name {
    return this.assembly.symbols.derived(`section ${index}`, noSpan);
  }

  private linkOfInfix(expression: InfixExpression): LinkExpression | undefined {
    const [left, right] = [this.linkOf(expression.left), this.linkOf(expression.right)];
    if (!left && !right) return undefined;
    const { link, compares } = expression.operator;
    const together = left?.kind === "section" && right?.kind === "section" && left.section === right.section;
    if (together && (compares || link === "subtract")) return undefined;
    if (!link) return this.unlinkable(expression);

    const wordOf = (operand: Expression) => (this.assembly.value(operand) ?? 0) & 0xffff;
    const only = left && right ? undefined : (left ?? right);
    if (only && isAddress(only) && (link === "add" || (link === "subtract" && left))) {
      return { ...only, offset: wordOf(expression) };
    }
    return {
      kind: "infix",
      operator: link,
      left: left ?? { kind: "number", value: wordOf(expression.left) },
      right: right ?? { kind: "number", value: wordOf(expression.right) },
    };
  }

  private unlinkable(expression: Expression): undefined {
    this.assembly.error("a linker cannot do this to a relocatable or external value", expression);
    return undefined;
  }
}
