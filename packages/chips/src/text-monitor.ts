import type { Screen, TextCell, TextScreen } from "@wyvern8/machine";
import { asciiDots, GLYPH_ROWS } from "./ascii-glyphs.js";

/** The largest picture, which 80 by 25 characters fill, and the border around that. */
const [WIDTH, HEIGHT, BORDER] = [960, 600, 16];
/** Five for a glyph, and one between glyphs. */
const CELL_DOTS = 6;
const INVERSE = 0x80;

/** What a video timer shows. Rows count from the top of the screen. */
export interface TextPage {
  readonly columns: number;
  readonly rows: number;
  readonly scansPerRow: number;
  readonly cursor: { readonly row: number; readonly column: number } | undefined;
  codeAt(row: number, column: number): number;
}

interface VideoTimer {
  page(): TextPage;
  fields(): number;
  fieldHz(): number;
  cyclesLeftInField(): number;
}

function characterOf(code: number): string {
  const ascii = code & ~INVERSE;
  return ascii < 0x20 || ascii === 0x7f ? " " : String.fromCharCode(ascii);
}

function codesOf({ columns, cursor, codeAt }: TextPage, row: number): number[] {
  const isCursor = (column: number) => row === cursor?.row && column === cursor.column;
  return Array.from({ length: columns }, (_, column) => codeAt(row, column) ^ (isCursor(column) ? INVERSE : 0));
}

/** A page is enlarged by whole numbers, and centred. Only one that is too tall has scans left off its rows. */
function layoutOf({ columns, rows, scansPerRow }: TextPage) {
  const dotWidth = Math.floor(WIDTH / CELL_DOTS / columns);
  const scans = Math.min(scansPerRow, Math.floor(HEIGHT / rows));
  const dotHeight = Math.min(Math.floor(HEIGHT / rows / scans), 2 * dotWidth);
  const [width, height] = [columns * CELL_DOTS * dotWidth, rows * scans * dotHeight];
  const [left, top] = [BORDER + ((WIDTH - width) >> 1), BORDER + ((HEIGHT - height) >> 1)];
  return { dotWidth, dotHeight, scans, picture: { left, top, width, height } };
}

/**
 * A character generator for ASCII, and a monitor whose frame keeps its size whatever the format. Bit 7 inverts a
 * character, and so does the cursor. Control codes are blank.
 */
export class TextMonitor implements Screen {
  readonly width = WIDTH + 2 * BORDER;
  readonly height = HEIGHT + 2 * BORDER;
  readonly palette = [
    [8, 16, 8],
    [112, 255, 128],
  ] as const;
  readonly text: TextScreen;
  readonly #timer: VideoTimer;
  readonly #listeners = new Set<(frame: Uint8Array) => void>();
  readonly #frame = new Uint8Array(this.width * this.height);
  /** What the frame shows, so that only the characters that change are drawn. */
  #drawn = { format: "", rows: [] as number[][] };

  constructor(timer: VideoTimer) {
    this.#timer = timer;
    this.text = {
      get columns() {
        return timer.page().columns;
      },
      get rows() {
        return timer.page().rows;
      },
      isShown: true,
      read() {
        const page = timer.page();
        const line = (row: number) => codesOf(page, row).map(characterOf).join("").trimEnd();
        return Array.from({ length: page.rows }, (_, row) => `${line(row)}\n`).join("");
      },
      cellsIn: (frame, row) => (frame === this.#frame ? this.#drawn.rows[row]?.map(cellOf) : undefined),
    };
  }

  get picture(): NonNullable<Screen["picture"]> {
    return layoutOf(this.#timer.page()).picture;
  }

  get frame(): Uint8Array {
    const page = this.#timer.page();
    const format = [page.columns, page.rows, page.scansPerRow].join();
    const layout = layoutOf(page);
    const before = format === this.#drawn.format ? this.#drawn.rows : undefined;
    if (!before) this.#frame.fill(0);
    const rows = Array.from({ length: page.rows }, (_, row) => codesOf(page, row));
    for (const [row, codes] of rows.entries()) {
      for (const [column, code] of codes.entries()) {
        if (code !== (before?.[row][column] ?? 0)) this.#draw(code, row, column, layout);
      }
    }
    this.#drawn = { format, rows };
    return this.#frame;
  }

  get fieldHz(): number {
    return this.#timer.fieldHz();
  }

  get fields(): number {
    return this.#timer.fields();
  }

  /** It goes no further than the end of this field, since the guest may make the next ones shorter. */
  cyclesWithinFields(count: number): number {
    return count > 0 ? Math.max(1, Math.floor(this.#timer.cyclesLeftInField())) : 0;
  }

  onField(listener: (frame: Uint8Array) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  showField(): void {
    for (const listener of this.#listeners) listener(this.frame);
  }

  #draw(code: number, row: number, column: number, layout: ReturnType<typeof layoutOf>): void {
    const { dotWidth, dotHeight, scans, picture } = layout;
    const ascii = characterOf(code).charCodeAt(0);
    const margin = Math.max(0, Math.ceil((scans - GLYPH_ROWS) / 2));
    for (let y = 0; y < scans * dotHeight; y++) {
      const dots = asciiDots(ascii, Math.floor(y / dotHeight) - margin) ^ (code & INVERSE ? 0x3f : 0);
      const start =
        (picture.top + row * scans * dotHeight + y) * this.width + picture.left + column * CELL_DOTS * dotWidth;
      for (let x = 0; x < CELL_DOTS * dotWidth; x++) {
        this.#frame[start + x] = (dots >> (CELL_DOTS - 1 - Math.floor(x / dotWidth))) & 1;
      }
    }
  }
}

function cellOf(code: number): TextCell {
  const paper = code & INVERSE ? 1 : 0;
  return { character: characterOf(code), ink: 1 - paper, paper };
}
