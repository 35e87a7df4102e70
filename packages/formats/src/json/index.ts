export { checkShape } from "./check-shape.js";
export { type JsonFile, type JsonPlace, type PlacedProblem, readJsonFile } from "./json-file.js";
export type { JsonSchema } from "./json-schema.js";
export { formatPath, type Path, type Problem, quote, suggest } from "./problem.js";
