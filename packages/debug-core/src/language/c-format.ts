import { type CType, isCharacter } from "../debug-info/c-types.js";
import type { Program } from "../program/program.js";
import { type CValue, elementOf, integerOf, memberOf, numberOf } from "./c-values.js";
import { dollarHex } from "./numbers.js";

/** In one value, however they are nested. */
const MOST_ELEMENTS = 200;
const ESCAPES: Readonly<Record<number, string>> = { 0: "\\0", 9: "\\t", 10: "\\n", 13: "\\r", 92: "\\\\" };

function quoted(bytes: Iterable<number>, quote: string): string {
  const characters = Array.from(bytes, (byte) => {
    const character = String.fromCharCode(byte);
    if (byte < 0x20 || byte > 0x7e) return ESCAPES[byte] ?? `\\x${byte.toString(16).padStart(2, "0")}`;
    return character === quote ? `\\${quote}` : (ESCAPES[byte] ?? character);
  });
  return `${quote}${characters.join("")}${quote}`;
}

/** The characters up to a zero, if they look like text. A char is just as often a small number. */
export function textIn(bytes: Uint8Array): string | undefined {
  const end = bytes.includes(0) ? bytes.indexOf(0) : bytes.length;
  const text = bytes.subarray(0, Math.min(end, MOST_ELEMENTS));
  const isText = text.every((byte) => (byte >= 0x20 && byte < 0x7f) || [9, 10, 13, 27].includes(byte));
  return isText && end > 0 ? `${quoted(text, '"')}${end > MOST_ELEMENTS ? "..." : ""}` : undefined;
}

/** The fewest digits that give the same float. */
function floatText(value: number): string {
  const candidates = Array.from({ length: 9 }, (_, digits) => Number(value.toPrecision(digits + 1)));
  return String(candidates.find((candidate) => Math.fround(candidate) === value) ?? value);
}

function pointerText(address: number, target: CType, program: Program): string {
  const name = address === 0 ? undefined : program.nameOfData(address);
  const text = address !== 0 && isCharacter(target) && textIn(program.peekBytes(address, MOST_ELEMENTS + 1));
  return [dollarHex(address, 16), name && `<${name}>`, text].filter(Boolean).join(" ");
}

/** A value much as C would initialise it: `{x = -1, name = "ab", next = $8032 <points+12>}`. */
export function formatValue(whole: CValue, program: Program, inHex = false): string {
  let left = MOST_ELEMENTS;
  const list = (length: number, item: (index: number) => string) => {
    const items: string[] = [];
    while (items.length < length && left-- > 0) items.push(item(items.length));
    return `{${[...items, ...(items.length < length ? ["..."] : [])].join(", ")}}`;
  };
  const format = (value: CValue): string => {
    const { type } = value;
    switch (type.kind) {
      case "structure": {
        const members = type.members.filter(({ name }) => name);
        const item = ({ name }: { name: string }) => `${name} = ${format(memberOf(value, name, program))}`;
        return list(members.length, (index) => item(members[index]));
      }
      case "array": {
        if (type.length === 0) return pointerText(numberOf(value), type.element, program);
        const bytes = isCharacter(type.element) && !inHex ? value.read() : undefined;
        // Anything after the zero would be hidden by a string.
        const isString = bytes?.every((byte, index) => byte === 0 || bytes[index - 1] !== 0);
        const text = bytes && isString ? textIn(bytes) : undefined;
        return text ?? list(type.length, (index) => format(elementOf(value, () => index, program)));
      }
      case "pointer":
        return pointerText(numberOf(value), type.target, program);
      case "function":
        return pointerText(numberOf(value), type, program);
      case "float":
        return floatText(numberOf(value));
      case "bool":
        return ["false", "true"][numberOf(value)] ?? String(numberOf(value));
      default: {
        const integer = integerOf(value);
        if (inHex)
          return `$${BigInt.asUintN(8 * type.size, integer)
            .toString(16)
            .toUpperCase()
            .padStart(2 * type.size, "0")}`;
        const isLetter = isCharacter(type) && integer >= 0x20 && integer < 0x7f;
        return isLetter ? `${integer} ${quoted([Number(integer)], "'")}` : String(integer);
      }
    }
  };
  return format(whole);
}
