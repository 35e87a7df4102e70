import type { Key } from "node:readline";
import type { Machine, Screen } from "@wyvern8/machine";
import { cellPainter } from "./cell-painter.js";
import { LiveView } from "./live-view.js";
import { screenCells } from "./screen-cells.js";
import { type KeyInput, TerminalKeys } from "./terminal-keys.js";

const KEY_HELP = "Esc BREAK  Home CLEAR  arrows+Tab joystick";
const FIELDS_PER_PAINT = 2;

/** A machine's screen and keyboard, in the terminal. */
export class TerminalScreen extends LiveView {
  readonly #screen: Screen;
  readonly #keys: TerminalKeys;

  constructor(machine: Machine, screen: Screen, input: KeyInput) {
    super();
    this.#screen = screen;
    this.#keys = new TerminalKeys(machine, screen, input);
  }

  betweenSlices(): void {
    this.#keys.releaseOldKeys();
  }

  protected pressKey(key: Key): void {
    this.#keys.press(key);
  }

  protected startPainting(howToLeave: string): () => void {
    const { stdout } = process;
    const screen = this.#screen;
    const paint = screenPainter(screen, stdout, `${howToLeave}  ${KEY_HELP}`);
    return screen.onField((frame) => {
      // A slow terminal misses frames, rather than falling ever further behind.
      if (screen.fields % FIELDS_PER_PAINT === 0 && !stdout.writableNeedDrain) paint(frame);
    });
  }
}

/** Returns a function that brings the terminal up to date with a frame, writing only the rows that have changed. */
function screenPainter(screen: Screen, terminal: NodeJS.WriteStream, help: string): (frame: Uint8Array) => void {
  const paintCells = cellPainter(screen.palette, terminal.getColorDepth());
  let shown = { frame: Buffer.alloc(0), size: "", lines: [] as string[] };
  return (frame) => {
    // A terminal that does not know its size says 0.
    const room = { columns: terminal.columns || 80, rows: (terminal.rows || 24) - 1 };
    const size = `${room.columns}x${room.rows}`;
    if (size === shown.size && shown.frame.equals(frame)) return;
    const lines = [...screenCells(screen, frame, room).map(paintCells), `\x1b[2m${help.slice(0, room.columns)}\x1b[0m`];
    const afresh = size !== shown.size || lines.length !== shown.lines.length;
    const changes = lines.map((line, row) =>
      afresh || line !== shown.lines[row] ? `\x1b[${row + 1}H\x1b[2K${line}` : "",
    );
    terminal.write((afresh ? "\x1b[2J" : "") + changes.join(""));
    shown = { frame: Buffer.from(frame), size, lines };
  };
}
