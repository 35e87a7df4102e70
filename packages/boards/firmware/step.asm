; Single step, in software. An instruction that changes PC is acted out on the saved registers. Any other is copied
; to the trampoline and run there.

; Opcodes whose bits under the mask equal the value go to the routine. A table's last line takes all the rest.
opcodes macro mask,value,routine
        db mask,value
        dw routine
        endm

plainOpcodes:
        opcodes 0FFh,010h,stepDjnz
        opcodes 0FFh,018h,stepJr
        opcodes 0E7h,020h,stepJrIf
        opcodes 0FFh,0C3h,stepJp
        opcodes 0C7h,0C2h,stepJpIf
        opcodes 0FFh,0CDh,stepCall
        opcodes 0C7h,0C4h,stepCallIf
        opcodes 0FFh,0C9h,stepRet
        opcodes 0C7h,0C0h,stepRetIf
        opcodes 0C7h,0C7h,stepRst
        opcodes 0FFh,0E9h,stepJpHl
        opcodes 0FFh,076h,skipByte      ; HALT
        opcodes 0FFh,0EDh,stepExtended
        opcodes 0DFh,0DDh,stepIndexed
        opcodes 0CFh,001h,threeBytes    ; LD rr,nn
        opcodes 0E7h,022h,threeBytes    ; HL or A, to or from (nn)
        opcodes 0C7h,006h,twoBytes      ; LD r,n
        opcodes 0C7h,0C6h,twoBytes      ; arithmetic with n
        opcodes 0F7h,0D3h,twoBytes      ; IN and OUT
        opcodes 0FFh,0CBh,twoBytes
        opcodes 0,0,oneByte

extendedOpcodes:
        opcodes 0C7h,043h,fourBytes     ; rr, to or from (nn)
        opcodes 0C7h,045h,stepRetn
        opcodes 0F4h,0B0h,stepRepeat
        opcodes 0,0,twoBytes

indexedOpcodes:
        opcodes 0FFh,0E9h,stepJpIndex
        opcodes 0FFh,0CBh,fourBytes
        opcodes 0FFh,021h,fourBytes     ; LD IX,nn
        opcodes 0F7h,022h,fourBytes     ; IX, to or from (nn)
        opcodes 0FFh,036h,fourBytes     ; LD (IX+d),n
        opcodes 0FFh,076h,skipByte
        opcodes 0FEh,034h,threeBytes    ; INC and DEC (IX+d)
        opcodes 0C7h,046h,threeBytes    ; LD r,(IX+d)
        opcodes 0F8h,070h,threeBytes    ; LD (IX+d),r
        opcodes 0C7h,086h,threeBytes    ; arithmetic with (IX+d)
        opcodes 0F7h,026h,threeBytes    ; LD of half of IX with n
        opcodes 0F6h,024h,twoBytes      ; INC and DEC of a half
        opcodes 0C0h,040h,twoBytes      ; LD r,r
        opcodes 0C0h,080h,twoBytes      ; arithmetic with r
        opcodes 0CFh,009h,twoBytes      ; ADD IX,rr
        opcodes 0F7h,023h,twoBytes      ; INC and DEC IX
        opcodes 0FBh,0E1h,twoBytes      ; PUSH and POP
        opcodes 0FFh,0E3h,twoBytes      ; EX (SP),IX
        opcodes 0FFh,0F9h,twoBytes      ; LD SP,IX
        opcodes 0,0,skipByte            ; a prefix that changes nothing is a step of its own

stepExtended:
        ld de,extendedOpcodes
        inc hl
        jr decode
stepIndexed:
        ld de,indexedOpcodes
        inc hl
        jr decode
singleStep:
        jp nz,error
step:   ld de,plainOpcodes
        ld hl,(savedPc)
; Finds the byte at HL in the table at DE. Its routine starts with it in C, with HL at the instruction, and with Z.
decode: ld c,(hl)
        ex de,hl
.next:  ld a,c
        and (hl)
        inc hl
        cp (hl)
        inc hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        jr nz,.next
        push de
        ld hl,(savedPc)
        ret

fourBytes:
        ld c,4
        jr runCopy
threeBytes:
        ld c,3
        jr runCopy
twoBytes:
        ld c,2
        jr runCopy
