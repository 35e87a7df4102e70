import {
  type Assembly,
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
} from "@wyvern8/asm";
import { blockTransfer } from "../../hd6309.js";
import { instructionSet, type Variant } from "../../instruction-set.js";
import type { M6809Dialect } from "../../rules.js";
import { predefine, setdp } from "../common.js";
import { doubleAccumulator, m6800, quadAccumulator, unofficial, withCompounds } from "../compound.js";
import { addressDirectives, placing } from "./addresses.js";
import { dateDirectives } from "./date.js";
import { dataCounter, dataOrigin, dataSpace, moduleDirectives } from "./os9.js";
import { initialPragmas, isOn, pragmaDirectives } from "./pragmas.js";
import { sectionDirectives, startObject } from "./sections.js";
import { stringDirectives } from "./strings.js";
import { impliesTarget } from "./targets.js";

const { named, data, when, space, delimitedText } = directives;

const signedRadixes: Readonly<Record<string, number>> = { $: 16, "%": 2, "&": 10, "@": 8 };

/** `"AB` is two characters, `$-10` a negative number, and `sizeof{name}` the size of a structure. */
function term(scanner: Scanner, pairedCharacters: boolean, hasDataCounter: boolean): Expression | undefined {
  const from = scanner.next();
  const first = scanner.text[from];
  if (first === "." && hasDataCounter && scanner.endOfName(from) === from + 1) {
    scanner.position++;
    return dataCounter(from);
  }
  const negative = scanner.text[from + 1] === "-" && scanner.match(/\$-[\da-f]+|%-[01]+|&-\d+|@-[0-7]+/iy);
  if (negative)
    return {
      kind: "number",
      ...scanner.spanFrom(from),
      value: Number.parseInt(negative[0].slice(1), signedRadixes[first]),
    };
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

/** The expression with zero for each name that no line above defines. */
function knownSoFar(expression: Expression, assembly: Assembly): Expression {
  const { from, to } = expression;
  switch (expression.kind) {
    case "name":
      return assembly.symbols.isDefined(expression) ? expression : { kind: "number", from, to, value: 0 };
    case "prefix":
      return { ...expression, operand: knownSoFar(expression.operand, assembly) };
    case "infix":
      return {
        ...expression,
        left: knownSoFar(expression.left, assembly),
        right: knownSoFar(expression.right, assembly),
      };
    default:
      return expression;
  }
}

function condition(test: (value: number) => boolean): Operation {
  return when((scanner) => {
    const expression = scanner.expression();
    return (assembly) =>
      test(assembly.value(isOn("condundefzero", assembly) ? knownSoFar(expression, assembly) : expression) ?? 0);
  });
}

/** Each ELSE turns assembly off or on, even one too many. */
const otherwise: Operation = {
  role: "else",
  parse: () => (assembly) => {
    if (assembly.conditions.depth > 0) return assembly.conditions.invert();
    assembly.warning("ELSE has no IF, so what follows is skipped, up to the next ELSE or ENDC");
    assembly.conditions.open(false);
  },
};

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

const usualEnd = directives.end();

/** An object file or an OS-9 module has no place for the operand, which is then not even evaluated. */
const end = (endsOnlyFile: boolean, isForOs9: boolean): Operation => ({
  parse(scanner, label) {
    const [withEntry, without] = [scanner, scanner.over("")].map((each) => usualEnd.parse(each, label));
    return (assembly) => {
      if (endsOnlyFile && assembly.input.origin?.kind === "include") assembly.input.exit();
      else (isForOs9 || assembly.linkage.relocatable ? without : withEntry)?.(assembly);
    };
  },
});

const pragmas = pragmaDirectives(lwasmWith);

const fixedDirectives: Operations = {
  ...named("fcb .db .byte", data(1)),
  ...named("fdb .dw .word", data(2)),
  ...named("fqb .quad .4byte", data(4)),
  fdbs: directives.reversedWords,
  ...named("zmb bsz fzb", placing(space({ filler: 0 }))),
  zmd: space({ unit: 2, filler: 0 }),
  zmq: space({ unit: 4, filler: 0 }),
  fill: directives.fill,
  align: directives.align({ filler: 0 }),
  ...addressDirectives,
  ...named("equ =", directives.assign("constant")),
  set: directives.assign("variable"),
  setdp,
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
  else: otherwise,
  ...named("endc endif", endIf),

  ...named("macro macr", directives.macro({ named: false })),
  endm: directives.endBlock,
  ...named("include use incl lib", directives.include()),
  includebin: directives.includeBinary,
  error: directives.message("error"),
  ...named("warning msg", directives.message("warning")),
  ...pragmas.operations,
  ...moduleDirectives,
  ...sectionDirectives,
  ...stringDirectives,
  ...named("nam pag page spc ttl .module .bank", directives.ignored),
  ...dateDirectives,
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

const transferAliases: Operations = {
  copy: {
    // COPY+ and COPY- have their signs as part of the mnemonic.
    parse(scanner) {
      const sign = scanner.match(/([+-])\s+/y)?.[1] ?? "+";
      return blockTransfer(`${sign},${sign}`).parse(scanner, undefined);
    },
  },
  tfrp: blockTransfer("+,+"),
  tfrm: blockTransfer("-,-"),
  ...named("imp implode tfrs", blockTransfer("+,")),
  ...named("exp expand tfrr", blockTransfer(",+")),
};

function instructionsWith(on: ReadonlySet<string>, base: Operations): Operations {
  const compounds = {
    ...(on.has("6800compat") && m6800),
    ...(on.has("6809conv") && doubleAccumulator),
    ...(on.has("6309conv") && base.tfm && quadAccumulator),
  };
  return {
    ...withCompounds(base, compounds),
    ...(base.tfm ? transferAliases : unofficial({ reset: 0x3e, rhf: 0x14, hcf: 0x14 })),
    ...(on.has("emuext") && unofficial({ break: 0x113e, log: 0x103e })),
  };
}

function prepare(assembly: Assembly, format: string | undefined): void {
  const hasSections = impliesTarget("object", assembly);
  if (hasSections || assembly.linkage.relocatable) startObject(assembly, hasSections);
  pragmas.start(assembly, format === "os9" || impliesTarget("os9", assembly));
}

/** Until a pragma is set there is no `variant`, and the backend's own instructions serve. */
function lwasmWith(on: ReadonlySet<string>, variant?: Variant): M6809Dialect {
  const reserve = (unit: number) => (on.has("os9") ? dataSpace(unit) : placing(space({ unit })));
  const text = { list: on.has("m80ext"), escape: on.has("cescapes") ? cEscapes : undefined };
  const local = on.has("dollarlocal") ? /[@?$]/ : /[@?]/;
  return {
    name: "lwasm",
    lines: {
      comments: [";"],
      fieldComments: "*#",
      labels: "column",
      operandEnd: on.has("newsource") ? "comment" : "space",
      lineNumbers: true,
      unendedConditionals: "warning",
      special: pragmas.starred,
      rewrite,
    },
    names: {
      first: "_.@?",
      rest: "_.@?$",
      anonymousLabel: "!",
      isLocal: (name) => local.test(name),
      qualify: (name, { block }) => [`${name}#${block}`],
      // The mark keeps these apart from the names that were defined while case mattered.
      fold: on.has("symbolnocase") ? (name) => `${name.toUpperCase()}'` : undefined,
      checksConstantsOnUse: true,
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
      term: (scanner) => term(scanner, on.has("m80ext"), on.has("os9")),
    },
    macros: { readArguments, substitute, yieldsToBuiltIns: !on.has("shadow") },
    layout: {
      origin: 0,
      forwardSize: on.has("forwardrefmax") ? "widest" : "stepwise",
      overlap: "warning",
      raw: on.has("os9") ? (runs) => sourceOrder(runs.filter(({ bytes }) => bytes)) : sourceOrder,
      loadsInSourceOrder: true,
      ownLabelIsLater: true,
    },
    directives: {
      ...fixedDirectives,
      ...named("fcc .ascii .str", delimitedText(text)),
      ...named("fcn fcz .asciz .strz", delimitedText({ ...text, ending: "zero" })),
      ...named("fcs .ascis .strs", delimitedText({ ...text, ending: "mark-strings" })),
      ...named("end .end", end(on.has("m80ext"), on.has("os9"))),
      ...named("rmb .blkb .ds .rs", reserve(1)),
      ...named("rmd rmw", reserve(2)),
      rmq: reserve(4),
      ...(on.has("os9") && { org: dataOrigin }),
    },
    instructions: (backend) => instructionsWith(on, variant ? instructionSet(variant) : backend.instructions),
    linking: { format: "lwobj", importsUndefined: on.has("undefextern") },
    predefine,
    prepare,
    pragma: pragmas.fromOutside,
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
