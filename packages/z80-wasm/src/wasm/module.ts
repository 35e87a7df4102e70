// Modules of one function, and the part of the engine's interface that runs them.
import { type Code, END, encode, I32, unsigned } from "./code.js";

export type WasmFunction = (argument: number) => number;

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

export interface WasmTable {
  set(index: number, value: WasmFunction | null): void;
}

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => WasmMemory;
  Table: new (limits: { element: "anyfunc"; initial: number }) => WasmTable;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { run: WasmFunction } };
};

const PAGE_SIZE = 0x10000;
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const ANY_SIZE = [0, 0];

enum Section {
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

enum Kind {
  Function,
  Table,
  Memory,
}

export function createMemory(bytes: number): WasmMemory {
  const pages = Math.ceil(bytes / PAGE_SIZE);
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}

export function createTable(length: number): WasmTable {
  return new WebAssembly.Table({ element: "anyfunc", initial: length });
}

const vector = (...items: Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => vector(...Array.from(text, (character) => character.charCodeAt(0)));
const section = (id: Section, ...items: Code[]): Code => [id, sized(vector(...items))];

function sized(code: Code): Code {
  const bytes = encode(code);
  return [unsigned(bytes.length), bytes];
}

/** Compiles a function from an integer to an integer. Its argument is the first of its `locals`. */
export function compile(body: Code, locals: number, memory: WasmMemory, table?: WasmTable): WasmFunction {
  const imports = [[name("host"), name("memory"), Kind.Memory, ANY_SIZE]];
  if (table) imports.push([name("host"), name("table"), Kind.Table, FUNCTION_REFERENCE, ANY_SIZE]);
  const bytes = encode([
    HEADER,
    section(Section.Type, [FUNCTION_TYPE, vector(I32), vector(I32)]),
    section(Section.Import, ...imports),
    section(Section.Function, 0),
    section(Section.Export, [name("run"), Kind.Function, 0]),
    section(Section.Code, sized([vector([locals - 1, I32]), body, END])),
  ]);
  const module = new WebAssembly.Module(new Uint8Array(bytes));
  return new WebAssembly.Instance(module, { host: { memory, table } }).exports.run;
}
