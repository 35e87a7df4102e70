; The keyboard: a matrix of eight columns, which are driven low in turn, and seven rows.

SHIFT_COLUMN    equ     $7F
SHIFT_ROW       equ     $40
NO_KEYS         equ     $FF

; Returns in A the code of a key that has just gone down, or 0, with Z set to match.
; A key counts as held while its bit in keyStates is clear, so a program gets repeats by filling keySummary and
; keyStates with $FF.
pollKeyboard
        pshs    b,x
        clr     keyColumns
        bsr     readRows
        cmpa    keySummary
        bne     .changed
        exg     a,a                     ; as slow as the original's, since programs count polls to measure time
        clra
        bra     .done
.changed
        bsr     findNewKey
        beq     .done
        bsr     translateKey
.done   tsta
        puls    b,x,pc

; Drives the columns with B, and then reads the rows into A. Only the keys' bits can be clear.
readColumns
        stb     keyColumns
readRows
        lda     keyRows
        ora     #$80
        rts

; Given the new summary in A, scans for a key that was not down before. Returns Z set and A zero if there is none;
; otherwise Z clear and its number, row times 8 plus column, in B. Changes X.
findNewKey
        pshs    a
        ldb     #NO_KEYS
        bsr     readColumns
        inca
        bne     .none                   ; a fire button is holding a row down in every column
        lda     ,s
        sta     keySummary

        ldx     #keyStates
        ldb     #$FE
.column bsr     readColumns
        cmpb    #SHIFT_COLUMN
        bne     .compare
        ora     #SHIFT_ROW              ; SHIFT is not a key in itself
.compare
        sta     ,s
        coma
        anda    ,x                      ; down now, and up before
        pshs    a
        lda     1,s
        sta     ,x+
        lda     ,s+
        bne     .confirm
        orcc    #CARRY
        rolb
        bcs     .column
        stb     keyColumns
.none   leas    1,s
        clra
        rts

.confirm                                ; let the contact settle, and look again
        sta     ,s
        pshs    x
        ldx     debounceDelay
        jsr     delay
        bsr     readRows
        coma
        anda    2,s
        puls    x
        beq     .none
        sta     ,s
        leax    -keyStates-1,x
        tfr     x,d                     ; B is the column
        subb    #8
.row    addb    #8
        lsr     ,s
        bcc     .row
        leas    1,s
        lda     #1
        rts

; Turns key number B into its code in A, or 0 for SHIFT-0, which flips the capitals lock. Changes B and X.
translateKey
        ldx     #keyCodes
        aslb
        abx
        ldb     #SHIFT_COLUMN
        bsr     readColumns
        bita    #SHIFT_ROW
        beq     .shifted
        lda     ,x
        tst     capitalsLock
        bne     .done
        cmpa    #'A'
        blo     .done
        cmpa    #'Z'
        bhi     .done
        adda    #'a'-'A'
.done   rts
.shifted
        lda     1,x
        bne     .done
        com     capitalsLock
        rts

; Each key's code alone, and with SHIFT
keyCodes
        fcc     "0",0,"1!","2",QUOTE,"3#","4$","5%","6&","7'"
        fcc     "8(","9)",":*",";+",",<","-=",".>","/?"
        fcc     "@",$13,"AA","BB","CC","DD","EE","FF","GG"
        fcc     "HH","II","JJ","KK","LL","MM","NN","OO"
        fcc     "PP","QQ","RR","SS","TT","UU","VV","WW"
        fcc     "XX","YY","ZZ"
        fcb     $5E,$5F                 ; up
        fcb     $0A,$5B                 ; down
        fcb     BACKSPACE,ERASE_LINE    ; left
        fcb     $09,$5D                 ; right
        fcb     SPACE,SPACE
        fcb     RETURN,RETURN
        fcb     CLEAR,$5C
        fcb     BREAK,BREAK
        fill    SPACE,8                 ; no keys are here, but three others held together can make a ghost
