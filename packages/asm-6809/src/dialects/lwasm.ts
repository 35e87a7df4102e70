import {
  directives,
  type Expression,
  escapeReader,
  type MacroArgument,
  type MacroCall,
  type Operation,
  type Operations,
  operators as op,
  type Scanner,
  sourceOrder,
  termsOf,
} from "@wyvern8/asm";
import type { M6809Dialect } from "../rules.js";
import { setdp } from "./common.js";
import { doubleAccumulator, m6800, undocumented, withCompounds } from "./compound.js";
import { initialPragmas, isOn, pragmaDirectives } from "./lwasm-pragmas.js";

const { named, data, when, space, delimitedText, unsupported } = directives;

/** `"AB` is two characters, and `sizeof{name}` the size of a structure. */
function term(scanner: Scanner, pairedCharacters: boolean): Expression | undefined {
  const from = scanner.next();
  const first = scanner.text[from];
  const wide = pairedCharacters && first === "'" && /^(ld|cmp|add|sub)[dxyus]$/i.test(scanner.operationName);
  const pair = (first === '"' && scanner.match(/".."?/sy)) || (wide && scanner.match(/'.[^\s']'?/sy));
  if (pair) {
    const bytes = scanner.bytes(from + 1, from + 3);
    if (bytes.length > 2) scanner.fail(`in UTF-8 this is ${bytes.length} bytes`, scanner.spanFrom(from));
    return { kind: "number", ...scanner.spanFrom(from), value: bytes.charCodeAt(0) * 256 + bytes.charCodeAt(1) };
  }
  const name = first === "s" ? scanner.match(/sizeof\{([^}]+)\}/y)?.[1] : undefined;
  if (name === undefined) return undefined;
  const span = scanner.spanFrom(from);
  return {
    kind: "computed",
    ...span,
    compute: (assembly) => assembly.value(assembly.symbols.derived(directives.sizeName(name), span)),
  };
}

