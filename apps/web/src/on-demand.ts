// The assemblers and the machines are fetched when they are first needed. `vite.libraries.ts` puts a stand-in for each.
const libraries = new Map<string, () => Promise<void>>();
/** The first library whose stand-in has been used. Throwing does not tell enough, since the error may be caught. */
let missed: string | undefined;

/** Gives the value that each of the library's exports has until `fetch` replaces it. Any use of that value throws. */
export function declareLibrary(name: string, fetch: () => Promise<void>): unknown {
  libraries.set(name, fetch);
  const refuse = () => {
    missed ??= name;
    throw new Error(`${name} has not been fetched`);
  };
  return new Proxy(class {}, { get: refuse, apply: refuse, construct: refuse });
}

/** With no names, fetches them all. */
export async function fetchLibraries(names: readonly string[] = [...libraries.keys()]): Promise<void> {
  await Promise.all(names.map((name) => libraries.get(name)?.()));
}

/** Does `work` again for each library that it finds missing, so an attempt that is cut short must do no harm. */
export async function withLibraries<Result>(work: () => Result): Promise<Result> {
  for (;;) {
    missed = undefined;
    try {
      const result = work();
      if (missed === undefined) return result;
    } catch (error) {
      if (missed === undefined) throw error;
    }
    await fetchLibraries([missed as string]);
  }
}
