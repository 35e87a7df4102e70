import {
  type Action,
  type Assembly,
  directives,
  type Expression,
  escapeReader,
  type NameRules,
  type Operation,
  operators as op,
  type Scanner,
  sourceOrder,
  temporaryLabel,
} from "@wyvern8/asm";
import { allRegisters, conditionNames, type Z80Dialect } from "../../operands.js";
import { numberFrom, shiftLeft, shiftRight } from "../common.js";
import { dataDirectives } from "./data.js";
import { defineDirectives, predefine, rewrite, substituteArguments, substituteOnce } from "./defines.js";
import { instructions, type SjasmRules } from "./instructions.js";
import { splitStatements } from "./lines.js";

const { named, when, negated, unsupported } = directives;

const names: NameRules = {
  first: "_.@!?",
  rest: "_.!?#@",
  isLocal: (name) => ".@!".includes(name[0]),
  qualify(name, { label, module, expansions }) {
    const owner = label || `${module}_`;
    // `@.name`, or Sjasm's `.@name`, is local to the label outside the macro.
    if (/^(@\.|\.@|!\.)/.test(name)) return [`${owner}.${name.slice(2)}`];
    if (name[0] === ".") return [...expansions.map((serial) => `${name}#${serial}`), owner + name];
    const bare = name.replace(/^[@!]/, "");
    return name[0] === "@" ? [bare] : [module + bare, bare];
  },
  ownsLocals: (name) => !/^([.!]|@\.)/.test(name),
  constantsOwnLocals: true,
  temporaryLabels: true,
};

/** `1_b` is always a label, but `1b` only in a jump. */
function numbered(scanner: Scanner, from: number): Expression | undefined {
  const [, digits, underscore, direction] = scanner.match(/(\d+)(_?)([bf])(?!\w)/iy) ?? [];
  if (!digits) return undefined;
  const forward = direction.toLowerCase() === "f";
  const isLabel = underscore || forward || /^@?(jp|jr|djnz|call)$/i.test(scanner.operationName);
  if (isLabel) return temporaryLabel(digits.replace(/^0+(?=.)/, ""), forward, scanner.spanFrom(from));
  if (/[2-9]/.test(digits)) scanner.fail("a temporary label outside a jump is written with _B", scanner.spanFrom(from));
  return numberFrom(scanner, from, Number.parseInt(digits, 2));
}

