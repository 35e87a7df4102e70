import { button, field, textInput, uniqueId } from "./controls.js";
import { type Child, h } from "./dom.js";

export interface DialogAction {
  readonly label: string;
  readonly dangerous?: boolean;
  /** Gives a complaint to keep the dialog open. */
  run(): string | undefined | Promise<string | undefined>;
}

/** Shows a modal dialog. Enter takes the last action. Resolves to whether one was taken. */
export function showDialog(title: string, content: readonly Child[], actions: readonly DialogAction[] = []) {
  const complaint = h("p", { class: "complaint", role: "alert" });
  const heading = h("h2", { id: uniqueId() }, title);
  const take = async (action: DialogAction | undefined) => {
    complaint.textContent = (await action?.run()) ?? "";
    if (!complaint.textContent) dialog.close(action ? "taken" : "");
  };
  const actionButton = (action: DialogAction) =>
    action === actions.at(-1)
      ? button(action, undefined, { type: "submit", class: action.dangerous ? "dangerous" : "primary" })
      : button(action, () => void take(action), { class: "outlined" });
  const dismiss = button({ label: actions.length > 0 ? "Cancel" : "Close" }, () => dialog.close(), {
    class: "outlined",
  });
  const onsubmit = (event: Event) => {
    event.preventDefault();
    void take(actions.at(-1));
  };
  const footer = h("footer", {}, dismiss, ...actions.map(actionButton));
  const dialog = h(
    "dialog",
    { "aria-labelledby": heading.id },
    h("form", { onsubmit }, heading, ...content, complaint, footer),
  );

  document.body.append(dialog);
  dialog.showModal();
  // The focus may have gone to a button at the foot of a long one.
  dialog.scrollTop = 0;
  return new Promise<boolean>((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "taken");
    }),
  );
}

export function confirmLoss(title: string, explanation: string, label: string): Promise<boolean> {
  return showDialog(title, [h("p", {}, explanation)], [{ label, dangerous: true, run: () => undefined }]);
}

/** Asks for a name, until `take` has no complaint about it. */
export function askName(title: string, name: string, take: (name: string) => ReturnType<DialogAction["run"]>): void {
  const input = textInput({ value: name, required: true, maxlength: 200 });
  void showDialog(title, [field("Name", input)], [{ label: "OK", run: () => take(input.value.trim()) }]);
  input.select();
}
