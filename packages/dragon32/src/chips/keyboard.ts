import { checkState, MachineError } from "@wyvern8/machine";

/** The keys by name, a row for each of PA0-PA6 and a column for each of PB0-PB7. */
export const KEY_MATRIX: readonly (readonly (string | null)[])[] = [
  ["0", "1", "2", "3", "4", "5", "6", "7"],
  ["8", "9", ":", ";", ",", "-", ".", "/"],
  ["@", "A", "B", "C", "D", "E", "F", "G"],
  ["H", "I", "J", "K", "L", "M", "N", "O"],
  ["P", "Q", "R", "S", "T", "U", "V", "W"],
  ["X", "Y", "Z", "UP", "DOWN", "LEFT", "RIGHT", "SPACE"],
  ["ENTER", "CLEAR", "BREAK", null, null, null, null, "SHIFT"],
];

export interface KeyPosition {
  readonly row: number;
  readonly column: number;
}

export function keyPosition(key: string): KeyPosition {
  const name = key.toUpperCase();
  const row = KEY_MATRIX.findIndex((keys) => keys.includes(name));
  if (row < 0) throw new MachineError(`a Dragon has no key called "${key}"`);
  return { row, column: KEY_MATRIX[row].indexOf(name) };
}

const NO_KEYS: readonly KeyPosition[] = [];

/**
 * The keyboard: plain contacts with no diodes. So three keys at the corners of a rectangle make a ghost of the fourth,
 * and the matrix can be scanned from either side. Contacts do not bounce.
 */
export class Keyboard {
  /** For each column, a bit for each row whose key is down. */
  readonly #contacts = new Uint8Array(8);

  setKey(key: string, down: boolean): void {
    const { row, column } = keyPosition(key);
    if (down) this.#contacts[column] |= 1 << row;
    else this.#contacts[column] &= ~(1 << row);
  }

  /** The rows that end up low, as set bits, when the given rows and columns are pulled low. */
  lowRows(rows: number, columns: number, alsoDown = NO_KEYS): number {
    return this.#spread(rows, columns, alsoDown) & 0xff;
  }

  /** The columns that end up low, likewise. */
  lowColumns(rows: number, columns: number, alsoDown = NO_KEYS): number {
    return this.#spread(rows, columns, alsoDown) >> 8;
  }

  snapshot(): Uint8Array {
    return this.#contacts.slice();
  }

  restore(state: Uint8Array): void {
    checkState(state, this.snapshot());
    this.#contacts.set(state);
  }

  /** Follows closed contacts until no more lines go low. Rows are in the low byte and columns in the high. */
  #spread(rows: number, columns: number, alsoDown: readonly KeyPosition[]): number {
    let low = rows | (columns << 8);
    for (let before = 0; low !== before; ) {
      before = low;
      for (let column = 0; column < 8; column++) {
        const joined = this.#contacts[column] | (0x100 << column);
        if (low & joined) low |= joined;
      }
      for (const { row, column } of alsoDown) {
        const joined = (1 << row) | (0x100 << column);
        if (low & joined) low |= joined;
      }
    }
    return low;
  }
}
