import type { Action, Backend, Operations } from "./backend.js";
import type { ObjectFormat } from "./object-module.js";
import type { Assembly } from "./pass/assembly.js";
import type { MacroArgument, MacroCall } from "./pass/input.js";
import type { Run } from "./pass/output.js";
import type { Segment } from "./result.js";
import type { Expression } from "./syntax/expression.js";
import type { OperatorLevel } from "./syntax/operators.js";
import type { Scanner } from "./syntax/scanner.js";

/** A description of one assembler's language. Derive one from `standardDialect` by spreading it. */
export interface Dialect {
  readonly name: string;
  readonly lines: LineRules;
  readonly names: NameRules;
  readonly numbers: NumberRules;
  readonly strings: StringRules;
  readonly expressions: ExpressionRules;
  readonly macros: MacroRules;
  readonly layout: LayoutRules;
  /** Absent if its modules are for Microsoft's linker or, on a big-endian CPU, for lwlink. */
  readonly linking?: LinkingRules;
  readonly directives: Operations;
  /** Replaces or extends the backend's instructions. */
  instructions?(backend: Backend): Operations;
  /** Sets a pass up for the `format` that is to be written, before the pragmas and the definitions. */
  prepare?(assembly: Assembly, format: string | undefined): void;
  /** Takes one of the `pragmas` that are given from outside the source. Returns false if it has no such one. */
  pragma?(assembly: Assembly, text: string): boolean;
  /** Run before the first line of each pass, and after its last. */
  readonly start?: Action;
  readonly finish?: Action;
  /** Takes a definition from outside the source. Without it, the name becomes a constant. */
  predefine?(assembly: Assembly, name: string, text: string): void;
}

export interface LineRules {
  /** What starts a comment wherever a statement may end. */
  readonly comments: readonly string[];
  /** Characters that start a comment in place of a label or an operation. */
  readonly fieldComments: string;
  /**
   * Which words are labels besides those before a colon or a directive like EQU: none, any in column 1, those in
   * column 1 that are not operations, or any first word that is not an operation.
   */
  readonly labels: "colon" | "column" | "column-unless-operation" | "unless-operation";
  /** IF, ENDM and their like may stand in column 1, although other words there are labels. */
  readonly blocksInColumn?: boolean;
  /**
   * What ends the operands: only a comment mark; the first space; the first thing that cannot continue them; or a
   * space, unless what follows it reads as arithmetic. With all but the first, the rest of the line is a comment.
   */
  readonly operandEnd: "comment" | "space" | "unreadable" | "prose";
  /** Text that touches the operands but is not part of them is dropped with a warning, rather than refused. */
  readonly dropsUnreadable?: boolean;
  /** A conditional that has no ENDIF gets only a warning. */
  readonly unendedConditionals?: "warning";
  /** A number at the start of a line is ignored. */
  readonly lineNumbers?: boolean;
  /** Any directive may also be written after a full stop. */
  readonly dottedDirectives?: boolean;
  /** Its tool ignores bit 7, which WordStar sets. A file that has such bytes outside its strings and comments is read so. */
  readonly sevenBit?: boolean;
  /** Parts statements on one line. */
  readonly separator?: string;
  /** Turns each of a file's lines into a statement, or into a list: several for a compound line, or none. */
  split?(lines: readonly string[]): readonly (string | readonly string[])[];
  /** Replaces text in a line just before it is assembled. */
  rewrite?(text: string, assembly: Assembly): string;
  /** Sees a line before anything else does. Returns undefined, having read nothing, for an ordinary one. */
  special?(scanner: Scanner): Action | undefined;
  /** Sees the operation field when it holds no known operation. Returns undefined to have that reported. */
  unknown?(scanner: Scanner): Action | undefined;
}

