;; directives and strings
HX      .EQU 5
        *=$10
        .BYTE HX,'E'+80H,"a\r"  ;= 05 c5 61 0d
        .WORD $         ;= 14 00
        .MSFIRST
        .DW LATER       ;= 12 34
        .DB 1,          ;= 01
        .FILL 2         ;= ff ff
        LD A,HX         ;= 3e 05
LATER   .EQU 1234H
.end

;; there is no precedence
        .DB 2+3*4,1+(2*3),1<<1+1,2>1    ;= 14 07 03 01

;; defines
#DEFINE EQU .EQU
#DEFINE TWICE(op,reg) op reg
#DEFCONT \ op reg
ONE     EQU 1
        TWICE(INC,A)    ;= 3c 3c
#IFDEF EQU
        NOP \ .DB ONE   ;= 00 01
#ELSE
        HALT
#ENDIF

;; local labels belong to a module
        .MODULE first
_loop   DJNZ _loop      ;= 10 fe
        .MODULE second
_loop   DJNZ _loop      ;= 10 fe

;; a separator may come first, and remarks may follow a conditional
#define STEP \
#defcont \ inc hl
        STEP            ;= 23
here    \ nop           ;= 00
#if 0
#else ***unused
        .db 1<<33       ;= 02
#endif of the test


;; a constant that is set again later has its own value beside a forward reference
size    .equ 1
        .db size+later  ;= 11
size    .set 2
later   .equ 16

;; a constant may be set again whatever marks a local label
        .locallabelchar "?"
size    .equ 1
size    .set 2
        .db size        ;= 02

;; a parameter is a whole word, with any full stops and digits
#define say(pa) .db ".pa 1pa pa"
        say(x)          ;= 2e 70 61 20 31 70 61 20 78

;; operands that the tool would drop
        .text "a",1     ;= 61 01 ;? would ignore
        .ds 1,2         ;= 02 ;? would ignore

;; parentheses at both ends make an address
        ld a,(1)+(2)    ;= 3a 03 00 ;? only a value to uz80as
