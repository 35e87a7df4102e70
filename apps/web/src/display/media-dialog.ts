import type { Drive, Machine, MediaInput, TapePort } from "@wyvern8/machine";
import { fetchLibraries } from "../on-demand.js";
import { messageOf, sentence } from "../problem.js";
import type { Runner } from "../run/runner.js";
import { button } from "../ui/controls.js";
import { confirmLoss, showDialog } from "../ui/dialog.js";
import { h, setText } from "../ui/dom.js";
import { chooseFiles, saveFile } from "../ui/host-files.js";

/** Often enough to show a tape moving. */
const REFRESH_MS = 200;
const LARGEST_FILE = 2 ** 30;

type Send = (input: MediaInput) => void;

interface Control {
  readonly label: string;
  act(): unknown;
  isEnabled?(): boolean;
  /** Only for one that is either on or off. */
  isOn?(): boolean;
}

interface Row {
  readonly element: HTMLElement;
  refresh(): void;
}

/** A board's drives hold cards, which its firmware looks for as it starts. */
const isBoard = ({ serialConsole }: Machine) => serialConsole !== undefined;

function row(title: string, state: () => string, controls: readonly Control[]): Row {
  const note = h("small");
  const buttons = controls.map(({ label, act }) => button({ label }, () => void act(), { class: "outlined" }));
  return {
    element: h(
      "div",
      { class: "rom medium", role: "group", "aria-label": title },
      h("p", {}, title, note),
      h("div", {}, ...buttons),
    ),
    refresh() {
      setText(note, state());
      for (const [index, { isEnabled, isOn }] of controls.entries()) {
        buttons[index].disabled = isEnabled?.() === false;
        if (isOn) buttons[index].ariaPressed = String(isOn());
      }
    },
  };
}

const clock = (seconds: number) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

function insert(slot: "tape" | number, send: Send, complain: (message: string) => void): void {
  chooseFiles(async ([offered]) => {
    if (!offered) return;
    if (offered.file.size > LARGEST_FILE) return complain("The limit is 1 GB.");
    send({ kind: "insert", slot, name: offered.name, bytes: new Uint8Array(await offered.file.arrayBuffer()) });
  });
}

function tapeRow(tape: TapePort, send: Send, complain: (message: string) => void): Row {
  const recording = tape.record();
  const isLoaded = () => tape.duration !== undefined;
  const state = () =>
    (tape.duration === undefined ? "Empty" : `${clock(tape.position)} of ${clock(tape.duration)}`) +
    (tape.motor ? ", motor on" : "");
  return row("Tape", state, [
    { label: "Insert…", act: () => insert("tape", send, complain) },
    { label: "Eject", isEnabled: isLoaded, act: () => send({ kind: "eject", slot: "tape" }) },
    { label: "Rewind", isEnabled: isLoaded, act: () => send({ kind: "rewind", slot: "tape" }) },
    {
      label: "Download",
      isEnabled: () => !recording.isEmpty,
      act: () => download("saved.cas", () => recording.write("cas"), complain),
    },
  ]);
}

function driveRow(machine: Machine, slot: number, send: Send, complain: (message: string) => void): Row {
  const drive = () => machine.drives?.[slot] as Drive;
  const isLoaded = () => !drive().isEmpty;
  const state = () => {
    const { isEmpty, isChanged, isWriteProtected, motor } = drive();
    const facts = [
      isEmpty ? "Empty" : isChanged ? "Changed" : "Loaded",
      isWriteProtected && "protected",
      motor && "in use",
    ];
    return facts.filter(Boolean).join(", ");
  };
  const mayRemove = async () =>
    !drive().isChanged ||
    confirmLoss("Take the disk out?", "What was written to it is lost, unless you have downloaded it.", "Take it out");
  const save = () => {
    const [format] = drive().formats;
    download(`drive${drive().label}.${format}`, () => drive().image(format), complain);
  };
  const protect = {
    label: "Protect",
    isEnabled: isLoaded,
    isOn: () => drive().isWriteProtected,
    act: () => send({ kind: "write-protect", slot, on: !drive().isWriteProtected }),
  };
  return row(`Drive ${drive().label}`, state, [
    { label: "Insert…", act: async () => (await mayRemove()) && insert(slot, send, complain) },
    { label: "Eject", isEnabled: isLoaded, act: async () => (await mayRemove()) && send({ kind: "eject", slot }) },
    ...(isBoard(machine) ? [] : [protect]),
    { label: "Download", isEnabled: isLoaded, act: save },
  ]);
}

function download(name: string, make: () => Uint8Array, complain: (message: string) => void): void {
  try {
    saveFile(name, make());
  } catch (error) {
    complain(sentence(messageOf(error)));
  }
}

/** The tape deck and the drives of the running machine, which goes on meanwhile. */
export async function showMedia(machine: Machine, runner: Runner): Promise<void> {
  await fetchLibraries(["formats"]);
  const complaint = h("p", { class: "complaint", role: "alert" });
  const complain = (message: string) => setText(complaint, message);
  const send: Send = (input) => {
    try {
      runner.send(input);
      complain("");
    } catch (error) {
      complain(sentence(messageOf(error)));
    }
    refresh();
  };
  const { tape, drives = [] } = machine;
  const rows = [
    ...(tape ? [tapeRow(tape, send, complain)] : []),
    ...drives.map((_, slot) => driveRow(machine, slot, send, complain)),
  ];
  function refresh(): void {
    // A save on disk may have started another machine.
    if (runner.session.value?.machine !== machine) complaint.closest("dialog")?.close();
    for (const each of rows) each.refresh();
  }

  refresh();
  const timer = setInterval(refresh, REFRESH_MS);
  const [title, hint] = isBoard(machine)
    ? ["Cards and disks", "A card is a raw image. Reset the machine for its firmware to find it."]
    : [
        "Tape and disks",
        drives.length === 0 &&
          "For drives, open a disk, or set the disk cartridge to Always, in Settings or in Run it another way.",
      ];
  await showDialog(title, [...rows.map(({ element }) => element), hint && h("small", {}, hint), complaint]);
  clearInterval(timer);
}
