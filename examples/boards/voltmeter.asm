;@cpu z80
;@machine voltmeter.json
;
; Firmware for the board in voltmeter.json. At each vertical sync it draws a bar for one of the eight inputs.

VCU         equ 00h
VSYNC_LATCH equ VCU+8
VCU_RESET   equ VCU+10
CURSOR_ROW  equ VCU+13
VCU_START   equ VCU+14
ADC_DATA    equ 10h
ADC_STATUS  equ 11h

SCREEN      equ 0F000h
COLUMNS     equ 80

        org 0

reset:  ld sp,8400h
        out (VCU_RESET),a
        ld hl,format
        ld bc,7*256+VCU
.load:  outi
        inc c
        ld a,b
        or a
        jr nz,.load
        ld a,63                 ; a row that is not shown
        out (CURSOR_ROW),a
        out (VCU_START),a
        ld hl,heading
        ld de,SCREEN+COLUMNS
        ld bc,format-heading
        ldir
        im 1
        jr main

        org 38h
onsync: ret

main:   ld hl,SCREEN+4*COLUMNS
        ld c,0
.input: ld a,1                  ; clear the last request, and enable the next
        out (VSYNC_LATCH),a
        ei
        halt
        call bar
        ld de,2*COLUMNS
        add hl,de
        inc c
        bit 3,c
        jr z,.input
        jr main

; Converts input C, and draws it on the row at HL.
bar:    push hl
        ld a,c
        out (ADC_DATA),a
        add a,'0'
        inc hl
        ld (hl),a
        inc hl
        inc hl
.wait:  in a,(ADC_STATUS)
        rla
        jr nc,.wait
        in a,(ADC_DATA)
        ld e,a
        ld d,0
.cell:  ld a,d                  ; a cell is four steps of 20 mV
        cp e
        ld (hl),'.'
        jr nc,.drawn
        ld (hl),'#'
.drawn: inc hl
        add a,4
        ld d,a
        jr nz,.cell
        pop hl
        ret

heading:
        db "   0 volts      1           2            3           4            5"

; 102 characters by 310 scans make 60 Hz. Of them, 80 by 24 rows of 12 scans are shown.
format: db 102-1, 9*8+4, (12-1)*8+5, 24-1, (310-256)/2, 22, 24-1
