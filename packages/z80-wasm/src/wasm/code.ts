// WebAssembly's statements, as a tree of bytes and labels.

/** Where a branch goes: to the end of a block, or to the start of a loop. */
export class Label {
  /** How deeply its scope is nested. It is set when the scope is encoded. */
  depth = 0;
}

class Scope {
  readonly label: Label;
  readonly body: Code;

  constructor(label: Label, body: Code) {
    this.label = label;
    this.body = body;
  }
}

export type Code = number | Label | Scope | readonly Code[];

export const I32 = 0x7f;
const NO_RESULT = 0x40;
export const END = 0x0b;

export const block = (label: Label, ...body: Code[]): Code => [0x02, NO_RESULT, new Scope(label, body)];
export const loop = (label: Label, ...body: Code[]): Code => [0x03, NO_RESULT, new Scope(label, body)];
export const when = (condition: Code, ...body: Code[]): Code => [
  condition,
  0x04,
  NO_RESULT,
  new Scope(new Label(), body),
];
export const branch = (label: Label): Code => [0x0c, label];
export const branchIf = (label: Label, condition: Code): Code => [condition, 0x0d, label];

export function branchTable(index: Code, labels: readonly Label[], otherwise: Label): Code {
  return [index, 0x0e, unsigned(labels.length), labels, otherwise];
}

/** A block that is left only by `leave` and `leaveIf`, and yields the result that they give. */
export function blockWithResult(label: Label, ...body: Code[]): Code {
  const unreachable = 0x00;
  return [0x02, I32, new Scope(label, [body, unreachable])];
}

export const leave = (label: Label, result: Code): Code => [result, branch(label)];

export function leaveIf(label: Label, result: Code, condition: Code): Code {
  const drop = 0x1a;
  return [result, branchIf(label, condition), drop];
}

/** LEB128. */
export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

export function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export function encode(code: Code, bytes: number[] = [], depth = 0): number[] {
  if (typeof code === "number") {
    bytes.push(code);
  } else if (code instanceof Label) {
    encode(unsigned(depth - code.depth), bytes);
  } else if (code instanceof Scope) {
    code.label.depth = depth + 1;
    encode(code.body, bytes, depth + 1).push(END);
  } else {
    for (let index = 0; index < code.length; index++) encode(code[index], bytes, depth);
  }
  return bytes;
}
