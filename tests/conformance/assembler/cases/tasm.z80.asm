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

;; the first definition stands, and arguments that are not wanted are dropped
#define RATE 1
#define RATE 2
#define PAIR(a,b) .db a b
        .db RATE,RATE(9)+1      ;= 01 02
        PAIR(3)         ;= 03

;; a definition may have a full stop in its name, and be a comment
#define a.b 4
#define b 5
#define SAY \;
c.b     .equ 6
        SAY "hello"
        .db a.b,c.b     ;= 04 06

;; a comment after a definition is not part of it
#define ONE 1 ; the first
        .db ONE,2       ;= 01 02 ;? uz80as would ignore

;; a label may follow a separator, and takes the address of its .ORG
start   .org 5
        nop\next .db start,next ;= 00 05 06

;; checksums, strings as words, and the same constant twice
k       .equ 1
k       .equ 1
        .dw "ab",       ;= 61 00 62 00
        .db later       ;= 06
        .chk 2          ;= 68
later

;; what follows a directive's operands is dropped, even arithmetic on a string
        .db 1," "+80h   ;= 01 20 ;? ignored
#if (1))                ;? ignored
#endif

;; the end of a line closes a string
        .text "a;b      ;= 61 3b 62  ;? no closing
        .byte 1,"a\"    ;= 01 61 22  ;? no closing
