import type { KeyboardPort } from "@wyvern8/machine";

export type KeyboardLayout = Pick<KeyboardPort, "rows" | "keysFor">;

export type KeyMode = "symbol" | "position";

/** A key that is held. If `shift` is given, the machine's SHIFT must be so, whatever the user's own is. */
export interface Press {
  readonly key: string;
  readonly shift?: boolean;
}

/** The keys that make no symbol, by the browser's names for their meaning. */
const CONTROLS = new Map(
  Object.entries({
    ArrowUp: "UP",
    ArrowDown: "DOWN",
    ArrowLeft: "LEFT",
    ArrowRight: "RIGHT",
    Backspace: "LEFT",
    Enter: "ENTER",
    Escape: "BREAK",
    End: "BREAK",
    Home: "CLEAR",
    Shift: "SHIFT",
    " ": "SPACE",
  }),
);

/** The machine's punctuation, by the browser's names for the keys that are in the same places. */
const PLACES = new Map(
  Object.entries({ Minus: ":", Equal: "-", BracketLeft: "@", Semicolon: ";", Comma: ",", Period: ".", Slash: "/" }),
);

export function pressFor(
  { key, code }: Pick<KeyboardEvent, "key" | "code">,
  mode: KeyMode,
  keyboard: KeyboardLayout | undefined,
): Press | undefined {
  const control = CONTROLS.get(key);
  if (control) return { key: control };
  if (mode === "position") {
    const placed = PLACES.get(code) ?? /^(?:Key|Digit|Numpad)(\w)$/.exec(code)?.[1];
    return placed ? { key: placed } : undefined;
  }
  const keys = keyboard?.keysFor(key);
  return keys && { key: keys[keys.length - 1], shift: keys.length > 1 };
}
