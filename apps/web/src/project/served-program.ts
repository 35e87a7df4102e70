import type { Settings } from "./project.js";

export type { Settings };

export interface ServedFile {
  readonly name: string;
  /** Relative to the page. It changes whenever the content does. */
  readonly url: string;
}

/** What `wyvern web` sends the page as a server-sent event: at once, and again after each save. */
export type ServedProgram =
  | {
      readonly kind: "source" | "binary";
      /** Absent if the machine is only to boot its ROM. */
      readonly main: string | undefined;
      readonly files: readonly ServedFile[];
      readonly settings: Settings;
      readonly systemRom: readonly ServedFile[];
      readonly dosRom: readonly ServedFile[];
    }
  | { readonly kind: "unreadable"; readonly message: string };
