import type { Operation } from "../backend.js";
import { limits } from "../limits.js";
import type { Assembly } from "../pass/assembly.js";
import { outputTooLarge, Section } from "../pass/output.js";
import type { SymbolEntry } from "../pass/symbol-entry.js";
import type { Expression, Name, Span } from "../syntax/expression.js";
import type { Scanner } from "../syntax/scanner.js";
import { advance, countOf } from "./space.js";

/** A value that an instance may replace; space, which it may not; or a structure within the structure. */
type Member =
  | { readonly kind: "value"; readonly size: number; readonly value: Expression; readonly isText?: boolean }
  | { readonly kind: "space"; readonly size: number; readonly filler: number | undefined }
  | { readonly kind: "group"; readonly members: readonly Member[] };

interface Field {
  readonly name: string;
  readonly offset: number;
}

interface Structure {
  readonly fullName: string;
  readonly size: number;
  readonly fields: readonly Field[];
  readonly members: readonly Member[];
}

/** A value, one that was left out, or those in braces. */
type Initializer = Expression | undefined | Initializer[];

export interface StructureOptions {
  /** The structure's name is a symbol for its size. */
  readonly namesSize: boolean;
  /** What an instance's reserved space is filled with, if it is. */
  readonly filler?: number;
}

const structureTable = () => new Map<string, Structure>();

/** The symbol that holds the size of a structure, or of an instance of one. */
export const sizeName = (name: string) => `size of ${name}`;

/** The structures that a name may mean here, the nearest first. */
function fullNames(name: string, { dialect, symbols }: Assembly): readonly string[] {
  const { qualify, isLocal } = dialect.names;
  const isQualified = qualify && name[0] !== "." && (symbols.scope.module !== "" || isLocal?.(name));
  return isQualified ? qualify(name, symbols.scope) : [symbols.scope.module + name, name];
}

/** A string among bytes stands for its characters. */
const spell = (item: Expression): Expression[] =>
  item.kind === "string" ? [...item.text].map((text) => ({ ...item, text })) : [item];

/** Collects the fields of a structure, whose lines are laid out from 0 in a section that is then thrown away. */
export class StructureBuilder {
  readonly fields: Field[] = [];
  readonly members: Member[] = [];
  readonly outerSection: Section;
  readonly outputLength: number;
  readonly fullName: string;

  constructor(
    private readonly assembly: Assembly,
    readonly name: Name,
    readonly options: StructureOptions,
  ) {
    this.outerSection = assembly.output.section;
    this.outputLength = assembly.output.length;
    this.fullName = fullNames(name.text, assembly)[0];
    assembly.output.switchTo(new Section("absolute", "", 0));
  }

  addField(name: Span & { text: string }, offset: number): SymbolEntry {
    const { symbols } = this.assembly;
    const field = { name: name.text.replace(/^\./, ""), offset };
    this.fields.push(field);
    return symbols.define(symbols.derived(`${this.fullName}.${field.name}`, name), offset, "constant");
  }

  addValues(items: readonly Expression[], size: number): void {
    for (const item of size === 1 ? items.flatMap(spell) : items)
      this.add({ kind: "value", size, value: this.fix(item) }, size);
  }

  addSpace(size: number, filler: number | undefined): void {
    this.add({ kind: "space", size, filler }, size);
  }

  add(member: Member, size: number): void {
    if (this.assembly.output.address + size > limits.outputBytes) throw outputTooLarge();
    if (size > 0) this.members.push(member);
    this.assembly.output.reserve(size);
  }

  /** An expression's value here, where it was written. */
  fix(item: Expression): Expression {
    return { kind: "number", from: 0, to: 0, value: this.assembly.constant(item) ?? 0 };
  }
}

/** Unless a comment may follow without a mark, the comma between values may be left out. */
const hasMoreValues = (scanner: Scanner) =>
  scanner.accept(",") || (scanner.dialect.lines.operandEnd === "comment" && !scanner.atEnd() && scanner.peek() !== "}");

function readInitializers(scanner: Scanner): Initializer[] {
  if (++scanner.depth > limits.bracketDepth) scanner.expected(`at most ${limits.bracketDepth} levels of braces`);
  const values: Initializer[] = [];
  for (let more = true; more; more = hasMoreValues(scanner)) {
    if (scanner.atOperandEnd() || ",}".includes(scanner.peek())) values.push(undefined);
    else if (!scanner.accept("{")) values.push(scanner.expression());
    else {
      values.push(readInitializers(scanner));
      scanner.expect("}");
    }
  }
  scanner.depth--;
  return values;
}

/** The members with their values replaced by those given, which are taken from the front of `given`. */
function initialize(members: readonly Member[], given: Initializer[], assembly: Assembly): Member[] {
  return members.map((member) => {
    if (member.kind === "space" || given.length === 0) return member;
    const [next] = given;
    if (member.kind === "group") {
      if (!Array.isArray(next)) return { kind: "group", members: initialize(member.members, given, assembly) };
      given.shift();
      return { kind: "group", members: initializeAll(member.members, next, assembly) };
    }
    if (Array.isArray(next)) return member;
    // Where a string can stand for a number, it is spelt out only in a text field.
    const takesText = member.isText || !assembly.dialect.strings.symbolsAreNumbers;
    if (next && member.size === 1 && takesText) given.splice(0, 1, ...spell(next));
    const value = given.shift();
    return value && !Array.isArray(value) ? { ...member, value: assembly.structure?.fix(value) ?? value } : member;
  });
}

