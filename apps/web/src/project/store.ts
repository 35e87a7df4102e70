const PREFIX = "wyvern.";

/** Our own keys in one of the browser's storage areas, which may be full or forbidden. It never throws. */
export class Store {
  readonly #area: Storage | undefined;

  /** `area` is a function because merely naming `localStorage` throws where the user has turned it off. */
  constructor(area: () => Storage | undefined) {
    try {
      this.#area = area();
    } catch {
      this.#area = undefined;
    }
  }

  get keys(): string[] {
    const all = Array.from({ length: this.#area?.length ?? 0 }, (_, index) => this.#area?.key(index) ?? "");
    return all.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  }

  get(key: string): string | undefined {
    return this.#area?.getItem(PREFIX + key) ?? undefined;
  }

  /** False if it could not be stored. What was there before is then untouched. */
  set(key: string, value: string): boolean {
    try {
      this.#area?.setItem(PREFIX + key, value);
      return this.#area !== undefined;
    } catch {
      return false;
    }
  }

  remove(key: string): void {
    this.#area?.removeItem(PREFIX + key);
  }
}
