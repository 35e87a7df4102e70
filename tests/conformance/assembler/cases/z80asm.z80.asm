;; a local label belongs to its file, or to one call of a macro
.top:   nop             ;= 00
other:  jp .top         ;= c3 00 00
twice:  macro
.own:   dw .own,.top
        endm
        twice           ;= 04 00 00 00
        twice           ;= 08 00 00 00

;; numbers, and escapes in both kinds of quote
        db 010,017d,&h10,&b10,%11       ;= 08 11 10 02 03
        db 'a\n',"\101\x"       ;= 61 0a 41 78

;; a parameter is replaced inside words and strings
m:      macro qq
x_qq:   db "qq",x_qq
        endm
        m 1             ;= 31 00

;; a number that the tool would misread
        db 09           ;! octal

;; spaces part a macro's arguments
two:    macro one other
        db other,one
        endm
        two 1 2         ;= 02 01

;; a register ends the operands
        and a,5         ;= a7  ;? assembles AND A
        push hl,de      ;= e5  ;? assembles PUSH HL

;; an instruction with no operands ignores one
        rla a           ;= 17  ;? is ignored

;; SEEK goes only forward
        dw 1
        seek 1          ;! cannot go back
