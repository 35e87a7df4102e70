// Finds what a name means in C at some place in the program, and where its value is.
import { type CType, type Structure, sizeOf } from "../debug-info/c-types.js";
import type { CFunction } from "../debug-info/sdcc-code.js";
import type { Block, Variable } from "../debug-info/sdcc-records.js";
import { mangled } from "../debug-info/source-search.js";
import { DebuggerError } from "../error.js";
import { type CValue, inMemory } from "../language/c-values.js";
import { ADDRESS_BYTES, type Frame, framesOf } from "../session/call-stack.js";
import type { Program } from "./program.js";

/** One level of the call stack. The outermost has no frame. */
export interface Activation {
  readonly address: number;
  readonly frame: Frame | undefined;
}

/** Innermost first. */
export function activationsOf(program: Program): Activation[] {
  const frames = framesOf(program.calls?.top);
  return [program.pc, ...frames.map(({ site }) => site)].map((address, level) => ({ address, frame: frames[level] }));
}

const isIn = ({ module = "" }: Pick<Variable, "module">, name: string | undefined) =>
  mangled(module) === mangled(name ?? "");

const encloses = (outer: Block, inner: Block) =>
  outer.level <= 1 || outer.block === inner.block || (outer.block < inner.block && outer.level < inner.level);

export class CScope {
  /** The level of the call stack whose locals names now mean. An expression keeps the one that it was compiled at. */
  level = 0;
  readonly #program: Program;
  readonly #variables: readonly Variable[];

  constructor(program: Program, variables: readonly Variable[]) {
    this.#program = program;
    this.#variables = variables;
  }

  atLevel<Result>(level: number, work: () => Result): Result {
    const before = this.level;
    this.level = level;
    try {
      return work();
    } finally {
      this.level = before;
    }
  }

  /**
   * The variable of this name as the code at `address` sees it; by default, the innermost C code on the call stack.
   * `qualifier` is a function or a file.
   */
  find(name: string, address?: number, qualifier?: string): CValue | undefined {
    const named = this.#variables.filter((variable) => variable.name === name);
    if (named.length === 0) return undefined;
    const variable = qualifier
      ? named.find((each) => (each.owner ? each.owner === qualifier : isIn(each, qualifier.replace(/\.\w+$/, ""))))
      : this.#visible(named, address);
    return variable && this.#valueOf(variable, address === undefined ? this.level : 0);
  }

