import type { Debugger, RegisterValue } from "@wyvern8/debugger";
import { hex } from "@wyvern8/machine";
import { messageOf, sentence } from "../problem.js";
import type { Runner } from "../run/runner.js";
import { textInput } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { warn } from "../ui/notices.js";
import type { Pane } from "./pane.js";

const digitsOf = ({ bits }: RegisterValue) => Math.ceil(bits / 4);

/** The registers and flags. Those that the last move changed are marked, and while stopped all can be set. */
export class Registers implements Pane {
  readonly element = h("div", { class: "registers", role: "group", "aria-label": "Registers and flags" });

  readonly #runner: Runner;
  readonly #fields = new Map<string, HTMLInputElement>();
  readonly #flags = new Map<string, HTMLButtonElement>();
  readonly #cycles = h("span", { class: "cycle-count" });
  #cpu = "";

  constructor(runner: Runner) {
    this.#runner = runner;
  }

  show(session: Debugger): void {
    const { registers, flags, moving, pause, machine } = session;
    if (this.#cpu !== machine.cpuName) this.#layOut(session);
    const changed = new Set(moving ? [] : pause.changes.registers.map(({ name }) => name));
    for (const register of registers) {
      const input = this.#fields.get(register.name);
      if (!input) continue;
      const text = hex(register.value, digitsOf(register));
      const isBeingTyped = input === document.activeElement && text === input.defaultValue;
      if (!isBeingTyped) Object.assign(input, { defaultValue: text, value: text });
      input.readOnly = moving !== undefined;
      input.classList.toggle("changed", changed.has(register.name));
    }
    for (const { name, value } of flags) {
      const flag = this.#flags.get(name);
      if (!flag) continue;
      Object.assign(flag, { ariaPressed: String(value !== 0), disabled: moving !== undefined });
      flag.classList.toggle("changed", changed.has(name));
    }
    const { cycles } = pause.changes;
    const elapsed =
      moving || cycles === 0 ? "" : ` (${cycles > 0 ? "+" : "−"}${Math.abs(cycles).toLocaleString("en")})`;
    this.#cycles.textContent = `${session.cycles.toLocaleString("en")} cycles${elapsed}`;
  }

  #layOut({ registers, flags, machine }: Debugger): void {
    const row = (some: RegisterValue[], style?: string) =>
      h("div", { class: style }, ...some.map((register) => this.#field(register)));
    this.#cpu = machine.cpuName;
    fill(
      this.element,
      row(registers.filter(({ main }) => main)),
      registers.some(({ main }) => !main) &&
        row(
          registers.filter(({ main }) => !main),
          "minor",
        ),
      h("div", { class: "flags" }, ...flags.map((flag) => this.#flag(flag)), this.#cycles),
    );
  }

  #field(register: RegisterValue): HTMLElement {
    const input = textInput({
      style: `--digits: ${digitsOf(register)}`,
      onfocus: () => input.select(),
      // Bare digits are hexadecimal, as they are shown. Anything else is an expression.
      onchange: () => this.#set(register.name, input.value.trim().replace(/^[\da-f]+$/i, "$$$&")),
    });
    this.#fields.set(register.name, input);
    return h("label", {}, h("span", {}, register.name.toUpperCase()), input);
  }

  #flag({ name }: RegisterValue): HTMLElement {
    const letter = name[0].toUpperCase();
    const onclick = () => this.#set(name, flag.ariaPressed === "true" ? "0" : "1");
    const flag = h("button", { type: "button", "aria-label": `${letter} flag`, onclick }, letter);
    this.#flags.set(name, flag);
    return flag;
  }

  #set(name: string, expression: string): void {
    const session = this.#runner.session.value;
    try {
      session?.setRegister(name, session.evaluate(expression));
    } catch (error) {
      warn(sentence(messageOf(error)));
    }
    this.#runner.refresh();
  }
}
