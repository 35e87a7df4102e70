// A project as JSON, for the browser's storage and for share links:
//
//     { "version": 1, "name": .., "main": .., "files": [{ "name": .., "text" or "base64": .. }], "settings": {..} }
import { cpuNames } from "@wyvern8/toolchain";
import { toBase64 } from "./base64.js";
import { findFile, type Project, type ProjectFile, type Settings } from "./project.js";
import * as shape from "./shape.js";

const VERSION = 1;
export const MOST_FILES = 1000;

export const isValidName = (name: string): boolean => /^\P{Cc}{1,255}$/u.test(name);

const name: shape.Shape<string> = (value, path) =>
  typeof value === "string" && isValidName(value) ? value : shape.refuse(path, "a name");

const anyNumber = shape.integer(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

const settings = shape.record<Settings>({
  cpu: shape.optional(shape.oneOf(...cpuNames)),
  dialect: shape.optional(name),
  machine: shape.optional(name),
  testMachine: shape.optional(name),
  includePaths: shape.optional(shape.list(name, MOST_FILES)),
  defines: shape.optional(
    shape.dictionary((value, path) => (typeof value === "string" ? value : anyNumber(value, path))),
  ),
  moreSources: shape.optional(shape.list(name, MOST_FILES)),
  pragmas: shape.optional(shape.list(shape.text, 128)),
  format: shape.optional(name),
  defaultCpu: shape.optional(shape.oneOf(...cpuNames)),
  origin: shape.optional(shape.integer(0, 0xffff)),
  entry: shape.optional(shape.integer(0, 0xffff)),
  boardRom: shape.optional(name),
  symbols: shape.optional(name),
  arguments: shape.optional(shape.list(shape.text, 128)),
  folder: shape.optional(name),
  disks: shape.optional(shape.list(name, MOST_FILES)),
  voltages: shape.optional(shape.dictionary(shape.real(-Number.MAX_VALUE, Number.MAX_VALUE))),
  jit: shape.optional(shape.flag),
  ram: shape.optional(shape.oneOf(32, 64)),
  artefacts: shape.optional(shape.oneOf("blue", "red", "off")),
  alwaysDos: shape.optional(shape.flag),
  fastLoad: shape.optional(shape.flag),
  autostart: shape.optional(shape.flag),
});

const storedFile = shape.record<{ name: string; text?: string; base64?: Uint8Array }>({
  name,
  text: shape.optional(shape.text),
  base64: shape.optional(shape.bytes),
});

const file: shape.Shape<ProjectFile> = (value, path) => {
  const { name, text, base64 } = storedFile(value, path);
  return { name, content: text ?? base64 ?? shape.refuse(path, "a file with content") };
};

const project = shape.record<Project>({ name, main: name, files: shape.list(file, MOST_FILES), settings });

export function writeProject({ name, main, files, settings }: Project): string {
  const stored = files.map(({ name, content }) =>
    typeof content === "string" ? { name, text: content } : { name, base64: toBase64(content) },
  );
  return JSON.stringify({ version: VERSION, name, main, files: stored, settings });
}

/** Throws `WorkbenchError`. */
export function readProject(json: string): Project {
  const read = shape.readDocument(json, VERSION, project);
  if (new Set(read.files.map(({ name }) => name)).size < read.files.length) shape.refuse("files", "differently named");
  if (!findFile(read, read.main)) shape.refuse("main", "one of the files");
  return read;
}
