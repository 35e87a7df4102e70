// Damages real programs as typing does, and asks every question of what is left.
import { readFileSync } from "node:fs";
import { dialectNames } from "@wyvern8/toolchain";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as language from "../src/index.js";
import { openFiles } from "./editor.js";

const EXAMPLES = {
  "z80/guess.asm": "z80",
  "z180/tasks.asm": "z180",
  "6809/calculator.asm": "6809",
  "dragon/tune.asm": "6809",
};
const SCRAPS = [
  ..."\"'();:.@\\&<[{,=*$# \t\n\r\f\0é",
  "\ud83d",
  ...[" macro", "\nm macro a\n m a\n endm\n m", "\n rept 999999\n", "\n while 1\n", "\n endm\n", "\n if ", "\n else\n"],
  ...["\n;@cpu ", "\n;@dialect ", "\n;@test ", "\n include main.asm\n", "\ns struct\n", "\n local ", "\n MODULE "],
  ...["\n DEFINE a a a\n", "\n#define a(b) a(b)\n", "/*", "\n end\n"],
];

const change = fc.record({
  at: fc.double({ min: 0, max: 1, noNaN: true }),
  cut: fc.nat(40),
  scrap: fc.constantFrom("", ...SCRAPS),
});

test.each(Object.entries(EXAMPLES))(
  "%s, half typed and in any dialect, gets answers that lie within it",
  (name, cpu) => {
    const original = readFileSync(new URL(`../../../examples/${name}`, import.meta.url), "utf8");
    const property = fc.property(
      fc.constantFrom(...dialectNames(cpu)),
      fc.array(change, { minLength: 1, maxLength: 4 }),
      (dialect, changes) => {
        let text = `;@dialect ${dialect}\n${original}`;
        const offsets = changes.map(({ at, cut, scrap }) => {
          const offset = Math.floor(at * text.length);
          text = text.slice(0, offset) + scrap + text.slice(offset + cut);
          return offset;
        });
        const { workspace, analysis, file } = openFiles(text);
        const lines = text.split(/\r\n?|\n/);
        const problems = [...workspace.problems().values()].flat();
        const ranges = [
          ...problems.flatMap((problem) => [
            problem,
            ...problem.related,
            ...problem.fixes.flatMap(({ edits }) => edits),
          ]),
          ...[language.coloursOf, language.outlineOf, language.linksIn].flatMap((ask) => ask(analysis, file)),
        ];
        for (const offset of offsets) {
          const before = text.slice(0, offset).split(/\r\n?|\n/);
          const place = { file, line: before.length, column: before.at(-1).length + 1 };
          ranges.push(...workspace.definitions(place), ...workspace.references(place));
          ranges.push(language.hoverAt(analysis, place)?.range ?? { ...place, length: 0 });
          expect(language.completionsAt(analysis, place).column).toBeLessThanOrEqual(place.column);
          expect(language.costOf(analysis, file, 1, place.line).size).toBeGreaterThanOrEqual(0);
          try {
            ranges.push(...workspace.rename(place, "fresh"));
          } catch (error) {
            if (!(error instanceof language.RenameError)) throw error;
          }
        }
        const isInside = ({ line, column, length }) => line >= 1 && line <= lines.length && column >= 1 && length >= 0;
        expect(ranges.filter((range) => range.file !== file || !isInside(range))).toEqual([]);
        expect(language.foldsOf(analysis, file).filter(({ first, last }) => first < 1 || last > lines.length)).toEqual(
          [],
        );
      },
    );
    fc.assert(property, { seed: 18, numRuns: 30 });
  },
);
