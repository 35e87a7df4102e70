// The bundler of declarations loses the `type` of `export type { Scanner }` when it names a class. Then `instanceof Scanner`
// would compile, and fail when it runs. This puts the word back.
import { readFileSync, writeFileSync } from "node:fs";
import * as values from "../dist/index.js";

const path = new URL("../dist/index.d.ts", import.meta.url);
const mark = (entry) => (/^\w+$/.test(entry) && !(entry in values) ? `type ${entry}` : entry);
const markAll = (list) => list.split(", ").map(mark).join(", ");
writeFileSync(path, readFileSync(path, "utf8").replace(/(?<=^export \{ ).*(?= \};$)/m, markAll));