function term(scanner: Scanner): Expression | undefined {
  const from = scanner.next();
  const first = scanner.text[from] ?? "";
  if (first >= "0" && first <= "9") return numbered(scanner, from);
  if (first === "$" && scanner.match(/\$\$\$(?![\w$])/y)) {
    return {
      kind: "computed",
      ...scanner.spanFrom(from),
      compute: ({ address, output }) => address + output.displacement,
    };
  }
  if (first === "{" || scanner.text.startsWith("$$", from)) {
    scanner.fail("reading a device's memory or pages is not supported", scanner.nextSpan());
  }
  const [, word, bracket] = scanner.match(/(exist|sizeof|EXIST|SIZEOF)(?:\s*(\()|\s+(?=[\w.@]))/y) ?? [];
  if (!word) return undefined;
  const name = scanner.name();
  if (bracket) scanner.expect(")");
  const size = ({ symbols }: Assembly) => symbols.derived(directives.sizeName(symbols.resolve(name).name), name);
  const compute = (assembly: Assembly) =>
    /^e/i.test(word) ? -Number(assembly.symbols.exists(name)) : assembly.value(size(assembly));
  return { kind: "computed", ...scanner.spanFrom(from), compute };
}

/** `.3 nop` repeats a statement, and `@nop` is the instruction even where a macro has its name. */
function unknown(scanner: Scanner): Action | undefined {
  const builtIn = scanner.grammar.operation(scanner.operationName.replace(/^@/, "").toLowerCase());
  if (builtIn) {
    scanner.position = scanner.operationTo;
    scanner.skipSpace();
    return builtIn.parse(scanner, undefined);
  }
  const [digits] = scanner.match(/\.\d+(?=\s)|\.(?=\()/y) ?? [];
  if (!digits) return undefined;
  const count =
    digits === "." ? scanner.expression() : numberFrom(scanner, scanner.operationFrom, Number(digits.slice(1)));
  const statement = " ".repeat(scanner.position) + scanner.rest();
  return (assembly) => {
    let left = directives.countOf(count, assembly);
    assembly.input.expect(left);
    assembly.input.repeat("repeat", [assembly.input.substituted(assembly.line, statement)], () => left-- > 0);
  };
}

function setModule(assembly: Assembly, module: string): void {
  Object.assign(assembly.symbols.scope, { module, label: "" });
}

const endModule: Operation = {
  parse: () => (assembly) => {
    const { module } = assembly.symbols.scope;
    if (module === "") assembly.error("there is no module for this line to end");
    setModule(assembly, module.replace(/[^.]*\.$/, ""));
  },
};

const used: directives.ConditionReader = (scanner) => {
  const name = scanner.optionalName();
  const span = scanner.operation;
  return ({ symbols }) => symbols.willBeUsed(name ?? symbols.derived(symbols.scope.label, span));
};

const identical: directives.ConditionReader = (scanner) => {
  const [first, second] = scanner.list(() => directives.readArgument(scanner).text);
  return () => first === second;
};

const variable = directives.assign("variable");

/** Only Sjasm has `:=`, so source that uses it gets Sjasm's rule that an argument is not searched for parameters. */
const sjasmVariable: Operation = {
  ownsLabel: true,
  parse(scanner, label) {
    const assign = variable.parse(scanner, label);
    return (assembly) => {
      assembly.amend("sjasm", true, (dialect) => ({
        ...dialect,
        macros: { ...dialect.macros, substitute: substituteOnce },
      }));
      assign?.(assembly);
    };
  },
};

/** Sjasm's REPEAT, in which `@#` counts the turns. */
const countingRepeat: Operation = {
  role: "block",
  parse(scanner) {
    const count = scanner.expression();
    return (assembly) => {
      const turns = directives.countOf(count, assembly);
      let turn = 0;
      assembly.input.repeat(
        "repeat",
        assembly.takeBody(),
        (bindings) => bindings.set("@#", String(turn)) && turn++ < turns,
      );
    };
  },
};

const noScripts = unsupported("scripts are not run");

/** The script is passed over, so that it gives one error. */
const script: Operation = {
  role: "block",
  parse(scanner) {
    const refuse = noScripts.parse(scanner, undefined);
    return (assembly) => {
      refuse?.(assembly);
      assembly.takeBody();
    };
  },
};

const rules: SjasmRules = {
  registers: new Map([
    ...allRegisters,
    ...["x", "y"].flatMap((index) =>
      ["h", "l"].flatMap((half) => [index + half, half + index].map((name) => [name, `i${index}${half}`] as const)),
    ),
  ]),
  parenthesesGroup: true,
  conditions: new Map([...conditionNames, ["ns", "p"], ["s", "m"]]),
};

/** Of OPT's switches, only the syntax letter `a` changes bytes. */
const option: Operation = {
  parse(scanner) {
    const text = scanner.rest().replace(/;.*/, "");
    if (/--(zxnext|i8080|lr35902|reversepop)/.test(text)) scanner.fail("this option is not supported");
    const chosen = /--syntax=\w*a/.test(text) || (/\b(reset|pop)\b/.test(text) ? false : undefined);
    const z80: SjasmRules = { ...rules, doubleCommas: chosen };
    return chosen === undefined
      ? undefined
      : (assembly) => assembly.amend("double commas", chosen, (dialect) => ({ ...dialect, z80 }));
  },
};

/** Within DISP, ORG moves only the address that code runs at. */
const loadAddress = (_: number, { linkage, output }: Assembly) =>
  linkage.phases.length > 0 ? output.loadAddress : undefined;

const machineFiles = [
  "savesna savetap savetrd savehob savenex savedev savecdt savecpcsna savecpr saveamsdos save3dos savehex",
  "emptytap emptytrd tapout tapend hexout hexend inchob inctrd",
].join(" ");

const escapes = { "?": 63, 0: 0, a: 7, b: 8, d: 127, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };
const upperCaseEscapes = Object.fromEntries(Object.entries(escapes).map(([key, code]) => [key.toUpperCase(), code]));

const multiply: op.Infix = { ...op.multiply, apply: Math.imul };

export const sjasmplus: Z80Dialect = {
  name: "sjasmplus",
  lines: {
    comments: [";", "//"],
    fieldComments: "",
    labels: "column",
    blocksInColumn: true,
    operandEnd: "comment",
    dottedDirectives: true,
    split: splitStatements,
    rewrite,
    unknown,
  },
  names,
  numbers: {
    radix: 10,
    prefixes: { $: 16, "#": 16, "0x": 16, "%": 2, "0b": 2, "0q": 8 },
    suffixes: { h: 16, b: 2, q: 8, o: 8, d: 10 },
    separators: "_'",
  },
  strings: {
    quotes: `"'`,
    doubled: "'",
    escapes: {
      quotes: '"',
      read: escapeReader({ ...escapes, ...upperCaseEscapes }, { numeric: false, unknown: "keep" }),
    },
    symbolsAreNumbers: true,
    packed: 4,
    packing: "first-high",
  },
  expressions: {
    operators: [
      {
        prefix: {
          "+": op.plus,
          "-": op.negate,
          "~": op.complement,
          "!": op.not,
          not: op.not,
          high: op.high,
          low: op.low,
          abs: { apply: Math.abs },
          norel: op.plus,
        },
      },
      { infix: { "*": multiply, "/": op.divide, "%": op.modulo, mod: op.modulo } },
      { infix: { "+": op.add, "-": op.subtract } },
      {
        infix: {
          "<<": shiftLeft,
          shl: shiftLeft,
          ">>": shiftRight,
          shr: shiftRight,
          ">>>": { apply: (value, places) => value >>> places },
        },
      },
      { infix: { "<?": { apply: Math.min }, ">?": { apply: Math.max } } },
      { infix: { "<": op.less, "<=": op.atMost, ">": op.greater, ">=": op.atLeast } },
      { infix: { "=": op.equal, "==": op.equal, "!=": op.unequal } },
      { infix: { "&": op.and, and: op.and } },
      { infix: { "^": op.xor, xor: op.xor } },
      { infix: { "|": op.or, or: op.or } },
      { infix: { "&&": op.both } },
      { infix: { "||": op.either } },
    ],
    here: "$",
    brackets: "()",
    truth: -1,
    bits: 32,
    overflow: "warning",
    term,
  },
  macros: {
    readArguments: directives.argumentList({ angleBrackets: true }),
    substitute: substituteArguments,
    caseSensitive: true,
    caseSensitiveParameters: true,
    countsArguments: true,
    namedArguments: true,
  },
  layout: { origin: 0, forwardSize: "widest", passes: 3, overlap: "warning", raw: sourceOrder },
  directives: {
    ...dataDirectives,
    ...defineDirectives,
    org: directives.origin({ labelsOldAddress: true, loadAddress }),
    ...named("disp phase textarea", directives.phase),
    ...named("ent dephase unphase endt", directives.dephase),
    end: directives.end(),
    equ: directives.assign("constant"),
    ...named("defl =", variable),
    ":=": sjasmVariable,
    module: directives.forNames(({ text }, assembly) =>
      setModule(assembly, `${assembly.symbols.scope.module}${text}.`),
    ),
    ...named("endmodule endmod", endModule),

    if: when(directives.nonZero),
    ifn: when(directives.zero),
    ifused: when(used),
    ifnused: when(negated(used)),
    ifidn: when(identical),
    elseif: directives.elseWhen(directives.nonZero),
    else: directives.otherwise,
    endif: directives.endIf,

    macro: directives.macro(),
    ...named("dup rept", directives.repeat("variable")),
    repeat: countingRepeat,
    while: directives.repeatWhile,
    ...named("endm edup endr endw endrepeat endlua", directives.endBlock),

    include: directives.include(),
    assert: directives.assert,
    opt: option,
    ...named("device output outend export display sldopt", directives.ignored),
    savebin: unsupported("the whole program goes to the one output file", "warning"),
    ...named(
      "labelslist cspectmap bplist setbp setbreakpoint",
      unsupported("it writes a file for another tool", "warning"),
    ),
    lua: script,
    ...named("includelua shellexec", noScripts),
    ...named("page slot mmu defdevice", unsupported("a device's memory pages are not modelled")),
    ...named(
      "encoding fpos size relocate_start relocate_end relocate_table",
      unsupported("its effect on the output is not modelled"),
    ),
    ...named(
      machineFiles,
      unsupported("it handles a file format of one machine; the output file's name chooses the format"),
    ),
  },
  instructions,
  predefine,
  z80: rules,
};
