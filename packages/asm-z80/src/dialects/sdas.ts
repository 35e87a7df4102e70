import { type Action, asxxxxDialect, directives } from "@wyvern8/asm";
import { instructionSet } from "../instruction-set.js";
import { allRegisters, type Z80Dialect } from "../operands.js";

const allowZ180: Action = (assembly) => {
  if (assembly.backend.name === "z80")
    assembly.amend("cpu", "z180", (dialect) => ({ ...dialect, instructions: () => instructionSet("z180").operations }));
};

const cpuDirectives = {
  ...directives.named(".hd64 .z180", { parse: () => allowZ180 }),
  // Source names the eZ80 to get at the halves of IX and IY. What the Z80 lacks is still refused.
  ...directives.named(".z80 .ez80 .allow_undocumented", directives.ignored),
};

/** SDCC's sdasz80, and ASxxxx's asz80. */
export const sdas: Z80Dialect = Object.assign(asxxxxDialect(32, cpuDirectives), {
  z80: { registers: allRegisters, displacementFirst: true },
});
