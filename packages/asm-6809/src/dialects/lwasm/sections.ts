// Sections and shared symbols, for lwlink.
import {
  type Assembly,
  directives,
  type Expression,
  type Name,
  type Operation,
  type Operations,
  type Section,
  type SymbolEntry,
} from "@wyvern8/asm";
import { setDirectPage } from "../../rules.js";
import { isOn } from "./pragmas.js";
import { implyTarget } from "./targets.js";

type Kind = "code" | "data" | "constant";

const sectionState = () => ({
  kinds: new Map<string, Kind>(),
  current: undefined as string | undefined,
  /** The sections that have had an ORG. */
  withOrigin: new Set<string | undefined>(),
  /** Where each symbol was defined, if in a section that is not constant. */
  homes: new Map<SymbolEntry, Section>(),
});

/** lwlink adds a section's address to every symbol that it exports, even to a constant. */
function publish(name: Name, assembly: Assembly): void {
  assembly.linkage.publish(name, (entry) => assembly.state(sectionState).homes.get(entry));
}

/** Outside a section, and in a constant one, addresses are plain numbers from 0. */
function countFromZero(assembly: Assembly): void {
  assembly.linkage.phases.length = 0;
  assembly.linkage.externalOrigin = undefined;
  assembly.linkage.select("absolute", "");
  assembly.output.moveTo(0, 0);
}

/** Sets up a pass that makes an object module. A source that has sections starts outside them. */
export function startObject(assembly: Assembly, hasSections: boolean): void {
  const { linkage, symbols } = assembly;
  linkage.becomeRelocatable();
  setDirectPage(assembly, -1);
  // The sections must be numbered alike in every pass, whether or not it knew of them.
  countFromZero(assembly);
  if (!hasSections) linkage.select("code", "");
  const state = assembly.state(sectionState);
  assembly.observers.push({
    line() {
      if (assembly.output.section.kind !== "code" && assembly.output.discardRun().some((byte) => byte !== 0))
        assembly.warning(
          "these bytes only take up space, since lwlink loads none here",
          undefined,
          "put them in a section of code",
        );
    },
    symbol(entry) {
      const { name, value = 0 } = entry;
      const { section } = assembly.output;
      if (section.kind !== "absolute") state.homes.set(entry, section);
      // The linker reads a module's type and attributes from the symbols of this section.
      if (state.current === "__os9") linkage.describe({ locals: { [name]: value } });
      else if (state.current && isOn("export", assembly) && !/[ #]/.test(name))
        assembly.defer(() => {
          if (entry.base?.kind !== "external") publish(symbols.derived(name, { from: 0, to: 0 }), assembly);
        });
    },
  });
}

function kindOf(name: string, flag: string | undefined): Kind | undefined {
  if (flag === undefined) return /^\.?bss$/i.test(name) ? "data" : /^_constants?$/i.test(name) ? "constant" : "code";
  return /^!(bss|constant)$/.test(flag) ? "code" : flag === "bss" ? "data" : flag === "constant" ? flag : undefined;
}

const section: Operation = {
  parse(scanner) {
    const [, name, flag] = scanner.match(/([^\s,;]+)(?:,([^\s;]*))?/y) ?? scanner.expected("a section's name");
    const written = kindOf(name, flag?.toLowerCase()) ?? scanner.fail(`there is no section flag "${flag}"`);
    return (assembly) => {
      const state = assembly.state(sectionState);
      const kind = state.kinds.get(name) ?? written;
      implyTarget("object", assembly);
      state.kinds.set(name, kind);
      state.current = name;
      countFromZero(assembly);
      if (kind === "constant") return;
      assembly.linkage.select(kind, name);
      if (state.withOrigin.has(name)) assembly.linkage.phases.push(0);
    };
  },
};

/**
 * In a section, ORG makes the addresses that follow absolute, or relative to an external symbol, and the bytes still follow those
 * before. Returns false if the source has no sections.
 */
export function originInSection(target: Expression, assembly: Assembly): boolean {
  const { linkage, output } = assembly;
  const { current, withOrigin } = assembly.state(sectionState);
  const isConstant = output.section.kind === "absolute";
  if (current === undefined && !isConstant) return false;
  const base = linkage.linkOf(target);
  linkage.externalOrigin = base?.kind === "external" ? base.name : undefined;
  const address = ((linkage.externalOrigin ? assembly.value(target) : assembly.constant(target)) ?? 0) % 0x10000;
  if (!isConstant && !withOrigin.has(current)) linkage.phases.push(0);
  withOrigin.add(current);
  output.moveTo(address, isConstant ? address : output.loadAddress);
  assembly.address = address;
  return true;
}

const endSection: Operation = {
  parse: () => (assembly) => {
    const state = assembly.state(sectionState);
    if (state.current === undefined) assembly.error("there is no section for this line to end");
    state.current = undefined;
    countFromZero(assembly);
  },
};

/** A directive for the name in the label field, or else for those in the operand. */
function forLabelOrNames(act: (name: Name, assembly: Assembly) => void): Operation {
  const forOperands = directives.forNames(act);
  return {
    ownsLabel: true,
    parse: (scanner, label) => (label ? (assembly) => act(label, assembly) : forOperands.parse(scanner, undefined)),
  };
}

/** lwasm leaves a name to lwlink until the module defines it. That makes another program only if it is a constant. */
function importName(name: Name, assembly: Assembly): void {
  const { linkage, symbols } = assembly;
  if (!linkage.relocatable) {
    linkage.declareExternal(name);
    return;
  }
  linkage.importIfUndefined(name);
  if (symbols.isDefined(name)) return;
  assembly.defer(() => {
    const entry = symbols.resolve(name);
    if (entry.base || !assembly.state(sectionState).homes.has(entry)) return;
    const message = `"${name.text}" is a constant of this module; above its definition, lwlink would add an address to it`;
    assembly.warning(message, name, "define it in a constant section");
  });
}

const { named } = directives;

export const sectionDirectives: Operations = {
  ...named("section sect .area", section),
  ...named("endsection endsect", endSection),
  ...named(
    "export .globl",
    forLabelOrNames((name, assembly) => {
      const { linkage } = assembly;
      if (isOn("importundefexport", assembly)) linkage.publishOrImport(name);
      else if (linkage.relocatable) publish(name, assembly);
    }),
  ),
  ...named("import extern external", forLabelOrNames(importName)),
  extdep: forLabelOrNames((name, { linkage }) => linkage.dependOn(name)),
};
