;@cpu z80
;@machine combo.json
;
; Firmware for the MK3886 computer in combo.json. It takes a line, and gives it back reversed, a character at each tick.

A_CONTROL   equ 0
A_COUNTER   equ 1
B_CONTROL   equ 2
B_COUNTER   equ 3
SERIAL      equ 5
SHIFT_HIGH  equ 6
SHIFT_LOW   equ 7
VECTOR      equ 8
MASK        equ 9
PROTECTION  equ 10

LINE        equ 0800h           ; the 64 bytes that can be protected
LONGEST     equ 64
STACK       equ 0900h

LISTEN      equ 00101011b       ; wait for a start bit, take nine bits, and interrupt
HOLD        equ 01100100b       ; transmit ten bits, but with the shift clock held
SEND        equ 01000100b

output  macro port,value
        ld a,value
        out (port),a
        endm

        org 0

reset:  ld sp,STACK
        output VECTOR,08h       ; answer with restarts, as suits the CPU's mode 0
        output MASK,50h         ; the serial port and timer A
        output B_COUNTER,4      ; 2457600 Hz / 2 / 4 / 2 = 9600 baud x 16
        output B_CONTROL,08h
        ld hl,prompt
        call puts
        jr main

; The handlers end in RET, since the chip knows nothing of RETI. They leave interrupts off.
        org 20h
onword: in a,(SHIFT_HIGH)
        ret

        org 30h
ontick: ret

main:   ld hl,LINE
.read:  output SERIAL,LISTEN
        ei
        halt
        cp ' '
        jr c,.reply
        ld c,a
        output PROTECTION,55h   ; open the RAM for one write
        ld (hl),c
        inc l
        call putc
        ld a,l
        cp LONGEST
        jr nz,.read

.reply: call newline
        output A_COUNTER,0      ; 2457600 Hz / 200 / 256 = 48 Hz
        output A_CONTROL,0F1h
.next:  dec l
        jp m,.done
        ei
        halt
        ld c,(hl)
        call putc
        jr .next
.done:  call newline
        halt                    ; with interrupts off, this ends the run

newline:
        ld c,13
        call putc
        ld c,10

; The port is a bare shift register, so the start and stop bits are ours to add.
putc:   output SERIAL,HOLD
        ld a,c
        add a,a
        out (SHIFT_LOW),a
        ld a,0FFh
        rla
        out (SHIFT_HIGH),a
        output SERIAL,SEND
.start: in a,(SERIAL)           ; bit 7 is set while the bit counter is at zero
        rla
        jr c,.start
.end:   in a,(SERIAL)
        rla
        jr nc,.end
        output SERIAL,HOLD
        ret

puts:   ld a,(hl)
        or a
        ret z
        ld c,a
        call putc
        inc hl
        jr puts

prompt: db "Type a line: ",0
