; A keypad monitor for the Nanocomputer, written from what its textbook says of each key.
; The book gives three addresses in the ROM and two in RAM, and those are kept.

; The ports, which src/nanocomputer/keypad.ts describes.
SELECT          equ 04h         ; chooses a latch of the display, or a row of keys
SEGMENTS        equ 05h         ; written: that latch, after which the next is chosen
COLUMNS         equ 05h         ; read: that row
TAPE_CONTROL    equ 06h         ; an MC6850 stands for the recorder
TAPE_DATA       equ 07h

RESTART_VECTOR  equ 0038h
NMI_VECTOR      equ 0066h
USER_STACK      equ 0F00h

OP_NOP          equ 00h
OP_HALT         equ 76h
OP_JP           equ 0C3h
OP_EI           equ 0FBh
OP_RST38        equ 0FFh

; The selector's positions, from the left.
AT_IR           equ 0
AT_IX           equ 5
AT_PC           equ 8
AT_MEM          equ 9
AT_IO           equ 10
POSITIONS       equ 11

; The bits of `mode`. The first three are those of their lamps.
BRK             equ 0
ERR             equ 5
ARS             equ 6
SECOND          equ 7

; The values of `state`.
STOPPED         equ 0
RUNNING         equ 1           ; the breakpoints are planted
PASSING         equ 2           ; GO is stepping over the breakpoint that it starts from

BREAKPOINTS     equ 8

        org 0FABh
workspace:
INMODE:         ds 1            ; the original's choice of tape format, which makes no difference here
entry:          ds 2            ; the digits just keyed in, or else what is on show
BAUDRT:         ds 2            ; the length of a bit on tape, in turns of 26 cycles
keyed:          ds 1            ; a bit for each digit of `entry` that was keyed in
selector:       ds 1
mode:           ds 1
state:          ds 1
repeatDelay:    ds 1            ; how long a held key waits to repeat, in 256 scans; 0 if it must not
breakpoint:     ds 1            ; the number of the one on show
breakpoints:    ds 3*BREAKPOINTS ; an address, or FFFFh, and the byte that RST 38H replaces there
trampoline:     ds 1            ; EI or NOP, as the program left its interrupts
instruction:    ds 7            ; a copy of one instruction, and a jump
                ds 12
stack:
alternates:     ds 8            ; AF', BC', DE' and HL'
registers:                      ; in the selector's order
savedIr:        ds 2
savedAf:        ds 2
savedBc:        ds 2
savedDe:        ds 2
savedHl:        ds 2
savedIx:        ds 2
savedIy:        ds 2
savedSp:        ds 2
savedPc:        ds 2
address:        ds 2
port:           ds 2
workspaceEnd:
        assert workspaceEnd == 1000h

        org 0F800h
        include "keypad.asm"
        include "commands.asm"
        include "dump.asm"
        include "self-test.asm"
        include "load.asm"

; A reset shows this page at 0000h as well, until SELECT is written.
        org 0FC00h
reset:  ld sp,stack
        jp .inRom
.inRom: xor a
        out (SELECT),a
        ld a,TAPE_STOPPED
        out (TAPE_CONTROL),a
        ld a,(state)
        cp RUNNING
        call z,liftBreakpoints

        ld hl,workspace         ; clear it, and collect in C the bits that stay set
        ld bc,(workspaceEnd-workspace)*256
.clear: ld (hl),0
        ld a,(hl)
        or c
        ld c,a
        inc hl
        djnz .clear
        jp nz,showBadChips

        ld hl,breakpoints
        ld b,3*BREAKPOINTS
.unset: dec (hl)
        inc hl
        djnz .unset
        ld hl,BAUD_600
        ld (BAUDRT),hl
        ld hl,USER_STACK
        ld (savedSp),hl
        ld a,OP_JP
        ld (RESTART_VECTOR),a
        ld (NMI_VECTOR),a
        ld hl,restart
        ld (RESTART_VECTOR+1),hl
        ld hl,break
        ld (NMI_VECTOR+1),hl
        jp showPc

        include "run.asm"
        include "step.asm"
        include "records.asm"
