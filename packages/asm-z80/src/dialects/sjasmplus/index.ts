import {
  type Assembly,
  directives,
  type Expression,
  escapeReader,
  type NameRules,
  type Operation,
  sourceOrder,
} from "@wyvern8/asm";
import { allRegisters, conditionNames, type OperandRules, type Z80Dialect } from "../../operands.js";
import { dataDirectives, gapDirectives } from "./data.js";
import { defineDirectives, predefine, readArgument, rewrite, substituteArguments, substituteOnce } from "./defines.js";
import { expressions } from "./expressions.js";
import { amstradFileDirectives } from "./files/amstrad.js";
import { debuggingDirectives, nameExportFile } from "./files/debugging.js";
import { finishNex, nexFileDirectives } from "./files/nex.js";
import { finishFiles, plainFileDirectives } from "./files/plain.js";
import { spectrumFileDirectives } from "./files/spectrum.js";
import { trdosFileDirectives } from "./files/trdos.js";
import { setHidden } from "./hidden-values.js";
import { instructions } from "./instructions.js";
import { finishLabels, startLabels } from "./labels.js";
import { splitStatements } from "./lines.js";
import { memoryDirectives, startMemory } from "./memory.js";
import { refuse, withOperands } from "./operands.js";
import { applyOption, option } from "./options.js";
import { finishRelocation, noteAssignment, relocationDirectives } from "./relocation.js";
import { special, unknown } from "./statements.js";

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
    const bare = name.replace(/^!?@?/, "");
    return /^!?@/.test(name) ? [bare] : [module + bare, bare];
  },
  ownsLocals: (name) => !/^([.!]|@\.)/.test(name),
  constantsOwnLocals: true,
  temporaryLabels: true,
};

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
  return ({ symbols }) => symbols.willBeUsed(name ?? symbols.derived(symbols.lastDefined?.name ?? "", span));
};

const identical: directives.ConditionReader = (scanner) => {
  const [first, second] = scanner.list(() => directives.readArgument(scanner).text);
  return () => first === second;
};

/** EQU and DEFL. After a comma, a constant may be given a page. */
function assign(kind: "constant" | "variable"): Operation {
  const plain = directives.assign(kind);
  return {
    ownsLabel: true,
    parse(scanner, label) {
      const again = scanner.over(scanner.text);
      again.position = scanner.position;
      const define = plain.parse(scanner, label);
      const page = kind === "constant" && scanner.accept(",") ? scanner.expression() : undefined;
      let value: Expression | undefined;
      return (assembly) => {
        define?.(assembly);
        if (!label || assembly.observers.length === 0) return;
        value ??= again.expression();
        noteAssignment(label, value, assembly);
        if (page) setHidden(assembly, `page of ${assembly.symbols.resolve(label).name}`, assembly.constant(page));
      };
    },
  };
}

const variable = assign("variable");

/** Only Sjasm has `:=`, so source that uses it gets Sjasm's rule that an argument is not searched for parameters. */
const sjasmVariable: Operation = {
  ownsLabel: true,
  parse(scanner, label) {
    const define = variable.parse(scanner, label);
    return (assembly) => {
      assembly.amend("sjasm", true, (dialect) => ({
        ...dialect,
        macros: { ...dialect.macros, substitute: substituteOnce },
      }));
      define?.(assembly);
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

const commandState = () => ({ wasSkipped: false });

/** SHELLEXEC. A source may not run a command, which can change the bytes only through a file that is read after it. */
const shellCommand: Operation = {
  parse(scanner) {
    scanner.rest();
    return (assembly) => {
      assembly.warning("this command is not run", undefined, "a source cannot run commands; run it after assembling");
      const state = assembly.state(commandState);
      if (state.wasSkipped) return;
      state.wasSkipped = true;
      const hint = `take the command out of ${assembly.line.file}:${assembly.line.number}, and run it first`;
      assembly.observers.push({
        file: (name) => assembly.error(`"${name}" may depend on a SHELLEXEC, which is not run`, undefined, hint),
      });
    };
  },
};

const rules: OperandRules = {
  registers: new Map([
    ...allRegisters,
    ...["x", "y"].flatMap((index) =>
      ["h", "l"].flatMap((half) => [index + half, half + index].map((name) => [name, `i${index}${half}`] as const)),
    ),
  ]),
  parenthesesGroup: true,
  conditions: new Map([...conditionNames, ["ns", "p"], ["s", "m"]]),
};

const escapes = { "?": 63, 0: 0, a: 7, b: 8, d: 127, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };
const upperCaseEscapes = Object.fromEntries(Object.entries(escapes).map(([key, code]) => [key.toUpperCase(), code]));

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
    special,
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
  expressions,
  macros: {
    readArguments: (scanner) => (scanner.atEnd() ? [] : scanner.list(readArgument)),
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
    ...gapDirectives(0),
    ...memoryDirectives,
    ...relocationDirectives,
    ...plainFileDirectives,
    ...spectrumFileDirectives,
    ...trdosFileDirectives,
    ...nexFileDirectives,
    ...amstradFileDirectives,
    ...debuggingDirectives,
    end: directives.end(),
    equ: assign("constant"),
    ...named("defl =", variable),
    ":=": sjasmVariable,
    module: directives.forNames(({ text }, assembly) => {
      const fullName = assembly.symbols.scope.module + text;
      assembly.declare("module", text, { fullName });
      setModule(assembly, `${fullName}.`);
    }),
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
    ...named("endm edup endr endw endrepeat", directives.endBlock),

    assert: directives.assert,
    opt: option,
    encoding: withOperands((operands) => {
      if (!/^win$/i.test(operands.text("an encoding")))
        refuse("text is not converted; save the source in the encoding that it needs");
    }),
    ...named("lua includelua", unsupported("Lua scripts are not run")),
    shellexec: shellCommand,
  },
  start(assembly) {
    startMemory(assembly);
    startLabels(assembly);
  },
  finish(assembly) {
    for (const finish of [finishLabels, finishRelocation, finishFiles, finishNex]) finish(assembly);
  },
  instructions,
  predefine,
  pragma: (assembly, text) => nameExportFile(assembly, text) || applyOption(assembly, text),
  z80: rules,
};