  /** The parameters and locals that are in scope. */
  locals(): [name: string, value: CValue][] {
    const place = this.#placeAt(undefined);
    if (!place?.routine) throw new DebuggerError("the program is in no C function");
    const locals = this.#localsOf(place.routine, this.#variables).filter((local) => encloses(local, place));
    const innermost = new Map(locals.sort((a, b) => a.block - b.block).map((local) => [local.name, local]));
    return [...innermost].map(([name, local]) => [name, this.#valueOf(local, this.level)]);
  }

  /** The variables that belong to no function. One whose name is not its alone has its file's before it. */
  globals(): [name: string, value: CValue][] {
    const all = this.#variables.filter(({ owner, type }) => !owner && type.kind !== "function");
    return all.map((variable) => {
      const { name, module } = variable;
      const isShared = module && this.#variables.some((other) => other !== variable && other.name === name);
      return [isShared ? `${module}::${name}` : name, this.#valueOf(variable, 0)];
    });
  }

  /** The structure or union with this tag, if some variable leads to one. */
  structure(tag: string): Structure | undefined {
    const types = new Set<CType>(this.#variables.map(({ type }) => type));
    for (const type of types) {
      if (type.kind === "structure" && type.tag === tag) return type;
      if (type.kind === "structure") for (const member of type.members) types.add(member.type);
      else if (type.kind === "pointer" || type.kind === "array")
        types.add("target" in type ? type.target : type.element);
    }
    return undefined;
  }

  /** The function that has a local of this name. */
  ownerOf(name: string): string | undefined {
    return this.#variables.find((variable) => variable.name === name)?.owner;
  }

  /** Whether a variable with a fixed address lies over this one. */
  covers(address: number): boolean {
    return this.#variables.some(
      ({ storage, type }) =>
        storage.kind === "memory" && address >= storage.address && address < storage.address + sizeOf(type),
    );
  }

  #placeAt(address: number | undefined) {
    const levels = address === undefined ? activationsOf(this.#program).slice(this.level) : [{ address }];
    return levels.map((each) => this.#program.lineAt(each.address)?.compiled).find(Boolean);
  }

  #localsOf(routine: CFunction | undefined, variables: readonly Variable[]): Variable[] {
    return variables.filter((each) => routine && each.owner === routine.name && isIn(each, routine.module));
  }

  #visible(named: readonly Variable[], address: number | undefined): Variable | undefined {
    const place = this.#placeAt(address);
    const locals = this.#localsOf(place?.routine, named).sort((a, b) => b.block - a.block);
    const outer = named.filter(({ owner }) => !owner);
    const variable =
      locals.find((local) => place && encloses(local, place)) ??
      outer.find((each) => each.module && isIn(each, place?.routine?.module)) ??
      outer.find(({ module }) => !module) ??
      // SDCC puts the start of a `for` outside the block of its counter.
      locals.at(-1);
    if (variable || outer.length < 2) return variable ?? outer[0];
    const choices = outer.map(({ module, name }) => `${module}::${name}`);
    throw new DebuggerError(`"${named[0].name}" could be ${choices.join(" or ")}`);
  }

  #valueOf(variable: Variable, level: number): CValue {
    const { name, type, storage } = variable;
    const program = this.#program;
    const { machine, model } = program;
    switch (storage.kind) {
      case "memory":
        return inMemory(type, () => storage.address & 0xffff, program);
      case "port":
        return { type, where: "a port", read: () => Uint8Array.of(machine.ports?.peek(storage.address) ?? 0xff) };
      case "stack":
        return inMemory(type, () => this.#stackAddress(variable, storage.offset, level) & 0xffff, program);
      case "registers": {
        const registers = storage.names.flatMap((each) => model.registers.get(each) ?? []);
        const read = () => {
          if (registers.length !== sizeOf(type)) throw new DebuggerError(`the compiler has optimised ${name} away`);
          if (!this.#activationOf(variable, level).isInnermost)
            throw new DebuggerError(`${name} is kept in registers, which the call under way may have changed`);
          return Uint8Array.from(registers, (register) => register.read(machine.cpu));
        };
        return { type, read, registers, where: storage.names.toReversed().join("").toUpperCase() };
      }
    }
  }

  /** The latest call of a local's function, at this level or further out. */
  #activationOf(local: Variable, from: number): { routine: CFunction; frame: Frame | undefined; isInnermost: boolean } {
    for (const [level, { address, frame }] of activationsOf(this.#program).entries()) {
      const routine = this.#program.lineAt(address)?.compiled?.routine;
      if (level >= from && routine && this.#localsOf(routine, [local]).length > 0)
        return { routine, frame, isInnermost: level === 0 };
    }
    throw new DebuggerError(`${local.name} is a local of ${local.owner}, which is not running`);
  }

  /** Offsets are from the frame pointer, though many functions do without one. So this counts from the return address. */
  #stackAddress(local: Variable, offset: number, level: number): number {
    const { routine, frame, isInnermost } = this.#activationOf(local, level);
    const pointer = this.#program.model.registers.get(routine.framePointer ?? "");
    if (!frame) {
      if (pointer && isInnermost) return pointer.read(this.#program.machine.cpu) + offset;
      throw new DebuggerError(`the place of ${local.name} is not known, since no call of ${routine.name} was seen`);
    }
    if (offset < 0) return frame.slot - routine.savedBytes + offset;
    // The offsets of parameters allow for a saved frame pointer, unless the whole file was compiled without one.
    const allowsNone = this.#localsOf(routine, this.#variables).some(
      ({ storage }) => storage.kind === "stack" && storage.offset === ADDRESS_BYTES,
    );
    return frame.slot + offset - (allowsNone ? 0 : ADDRESS_BYTES);
  }
}
