import type { Setting } from "../result.js";
import { readable } from "./encoding.js";
import { type Source, sourceOf } from "./source.js";

export function settingIn(text: string, file: string, line: number): Setting | undefined {
  if (!text.includes("@")) return undefined;
  const match = /^(\s*)(;(?:\s+(?=@(?:cpu|dialect|machine)\b))?@([a-z][\w-]*):?(?:\s+|$))(.*)/is.exec(
    readable(text).replace(/[^\S\t]/g, " "),
  );
  if (!match) return undefined;
  const [, indent, head, name, rest] = match;
  const column = indent.length + 1;
  return { file, line, column, name: name.toLowerCase(), text: rest.trimEnd(), textColumn: column + head.length };
}

/** The `;@name text` comments of one file, found without assembling it. */
export function readSettings(source: string | Uint8Array | Source, file = "source"): Setting[] {
  const text = sourceOf(source).exactText;
  const settings: Setting[] = [];
  let [start, line] = [0, 1];
  for (let mark = text.indexOf("@"); mark >= 0; mark = text.indexOf("@", start)) {
    let end = text.indexOf("\n", start);
    for (; end < mark; end = text.indexOf("\n", start)) [start, line] = [end + 1, line + 1];
    const setting = settingIn(text.slice(start, end), file, line);
    if (setting) settings.push(setting);
    [start, line] = [end + 1, line + 1];
  }
  return settings;
}
