import type { Key } from "node:readline";
import { styleText } from "node:util";
import type { FrontPanel, Machine, PanelDisplay, PanelKey } from "@wyvern8/machine";
import { hasColour } from "../host/messages.js";
import { LiveView } from "../screen/live-view.js";

/** From the names that Node gives keys to those that a browser does. */
const BROWSER_NAMES: Readonly<Record<string, string>> = {
  left: "ArrowLeft",
  right: "ArrowRight",
  return: "Enter",
  enter: "Enter",
  escape: "Escape",
  delete: "Delete",
};
const LEGENDS: Readonly<Record<string, string>> = { LEFT: "←", RIGHT: "→", Escape: "Esc", Delete: "Del" };
/** For each row of a digit: the segments above and below its left end, the one across, and those at its right end. */
const DIGIT_ROWS = ["-fa-b", "fegbc", "e-dc-"];
/** Indexed by the lines that meet there: 1 from above, 2 from below and 4 from across. */
const [LEFT_ENDS, RIGHT_ENDS] = [" ╹╻┃╺┗┏┣", " ╹╻┃╸┛┓┫"];
const KEY_WIDTH = 11;

const style = (format: Parameters<typeof styleText>[0], text: string) =>
  hasColour(process.stdout) ? styleText(format, text) : text;

/** A machine's front panel, in the terminal. */
export class TerminalPanel extends LiveView {
  readonly #panel: FrontPanel;
  readonly #input: Pick<Machine, "send">;
  #paint: (() => void) | undefined = undefined;

  /** `input` is the machine itself, or a debugger that records its keys. */
  constructor(panel: FrontPanel, input: Pick<Machine, "send">) {
    super();
    this.#panel = panel;
    this.#input = input;
  }

  betweenSlices(): void {
    this.#paint?.();
  }

  protected pressKey({ name = "", sequence = "" }: Key): void {
    const pressed = BROWSER_NAMES[name] ?? sequence.toLowerCase();
    const key = this.#panel.keys.flat().find(({ shortcut }) => shortcut === pressed)?.name;
    // A terminal reports no release, and repeats a held key itself.
    if (key !== undefined) for (const down of [true, false]) this.#input.send({ kind: "key", key, down });
  }

  protected startPainting(howToLeave: string): () => void {
    const { stdout } = process;
    const panel = this.#panel;
    const keys = panel.keys.map((row) => row.map(keyCap).join(""));
    let shown = "";
    this.#paint = () => {
      const display = panel.read();
      const state = JSON.stringify([display, stdout.columns, stdout.rows]);
      if (state === shown || stdout.writableNeedDrain) return;
      shown = state;
      const parts = [digitRows(panel, display), lampRows(panel, display), keys, [style("dim", howToLeave)]];
      const lines = parts.flatMap((part) => ["", ...part]).slice(0, stdout.rows || undefined);
      stdout.write(`${lines.map((line, row) => `\x1b[${row + 1}H  ${line}\x1b[K`).join("")}\x1b[J`);
    };
    return () => {
      this.#paint = undefined;
    };
  }
}

/** The digits in segments, and beside them in plain characters, to be copied or read aloud. */
function digitRows({ digitGroups }: FrontPanel, { digits, text }: PanelDisplay): string[] {
  return DIGIT_ROWS.map((letters, row) => {
    const drawn = digits.map((segments) => digitRow(segments, letters));
    const groups = digitGroups.map((size) => drawn.splice(0, size).join(" "));
    return style(["bold", "redBright"], groups.join("    ")) + (row === 1 ? `    ${style("dim", text)}` : "");
  });
}

function digitRow(segments: number, letters: string): string {
  const [leftUp, leftDown, across, rightUp, rightDown] = [...letters].map((letter) =>
    letter === "-" ? 0 : (segments >> "abcdefg".indexOf(letter)) & 1,
  );
  const middle = across ? "━━" : "  ";
  return LEFT_ENDS[leftUp + 2 * leftDown + 4 * across] + middle + RIGHT_ENDS[rightUp + 2 * rightDown + 4 * across];
}

function lampRows({ lamps }: FrontPanel, { lit }: PanelDisplay): string[] {
  const lamp = (name: string) =>
    lit.includes(name) ? style(["bold", "redBright"], `●${name}`) : style("dim", `○${name}`);
  return lamps.map((row) => row.map(lamp).join(" "));
}

/** A key's name, and its shortcut where that is not plain. */
function keyCap({ name, shortcut }: PanelKey): string {
  const legend = LEGENDS[name] ?? name;
  const isPlain = shortcut.toUpperCase().endsWith(name);
  const hint = isPlain ? "" : ` ${LEGENDS[shortcut] ?? shortcut}`;
  return style("bold", legend) + style("cyan", hint.padEnd(KEY_WIDTH - legend.length));
}
