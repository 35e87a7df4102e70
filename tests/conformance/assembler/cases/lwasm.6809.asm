;; local labels end at a blank line, and belong to one macro call
spin    macr
a@      bra a@
        endm
a@      bra a@          ;= 20 fe

a@      bra a@          ;= 20 fe
1$      bra 1$          ;= 20 fe
        spin            ;= 20 fe
        bra a@          ;= 20 f8

;; macro arguments
show    macro
        fcb \#,{2}
        lda \1
        endm
        show 1\,x,7 comment     ;= 02 07 a6 01

;; only what is known by its line is made short
        org $10
one     equ other
        lda one         ;= b6 00 03
other   equ 3
        lda one         ;= 96 03
self    lda self        ;= b6 00 15
        lda *,pcr       ;= a6 8c fd

;; a star before an address forces direct mode
        org $100
cell    equ $1234
        lda *cell       ;= 96 34
        jmp *+5         ;= 0e 05 ;? forces direct mode

;; structures
point   struct
x       rmb 1
y       rmd 1
        endstruct
        org 16
        fcb point.y,sizeof{point},mine.y    ;= 01 03 14
mine    point

;; data
        fdb "AB         ;= 41 42
        fdbs $1234      ;= 34 12
        zmd 1           ;= 00 00
        align 8,$12     ;= 12 12
        ifdef nothing|v
        else
        .db 1           ;= 01
        endc

;; pragmas
        pragma cescapes,pcaspcr,6800compat,6809conv
        fcc "a\n"       ;= 61 0a
back    tab             ;= 1f 89 4d
        lda back,pc     ;= a6 8c fa
        negd            ;= 43 53 83 ff ff
        *pragmapush index0tonone
        *pragma noindex0tonone
zero    equ 0
        lda zero,x      ;= a6 00
        *pragmapop index0tonone
        lda zero,x      ;= a6 84
        pragma symbolnocase,m80ext,autobranchlength,condundefzero
Upper   equ 1
        fcc "a",UPPER   ;= 61 01
        ldd #'NO        ;= cc 4e 4f
        lbra back       ;= 20 ea
        bne $400        ;= 10 26 03 e4
        ifne missing+1
        pragma newsource
        fcb 1 + 2       ;= 03
        endc

;; forward references can be made short
        pragma noforwardrefmax
        lda near        ;= 96 10
near    equ $10

;; what is refused
        pragma nonsense ;! no pragma "nonsense"

;; zero times a later symbol is known at once
        clr 0*later     ;= 0f 00
        lda later*0,x   ;= a6 84
later   equ 300

;; a space ends a list of registers
        pshs a, b       ;= 34 02 ;? ends at this comma

;; an argument keeps every byte of its last character
say     macro
        fcc /\1/
        endm
        say à           ;= c3 a0

;; anonymous labels, of which a line's own is not the one behind it
!       nop             ;= 12
!       bra <           ;= 20 fd
        bra < note      ;= 20 fc
        lbra >          ;= 16 00 00
!

;; an anonymous label that is missing
        bra <           ;! no label ! before
        bra >           ;! no label ! after

;; an ENDC too many
        endc            ;? no IF

;; space whose size comes later
        rmb size        ;? may make wider
size    equ 2

;; a branch is short if it reaches whatever the sizes between
        pragma noforwardrefmax,autobranchlength
        lbra far        ;= 20 6e
        rmb 106
        ldy far,pcr     ;= 10 ae 8c 00
far

;; where lwasm takes direct mode for an address that is outside the page
        pragma noforwardrefmax
        org 250
        lda far         ;= b6 01 01  ;? another size
        leax k,y        ;= 30 21
        leax k,y        ;= 30 21
far
k       equ 1
