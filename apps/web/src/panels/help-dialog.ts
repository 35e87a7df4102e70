import { showDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";

const KEYS = {
  Debugger: {
    F8: "Run or pause",
    "Ctrl+Enter": "Restart the program",
    F9: "Set or clear a breakpoint; or click a line's number",
    "F11, F10, Shift+F11": "Step, step over, step out",
    "F7, Shift+F7": "Step back, or back to the last breakpoint",
  },
  Editor: {
    "F12, Ctrl+click": "Go to the definition",
    "Shift+F12, F2": "List a name's references; rename it",
    "Ctrl+Space": "Complete a word; the arrows choose, and Enter or Tab takes it",
    "Ctrl+F": "Find and replace",
    "Ctrl+/": "Comment or uncomment",
    "Esc then Tab": "Leave the editor",
  },
  "Dragon, when its screen has the focus": {
    "Esc, End": "BREAK",
    Home: "CLEAR",
    "Ctrl+V": "Type what is on the clipboard",
    Space: "Fire, when the arrows are a joystick",
  },
  Terminal: {
    "Ctrl+Shift+V": "Paste; Ctrl+C and Ctrl+V go to the program",
    "Shift+Tab": "Leave the terminal",
  },
};

export function showHelp(): void {
  const sections = Object.entries(KEYS).flatMap(([title, keys]) => {
    const rows = Object.entries(keys).flatMap(([chords, effect]) => [
      h("dt", {}, ...chords.split(", ").map((chord) => h("kbd", {}, chord))),
      h("dd", {}, effect),
    ]);
    return [h("h3", {}, title), h("dl", { class: "shortcuts" }, ...rows)];
  });
  const introduction =
    "The program runs again at each edit, and the margin gives each line's address, bytes and cycles. " +
    "Drop source, a binary, a tape, a disk, a snapshot or a ROM anywhere on the page to start it.";
  void showDialog("Using the workbench", [h("p", {}, introduction), ...sections]);
}
