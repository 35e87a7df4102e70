import { type EditorState, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { GutterMarker, gutter } from "@codemirror/view";
import { h } from "../ui/dom.js";

/** A piece of what the margin says of a line. */
export interface Cell {
  readonly text: string;
  readonly class: string;
  readonly title: string;
  readonly style?: string;
}

/** By line number. */
export type Marks = ReadonlyMap<number, readonly Cell[]>;

class Mark extends GutterMarker {
  constructor(
    readonly layer: string,
    readonly cells: readonly Cell[],
  ) {
    super();
  }

  override eq({ cells }: Mark): boolean {
    return JSON.stringify(cells) === JSON.stringify(this.cells);
  }

  override toDOM(): Node {
    return h(
      "span",
      { class: this.layer },
      ...this.cells.map(({ text, ...attributes }) => h("span", attributes, text)),
    );
  }
}

/** Marks of one kind. They move with their lines until they are replaced. */
export class Layer {
  readonly #set = StateEffect.define<RangeSet<GutterMarker>>();
  readonly field = StateField.define<RangeSet<GutterMarker>>({
    create: () => RangeSet.empty,
    update: (marks, { changes, effects }) => effects.find((each) => each.is(this.#set))?.value ?? marks.map(changes),
  });

  constructor(readonly name: string) {}

  show({ doc }: EditorState, marks: Marks): StateEffect<unknown> {
    const present = [...marks].filter(([line]) => line >= 1 && line <= doc.lines);
    const ranges = present.map(([line, cells]) => new Mark(this.name, cells).range(doc.line(line).from));
    return this.#set.of(RangeSet.of(ranges, true));
  }
}

export const factsLayer = new Layer("facts");
export const verdictsLayer = new Layer("verdict");
export const profileLayer = new Layer("profile");

const column = (name: string, ...layers: Layer[]) => [
  layers.map(({ field }) => field),
  gutter({ class: name, markers: ({ state }) => layers.map(({ field }) => state.field(field)) }),
];

/** A test is a comment, so its verdict can stand where another line has its bytes. */
export const margin = [column("margin", factsLayer, verdictsLayer), column("profile-margin", profileLayer)];
