; The tests of memory and of the hand unit. MEMTUT and CONTST are started with GO, and end at BREAK or RESET.

; Walks a bit through each byte of the user's RAM, and puts the byte back. It leaves the monitor's two jumps alone,
; since BREAK may come at any moment.
        org 0FADCh
MEMTUT: ld hl,workspace
.next:  ld a,h
        or l
        jr z,MEMTUT
        dec hl
        ld a,h
        or a
        jr nz,.test
        ld a,l
        sub RESTART_VECTOR
        cp 3
        jr c,.next
        sub NMI_VECTOR-RESTART_VECTOR
        cp 3
        jr c,.next
.test:  ld c,(hl)
        ld a,1
.bit:   ld (hl),a
        ld e,(hl)
        ld (hl),c
        cp e
        jr nz,.fault
        add a,a
        jr nc,.bit
        jr .next
.fault: ld d,a                  ; show the address, the byte written and the byte read
        ld sp,stack
        push de
        ld b,1111b
        call showAddress
        pop hl
        ld b,1111b
        call showDigits
        halt

; For the test at reset: shows an 8 for each bit that is set in C, from bit 0, and a dash for the others.
; There may be no RAM for a stack.
showBadChips:
        xor a
        out (SELECT),a
        ld b,8
.digit: ld a,SEGMENT_G
        rrc c
        jr nc,.show
        ld a,ALL_SEGMENTS
.show:  out (SEGMENTS),a
        djnz .digit
        xor a
        out (SEGMENTS),a
        ld a,1<<ERR
        out (SEGMENTS),a
        halt

; Lights segment b and its two lamps for a key in the bottom row, c for the next, and so on to a for the top row.
        org 0FB43h
CONTST: ld a,1
.show:  call fillDisplay
        call freshKey
        cp KEY_GO
        jr nc,CONTST
        rrca
        rrca
        and 7
        inc a
        ld b,a
        ld a,1
.row:   add a,a
        djnz .row
        jr .show
