; Handing the CPU to the user's program, and taking it back. Only RST 38H and BREAK write below its stack.

; R counts instruction fetches, and these are the monitor's own on each side of a step.
FETCHES_IN      equ 12
FETCHES_OUT     equ 10

go:     jp nz,removeBreakpoint
        ld a,(keyed)
        or a
        jr z,.start
        ld hl,(entry)
        ld (savedPc),hl
.start: call darken
        ld de,(savedPc)
        call isBreakpoint
        jr nz,run
        ld a,(de)
        cp OP_HALT
        ld a,PASSING
        ld (state),a
        jp nz,step
        push de                 ; a step would not halt, so this breakpoint is left out
        call plantBreakpoints
        pop hl
        ld (hl),OP_HALT
        jr launch

run:    call plantBreakpoints
launch: ld hl,instruction
        ld de,(savedPc)
; Ends the trampoline at HL with a jump to DE, and runs it with the program's registers.
resume: ld (hl),OP_JP
        inc hl
        ld (hl),e
        inc hl
        ld (hl),d
        ld a,-FETCHES_IN
        call addToR
        ld sp,alternates
        pop af
        pop bc
        pop de
        pop hl
        ex af,af'
        exx
        pop hl
        ld a,h
        ld i,a
        ld a,l
        ld r,a
        pop af
        pop bc
        pop de
        pop hl
        pop ix
        pop iy
        ld sp,(savedSp)
        jp trampoline

; The NMI of the BREAK key. The monitor itself may be what it interrupts.
break:  push af
        ld a,(state)
        cp RUNNING
        jr nz,.inMonitor
        pop af
        ld (savedHl),hl
        pop hl
        ld (savedPc),hl
        ld hl,stopped
        jr save
.inMonitor:
        ld hl,mode
        res BRK,(hl)
        res ERR,(hl)
        jp showPc

; RST 38H, which is the end of a program or a breakpoint.
restart:
        ld (savedHl),hl
        pop hl
        ld (savedPc),hl
        ld hl,restarted
; Saves the program's registers but PC and HL, and goes on at HL.
save:   ld (savedSp),sp
        ld sp,savedBc
        push af
        ld a,r                  ; P/V tells whether interrupts were on
        di
        ld (savedIr),a
        ld a,OP_NOP
        jp po,.off
        ld a,OP_EI
.off:   ld (trampoline),a
        ld a,i
        ld (savedIr+1),a
        ld (savedBc),bc
        ld (savedDe),de
        ld (savedIx),ix
        ld (savedIy),iy
        ld sp,savedIr
        ex af,af'
        exx
        push hl
        push de
        push bc
        push af
        exx
        push hl
        ld a,-FETCHES_OUT
; Adds A to the saved R, whose top bit does not count. Changes A alone.
addToR: push hl
        ld hl,savedIr
        add a,(hl)
        xor (hl)
        and 7Fh
        xor (hl)
        ld (hl),a
        pop hl
        ret

restarted:
        ld de,(savedPc)
        dec de
        call isBreakpoint
        jr nz,stopped
        ld (savedPc),de
stopped:
        call liftBreakpoints
        jp showPc

; Sets Z if there is one at DE. Changes B and HL.
isBreakpoint:
        ld hl,breakpoints-2
        ld b,BREAKPOINTS
.next:  inc hl
        inc hl
        ld a,(hl)
        inc hl
        cp e
        jr nz,.other
        ld a,(hl)
        cp d
        ret z
.other: djnz .next
        ret

; Those that are not set lie in ROM, where this does nothing.
plantBreakpoints:
        ld hl,breakpoints
        ld b,BREAKPOINTS
.next:  call nextPlace
        ld (hl),a
        ld a,OP_RST38
        ld (de),a
        inc hl
        djnz .next
        ld a,RUNNING
        ld (state),a
        ret

; A byte that is no longer RST 38H has been written by the program, or put back for a second breakpoint at its address.
liftBreakpoints:
        ld hl,breakpoints
        ld b,BREAKPOINTS
.next:  call nextPlace
        cp OP_RST38
        jr nz,.lifted
        ld a,(hl)
        ld (de),a
.lifted:
        inc hl
        djnz .next
        ret

; Reads an address from HL into DE, and the byte there into A.
nextPlace:
        call fetchWord
        ld a,(de)
        ret
