; Counts the seconds on the Nanocomputer's own digits, until you press BREAK.
; The monitor then shows where it stopped. Move the lamp to DE with the arrows to see the count, step with SS, or GO on.
;@machine nanocomputer

SELECT  equ     04h             ; chooses a digit, from 0 at the left
DIGIT   equ     05h             ; lights its segments, and chooses the next

        org     100h
        ld      de,0
count:  ld      a,4
        out     (SELECT),a
        ld      a,d
        call    pair
        ld      a,e
        call    pair
        call    second
        ld      a,e             ; the count is in decimal
        add     a,1
        daa
        ld      e,a
        ld      a,d
        adc     a,0
        daa
        ld      d,a
        jr      count

; Shows the two digits in A.
pair:   push    af
        rrca
        rrca
        rrca
        rrca
        call    digit
        pop     af
digit:  and     0Fh
        ld      c,a
        ld      b,0
        ld      hl,segments
        add     hl,bc
        ld      a,(hl)
        out     (DIGIT),a
        ret

; 61,440 turns of 40 cycles make a second at 2.4576 MHz.
second: ld      bc,61440
.turn:  dec     bc
        ld      a,0             ; these two only pass the time
        ld      a,0
        ld      a,b
        or      c
        jr      nz,.turn
        ret

segments:
        db      3Fh,06h,5Bh,4Fh,66h,6Dh,7Dh,07h,7Fh,6Fh
