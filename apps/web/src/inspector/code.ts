import type { Debugger } from "@wyvern8/debugger";
import { hex } from "@wyvern8/machine";
import { fill, h } from "../ui/dom.js";
import type { Pane } from "./pane.js";

const ROWS = 16;

/** The instructions from PC on, as they are in memory. It serves where there is no source. */
export class Code implements Pane {
  readonly element = h("div", { class: "listing code" });

  show(session: Debugger): void {
    const rows = [];
    for (let address = session.machine.cpu.pc; rows.length < ROWS; ) {
      const { bytes, label, text } = session.instructionAt(address);
      rows.push(
        h(
          "div",
          { class: rows.length === 0 && "next" },
          h("span", { class: "faint" }, hex(address, 4)),
          h("span", { class: "faint" }, ...Array.from(bytes, (byte) => hex(byte, 2))),
          h("span", { class: "syntax-label", title: label }, label),
          h("span", {}, text),
        ),
      );
      address = (address + bytes.length) & 0xffff;
    }
    fill(this.element, ...rows);
  }
}
