// Compiling the bundle takes longer than assembling and running a small program. So the build keeps V8's bytecode for
// it. That suits only the Node that made it; under any other, the command just starts more slowly.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as CommandLine from "../command-line.js";

export interface Bundle {
  readonly commandLine: typeof CommandLine;
  /** Keeps the bytecode of every function that has run so far. */
  saveBytecode(): void;
}

export function loadBundle(folder: string): Bundle {
  const filename = join(folder, "command-line.js");
  const bytecodePath = join(folder, `command-line.${process.version}-${process.platform}-${process.arch}.bytecode`);
  // The build has made it one function, all in ASCII, so that it is neither copied nor decoded here.
  const script = new Script(readFileSync(filename, "latin1"), {
    filename,
    cachedData: existsSync(bytecodePath) ? readFileSync(bytecodePath) : undefined,
  });
  const module = { exports: {} as typeof CommandLine };
  script.runInThisContext()(module, require, folder);
  return { commandLine: module.exports, saveBytecode: () => writeFileSync(bytecodePath, script.createCachedData()) };
}
