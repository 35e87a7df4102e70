; Writing Intel HEX at the tape's pace.

CR              equ 13
LF              equ 10

; Writes B bytes from HL as a record of type E, and moves HL past them.
writeRecord:
        call writeNewLine
        ld a,':'
        call writeCharacter
        ld d,0
        ld a,b
        call writeByte
        ld a,h
        call writeByte
        ld a,l
        call writeByte
        ld a,e
        inc b
        jr .next
.data:  ld a,(hl)
        inc hl
.next:  call writeByte
        djnz .data
        xor a
        sub d
; Writes A as two digits, and adds it to the sum in D. Changes C.
writeByte:
        ld c,a
        add a,d
        ld d,a
        ld a,c
        rept 4
        rrca
        endm
        call .digit
        ld a,c
.digit: and 0Fh
        cp 10
        jr c,.decimal
        add a,'A'-'0'-10
.decimal:
        add a,'0'
        jr writeCharacter

writeNewLine:
        ld a,CR
        call writeCharacter
        ld a,LF
writeCharacter:
        out (TAPE_DATA),a
; Waits for ten bits at the rate that BAUDRT sets. Changes A.
passCharacterTime:
        push bc
        push hl
        ld b,10
.bit:   ld hl,(BAUDRT)
.turn:  dec hl
        ld a,h
        or l
        jr nz,.turn
        djnz .bit
        pop hl
        pop bc
        ret
