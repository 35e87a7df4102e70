export type Path = readonly (string | number)[];

/** A mistake in a description, wherever that came from. */
export interface Problem {
  readonly path: Path;
  readonly message: string;
  /** It is the property's name that is wrong, rather than its value. */
  readonly inName?: boolean;
}

/** As JavaScript would write it: `chips[0].port`. */
export function formatPath(path: Path): string {
  return path.map((step, index) => (typeof step === "number" ? `[${step}]` : index ? `.${step}` : step)).join("");
}

/** A user's value, on one short line. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null)
    return Array.isArray(value) ? `a list of ${value.length}` : "an object";
  const text = typeof value === "string" ? JSON.stringify(value) : String(value);
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

/** The end of a message about a wrong name: the likely one, or else all of them. */
export function suggest(wrong: unknown, choices: readonly unknown[]): string {
  if (choices.length === 0) return "there is none to choose from";
  const likely = nearest(String(wrong).toLowerCase(), choices);
  return likely === undefined ? `choose from ${choices.map(quote).join(", ")}` : `did you mean ${quote(likely)}?`;
}

function nearest(wrong: string, choices: readonly unknown[]): unknown {
  if (wrong.length > 40) return undefined;
  const names = choices.map((choice) => String(choice).toLowerCase());
  const distances = names.map((name) => editDistance(wrong, name));
  const least = Math.min(...distances);
  const close = choices.filter((_, index) =>
    least <= Math.min(2, wrong.length / 2)
      ? distances[index] === least
      : wrong.length > 2 && names[index].includes(wrong),
  );
  return close.length === 1 ? close[0] : undefined;
}

function editDistance(from: string, to: string): number {
  const row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const letter of from) {
    let diagonal = row[0]++;
    for (let index = 1; index <= to.length; index++) {
      const replaced = diagonal + (letter === to[index - 1] ? 0 : 1);
      diagonal = row[index];
      row[index] = Math.min(replaced, diagonal + 1, row[index - 1] + 1);
    }
  }
  return row[to.length];
}
