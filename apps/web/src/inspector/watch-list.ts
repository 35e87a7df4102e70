import type { Debugger } from "@wyvern8/debugger";
import { hex } from "@wyvern8/machine";
import { messageOf } from "../problem.js";
import { MOST_WATCHES, type Watches } from "../project/watches.js";
import { button, textInput } from "../ui/controls.js";
import { fill, h, setText } from "../ui/dom.js";
import type { Workbench } from "../workbench.js";
import type { Pane } from "./pane.js";

const BYTES_SHOWN = 8;

/** One expression, with its value and, for an address, the bytes there. */
class Row {
  readonly element: HTMLElement;
  readonly input: HTMLInputElement;
  readonly #value = h("output", { "aria-live": "off" });
  readonly #bytes = h("span", { class: "faint" });
  /** What was shown at the latest stop, and at the one before it. */
  #latest: { readonly pause: unknown; readonly shown: string; readonly before: string } | undefined = undefined;

  constructor(
    readonly expression: string,
    change: (expression: string) => void,
  ) {
    this.input = textInput({
      value: expression,
      "aria-label": expression ? `Watch ${expression}` : "New watch",
      placeholder: "Add: a label, hl, [count], w[x+2]",
      onchange: () => change(this.input.value.trim()),
    });
    const remove = button({ label: `Stop watching ${expression}`, icon: "close", iconOnly: true }, () => change(""));
    this.element = expression ? h("div", {}, this.input, this.#value, this.#bytes, remove) : h("div", {}, this.input);
  }

  show(session: Debugger, isLabel: boolean): void {
    let [value, bytes, isWrong] = ["", "", false];
    try {
      const number = session.evaluate(this.expression);
      value = describe(number);
      if (isLabel || (number > 0xff && number <= 0xffff)) bytes = bytesAt(session, number);
    } catch (error) {
      [value, isWrong] = [messageOf(error), true];
    }
    const { pause, moving } = session;
    const shown = value + bytes;
    const before = this.#latest?.pause === pause ? this.#latest.before : (this.#latest?.shown ?? shown);
    if (!moving) this.#latest = { pause, shown, before };
    setText(this.#value, value);
    setText(this.#bytes, bytes);
    this.#value.className = isWrong ? "complaint" : !moving && shown !== before ? "changed" : "";
  }
}

function describe(value: number): string {
  if (value < 0 || !Number.isInteger(value)) return String(value);
  const character = value >= 0x20 && value < 0x7f ? ` '${String.fromCharCode(value)}'` : "";
  return `$${hex(value, value > 0xff ? 4 : 2)} ${value}${character}`;
}

function bytesAt({ machine }: Debugger, address: number): string {
  return `→ ${Array.from({ length: BYTES_SHOWN }, (_, at) => hex(machine.peek((address + at) & 0xffff), 2)).join(" ")}`;
}

/** Expressions that are worked out afresh each time, so that they follow their symbols from one build to the next. */
export class WatchList implements Pane {
  readonly element = h("div", { class: "listing watches" });

  readonly #workbench: Workbench;
  #rows: readonly Row[] = [];

  constructor(workbench: Workbench, watches: Watches) {
    this.#workbench = workbench;
    const change = (index: number) => (expression: string) => {
      const wasFocused = this.#rows[index]?.element.contains(document.activeElement);
      watches.change(watches.value.toSpliced(index, 1, ...(expression ? [expression] : [])));
      if (wasFocused) this.#rows[expression ? index + 1 : index]?.input.focus();
    };
    watches.watch((expressions) => {
      this.#rows = [...expressions, ""].slice(0, MOST_WATCHES).map((each, index) => new Row(each, change(index)));
      fill(this.element, ...this.#rows.map(({ element }) => element));
      workbench.runner.refresh();
    });
  }

  show(session: Debugger): void {
    const symbols = this.#workbench.loaded.value?.session.assembly?.symbols ?? [];
    for (const row of this.#rows) {
      const isLabel = symbols.some(({ name, kind }) => kind === "label" && name === row.expression);
      if (row.expression) row.show(session, isLabel);
    }
  }
}
