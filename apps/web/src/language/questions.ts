import type { Place } from "@wyvern8/asm";
import {
  type Analysis,
  completionsAt,
  definitionsAt,
  hoverAt,
  RenameError,
  referencesAt,
  renameAt,
} from "@wyvern8/language";

/** What the editor may ask about a place. `text` is the line as it stands, or the new name. */
export const ANSWERS = {
  hover: hoverAt,
  definitions: definitionsAt,
  references: referencesAt,
  completions: completionsAt,
  /** Gives the edits, or the reason for refusing. */
  rename(analysis: Analysis, at: Place, text: string) {
    try {
      return renameAt(analysis, at, text);
    } catch (error) {
      if (error instanceof RenameError) return error.message;
      throw error;
    }
  },
};

export type Topic = keyof typeof ANSWERS;

export type Answer<About extends Topic> = ReturnType<(typeof ANSWERS)[About]>;
