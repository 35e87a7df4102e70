import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { countColumn, EditorState } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
} from "@codemirror/view";

const TAB_SIZE = 8;

/** Source is laid out in columns, so Tab goes to the next one rather than indenting the line. */
function toNextColumn(view: EditorView): boolean {
  const { state } = view;
  const { empty, head } = state.selection.main;
  if (!empty) return indentMore(view);
  const line = state.doc.lineAt(head);
  const column = countColumn(line.text, TAB_SIZE, head - line.from);
  view.dispatch(state.replaceSelection(" ".repeat(TAB_SIZE - (column % TAB_SIZE))), { userEvent: "input" });
  return true;
}

/** What any text editor does, apart from searching. */
export const editing = [
  history(),
  drawSelection(),
  highlightSpecialChars(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  EditorState.tabSize.of(TAB_SIZE),
  indentUnit.of(" ".repeat(TAB_SIZE)),
  keymap.of([
    // This key restarts the program.
    ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
    ...historyKeymap,
    { key: "Tab", run: toNextColumn, shift: indentLess },
  ]),
  // A dropped file is for the page to open, not for the editor to paste.
  EditorView.domEventHandlers({ drop: ({ dataTransfer }) => (dataTransfer?.files.length ?? 0) > 0 }),
];

/** The smallest change that turns one text into another, so that the cursor and breakpoints outside it stay put. */
export function differenceBetween(before: string, after: string) {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}