function initializeAll(members: readonly Member[], values: readonly Initializer[], assembly: Assembly): Member[] {
  const given = [...values];
  const result = initialize(members, given, assembly);
  if (given.some((value) => value !== undefined))
    assembly.error("there are more values than the structure has fields for");
  return result;
}

function emitMembers(members: readonly Member[], filler: number | undefined, assembly: Assembly): void {
  for (const member of members) {
    if (member.kind === "group") emitMembers(member.members, filler, assembly);
    else if (member.kind === "space") advance(assembly, member.size, member.filler ?? filler);
    else assembly.emit(member.value, member.size);
  }
}

function nameFields(label: Name, address: number, { fullName, size, fields }: Structure, assembly: Assembly): void {
  const { symbols, structure: outer, linkage } = assembly;
  assembly.input.spend(fields.length * 4);
  symbols.defineLabel(label, address);
  const owner = outer ? `${outer.fullName}.${label.text}` : symbols.resolve(label).name;
  symbols.define(symbols.derived(sizeName(owner), label), size, "variable");
  for (const { name, offset } of fields) {
    const entry = outer
      ? outer.addField({ ...label, text: `${label.text}.${name}` }, address + offset)
      : symbols.define(symbols.derived(`${owner}.${name}`, label), address + offset, "label");
    if (!outer) entry.base = linkage.here();
    assembly.recorder?.fields.set(entry, `${fullName}.${name}`);
  }
}

/** `[label] Structure [values]` places one; `label Structure = address` only names the fields of one that is there. */
function instanceOf(key: string, { filler }: StructureOptions): Operation {
  return {
    ownsLabel: true,
    parse(scanner, label) {
      const word = scanner.operationName;
      const place = label && scanner.accept("=") ? scanner.expression() : undefined;
      const takesValues = scanner.dialect.lines.operandEnd !== "space";
      const written = place || scanner.atEnd() || !takesValues ? [] : readInitializers(scanner);
      const values = written.length === 1 && Array.isArray(written[0]) ? written[0] : written;
      return (assembly) => {
        const table = assembly.state(structureTable);
        const structure = fullNames(key, assembly)
          .map((name) => table.get(name))
          .find((found) => found);
        if (!structure) return assembly.error(`there is no structure "${key}" in this module`);
        assembly.recorder?.declaration({ kind: "structure", word, fullName: structure.fullName, defines: false });
        if (label) nameFields(label, place ? (assembly.constant(place) ?? 0) : assembly.address, structure, assembly);
        const members = initializeAll(structure.members, values, assembly);
        if (assembly.structure) assembly.structure.add({ kind: "group", members }, structure.size);
        else if (!place) emitMembers(members, filler, assembly);
      };
    },
  };
}

/** `name STRUCT` or `STRUCT name[,offset]`. */
export function structure(options: StructureOptions): Operation {
  return {
    ownsLabel: true,
    parse(scanner, label) {
      const name = label ?? scanner.name();
      const offset = !label && scanner.accept(",") ? scanner.expression() : undefined;
      return (assembly) => {
        if (assembly.structure) return assembly.error("a structure cannot be declared inside another");
        const builder = new StructureBuilder(assembly, name, options);
        assembly.structure = builder;
        assembly.declare("structure", name.text, { fullName: builder.fullName });
        if (offset) builder.addSpace(countOf(offset, assembly), undefined);
        assembly.defer(() => {
          if (assembly.structure === builder)
            assembly.error("this structure is never ended", undefined, "end it with ENDS");
        });
      };
    },
  };
}

export const endStructure: Operation = {
  parse: () => (assembly) => {
    const { structure: builder, output, symbols } = assembly;
    if (!builder) return assembly.error("there is no structure for this line to end");
    const { name, fullName, fields, members, options } = builder;
    const size = output.address;
    if (output.length > builder.outputLength) assembly.error("a structure can hold only data and reserved space");
    assembly.structure = undefined;
    output.switchTo(builder.outerSection);

    symbols.define(symbols.derived(sizeName(fullName), name), size, "variable");
    if (options.namesSize) symbols.define(symbols.derived(fullName, name), size, "constant");
    assembly.state(structureTable).set(fullName, { fullName, size, fields, members });
    // Within a module it also goes by the rest of its name, which other modules may share.
    const spellings = fullName.split(".").map((_, index, parts) => parts.slice(index).join("."));
    const shortNames = symbols.scope.module === "" ? [] : spellings;
    const absolute = fullNames(`@${fullName}`, assembly)[0] === fullName ? [`@${fullName}`] : [];
    for (const key of new Set([fullName, name.text, ...shortNames, ...absolute])) {
      if (!assembly.userOperations.has(key) || !options.namesSize)
        assembly.defineOperation(key, "structure", instanceOf(key, options));
    }
  },
};

/** `length[,{bytes}]`: a field of text, whose last byte fills the rest of it. */
export const textField: Operation = {
  parse(scanner) {
    const length = scanner.expression();
    const given = scanner.accept(",") ? readInitializers(scanner).flat() : [];
    const items = given.flatMap((item) => (item && !Array.isArray(item) ? spell(item) : []));
    if (items.length === 0) items.push({ kind: "number", from: 0, to: 0, value: 0 });
    return (assembly) => {
      const { structure: builder } = assembly;
      const size = countOf(length, assembly);
      if (!builder || size > 8192)
        return assembly.error("a text field belongs in a structure, and has at most 8192 bytes");
      const member = (index: number): Member => ({
        kind: "value",
        size: 1,
        isText: true,
        value: builder.fix(items[Math.min(index, items.length - 1)]),
      });
      builder.add({ kind: "group", members: Array.from({ length: size }, (_, index) => member(index)) }, size);
    };
  },
};
