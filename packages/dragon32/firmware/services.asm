; Delays, copying, random numbers, and the pieces of BASIC that machine code calls.

SHORT_DELAY     equ     $045E           ; 10 ms
INTEGER_SCALE   equ     128+16          ; the exponent at which the mantissa's top word is a whole number
RANDOM_TAPS     equ     $AF             ; x^32 + x^7 + x^5 + x^3 + x^2 + x + 1

shortDelay
        ldx     #SHORT_DELAY

; Waits 8 times X cycles, taking 0 as 65,536. Leaves X zero.
delay   leax    -1,x
        bne     delay
        rts

; Copies B bytes from X to U, taking 0 as 256. Leaves X and U past them, and B zero; changes A.
copyBytes
        lda     ,x+
        sta     ,u+
        decb
        bne     copyBytes
        rts

; Gives randomSeed 32 new bits from a shift register. The feedback is inverted, so that a seed of zero works.
; Changes A and B.
nextRandom
        ldb     #64                     ; twice over, to take as long as the original's
.shift  asl     randomSeed+3
        rol     randomSeed+2
        rol     randomSeed+1
        rol     randomSeed
        bcs     .next
        lda     randomSeed+3
        eora    #RANDOM_TAPS
        sta     randomSeed+3
.next   decb
        bne     .shift
        rts

; Converts the floating-point accumulator to a signed integer in D, rounding down. Beyond 16 bits it is an FC error.
; Changes X.
floatToInteger
        ldb     floatExponent
        beq     .zero
        cmpb    #INTEGER_SCALE
        bhi     .tooBig
        clra
        negb
        addb    #INTEGER_SCALE
        tfr     d,x                     ; how far to shift
        lda     floatMantissa+2
        ora     floatMantissa+3
        pshs    a                       ; not zero if there is a fraction
        ldd     floatMantissa
        leax    ,x
        beq     .whole
.shift  lsra
        rorb
        bcc     .exact
        clr     ,s
        com     ,s
.exact  leax    -1,x
        bne     .shift
.whole  tst     floatSign
        bmi     .negative
        leas    1,s
        tsta
        bmi     .tooBig
        rts
.negative
        coma
        comb
        tst     ,s+
        bne     .roundedDown
        addd    #1
.roundedDown
        tsta
        bpl     .tooBig
        rts
.zero   clra
        rts
.tooBig jmp     callErrorEntry

; Puts the signed integer D in the floating-point accumulator. Changes A and B.
integerToFloat
        clr     floatSign
        clr     floatExponent
        clr     floatMantissa+2
        clr     floatMantissa+3
        std     floatMantissa
        beq     .done
        bpl     .scale
        com     floatSign
        ldd     #0
        subd    floatMantissa
.scale  pshs    a
        lda     #INTEGER_SCALE
        sta     floatExponent
        lda     ,s+
        bmi     .store
.shift  dec     floatExponent
        aslb
        rola
        bpl     .shift
.store  std     floatMantissa
.done   rts

; The end of nextCharacter: skips spaces, and returns carry set for a digit and Z set at the end of a statement.
classifyCharacter
        cmpa    #SPACE
        lbeq    nextCharacter
        cmpa    #':'
        bhs     .done
        cmpa    #'0'
        blo     .other
        cmpa    #':'
        rts
.other  andcc   #~CARRY
        tsta
.done   rts
