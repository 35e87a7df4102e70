; The hand unit: reading its keys, and lighting its digits and lamps.

KEY_ROWS        equ 7
KEY_LA          equ 16          ; the digits come first
KEY_LEFT        equ 20          ; the four keys of its row repeat
KEY_GO          equ 24
FIRST_DELAY     equ 12          ; about half a second
NEXT_DELAY      equ 5

DATA_DIGITS     equ 4           ; the first latch of each part of the display
LAMPS           equ 8
LATCHES         equ 10
SEGMENT_G       equ 40h
ALL_SEGMENTS    equ 7Fh

; Sets carry if a key is down, with its number in A: four to a row, from the bottom left. Changes BC.
scanKeys:
        ld b,KEY_ROWS
.row:   ld a,b
        dec a
        out (SELECT),a
        ld c,a
        in a,(COLUMNS)
        or a
        jr nz,.found
        djnz .row
        ret
.found: sla c
        sla c
        dec c
.column:
        inc c
        rrca
        jr nc,.column
        ld a,c
        ret

; Returns the next key in A, which is the same again if one that repeats has been held long enough.
nextKey:
        ld hl,repeatDelay
        ld a,(hl)
        or a
        jr z,freshKey
        ld d,a
        ld e,0
        ld (hl),NEXT_DELAY
.held:  call scanKeys
        jr nc,freshKey
        and ~3
        cp KEY_LEFT
        jr nz,freshKey
        dec de
        ld a,d
        or e
        jr nz,.held
        ld a,c
        ret

; Waits for every key to be let go, and returns the next in A.
freshKey:
        call awaitRelease
        ld a,FIRST_DELAY
        ld (repeatDelay),a
.up:    call scanKeys
        jr nc,.up
        ret

awaitRelease:
        call scanKeys
        jr c,awaitRelease
        ret

darken: xor a
; Lights the segments in A on every digit, and the lamps that are wired as they are.
fillDisplay:
        ld bc,LATCHES*256+SELECT
        ld e,0
        out (c),e
.latch: out (SEGMENTS),a
        djnz .latch
        ret

; Shows HL on the first four digits. Those whose bits are clear in B stay dark.
showAddress:
        xor a
        out (SELECT),a
; The same on the next four. Changes BC, DE and HL.
showDigits:
        ld c,4
.digit: xor a
        rept 4
        add hl,hl
        rla
        endm
        add a,low glyphs
        ld e,a
        ld d,high glyphs
        ld a,(de)
        bit 3,b
        jr nz,.lit
        xor a
.lit:   out (SEGMENTS),a
        sla b
        dec c
        jr nz,.digit
        ret

glyphs: db 3Fh,06h,5Bh,4Fh,66h,6Dh,7Dh,07h,7Fh,6Fh,77h,7Ch,39h,5Eh,79h,71h
        assert high glyphs == high $

; Lights the selector's lamp, and those of the modes.
showLamps:
        ld a,LAMPS
        out (SELECT),a
        ld hl,selectorLamps
        ld a,(selector)
        call wordAt
        ld a,l
        out (SEGMENTS),a
        ld a,(mode)
        or h
        out (SEGMENTS),a
        ret

selectorLamps:
        dw 01h,02h,04h,08h,10h,20h,40h,1000h,0800h,0400h,0200h

; Returns in HL word A of the table at HL, and in DE its address.
wordAt: add a,a
        ld e,a
        ld d,0
        add hl,de
        ld e,l
        ld d,h
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ret