/** Where a line stands, for naming local symbols. */
export interface Scope {
  /** The last label that was not local, in full. */
  label: string;
  /** Empty, or the open modules, each followed by a full stop. */
  module: string;
  /** Differs between files, macro expansions and paragraphs. */
  block: number;
  /** A number for each macro expansion in progress, innermost first. */
  expansions: readonly number[];
}

export interface NameRules {
  /** The characters besides letters that may start a name. */
  readonly first: string;
  /** The characters besides letters and digits that may continue it. */
  readonly rest: string;
  /** Maps spellings that mean one symbol to one key. */
  fold?(name: string): string;
  /** Whether a name depends on its scope even outside a module. */
  isLocal?(name: string): boolean;
  /** The full names that such a name, or any name in a module, may stand for. The first is the one that it defines. */
  qualify?(name: string, scope: Readonly<Scope>): readonly string[];
  /** Whether later local labels belong to this label. Otherwise every label that is not local is such an owner. */
  ownsLocals?(name: string): boolean;
  /** Constants and variables own local labels too. */
  readonly constantsOwnLocals?: boolean;
  /** A constant may be defined again: with the value that it has, or also as a variable. */
  readonly redefinition?: "same-value" | "as-variable";
  /** A constant may depend on an undefined name, so long as nothing uses it. */
  readonly checksConstantsOnUse?: boolean;
  /** A number may be a label, any number of times; `1b` and `1f` mean the nearest back and forward. */
  readonly temporaryLabels?: boolean;
  /** Each section has its own such labels. */
  readonly temporariesPerSection?: boolean;
  /** A mark that, in the label field, is the temporary label 0. */
  readonly anonymousLabel?: string;
  /** An undefined name falls back on a symbol that differs only in case: with a warning, or as a matter of course. */
  readonly otherCase?: "warning" | "accepted";
  /** An undefined name falls back on the one symbol that starts with the same this many characters. */
  readonly significant?: number;
  /** A local constant can be seen from anywhere, provided that no other has its name. */
  readonly sharesLocalConstants?: boolean;
  /** Warns of a label like a misspelt instruction, a word taken as a number, and `&parameter` left in a string. */
  readonly catchesSlips?: boolean;
  /** Registers, in lower case, that would be read in place of a symbol of their name. Defining one gets a warning. */
  readonly registers?: ReadonlySet<string>;
  /** The value of a name that is never defined. */
  fallback?(name: string): number | undefined;
}

export interface NumberRules {
  readonly radix: number;
  /** Radixes by prefix and by suffix, in lower case. */
  readonly prefixes: Readonly<Record<string, number>>;
  readonly suffixes: Readonly<Record<string, number>>;
  /** Characters that are ignored between digits. */
  readonly separators?: string;
}

/** Given what follows a backslash, returns the bytes that the escape stands for and how many characters it took. */
export type EscapeReader = (rest: string) => readonly [bytes: string, length: number];

export interface StringRules {
  /** The characters that open and close a string. */
  readonly quotes: string;
  /** Those quotes that stand for themselves when doubled. */
  readonly doubled: string;
  /** The quotes inside which a backslash starts an escape. */
  readonly escapes?: { readonly quotes: string; readonly read: EscapeReader };
  /** A symbol defined as a string holds only its number. */
  readonly symbolsAreNumbers?: boolean;
  /** `'A` is a character, with or without a closing quote. */
  readonly openCharacters?: boolean;
  /** How many characters can serve as one number, and whether the first is its high or its low byte. */
  readonly packed: number;
  readonly packing: "first-high" | "first-low";
}

