// Each fixture is a `snapshot()` of the first release, taken when its machine had printed "ABC". It is never made again.
import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { assembleSource, openSession } from "../src/index.js";

test.each([
  ["cpm", " org 100h\n ret"],
  ["z80", " org 8000h\n ret"],
  ["z180", " org 8000h\n ret"],
  ["ab180", " org 8000h\n ret"],
  ["6809", " org $1000\n rts"],
])("a stored state of the %s machine goes on through the alphabet", (name, placeholder) => {
  let printed = "";
  const console = (byte) => {
    printed += String.fromCharCode(byte);
  };
  const { machine } = openSession(assembleSource(placeholder), { machine: name, console });
  machine.restore(deserialize(gunzipSync(readFileSync(new URL(`fixtures/${name}.state.gz`, import.meta.url)))));
  expect(machine.run(10_000_000)?.kind).toBe("ended");
  expect(printed).toBe("DEFGHIJKLMNOPQRSTUVWXYZ");
});
