; A system ROM that follows the beam by polling PIA0, as split screens and sampled sound do. In each field it waits
; for FS and then for each HS, and changes the colour set on every eighth line.
passes  equ $10

        org $8000
start   sta $FFDD               ; 64K RAM chips
        ldx #$FF00
        clr 1,x
        clr 3,x
        clr $23,x
        ldd #$FF34
        std 2,x                 ; keyboard columns out
        stb 1,x
        ldd #$F834
        std $22,x               ; VDG mode out
        sta $FFC3               ; SAM mode 6
        sta $FFC5
        sta $FFC7               ; screen at $0600
        sta $FFC9
        ldu #0
        stu passes

field   lda $FF02
waitfs  lda $FF03
        bpl waitfs
        ldb #240
line    lda $FF00
waiths  lda $FF01
        bpl waiths
        tfr b,a
        anda #$08
        ora #$F0
        sta $FF22
        decb
        bne line
        leau 1,u
        stu passes
        bra field

        zmb $BFF0-*
        fdb start,start,start,start,start,start,start,start
