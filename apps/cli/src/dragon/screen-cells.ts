import { Colour, FRAME, PALETTE, QUADRANT_CHARACTERS, readTextRow, type TextCell } from "@wyvern8/dragon32";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** The rows of pixels inside the border. */
type Picture = readonly Uint8Array[];

const COLOURS = PALETTE.length;
const TEXT: Size = { columns: 32, rows: 16 };
/** A terminal's cell is about twice as tall as it is wide, and the picture is 4 by 3. */
const COLUMNS_PER_ROW = 8 / 3;
/** A detail shows if it covers this much of a block, which keeps lines one pixel wide from vanishing. */
const LEAST_DETAIL = 1 / 6;

const range = (length: number) => Array.from({ length }, (_, index) => index);
const isLetter = ({ character }: TextCell) => !QUADRANT_CHARACTERS.includes(character);
const indexOfMost = (counts: readonly number[]) => counts.indexOf(Math.max(...counts));

/** A frame as rows of terminal cells: text as text, and anything else in block characters, as large as there is room. */
export function screenCells(frame: Uint8Array, room: Size): TextCell[][] {
  const textRows = range(TEXT.rows).map((row) => readTextRow(frame, row));
  if (textRows.every((row) => row !== undefined)) {
    return textRows.slice(0, room.rows).map((row) => row.slice(0, room.columns));
  }

  const rows = Math.min(room.rows, Math.floor(room.columns / COLUMNS_PER_ROW), FRAME.pictureHeight / 2);
  const lettered = textRows.map((row) => (rows >= TEXT.rows && row?.some(isLetter) ? row : undefined));
  // Letters look evenly spaced only if each has the same number of columns.
  const step = lettered.some(Boolean) ? TEXT.columns : 1;
  const size = {
    rows,
    columns: step * Math.min(Math.round((rows * COLUMNS_PER_ROW) / step), Math.floor(room.columns / step)),
  };
  const picture = pictureOf(frame);
  const background = indexOfMost(countColours(picture, 0, 0, FRAME.pictureWidth, FRAME.pictureHeight));
  return range(rows).map((row) => {
    const textRow = Math.floor(((row + 0.5) * TEXT.rows) / rows);
    const text = lettered[textRow];
    if (text) return stretchText(text, size.columns, row === Math.floor(((textRow + 0.5) * rows) / TEXT.rows));
    return range(size.columns).map((column) => blockCell(picture, size, column, row, background));
  });
}

/** Spreads a row of text across a wider picture. It may cover several rows, of which only one has the letters. */
function stretchText(text: readonly TextCell[], columns: number, withLetters: boolean): TextCell[] {
  const source = (column: number) => Math.floor((column * TEXT.columns) / columns);
  return range(columns).map((column) => {
    const cell = text[source(column)];
    const shown = cell.character === "█" || (withLetters && source(column) !== source(column - 1));
    return shown ? cell : { ...cell, character: " " };
  });
}

function pictureOf(frame: Uint8Array): Picture {
  const { left, top, width, pictureWidth, pictureHeight } = FRAME;
  return range(pictureHeight).map((y) => frame.subarray((top + y) * width + left).subarray(0, pictureWidth));
}

function countColours(picture: Picture, left: number, top: number, right: number, bottom: number): number[] {
  const counts = new Array<number>(COLOURS).fill(0);
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) counts[picture[y][x]]++;
  }
  return counts;
}

/** The colour of a quarter of a cell. `x` and `y` count quarters. */
function quarterColour(picture: Picture, size: Size, x: number, y: number, background: number): number {
  const [left, end] = [x, x + 1].map((edge) => Math.floor((edge * picture[0].length) / (2 * size.columns)));
  const [top, bottom] = [y, y + 1].map((edge) => Math.floor((edge * picture.length) / (2 * size.rows)));
  const right = Math.max(end, left + 1);
  const counts = countColours(picture, left, top, right, bottom);
  counts[background] = 0;
  const detail = indexOfMost(counts);
  return counts[detail] >= LEAST_DETAIL * (right - left) * (bottom - top) ? detail : background;
}

/** A cell has only two colours, so any third is drawn in its ink. */
function blockCell(picture: Picture, size: Size, column: number, row: number, background: number): TextCell {
  const quarters = range(4).map((at) =>
    quarterColour(picture, size, 2 * column + (at & 1), 2 * row + (at >> 1), background),
  );
  const paper = quarters.includes(background) ? background : quarters[3];
  const ink = quarters.find((colour) => colour !== paper) ?? Colour.black;
  const lit = quarters.reduce((bits, colour) => (bits << 1) | (colour === paper ? 0 : 1), 0);
  return { character: QUADRANT_CHARACTERS[lit], ink, paper };
}
