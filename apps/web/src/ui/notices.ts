import { messageOf } from "../problem.js";
import { button } from "./controls.js";
import { h } from "./dom.js";

const NEWS_MS = 7000;
const MOST_SHOWN = 3;

export const notices = h("div", { class: "notices", "aria-live": "polite" });

function show(message: string, role: "alert" | "status"): HTMLElement {
  const close = button({ label: "Dismiss", icon: "close", iconOnly: true }, () => notice.remove());
  const notice = h("div", { class: "notice", role }, h("p", {}, message), close);
  for (const other of [...notices.children]) if (other.firstChild?.textContent === message) other.remove();
  notices.append(notice);
  if (notices.childElementCount > MOST_SHOWN) notices.firstElementChild?.remove();
  return notice;
}

/** Tells of something that went wrong. It stays until it is dismissed. */
export function warn(message: string): HTMLElement {
  return show(message, "alert");
}

export function inform(message: string): void {
  const notice = show(message, "status");
  setTimeout(() => notice.remove(), NEWS_MS);
}

/** Tells of any error that nothing catches. */
export function reportFaults(): void {
  let failedFetch: unknown;
  const report = (error: unknown) =>
    warn(
      error === failedFetch
        ? "A part of the page could not be fetched. See that its server is running, and reload the page."
        : `This is a fault in Wyvern, not in your program: ${messageOf(error)}`,
    );
  addEventListener("vite:preloadError", ({ payload }) => {
    failedFetch = payload;
  });
  addEventListener("error", ({ error }) => error && report(error));
  addEventListener("unhandledrejection", ({ reason }) => report(reason));
}
