import { type ButtonLook, button, moveFocus } from "./controls.js";
import { fill, h } from "./dom.js";

export interface MenuItem {
  readonly label: string;
  readonly detail?: string | undefined;
  readonly current?: boolean | undefined;
  readonly disabled?: boolean | undefined;
  run(): void;
}

export interface MenuGroup {
  readonly title?: string | undefined;
  readonly items: readonly MenuItem[];
}

const MARGIN = 8;

/** A button with a menu, whose contents are asked for each time that it opens. */
export function menuButton(look: ButtonLook, groups: () => readonly MenuGroup[] | Promise<readonly MenuGroup[]>) {
  const menu = h("div", { class: "menu", role: "menu", popover: "auto", "aria-label": look.label });
  const opener = button(look, undefined, { "aria-haspopup": "menu" });
  opener.popoverTargetElement = menu;
  const items = () => [...menu.querySelectorAll<HTMLElement>("button:enabled")];

  const itemElement = ({ label, detail, current, disabled, run }: MenuItem) => {
    const onclick = () => {
      menu.hidePopover();
      run();
    };
    return h(
      "button",
      { type: "button", role: "menuitem", tabindex: -1, "aria-current": current && "true", disabled, onclick },
      h("span", {}, label),
      detail && h("small", {}, detail),
    );
  };
  const groupElement = ({ title, items }: MenuGroup) =>
    items.length > 0 &&
    h(
      "div",
      { role: "group", "aria-label": title },
      title && h("p", { "aria-hidden": "true" }, title),
      ...items.map(itemElement),
    );

  menu.addEventListener("beforetoggle", async ({ newState }) => {
    if (newState !== "open") return;
    fill(menu);
    const { left, bottom } = opener.getBoundingClientRect();
    menu.style.setProperty("--left", `${left}px`);
    menu.style.setProperty("--top", `${bottom + MARGIN}px`);
    fill(menu, ...(await groups()).map(groupElement));
    // The items may have come before the menu is shown, or after.
    items()[0]?.setAttribute("autofocus", "");
    items()[0]?.focus();
  });
  menu.addEventListener("keydown", (event) => {
    if (event.key === "Tab") menu.hidePopover();
    else moveFocus(event, items());
  });
  return { opener, element: h("div", { class: "menu-anchor" }, opener, menu) };
}
