; Characters, strings, numbers and lines, to and from the current device.

LONGEST_LINE    equ     249

; Each of these three changes A.
outputReturn
        lda     #RETURN
        bra     output
outputSpace
        lda     #SPACE
        bra     output
outputQuery
        lda     #'?'

; Sends A to the current device. The hook comes first, with only the caller's address under its own, so that it can
; drop one return address and take over.
output  jsr     outputHook
        pshs    b
        ldb     device
        cmpb    #TAPE_DEVICE
        puls    b
        lbeq    tapeChar
        lblt    printerChar
        jsr     textMode
        jmp     screenCharEntry

; Sends the string at X+1, which ends at a zero or a quotation mark. Its length is counted in one byte, as programs
; expect: they call twice for a longer string. Leaves X past what was sent, and B zero; changes A.
outputString
        leax    1,x
        pshs    x
        clrb
.count  lda     ,x+
        beq     .counted
        cmpa    #QUOTE
        beq     .counted
        incb
        bra     .count
.counted
        puls    x
        tstb
        beq     .done
.send   lda     ,x+
        pshs    b,x                     ; a hook may not keep them
        bsr     output
        puls    b,x
        decb
        bne     .send
.done   rts

; Sends D as an unsigned decimal number, with no padding. Changes A, B and X.
outputDecimal
        clr     ,-s                     ; the digits come out last first, so they are stacked above a zero
.divide ldx     #16
        clr     ,-s                     ; the remainder, as D is divided by ten a bit at a time
.nextBit
        aslb
        rola
        rol     ,s
        pshs    a
        lda     1,s
        suba    #10
        blo     .tooSmall
        sta     1,s
        incb
.tooSmall
        puls    a
        leax    -1,x
        bne     .nextBit
        tfr     d,x
        puls    a
        ora     #'0'
        pshs    a
        tfr     x,d
        leax    ,x
        bne     .divide
.send   lda     ,s+
        beq     .done
        bsr     output
        bra     .send
.done   rts

; As input, with bit 7 cleared.
inputAscii
        bsr     input
        anda    #$7F
        rts

; Waits for a character from the current device, and returns it in A. endOfFile says if the tape had no more.
input   jsr     inputHook
        clr     endOfFile
        tst     device
        lbne    tapeInput

; Waits for a key with the cursor blinking, and returns it in A.
waitWithCursor
        pshs    b,x
.wait   jsr     blinkCursorEntry
        jsr     pollKeyboardEntry
        beq     .wait
        ldb     #BLANK
        stb     [cursor]
        tsta
        puls    b,x,pc

; Waits for a key, and returns it in A.
waitForKey
        jsr     pollKeyboardEntry
        beq     waitForKey
        sta     lastKey
        rts

; Reads a line into lineBuffer, with a zero after it. Left arrow rubs out a character, and with SHIFT the line.
; Returns X just before the buffer, B one more than the length, and carry set if BREAK ended it. Changes A.
inputLine
        clr     lastKey
        ldx     #lineBuffer
        ldb     #1
.next   bsr     inputAscii
        tst     endOfFile
        bne     .entered
        cmpa    #RETURN
        beq     .entered
        cmpa    #BREAK
        beq     .broken
        cmpa    #CLEAR
        beq     .clear
        cmpa    #BACKSPACE
        beq     .backspace
        cmpa    #ERASE_LINE
        beq     .eraseLine
        cmpa    #SPACE
        blo     .next
        cmpb    #LONGEST_LINE
        bhi     .next
        sta     ,x+
        incb
        bsr     .echo
        bra     .next

.clear  jsr     clearScreenEntry
        bra     inputLine
.backspace
        bsr     .rubOut
        bra     .next
.eraseLine
        bsr     .rubOut
        cmpb    #1
        bne     .eraseLine
        bra     .next

.entered
        bsr     .finish
        andcc   #~CARRY
        rts
.broken bsr     .finish
        orcc    #CARRY
        rts
.finish clr     ,x
        ldx     #lineBuffer-1
        lda     #RETURN
        bra     .echo

.rubOut cmpb    #1
        beq     .return
        decb
        leax    -1,x
        lda     #BACKSPACE
.echo   tst     device
        lbeq    output
.return rts
