import { baseName, type Project } from "./project.js";

export interface Example {
  readonly key: string;
  readonly group: string;
  readonly summary: string;
  readonly project: Project;
}

const SOURCES = import.meta.glob<string>(["../../../../examples/*/*.{asm,bas,inc,json}", "!**/node_modules/**"], {
  query: "?raw",
  import: "default",
  eager: true,
});

/** The folders that are offered, in order. */
const GROUPS = [
  ["dragon", "Dragon 32"],
  ["z80", "Z80"],
  ["z180", "Z180"],
  ["6809", "6809"],
  ["cpm", "CP/M"],
  ["nanocomputer", "Nanocomputer"],
  ["testing", "A routine with tests"],
  ["boards", "Your own board"],
];

const isProgram = (name: string) => /\.(asm|bas)$/.test(name);

/** The first sentence of the first comment that is not a setting. */
function summaryOf(source: string): string {
  const remark = /^\d+ REM (.)(.*)/.exec(source);
  if (remark) return `${remark[1]}${remark[2].toLowerCase()}, in BASIC`;
  const comment = /(?:^; +\S.*\n)+/m.exec(source)?.[0].replace(/(^|\n); */g, " ") ?? "";
  return comment.trim().replace(/(\.(\s.*)?|:)$/s, "");
}

function examplesIn(folder: string, group: string): Example[] {
  const files = Object.entries(SOURCES)
    .filter(([path]) => path.split("/").at(-2) === folder)
    .map(([path, content]) => ({ name: baseName(path), content }));
  return files
    .filter(({ name }) => isProgram(name))
    .map((main) => ({
      key: `example.${folder}/${main.name}`,
      group,
      summary: summaryOf(main.content),
      project: {
        name: main.name.replace(/\.asm$/, ""),
        main: main.name,
        files: [main, ...files.filter(({ name }) => !isProgram(name) && main.content.includes(name))],
        settings: {},
      },
    }));
}

export const examples: readonly Example[] = GROUPS.flatMap(([folder, group]) => examplesIn(folder, group));
