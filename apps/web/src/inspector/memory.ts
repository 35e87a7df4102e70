import type { Debugger } from "@wyvern8/debugger";
import { hex } from "@wyvern8/machine";
import { messageOf } from "../problem.js";
import type { Runner } from "../run/runner.js";
import { button, field, textInput } from "../ui/controls.js";
import { fill, h, setText } from "../ui/dom.js";
import type { Workbench } from "../workbench.js";
import type { Pane } from "./pane.js";

const PAGE = 256;
/** The width in pixels that sixteen bytes to a row need. */
const WIDE = 525;

/** A page of memory, at an address that is worked out afresh each time, so that it can follow a register. Its bytes can be typed over. */
export class Memory implements Pane {
  readonly element: HTMLElement;

  readonly #runner: Runner;
  readonly #address: HTMLInputElement;
  readonly #complaint = h("span", { class: "complaint" });
  readonly #dump = h("div", { class: "listing dump", onmousedown: (event) => this.#pick(event) });
  /** It lies over the byte at the cursor, since the dump itself is drawn again and again. */
  readonly #byte = textInput({
    class: "byte",
    onfocus: () => this.#moveTo(this.#cursor),
    oninput: () => this.#type(),
    onkeydown: (event) => this.#press(event),
  });
  #start = 0;
  /** From the start. */
  #cursor = 0;
  #width = 16;
  /** Why the last byte was not changed. */
  #refusal = "";

  constructor({ runner, loaded }: Workbench) {
    this.#runner = runner;
    loaded.watch((program) => {
      this.#start = (program?.session.assembly?.segments[0]?.address ?? 0) & 0xfff0;
    });
    this.#address = textInput({ placeholder: "$0400, a label, a register", oninput: () => runner.refresh() });
    const earlier = button({ label: "Earlier memory", icon: "up", iconOnly: true }, () => this.#turn(-PAGE));
    const later = button({ label: "Later memory", icon: "down", iconOnly: true }, () => this.#turn(PAGE));
    const controls = h(
      "div",
      { class: "pane-controls" },
      field("Address", this.#address),
      earlier,
      later,
      this.#complaint,
    );
    this.element = h("div", { class: "memory" }, controls, this.#dump, this.#byte);
  }

  show(session: Debugger): void {
    try {
      const expression = this.#address.value.trim();
      if (expression) this.#start = session.evaluate(expression) & 0xffff;
      setText(this.#complaint, this.#refusal);
    } catch (error) {
      setText(this.#complaint, messageOf(error));
    }
    const width = this.element.clientWidth < WIDE ? 8 : 16;
    this.#width = width;
    const starts = Array.from({ length: PAGE / width }, (_, row) => this.#start + row * width);
    const rows = starts.map((start) => rowAt(session, start, width));
    // Most rows are as they were, and laying out all their bytes again would slow every edit.
    if (rows.length !== this.#dump.childElementCount) fill(this.#dump, ...rows);
    for (const [index, old] of [...this.#dump.children].entries()) {
      if (!old.isEqualNode(rows[index])) old.replaceWith(rows[index]);
    }
    this.#showCursor();
  }

  #showCursor(): void {
    const cell = this.#dump.querySelectorAll<HTMLElement>("[data-byte]")[this.#cursor];
    Object.assign(this.#byte.style, { left: `${cell.offsetLeft}px`, top: `${cell.offsetTop}px` });
    this.#byte.ariaLabel = `Byte at ${hex((this.#start + this.#cursor) & 0xffff, 4)}`;
    this.#byte.placeholder = cell.textContent ?? "";
  }

  #pick(event: MouseEvent): void {
    const offset = [...this.#dump.querySelectorAll("[data-byte]")].indexOf(event.target as Element);
    if (offset < 0) return;
    event.preventDefault();
    this.#cursor = offset;
    this.#showCursor();
    this.#byte.focus();
    this.#moveTo(offset);
  }

  /** Beyond either end of the page, the page moves by whole rows. */
  #moveTo(offset: number): void {
    const row = Math.floor(offset / this.#width) * this.#width;
    const shift = Math.min(row, 0) + Math.max(row + this.#width - PAGE, 0);
    this.#cursor = offset - shift;
    this.#byte.value = this.#refusal = "";
    if (shift !== 0) this.#turn(shift);
    const session = this.#runner.session.value;
    if (session) this.show(session);
    this.#byte.scrollIntoView({ block: "nearest" });
  }

  #press(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -this.#width, ArrowDown: this.#width }[event.key];
    if (step !== undefined) {
      event.preventDefault();
      this.#moveTo(this.#cursor + step);
    } else if (event.key === "Escape") this.#byte.blur();
    else if (event.key === "Enter" && !event.ctrlKey) this.#write(this.#byte.value.match(/[\da-f]/i) ?? []);
  }

  /** A byte is written at its second digit. Pasted text may hold several. */
  #type(): void {
    const digits = this.#byte.value.replace(/\$|0x|[\s,]/gi, "");
    if (/^([\da-f]{2})*$|^[\da-f]$/i.test(digits)) this.#write(digits.match(/../g) ?? []);
    else this.#refuse("a byte is two hexadecimal digits");
  }

  #write(digits: readonly string[]): void {
    const session = this.#runner.session.value;
    if (!session || digits.length === 0) return;
    const address = (this.#start + this.#cursor) & 0xffff;
    const bytes = digits.map((each) => Number.parseInt(each, 16));
    try {
      session.writeMemory(address, bytes);
    } catch (error) {
      this.#refuse(messageOf(error));
      return;
    }
    const unchanged = bytes.findIndex((byte, at) => session.machine.peek(address + at) !== byte);
    this.#moveTo(this.#cursor + bytes.length);
    if (unchanged >= 0) this.#refuse(`${hex(address + unchanged, 4)} is not RAM`);
    this.#runner.refresh();
  }

  #refuse(reason: string): void {
    this.#byte.value = "";
    this.#refusal = reason;
    setText(this.#complaint, reason);
  }

  #turn(distance: number): void {
    this.#address.value = `$${hex((this.#start + distance) & 0xffff, 4)}`;
    this.#runner.refresh();
  }
}

function rowAt({ machine, moving, pause }: Debugger, start: number, width: number): HTMLElement {
  const changes = moving ? [] : pause.changes.memory;
  const hasChanged = (at: number) => changes.some(({ address, after }) => at >= address && at < address + after.length);
  const addresses = Array.from({ length: width }, (_, offset) => (start + offset) & 0xffff);
  const bytes = addresses.map((address) => machine.peek(address));
  const cells = bytes.map((byte, at) =>
    h(hasChanged(addresses[at]) ? "mark" : "span", { "data-byte": true }, hex(byte, 2)),
  );
  return h(
    "div",
    {},
    h("span", { class: "faint" }, hex(addresses[0], 4)),
    h("span", {}, ...cells.flatMap((cell) => [" ", cell])),
    h("span", { class: "faint" }, String.fromCharCode(...bytes).replace(/[^ -~]/g, "·")),
  );
}
