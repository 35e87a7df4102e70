import content from "../../../../examples/dragon/bricks.asm?raw";
import type { Project } from "./project.js";

const main = "bricks.asm";

/** What a newcomer sees. The other examples are fetched when they are asked for. */
export const firstExample: { readonly key: string; readonly project: Project } = {
  key: `example.dragon/${main}`,
  project: { name: "bricks", main, files: [{ name: main, content }], settings: {} },
};
