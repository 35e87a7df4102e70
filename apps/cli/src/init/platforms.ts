// The part of a new project that knows its machine: machine.asm, which has `start` and `putchar` and runs `main`.
import { type BoardDescription, builtInBoard } from "@wyvern8/boards";
import { hex } from "@wyvern8/machine";
import { type MachineDescription, parseNumber } from "@wyvern8/toolchain";

export interface Platform {
  readonly source: string;
  readonly extension: string;
  readonly testMachine?: string;
}

const PUTCHAR = "; Prints the character in A.\nputchar:";

const homeComputer = (include: string) => `; The console is the screen, through the ROM.
        include "${include}"

        org     $4000
start:  jmp     main

${PUTCHAR}
        jmp     ROM_SCREEN_CHAR
`;

const CPM = `; The console is CP/M's.
BDOS    equ     5
CONOUT  equ     2

        org     $100
start:  jp      main

${PUTCHAR}
        push    hl
        ld      e,a
        ld      c,CONOUT
        call    BDOS
        pop     hl
        ret
`;

const registers = (chip: string, status: number, data: number, ready: number) => `; The console is ${chip}.
STATUS  equ     $${hex(status, 2)}
DATA    equ     $${hex(data, 2)}
READY   equ     ${ready}
`;

const z80Putchar = (input: string, output: string) => `${PUTCHAR}
        push    af
.wait:  ${input.padEnd(8)}a,(STATUS)
        and     READY
        jp      z,.wait
        pop     af
        ${output.padEnd(8)}(DATA),a
        ret
`;

const m6809Acia = (address: number) => `${registers("an MC6850", address, address + 1, 2)}
        org     $1000
start:  lda     #$03            ; reset
        sta     STATUS
        lda     #$15            ; eight bits, at a sixteenth of the clock
        sta     STATUS
        jmp     main

${PUTCHAR}
        ldb     STATUS
        bitb    #READY
        beq     putchar
        sta     DATA
        rts
`;

const z80Acia = (port: number) => `${registers("an MC6850", port, port + 1, 2)}
        org     $8000
start:  ld      a,$03           ; reset
        out     (STATUS),a
        ld      a,$16           ; eight bits, at a 64th of the clock
        out     (STATUS),a
        jp      main

${z80Putchar("in", "out")}`;

const asci = (start: string, end: string) => `${registers("ASCI 0", 4, 6, 2)}CNTLA0  equ     $00
CNTLB0  equ     $02

${start}
        xor     a               ; a 160th of the clock
        out0    (CNTLB0),a
        ld      a,$24           ; eight bits, and the transmitter on
        out0    (CNTLA0),a
${end}

${z80Putchar("in0", "out0")}`;

const ASCI_IN_RAM = asci("        org     $8000\nstart:", "        jp      main");

// The next two boards wake with ROM everywhere, so the program has to be their firmware, and is tested on a bare machine.

const ASCI_IN_ROM = asci(
  `CBR     equ     $38
CBAR    equ     $3A

        org     0
start:  ld      a,$80           ; RAM goes in the upper 32K
        out0    (CBAR),a
        out0    (CBR),a
        ld      sp,0`,
  "        call    main\n        halt",
);

const pagedSio = (
  port: number,
  pager: number,
) => `${registers("channel A of an SIO", port, port + 1, 4)}PAGES   equ     $${hex(pager, 2)}

        org     0
start:  xor     a               ; this page of ROM stays at the bottom
        out     (PAGES),a
        ld      a,$20           ; the first page of RAM goes at the top
        out     (PAGES+3),a
        ld      a,1
        out     (PAGES+4),a
        ld      sp,0
        ld      hl,.format
        ld      bc,4*256+STATUS
        otir
        call    main
        halt

.format:
        db      4,$C4           ; one stop bit, at a 64th of the clock
        db      5,$68           ; eight bits, and the transmitter on

${z80Putchar("in", "out")}`;

const IN_MEMORY = `; There is no console, so the text goes to memory. To read it, put the lamp on MEM and key 200 LA, then INC.
TEXT    equ     $0200

        org     $100
start:  ld      de,TEXT
        call    main
        rst     $38

${PUTCHAR}
        ld      (de),a
        inc     de
        ret
`;

export function platformOf({ name, firmware }: MachineDescription): Platform {
  const board = builtInBoard(name);
  if (board) return { extension: "hex", ...onBoard(board) };
  return firmware
    ? { source: homeComputer(firmware.include.name), extension: "cas" }
    : { source: CPM, extension: "com" };
}

function onBoard({ chips = [], console, memory, paging }: BoardDescription): Omit<Platform, "extension"> {
  if (console === undefined) return { source: IN_MEMORY };
  const chip = chips.find(({ name }) => name === console.split(".")[0]);
  if (!chip) return memory[0].type === "rom" ? { source: ASCI_IN_ROM, testMachine: "z180" } : { source: ASCI_IN_RAM };
  const base = parseNumber(String(chip.port ?? chip.address)) ?? 0;
  if (chip.type === "mc6850") return { source: chip.port === undefined ? m6809Acia(base) : z80Acia(base) };
  return { source: pagedSio(base, parseNumber(String(paging?.registers[0].port)) ?? 0), testMachine: "z80" };
}
