import type { JsonSchema } from "./json-schema.js";
import { type Path, type Problem, quote, suggest } from "./problem.js";

const TYPE_NAMES: Record<string, string> = { object: "an object", string: "text", boolean: "true or false" };

/** Holds a value against a file format's schema, and words each mistake for a person. Of a later version it says only that. */
export function checkShape(value: unknown, schema: JsonSchema): Problem[] {
  const version = isObject(value) ? value.version : undefined;
  const latest = Number(schema.properties?.version?.enum?.at(-1));
  if (typeof version !== "number" || !(version > latest)) return check(value, schema, []);
  const message = `version ${version} needs a later Wyvern; this one reads up to version ${latest}`;
  return [{ path: ["version"], message }];
}

function check(value: unknown, schema: JsonSchema, path: Path): Problem[] {
  if (schema.oneOf) return checkVariant(value, schema.oneOf, path);

  const choices = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (choices) {
    if (choices.includes(value)) return [];
    const advice = choices.length === 1 ? `expected ${quote(choices[0])}` : suggest(value, choices);
    return [{ path, message: `${quote(value)} is not known; ${advice}` }];
  }
  if (!hasType(value, schema) || !isWithinBounds(value, schema)) {
    return [{ path, message: `expected ${schema.title ?? TYPE_NAMES[String(schema.type)]}, not ${quote(value)}` }];
  }
  if (Array.isArray(value)) return checkItems(value, schema, path);
  return isObject(value) ? checkProperties(value, schema, path) : [];
}

function checkItems(list: readonly unknown[], { items = {}, uniqueItems }: JsonSchema, path: Path): Problem[] {
  return list.flatMap((item, index) =>
    uniqueItems && list.indexOf(item) < index
      ? [{ path: [...path, index], message: `${quote(item)} is in the list twice` }]
      : check(item, items, [...path, index]),
  );
}

function checkProperties(
  object: Record<string, unknown>,
  { properties = {}, required = [], additionalProperties }: JsonSchema,
  path: Path,
): Problem[] {
  const given = Object.keys(object).filter((name) => object[name] !== undefined);
  const known = Object.keys(properties);
  const problems = given.flatMap((name): Problem[] => {
    const schema = Object.hasOwn(properties, name) ? properties[name] : additionalProperties;
    if (schema) return check(object[name], schema, [...path, name]);
    return [{ path: [...path, name], inName: true, message: `there is no such property; ${suggest(name, known)}` }];
  });
  const missing = required.filter((name) => !given.includes(name));
  return [...missing.map((name) => ({ path, message: `${quote(name)} is missing` })), ...problems];
}

function checkVariant(value: unknown, variants: readonly JsonSchema[], path: Path): Problem[] {
  if (!isObject(value)) return check(value, { type: "object" }, path);
  const types = variants.map((variant) => variant.properties?.type.const);
  if (value.type === undefined) return [{ path, message: `"type" is missing; ${suggest("", types)}` }];
  const variant = variants[types.indexOf(value.type)];
  return variant ? check(value, variant, path) : check(value.type, { enum: types }, [...path, "type"]);
}

function hasType(value: unknown, { type = [] }: JsonSchema): boolean {
  const allowed = [type].flat();
  if (Number.isInteger(value) && allowed.includes("integer")) return true;
  return allowed.includes(value === null ? "null" : Array.isArray(value) ? "array" : typeof value);
}

function isWithinBounds(value: unknown, { minimum, maximum, minItems, maxItems, pattern }: JsonSchema): boolean {
  if (typeof value === "number") return value >= (minimum ?? value) && value <= (maximum ?? value);
  if (Array.isArray(value)) return value.length >= (minItems ?? 0) && value.length <= (maxItems ?? value.length);
  return typeof value !== "string" || pattern === undefined || new RegExp(pattern).test(value);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
