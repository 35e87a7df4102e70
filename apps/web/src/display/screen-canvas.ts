import type { Screen } from "@wyvern8/machine";
import { h } from "../ui/dom.js";

const LARGEST_SCALE = 6;

/**
 * Shows frames at any size without uneven or blurred pixels: they are enlarged by a whole number, to just over the size
 * wanted, and the browser smooths only the remainder.
 */
export class ScreenCanvas {
  readonly canvas = h("canvas", { role: "img" });

  readonly #unscaled = h("canvas", {});
  #frame = new Uint8Array(0);
  #image = new ImageData(1, 1);
  #colours = new Uint32Array(0);
  #isRequested = false;

  constructor() {
    new ResizeObserver(() => this.#resize()).observe(this.canvas);
  }

  /** A screen of the same size keeps the last picture until it has one of its own, so that an edit does not flash. */
  connect({ width, height, palette }: Pick<Screen, "width" | "height" | "palette">, title: string): void {
    this.canvas.ariaLabel = `${title} screen`;
    this.#colours = new Uint32Array(Uint8Array.from(palette.flatMap((rgb) => [...rgb, 0xff])).buffer);
    if (width === this.#image.width && height === this.#image.height) return;
    this.#frame = new Uint8Array(width * height);
    this.#image = new ImageData(width, height);
    for (const canvas of [this.canvas, this.#unscaled]) Object.assign(canvas, { width, height });
    this.#resize();
  }

  /** The frame last shown, in colour indices. */
  get frame(): Uint8Array {
    return this.#frame;
  }

  /** Copies the frame, which appears when the display is next refreshed. */
  show(frame: Uint8Array): void {
    this.#frame.set(frame);
    if (this.#isRequested) return;
    this.#isRequested = true;
    requestAnimationFrame(() => {
      this.#isRequested = false;
      if (this.#colourIn()) this.#paint();
    });
  }

  /** Whether anything has changed. */
  #colourIn(): boolean {
    const pixels = new Uint32Array(this.#image.data.buffer);
    let differences = 0;
    for (let index = 0; index < pixels.length; index++) {
      const colour = this.#colours[this.#frame[index]];
      differences |= colour ^ pixels[index];
      pixels[index] = colour;
    }
    return differences !== 0;
  }

  #paint(): void {
    const context = this.canvas.getContext("2d", { alpha: false });
    if (!context) return;
    this.#unscaled.getContext("2d")?.putImageData(this.#image, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(this.#unscaled, 0, 0, this.canvas.width, this.canvas.height);
  }

  #resize(): void {
    const { width, height } = this.#image;
    const scale = Math.min(Math.ceil((this.canvas.clientWidth * devicePixelRatio) / width), LARGEST_SCALE);
    if (scale === 0 || this.canvas.width === width * scale) return;
    this.canvas.width = width * scale;
    this.canvas.height = height * scale;
    this.#paint();
  }
}
