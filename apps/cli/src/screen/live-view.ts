import { emitKeypressEvents, type Interface, type Key } from "node:readline";
import { PassThrough } from "node:stream";

/** The other screen, with no cursor and no wrapping. */
const TAKE_SCREEN = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const GIVE_BACK_SCREEN = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
/** How long an Esc waits to see whether it begins a longer sequence. */
const ESCAPE_MS = 50;

/** A machine's display and keys, which take over the terminal while they are shown. */
export abstract class LiveView {
  readonly #keyBytes = new PassThrough();
  #stopPainting: (() => void) | undefined = undefined;

  constructor() {
    emitKeypressEvents(this.#keyBytes, { escapeCodeTimeout: ESCAPE_MS } as unknown as Interface);
    this.#keyBytes.on("keypress", (_: unknown, key: Key) => this.pressKey(key));
  }

  get isShown(): boolean {
    return this.#stopPainting !== undefined;
  }

  /** `howToLeave` goes below the picture. */
  show(howToLeave: string): void {
    this.#stopPainting = this.startPainting(howToLeave);
    process.stdout.write(TAKE_SCREEN);
  }

  hide(): void {
    if (!this.#stopPainting) return;
    this.#stopPainting();
    this.#stopPainting = undefined;
    process.stdout.write(GIVE_BACK_SCREEN);
  }

  /** Takes what the terminal has sent. */
  press(bytes: Uint8Array): void {
    this.#keyBytes.write(bytes);
  }

  abstract betweenSlices(): void;
  protected abstract pressKey(key: Key): void;
  /** Returns a function that stops it. */
  protected abstract startPainting(howToLeave: string): () => void;
}
