import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import type { AssemblyResult } from "@wyvern8/asm";
import { InputError, UsageError } from "../host/failure.js";
import { oneLine } from "../host/messages.js";
import type { OutputFile } from "../host/output-files.js";
import { destination, isStandardInput } from "../host/paths.js";
import type { AsmFlags } from "./command.js";

/** Hidden names, such as .git, hold settings that other programs act on, so they do not count as inside. */
export function isInside(folder: string, path: string): boolean {
  const rest = relative(folder, path);
  return rest !== "" && !isAbsolute(rest) && !rest.split(sep).some((part) => part.startsWith("."));
}

export function realFolder(folder: string): string {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) throw new UsageError(`there is no folder ${folder}`);
  return realpathSync.native(folder);
}

/** The files that a source asks for. Each must be a plain file in the source's folder, or in one that the user named. */
export function requestedFiles(source: string, { outputs }: AssemblyResult, flags: AsmFlags): OutputFile[] {
  if (!outputs) return [];
  const named = [flags.outputDir ?? [], flags.allowWrite ?? []].flat();
  const folders = [isStandardInput(source) ? "." : dirname(source), ...named].map(realFolder);
  return outputs.map(({ path, bytes, place }) => {
    const refusal = (reason: string) =>
      new InputError(`cannot write ${oneLine(path)}: ${reason}`, `${place.file}:${place.line}`);
    if (/\p{Cc}/u.test(path)) throw refusal("its name has a control character");
    const target = destination(path);
    if (!folders.some((folder) => isInside(folder, target))) {
      const folder = oneLine(dirname(target));
      throw refusal(`it is hidden or outside the source's folder; to permit that, add --allow-write ${folder}`);
    }
    if (!existsSync(dirname(target)))
      throw refusal("there is no such folder; --output-dir sets where names start from");
    if (existsSync(target) && !statSync(target).isFile()) throw refusal("it is not a plain file");
    return { path: path === "-" ? "./-" : path, content: bytes };
  });
}