export interface ExpressionRules {
  /** Tightest first. A prefix operator takes in all that binds tighter than it. */
  readonly operators: readonly OperatorLevel[];
  /** `a ? b : c`, below every operator. */
  readonly conditional?: boolean;
  /** The characters that stand for the address of the statement. */
  readonly here: string;
  /** Pairs of characters that group. */
  readonly brackets: string;
  /** The value of a true comparison. */
  readonly truth: 1 | -1;
  /** Results wrap to 16 bits unsigned or 32 bits signed. Without it, they never wrap. */
  readonly bits?: 16 | 32;
  /** A word such as LOW is a symbol when a sign follows it. */
  readonly wordsBeforeSignsAreNames?: boolean;
  /** Its linker can only add an offset or one address to a word that is relocatable or external. */
  readonly linksOnlySums?: boolean;
  /** What becomes of a value too large for its field. With a warning, its low bits are used. */
  readonly overflow: "error" | "warning";
  /** Given when one of these operators is worked before one to its left, since the dialect's tools differ on that. */
  readonly precedenceWarning?: { readonly operators: string; readonly message: string };
  /** Reads a term of the dialect's own. Returns undefined, having read nothing, if there is none. */
  term?(scanner: Scanner): Expression | undefined;
}

export interface MacroRules {
  readArguments(scanner: Scanner): readonly MacroArgument[];
  /** The text that an argument passes, if not its own. */
  pass?(argument: MacroArgument, assembly: Assembly): string;
  /** Puts a call's arguments into one line of the body. */
  substitute(text: string, call: MacroCall, assembly?: Assembly): string;
  /** Whether the names of macros, and of their parameters, tell upper case from lower. */
  readonly caseSensitive?: boolean;
  readonly caseSensitiveParameters?: boolean;
  /** What a macro named like an instruction or a directive does. Otherwise it replaces it. */
  readonly yieldsToBuiltIns?: boolean;
  readonly redefinable?: boolean;
  /** A macro's name in column 1 is a call, even before a word that could be an operation. */
  readonly callsInColumn?: boolean;
  /** Arguments may be given as `parameter=value`. */
  readonly namedArguments?: boolean;
  /** More arguments than named parameters are an error. */
  readonly countsArguments?: boolean;
  /** The end of a body closes the conditionals opened in it. */
  readonly closesConditionals?: boolean;
  /** Each turn of a repeat has its own local labels, as each call of a macro has. */
  readonly scopesRepeats?: boolean;
}

export interface LinkingRules {
  readonly format: ObjectFormat;
  /** The name of the section in which a source starts. */
  readonly firstSection?: string;
  /** In an object module, a name that is never defined is external. */
  readonly importsUndefined?: boolean;
  /** Its tool makes only object modules. So a whole program is assembled as one, which is then linked by itself. */
  readonly linksAlone?: boolean;
  /** Given several sources, its tool makes a module of each, rather than reading them as one. */
  readonly sourcesAreModules?: boolean;
}

export interface LayoutRules {
  /** The address before any ORG. */
  readonly origin: number;
  /**
   * The size of an operand that depends on a later line: always the widest, as in a two-pass assembler; whatever
   * the last pass's values allow, as they stand; the smallest that settles; or, as in lwasm, the smallest that can
   * be shown to fit without guessing at other sizes.
   */
  readonly forwardSize: "widest" | "lagging" | "smallest" | "stepwise";
  /** For that purpose, and in looking back for an anonymous one, a line's own label counts as a later one. */
  readonly ownLabelIsLater?: boolean;
  /** For that purpose, a constant that depends on no address is never a later one. */
  readonly numbersAreNeverLater?: boolean;
  /** The tool makes only this many passes, and would get a value wrong that takes more to work out. */
  readonly passes?: number;
  /** Filling an address twice, or passing the end of memory. With a warning, the later byte wins and addresses wrap. */
  readonly overlap: "error" | "warning";
  /** The tool can also write a sequence, which leaves out reserved space. An origin that goes back is taken to mean one. */
  readonly packedSequence?: boolean;
  /** In a format that has blocks, the tool writes them in source order, and 0 for an entry point that is not given. */
  readonly loadsInSourceOrder?: boolean;
  /** Makes the raw binary from what was assembled, given in source order and as it lies in memory. */
  raw(runs: readonly Run[], segments: readonly Segment[]): Segment;
}
