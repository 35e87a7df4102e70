; LD, which reads what DP wrote, or any other Intel HEX.

; Reads records until the last one or a bad one. While the tape is silent between records, a key gives up.
load:   jp nz,error
        call startTape
        call awaitRelease
.silent:
        call scanKeys
        ld a,TAPE_STOPPED
        jr nc,.listen
        out (TAPE_CONTROL),a
        jp readyOnRelease
.listen:
        in a,(TAPE_CONTROL)
        rrca
        jr nc,.silent
.seek:  ld a,1
        call readCharacter
        jr nc,.silent
        cp ':'
        jr nz,.seek
        ld d,0
        call readByte
        ld b,a
        call readByte
        ld h,a
        call readByte
        ld l,a
        call readByte
        ld e,a
        inc b                   ; the checksum too
        jr .next
.store: inc e
        dec e
        jr nz,.next             ; only type 0 holds data
        ld (hl),a
        inc hl
.next:  call readByte
        djnz .store
        ld a,d
        or a
        jp nz,tapeFailed
        ld a,e
        cp END_RECORD
        jr nz,.seek
        jp stopTape

; Returns two digits in A, and adds them to the sum in D. Changes C.
readByte:
        call readDigit
        rept 4
        add a,a
        endm
        ld c,a
        call readDigit
        or c
        ld c,a
        add a,d
        ld d,a
        ld a,c
        ret

readDigit:
        xor a
        call readCharacter
        jp nc,tapeFailed
        sub '0'
        cp 10
        ret c
        or 'a'-'A'
        sub 'a'-'0'
        cp 6
        jp nc,tapeFailed
        add a,10
        ret

; Sets carry if a character comes within A times 4 ms, or a second for 0, and returns it in A.
readCharacter:
        push bc
        ld c,a
        ld b,0
.poll:  in a,(TAPE_CONTROL)
        rrca
        jr c,.ready
        djnz .poll
        dec c
        jr nz,.poll
        pop bc
        ret
.ready: pop bc
        call passCharacterTime
        in a,(TAPE_DATA)
        scf
        ret
