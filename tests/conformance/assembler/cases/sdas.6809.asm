;; only a star gives direct mode, and a zero offset keeps its place
        lda 5           ;= b6 00 05
        lda *5          ;= 96 05
        lda >0x1234     ;= b6 00 12
        lda 0,x         ;= a6 00
        lda f,x         ;= a6 05
f = 5

;; an address in an area takes the wide form, and a distance within it the short one
        nop             ;= 12
l:      lda l,x         ;= a6 89 00 01
        lda *l          ;= 96 01
        lda l,pcr       ;= a6 8c f7

;; arithmetic has 16 bits, and the 6800's mnemonics are known
        .dw -7/2,-1>>1,"ab  ;= 7f fc 7f ff 61 62
        clc             ;= 1c fe

;; banks
        .bank B (BASE=0x100)
        .area Q (BANK=B)
        .dw .           ;= 01 00

;; a conditional ignores the rest of its line
one = 1
        .ifdef two | one ;? is ignored
        nop
        .else other     ;? is ignored
        rts             ;= 39
        .endif
