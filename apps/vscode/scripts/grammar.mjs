// The TextMate grammar, made from the assembler's own lists of words. It cannot know a file's CPU or dialect, so it
// reads them all at once, and the language server's colours correct it.
import { assembleSource, backendFor, cpuNames } from "@wyvern8/toolchain";

const backends = cpuNames.map((cpu) => backendFor(cpu));
const raw = String.raw;

const NAME_PART = raw`[\w.?@$]`;
const NAME = raw`[A-Za-z_.?@]${NAME_PART}*`;

/** A pattern for any of the words, whole and in either case. */
function anyOf(words) {
  const plain = [...new Set(words)].filter((word) => /^\.?\w[\w.]*$/.test(word)).sort();
  return `(?i:${plain.join("|").replaceAll(".", raw`\.`)})(?!${NAME_PART})`;
}

const hasNoOperand = (mnemonic) => assembleSource(` ${mnemonic}`, { cpu: "6309" }).diagnostics.length === 0;

const MNEMONIC = anyOf(backends.flatMap(({ mnemonics }) => mnemonics));
const INHERENT = anyOf(backendFor("6309").mnemonics.filter(hasNoOperand));
const REGISTER = anyOf([...backends.flatMap(({ registers }) => registers), "z", "nz", "nc", "po", "pe", "p"]);
const DIRECTIVE = `[.#]?${anyOf(backends.flatMap(({ dialects }) => dialects.flatMap(({ directives }) => Object.keys(directives))))}`;
const MOTOROLA_DIRECTIVE = anyOf(["equ", "fcb", "fcc", "fcn", "fcs", "fdb", "org", "rmb", "setdp"]);
const WORD_OPERATOR = anyOf("and or xor not mod shl shr high low eq ne lt le gt ge".split(" "));

const Scope = {
  comment: "comment.line.wyvern",
  label: "entity.name.function.label.wyvern",
  mnemonic: "keyword.other.mnemonic.wyvern",
  directive: "keyword.control.directive.wyvern",
  macro: "entity.name.function.macro.wyvern",
  register: "support.type.register.wyvern",
  string: "string.quoted.wyvern",
};

const captures = (...scopes) => Object.fromEntries(scopes.map((name, index) => [index + 1, { name }]));

const comments = [
  { match: raw`(;@\w+).*`, name: Scope.comment, captures: captures("storage.type.setting.wyvern") },
  { match: "(;|//).*", name: Scope.comment },
];

const operands = [
  ...comments,
  { match: raw`"(\\.|[^"\\])*"|'[^']'|'[^';]*'|'.`, name: Scope.string },
  { match: `(?i:af')|${REGISTER}`, name: Scope.register },
  { match: WORD_OPERATOR, name: "keyword.operator.word.wyvern" },
  { match: raw`([$&]\h+|%[01]+|@\d+|\d\w*|#\d\h*)(?!${NAME_PART})`, name: "constant.numeric.wyvern" },
  { match: NAME, name: "variable.other.symbol.wyvern" },
];

/** On a 6809, a comment needs no mark: it is a word that follows a whole operand. */
const operandsThenComment = [
  { match: raw`(?!\G)${WORD_OPERATOR}\s+`, name: "keyword.operator.word.wyvern" },
  {
    match: raw`(?!\G)(?<=[\w\])'"]|,[xyusXYUS]\+|\+\+)\s+(?!${WORD_OPERATOR}\s+[\w$]+\s*($|[;,)]))([A-Za-z]|\*\s*[A-Za-z]+\s+\w).*`,
    name: Scope.comment,
  },
  ...operands,
];

/** A colon with a space beside it begins another statement. */
const statement = (operation, scope, patterns) => ({
  begin: operation,
  beginCaptures: { 0: { name: scope } },
  end: raw`$|\s:|:\s`,
  patterns,
});

export const grammar = {
  name: "Z80 and 6809 assembly",
  scopeName: "source.wyvern",
  patterns: [
    ...comments,
    { begin: raw`/\*`, end: raw`\*/`, name: "comment.block.wyvern" },
    { match: raw`\*.*|^#(\s.*)?$`, name: Scope.comment },
    { match: raw`(${NAME}|\d+\$?):+`, name: Scope.label },
    { match: raw`^(?!${MNEMONIC}|${DIRECTIVE})${NAME}`, name: Scope.label },
    // Spelt like an operation, or indented, but shown to be a label by what follows.
    { match: raw`^${NAME}(?=\s+(${MNEMONIC}|${MOTOROLA_DIRECTIVE}))|${NAME}(?=\s+(?i:equ)\b|\s*=)`, name: Scope.label },
    {
      match: raw`((?i:fc[cns]))\s+(([/|!]).*?\3)(.*)`,
      captures: captures(Scope.directive, Scope.string, undefined, Scope.comment),
    },
    statement(INHERENT, Scope.mnemonic, [{ match: raw`[^\s:].*`, name: Scope.comment }]),
    statement(MNEMONIC, Scope.mnemonic, operandsThenComment),
    statement(MOTOROLA_DIRECTIVE, Scope.directive, operandsThenComment),
    statement(`${DIRECTIVE}|=`, Scope.directive, operands),
    statement(NAME, Scope.macro, operands),
  ],
};
