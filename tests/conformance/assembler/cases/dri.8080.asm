;; arithmetic
        dw high 1234h+1,low 1234h or 100h,-1/2,-7 mod 4     ;= 12 00 34 00 00 00 fd ff
        dw 1 shl 2+1,not 1+1,-1 shr 1,1 eq 1,1=2,-1 lt 0    ;= 05 00 fd ff 00 00 ff ff 00 00 00 00
        dw 'AB','A',$   ;= 41 42 41 00 18 00

;; dollar signs in names and numbers, line numbers, and labels anywhere
0010 a$b equ 0000$0101b
20      db ab,A$$B,1$0h,17q     ;= 05 05 10 0f
  here  dw here         ;= 04 00
   30 ret               ;= c9
$-print

;; registers and mnemonics are values
reg     equ d
        mov a,reg       ;= 7a
        push a          ;= f5
        push 6          ;= f5
        mvi a,(jmp)     ;= 3e c3
        db mvi or (a shl 3),psw ;= 3e 06

;; an exclamation mark ends a statement, and a comment
        mvi a,'!' ! x: inr b ! dw x     ;= 3e 21 04 02 00
        mvi a,1 ;first ! mvi a,2        ;= 3e 01 3e 02
* star ! nop                            ;= 00
        nop ;mind this! it is only prose    ;= 00
        if 0 ! inr a ! else ! inr b ! endif ;= 04

;; only bit 0 of a condition counts
        if 2            ;? only bit 0
        db 1
        endif
        if 3
        db 2            ;= 02
        endif

;; parameters in strings, and arguments in capitals
show    macro p,q
        db 'x&P&y','P','&p','&Q.'
        endm
        show z,<a b>    ;= 78 5a 79 50 26 70 41 20 42 2e
        show %1+2,^;    ;= 78 33 79 50 26 70 3b 2e

;; local names, a label on ENDM, and NUL
skip    macro p
        local over
        if nul p
        db '&OVER'
        endif
        dw over
over:   endm
        skip            ;= 3f 3f 30 30 30 31 08 00
        skip 1          ;= 0a 00

;; repeats
        irp x,<1,2,<3,4>>   ;= 01 02 03 04
        db x
        endm
        irpc c,a$       ;= 41 24
        db '&C'
        endm
        irpc c,         ;= 07
        db 7
        endm

;; what follows a macro call is dropped
one     macro
        inr a
        endm
        one ! inr b     ;= 3c ;? MAC drops

;; a control for the listing may be indented
        $*MACRO
        nop             ;= 00