oneByte:
        ld c,1
runCopy:
        call copy
        ld de,.back
        jp resume
.back:  ld (savedHl),hl
        ld hl,stepped
        jp save

; Copies C bytes from HL to the trampoline, and moves PC past them. Returns in HL where the copy ends.
copy:   ld b,0
        ld de,instruction
        ldir
        ld (savedPc),hl
        ex de,hl
        ret

; LDIR and its like make one turn a step, as LDI does, and PC stays on them until the last.
stepRepeat:
        ld c,2
        call copy
        dec hl
        res 4,(hl)
        inc hl
        ld de,.back
        jp resume
.back:  ld (savedHl),hl
        ld hl,.turned
        jp save
.turned:
        ld a,(instruction+1)
        ld hl,savedAf
        and 3                   ; 0 to move, 1 to compare, 2 and 3 for ports
        jr z,.counted
        bit 6,(hl)              ; Z: a match, or the last byte for a port
        jr nz,stepped
        dec a
        jr nz,.again
.counted:
        bit 2,(hl)              ; P/V: BC has not run out
        jr z,stepped
.again: ld hl,(savedPc)
        dec hl
        dec hl
        ld (savedPc),hl
        ld a,(state)
        cp PASSING
        jr z,step
        jp ready

stepJpIndex:
        bit 5,(hl)
        ld hl,(savedIx)
        jr z,prefixedJump
        ld hl,(savedIy)
        jr prefixedJump
stepRetn:
        call popWord
prefixedJump:
        ld a,1
        call addToR
        jr jump

stepJpHl:
        ld hl,(savedHl)
        jr jump

stepRetIf:
        call condition
        jr nz,skipByte
stepRet:
        call popWord
        jr jump

stepJpIf:
        call condition
stepJp: call operand
        jr nz,jump
        ex de,hl
        jr jump

stepDjnz:
        ld a,(savedBc+1)
        dec a
        ld (savedBc+1),a
        jr nz,stepJr
skipTwo:
        inc hl
skipByte:
        inc hl
; Ends a step that was acted out, with PC at HL.
jump:   ld (savedPc),hl
        ld a,1
        call addToR
; A step that reaches the monitor's entry has returned to it, and a key that is held steps no further.
stepped:
        ld hl,(savedPc)
        ld de,RESTART_VECTOR
        call compare
        ld hl,(RESTART_VECTOR+1)
        ld de,restart
        call z,compare
        ld a,(state)
        jr z,.returned
        cp PASSING
        jp z,run
        jp ready
.returned:
        call popWord
        ld (savedPc),hl
        cp PASSING
        jp z,showPc
        jp readyOnRelease

stepJrIf:
        res 5,c                 ; which leaves the condition numbered as a JP's is
        call condition
        jr nz,skipTwo
stepJr: inc hl
        ld a,(hl)
        ld e,a
        rla
        sbc a,a
        ld d,a
        add hl,de
        jr skipByte

stepRst:
        ld a,c
        and 38h
        ld e,a
        ld d,0
        inc hl
        jr enter
stepCallIf:
        call condition
stepCall:
        call operand
        jr nz,jump
; Pushes HL on the program's stack, and goes to DE.
enter:  ld bc,(savedSp)
        dec bc
        ld a,h
        ld (bc),a
        dec bc
        ld a,l
        ld (bc),a
        ld (savedSp),bc
        ex de,hl
        jr jump

; Pops HL from the program's stack. Changes DE.
popWord:
        ld hl,(savedSp)
        call fetchWord
        ld (savedSp),hl
        ex de,hl
        ret

; Reads into DE the word after the opcode at HL, and moves HL past it. The flags stay.
operand:
        inc hl
fetchWord:
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ret

; Sets Z if HL equals DE.
compare:
        or a
        sbc hl,de
        ret

; Sets Z if the saved flags meet the condition in bits 3 to 5 of C. Changes B.
condition:
        ld a,c
        and 30h
        ld b,40h                ; Z
        jr z,.test
        cp 20h
        ld b,01h                ; C
        jr c,.test
        ld b,04h                ; P/V
        jr z,.test
        ld b,80h                ; S
.test:  ld a,(savedAf)
        bit 3,c
        jr z,.clear
        cpl
.clear: and b
        ret