function substitute(text: string, call: MacroCall): string {
  return text.replace(/\\([\d*#])|\{(\d+)\}/g, (_, mark?: string, braced?: string) => {
    if (mark === "*") return call.arguments.join(",");
    if (mark === "#") return String(call.arguments.length);
    const index = Number(mark ?? braced);
    return index === 0 ? call.name : (call.arguments[index - 1] ?? "");
  });
}

/** Arguments run to the first space, whatever quotes they hold. A backslash takes the next character as it is. */
function readArguments(scanner: Scanner): MacroArgument[] {
  const list: MacroArgument[] = [];
  const spaced = scanner.dialect.lines.operandEnd !== "space";
  while (!scanner.atOperandEnd()) {
    const from = scanner.next();
    const text = scanner.match(spaced ? /(?:\\.|[^,;])*/y : /(?:\\.|[^\s,])*/y)?.[0] ?? "";
    list.push({ ...scanner.spanFrom(from), text: text.replace(/\\(.)/g, "$1").trimEnd() });
    if (!scanner.accept(",")) break;
  }
  return list;
}

/** Local labels such as `1$` start with a digit, so they are given a letter. */
function rewrite(text: string): string {
  const numbered = /(?<![\w$@.?'"%&])\d+[$@?]/g;
  return /\d[$@?]/.test(text) && !/\s(fc[cnsz]|\.asci|\.str|incl|use)/i.test(text)
    ? text.replace(numbered, "_$&")
    : text;
}

/** lwasm does not know the addresses that follow ORG or RMB until it knows their operand, and may widen what uses them. */
const placing = (operation: Operation): Operation => ({
  ...operation,
  parse(scanner, label) {
    const from = scanner.position;
    const operand = scanner.expression();
    scanner.position = from;
    scanner.before((assembly) => {
      const { symbols } = assembly;
      if (termsOf(operand).some((term) => term.kind === "name" && !symbols.isDefined(term) && symbols.exists(term)))
        assembly.warning(
          "this depends on a later line, so lwasm may make wider operands of the addresses after it",
          operand,
        );
    });
    return operation.parse(scanner, label);
  },
});

const lastOrigin = () => ({ before: 0 });

const origin = directives.origin({
  loadAddress(_, assembly) {
    assembly.state(lastOrigin).before = assembly.lastAddress;
    assembly.output.dropLeadingSpace();
    return undefined;
  },
});

/** Goes back to the address of the line before the last ORG. */
const reorigin: Operation = {
  parse: () => (assembly) => {
    const { before } = assembly.state(lastOrigin);
    assembly.output.moveTo(before, before);
  },
};

function condition(test: (value: number) => boolean): Operation {
  return when((scanner) => {
    const expression = scanner.expression();
    return (assembly) =>
      test((isOn("condundefzero", assembly) ? assembly.tryValue(expression, 0) : assembly.value(expression)) ?? 0);
  });
}

const endIf: Operation = {
  role: "end-if",
  parse: () => (assembly) => {
    if (assembly.conditions.depth > 0) assembly.conditions.close();
    else assembly.warning("there is no IF for this line to end, so it is ignored");
  },
};

/** `IFDEF a|b`. */
const anyDefined: directives.ConditionReader = (scanner) => {
  const names = [scanner.name()];
  while (scanner.accept("|")) names.push(scanner.name());
  return ({ symbols }) => names.some((name) => symbols.isDefined(name));
};

const systemCall: Operation = {
  parse(scanner) {
    const [trap, call] = [scanner.grammar.instructions.get("swi2")?.parse(scanner, undefined), scanner.expression()];
    return (assembly) => {
      trap?.(assembly);
      assembly.emit(call, 1);
    };
  },
};

const end = directives.end();

/** In an included file, END ends only that file. */
const endOfFile: Operation = {
  parse(scanner, label) {
    const endAll = end.parse(scanner, label);
    return (assembly) => (assembly.input.origin?.kind === "include" ? assembly.input.exit() : endAll?.(assembly));
  },
};

const pragmas = pragmaDirectives(lwasmWith);

const fixedDirectives: Operations = {
  ...named("fcb .db .byte", data(1)),
  ...named("fdb .dw .word", data(2)),
  ...named("fqb .quad .4byte", data(4)),
  ...named("rmb .blkb .ds .rs", placing(space())),
  fdbs: directives.reversedWords,
  rmd: space({ unit: 2 }),
  rmq: space({ unit: 4 }),
  ...named("zmb bsz fzb", placing(space({ filler: 0 }))),
  zmd: space({ unit: 2, filler: 0 }),
  zmq: space({ unit: 4, filler: 0 }),
  fill: directives.fill,
  align: directives.align({ filler: 0 }),
  ...named("org .org", placing(origin)),
  reorg: reorigin,
  ...named("equ =", directives.assign("constant")),
  set: directives.assign("variable"),
  setdp,
  os9: systemCall,
  struct: directives.structure({ namesSize: false }),
  ...named("endstruct ends", directives.endStructure),

  ifeq: condition((value) => value === 0),
  ...named(
    "ifne if",
    condition((value) => value !== 0),
  ),
  ifgt: condition((value) => value > 0),
  ifge: condition((value) => value >= 0),
  iflt: condition((value) => value < 0),
  ifle: condition((value) => value <= 0),
  ...named(
    "ifp1 ifp2",
    when(() => () => true),
  ),
  ifdef: when(anyDefined),
  ifndef: when(directives.negated(anyDefined)),
  else: directives.otherwise,
  ...named("endc endif", endIf),

  ...named("macro macr", directives.macro({ named: false })),
  endm: directives.endBlock,
  ...named("include use incl lib", directives.include()),
  includebin: directives.includeBinary,
  error: directives.message("error"),
  ...named("warning msg", directives.message("warning")),
  ...pragmas.operations,
  ...named("nam pag page spc ttl .module export .globl", directives.ignored),
  ...named(
    "section sect .area endsection endsect extern external import extdep",
    unsupported("it is for lwlink's object files"),
  ),
  ...named("mod emod", unsupported("it is for OS-9 modules")),
  ...named("dts dtb", unsupported("the output never depends on the date")),
  ...named("ifstr setstr includestr", unsupported("string variables are not modelled")),
};

const knownEscapes = escapeReader({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 }, { numeric: true, unknown: "drop" });

/** Any other escape gives a backslash. */
const cEscapes = (rest: string) => (/^[abtnvfrx0-7]/.test(rest) ? knownEscapes(rest) : (["\\", 1] as const));

const operatorLevels: readonly op.OperatorLevel[] = [
  { prefix: { "+": op.plus, "-": op.negate, "~": op.complement, "^": op.complement } },
  { infix: { "*": { ...op.multiply, vanishes: true }, "/": op.divide, "\\": op.divide, "%": op.modulo } },
  { infix: { "+": op.add, "-": op.subtract } },
  { infix: { "<": op.less, "<=": op.atMost, ">": op.greater, ">=": op.atLeast } },
  { infix: { "==": op.equal, "<>": op.unequal, "!=": op.unequal } },
  { infix: { "&": op.and, "|": op.or, "!": op.or, "^": op.xor } },
  { infix: { "&&": op.both, "||": op.either } },
];

function lwasmWith(on: ReadonlySet<string>): M6809Dialect {
  const text = { list: on.has("m80ext"), escape: on.has("cescapes") ? cEscapes : undefined };
  const local = on.has("dollarlocal") ? /[@?$]/ : /[@?]/;
  const compounds = { ...(on.has("6800compat") && m6800), ...(on.has("6809conv") && doubleAccumulator) };
  return {
    name: "lwasm",
    lines: {
      comments: [";"],
      fieldComments: "*#",
      labels: "column",
      operandEnd: on.has("newsource") ? "comment" : "space",
      lineNumbers: true,
      special: pragmas.starred,
      rewrite,
    },
    names: {
      first: "_.@?",
      rest: "_.@?$",
      anonymousLabel: "!",
      isLocal: (name) => local.test(name),
      qualify: (name, { block }) => [`${name}#${block}`],
      fold: on.has("symbolnocase") ? (name) => (local.test(name) ? name.toUpperCase() : name) : undefined,
      otherCase: on.has("symbolnocase") ? "accepted" : undefined,
    },
    numbers: {
      radix: 10,
      prefixes: { $: 16, "0x": 16, "%": 2, "0b": 2, "@": 8, "&": 10 },
      suffixes: { h: 16, b: 2, q: 8, o: 8 },
    },
    strings: { quotes: "", doubled: "", openCharacters: true, packed: 1, packing: "first-high" },
    expressions: {
      operators: operatorLevels,
      here: "*.",
      brackets: "()",
      truth: 1,
      bits: 32,
      overflow: "warning",
      term: (scanner) => term(scanner, on.has("m80ext")),
    },
    macros: { readArguments, substitute, yieldsToBuiltIns: !on.has("shadow") },
    layout: {
      origin: 0,
      forwardSize: on.has("forwardrefmax") ? "widest" : "smallest",
      overlap: "warning",
      raw: sourceOrder,
      ownLabelIsLater: true,
    },
    directives: {
      ...fixedDirectives,
      ...named("fcc .ascii .str", delimitedText(text)),
      ...named("fcn fcz .asciz .strz", delimitedText({ ...text, ending: "zero" })),
      ...named("fcs .ascis .strs", delimitedText({ ...text, ending: "mark-strings" })),
      end: on.has("m80ext") ? endOfFile : end,
    },
    instructions: ({ instructions }) => ({ ...withCompounds(instructions, compounds), ...undocumented }),
    m6809: {
      directPage: 0,
      keepsZeroOffset: on.has("index0tonone") ? "written" : "always",
      pcIsRelative: on.has("pcaspcr"),
      starIsDirect: true,
      sizesBranches: on.has("autobranchlength"),
      mixesRegisters: true,
      listsEndAtComma: true,
    },
  };
}

/** William Astle's lwasm, of LWTOOLS. */
export const lwasm = lwasmWith(initialPragmas);
