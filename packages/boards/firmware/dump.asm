; DP, and what it shares with LD. A tape holds Intel HEX, eight bytes to a record.

TAPE_STOPPED    equ 03h         ; the MC6850's master reset, in which it takes nothing
TAPE_MOVING     equ 15h
BAUD_600        equ 009Ah
RECORD_BYTES    equ 8
END_RECORD      equ 1

; Writes `entry` bytes from `address`, when GO is pressed.
dump:   jp nz,error
        call selected
        cp AT_MEM
        jp nz,error
        ld a,(keyed)
        or a
        jp z,error
        call startTape
        call freshKey
        cp KEY_GO
        jr nz,tapeFailed
.record:
        ld hl,(entry)
        ld a,h
        or l
        jr z,.end
        ld de,-RECORD_BYTES
        ld b,l
        add hl,de
        jr nc,.last
        ld b,RECORD_BYTES
        jr .write
.last:  ld hl,0
.write: ld (entry),hl
        ld hl,(address)
        ld e,0
        call writeRecord
        ld (address),hl
        jr .record
.end:   ld b,a                  ; which, like HL, is 0
        ld e,END_RECORD
        call writeRecord
        call writeNewLine
        jr stopTape

startTape:
        ld a,TAPE_MOVING
        out (TAPE_CONTROL),a
        jp darken

tapeFailed:
        ld a,LAMPS+1
        out (SELECT),a
        ld a,1<<ERR
        out (SEGMENTS),a
; The display stays dark until a key is pressed.
stopTape:
        ld a,TAPE_STOPPED
        out (TAPE_CONTROL),a
        call freshKey
        jp readyOnRelease
