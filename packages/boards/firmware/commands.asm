; The monitor's main loop, and the keys that examine and change things.

showPc: ld a,AT_PC
        ld (selector),a
        jr ready

; The key that is down must not repeat.
readyOnRelease:
        xor a
        ld (repeatDelay),a
        jr ready

error:  ld hl,mode
        set ERR,(hl)
; Shows what is selected, and drops any digits that were keyed in.
ready:  ld sp,stack
        xor a
        ld (keyed),a
        ld (state),a
        ld hl,mode
        res SECOND,(hl)
        call showSelected
; Obeys the next key. Its routine starts with HL at `mode`, and NZ in breakpoint mode.
obey:   call showLamps
        call nextKey
        ld hl,mode
        res ERR,(hl)
        sub KEY_LA
        jp c,digit
        ld hl,commands
        call wordAt
        push hl
        ld hl,mode
        bit BRK,(hl)
        ret

commands:
        dw loadAddress,store,second,alternate
        dw left,right,increment,singleStep
        dw go,breakpointMode,load,dump

; Returns the selector's position in A, with its register in HL and that register's address in DE.
selected:
        ld hl,registers
        ld a,(mode)
        bit ARS,a
        ld a,(selector)
        jr z,.find
        cp AT_IR
        jr z,.find
        cp AT_IX
        jr nc,.find
        ld hl,alternates-2      ; which have no IR
.find:  call wordAt
        ld a,(selector)
        ret

; It also puts in `entry` what ST must store to change nothing.
showSelected:
        bit BRK,(hl)
        jr nz,showBreakpoint
        call selected
        ld (entry),hl
        push hl
        cp AT_IX
        jr c,.pair
        cp AT_IO
        jr z,.port
        ld b,1111b
        call showAddress
        pop hl
        ld l,(hl)
        ld a,(selector)
        cp AT_MEM
        jr nz,.byte
.stored:
        ld (entry),hl
.byte:  ld b,0011b
        jp showDigits
.port:  ld b,0011b
        call showAddress
        pop bc
        in l,(c)
        jr .stored
.pair:  ld b,0
        call showAddress
        pop hl
        ld b,1111b
        jp showDigits

digit:  and 0Fh
        ld c,a
        ld hl,keyed
        ld a,(hl)
        scf
        rl (hl)
        ld b,(hl)
        ld hl,(entry)
        or a
        jr nz,.shift
        ld h,a
        ld l,a
.shift: rept 4
        add hl,hl
        endm
        ld a,c
        or l
        ld l,a
        ld (entry),hl
        ld a,DATA_DIGITS
        out (SELECT),a
        call showDigits
        jp obey

; Shows its address, its number and the byte there; or only its number, if it is not set.
showBreakpoint:
        call shownBreakpoint
        ld e,(hl)
        inc hl
        ld d,(hl)
        ex de,hl
        ld a,h
        and l
        inc a
        ld bc,(1111b<<8)+0111b
        jr nz,.show
        ld bc,0100b
.show:  push bc
        push hl
        call showAddress
        pop hl
        ld l,(hl)
        ld a,(breakpoint)
        ld h,a
        pop bc
        ld b,c
        jp showDigits

; Points HL at its entry in `breakpoints`.
shownBreakpoint:
        ld a,(breakpoint)
        ld l,a
        add a,a
        add a,l
        add a,low breakpoints
        ld l,a
        ld h,high breakpoints
        ret

breakpointMode:
        xor a
        ld (breakpoint),a
        ld a,1<<BRK
        jr toggle
alternate:
        ld a,1<<ARS
toggle: xor (hl)
        ld (hl),a
        jp ready

second: set SECOND,(hl)
        jp obey

left:   ld c,POSITIONS-1
        jr moveSelector
right:  ld c,1
moveSelector:
        ld hl,selector
        ld a,(hl)
        add a,c
        cp POSITIONS
        jr c,.moved
        sub POSITIONS
.moved: ld (hl),a
        jp ready

loadAddress:
        jr nz,.breakpoint
        call selected
        cp AT_MEM
        jp c,error
        ex de,hl
        jr .load
.breakpoint:
        call shownBreakpoint
.load:  ld de,(entry)
        ld a,(keyed)
        or a
        jr nz,storeWord
        jp ready

removeBreakpoint:
        call shownBreakpoint
        ld de,0FFFFh
; Puts DE at HL, and shows the result.
storeWord:
        ld (hl),e
        inc hl
        ld (hl),d
        jp ready

store:  jp nz,error
        call selected
        ld bc,(entry)
        cp AT_MEM
        jr z,.memory
        jr nc,.port
        ex de,hl
        ld e,c
        ld d,b
        cp AT_IX
        jr nc,storeWord
        ld a,(mode)
        bit SECOND,a
        jr z,.half
        inc hl
.half:  ld (hl),c
        jp ready
.port:  ld a,c
        ld c,l
        out (c),a
        jr nextAddress
.memory:
        ld (hl),c
        jr nextAddress

increment:
        jr nz,nextBreakpoint
nextAddress:
        call selected
        cp AT_MEM
        jp c,error
        inc hl
        ex de,hl
        jr storeWord

nextBreakpoint:
        ld hl,breakpoint
        ld a,(hl)
        inc a
        and BREAKPOINTS-1
        ld (hl),a
        jp ready
