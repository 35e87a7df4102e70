import { assembleSource, openSession } from "@wyvern8/toolchain";
import { Debugger } from "../src/index.js";

/** Assembles `source` as main.asm and loads it. `output` gives what it has printed so far. */
export function load(source, { cpu = "z80", machine = undefined, files = {} } = {}) {
  const read = (path) => (Object.hasOwn(files, path) ? new TextEncoder().encode(files[path]) : undefined);
  const assembled = assembleSource(source, { file: "main.asm", cpu, files: { read, list: () => undefined } });
  if (!assembled.result.ok)
    throw new Error(assembled.diagnostics.map(({ line, message }) => `${line}: ${message}`).join("\n"));
  const printed = [];
  const session = openSession(assembled, { machine, console: (byte) => printed.push(byte) });
  return { ...session, output: () => String.fromCharCode(...printed) };
}

export function debug(source, options = {}) {
  const target = load(source, options);
  return Object.assign(new Debugger(target), { output: target.output });
}
