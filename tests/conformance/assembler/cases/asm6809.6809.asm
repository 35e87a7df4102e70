;; macros are given values
go_left equ 7
move    macro \1,\2
        lda #go_\1
        fcb \2*2
        fcc "<&1>"
        endm
        move "left",1+2     ;= 86 07 06 3c 6c 65 66 74 3e

;; whatever stands in column 1 is a label
        if 0
ELSE    nop
        endif
IF      fcb ENDM        ;= 01
ENDM

;; temporary labels
!       bra <           ;= 20 fe
        bra >           ;= 20 00
!       bra 10f         ;= 20 00
10      bra 10b         ;= 20 fe

;; data
        fcv "Az 0"      ;= 41 1a 60 70
        fci "A"         ;= 01
        fcs "ab",1      ;= 61 e2 81
        fcb 1.5*2,010,/a/   ;= 03 08 61
        fcb $80h        ;= 80 ;? rest of the line
        fcb 10h         ;= 0a ;? rest of the line

;; an undefined name in a condition is zero
        if missing
        fcb 1
        elsif !missing
        fcb 2           ;= 02
        endif

;; sections follow one another, each with its own direct page
        org 16
        setdp 0
        lda 1           ;= 96 01
        section "more"
        lda 1           ;= b6 00 01
        fdb *           ;= 00 15

;; phases nest
        org 16
        phase 64
        fdb inner,outer ;= 00 44 00 14
        phase 128
inner   dephase
outer   dephase

;; a doubled ampersand, and a shift count that wraps
        fcc "a&&b"      ;= 61 26 62
        ldd #256>>65    ;= cc 00 80

;; what asm6809 would cut short
        fcb 5--1        ;! space between
        fcb 25%12       ;! space between
        jsr */128       ;! start of a string

;; equality binds tighter than order, and a negative argument is bare in a string
        fcb 1==2<1,1<2==1   ;= 01 00
show    macro
        fcc "\1"
        endm
        show 0-5        ;= 2d 35

;; a string argument may hold anything, and go between either delimiter
say     macro
        fcc /\1/,"\1"
        endm
        say /,;"/       ;= 2c 3b 22 2c 3b 22
        say "/"         ;= 2f 2f

;; a block may be guarded by a name that it defines
        if !ONCE
ONCE    equ 3
        endif
        if !ONCE
ONCE    equ 4
        endif
        if !LATER
        fcb 1
        endif
        fcb ONCE,LATER  ;= 03 05
LATER   equ 5

;; the tool would lose the bytes of such a block
        if !ONCE
ONCE    equ 3
        fcb 1           ;= 01
        endif           ;? after its first pass

;; an argument goes on past a space, as any expression does
put1    macro
        fcb \1,\2
        endm
        put1 1 << 2,5 ==5       ;= 04 01
