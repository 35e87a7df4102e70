;; Motorola's comments
* a whole line
        org $100
START   LDA #'J CHAR TO FIND        ;= 86 4a
        LDB TABLE + 1               ;= f6 01 11
        LDA #5   * count            ;= 86 05
        LDA #5 - the count          ;= 86 05
        LDA ,X+ NEXT                ;= a6 80
        PSHS A, B save them         ;= 34 06
        RTS ALL DONE                ;= 39
        BRA *                       ;= 20 fe
TABLE   LDA #2   *3 lives           ;= 86 02 ;? taken as a comment

;; Motorola's names
.CODE   EQU 4
WHILE   LDA #.CODE      ;= 86 04
ERROR   RTS             ;= 39
        CPX #ERROR      ;= 8c 00 02

;; numbers, characters and operators
        fcb $10,@17,%101,&10,0FFH,17Q,11B   ;= 10 0f 05 0a ff 0f 03
        fcb 'a,'b','c+1,',,'hi'             ;= 61 62 64 2c 68 69
        fcb 0,,1,                           ;= 00 00 01 00
        fcb 1+2!<3,6!.3,2!^3                ;= 11 02 08
        fdb *,**2                           ;= 00 14 00 28

;; strings
        fcc /a b/ comment   ;= 61 20 62
        fcc "a\n",13        ;= 61 5c 6e 0d
        fcc 'MS             ;= 4d 53
        fcc 5,START         ;= 53 54 41 52 54
        fcc 13,10           ;= 0d 0a
        fcn !a!             ;= 61 00
        fcs "ab"            ;= 61 e2

;; direct and extended
        org $2000
        lda $10         ;= 96 10
        lda >$10        ;= b6 00 10
        lda <$1234      ;= 96 34
        lda later       ;= 96 20
        setdp $20
        lda $10         ;= b6 00 10
        lda next        ;= 96 0e
next    lda [$10]       ;= a6 9f 00 10
later   equ $20

;; offsets take the smallest form, or the one asked for
        lda 0,x         ;= a6 84
        lda small,y     ;= a6 25
        lda [small,u]   ;= a6 d8 05
        lda 16,s        ;= a6 e8 10
        lda -129,x      ;= a6 89 ff 7f
        lda <<0,x       ;= a6 00
        lda <5,x        ;= a6 88 05
        lda >5,x        ;= a6 89 00 05
        lda 5,pc        ;= a6 8c 05
small   equ 5

;; relative operands that only just fit, each depending on the other
        org $1000
back    leax ahead,pcr  ;= 30 8c 7f
        rmb 122
        leay back,pcr   ;= 31 8c 80
        rmb 2
ahead   ldy back,pcr    ;= 10 ae 8d ff 79

;; an operand whose size would swing settles on the wider form
        org $fd
        lda $1ff-after  ;= b6 00 ff
after   nop             ;= 12

;; faults
        sta #1          ;! no immediate mode
        leax $10        ;! only an indexed operand
        lda [,x+]       ;! must step by two
        lda 1,x+        ;! cannot have an offset
        lda 1,z         ;! expected X, Y, U, S or PCR
        lda <200,x      ;! does not fit in 8 bits
        lda #$1234      ;! does not fit in a byte
        tfr a,x         ;! differ in size
        pshs s          ;! its own stack
        beq *+200       ;! LBEQ reaches anywhere
        setdp $2000     ;! high byte
        djnz *          ;! instruction of the Z80

;; comments that look like operands
MASK    equ 2
        lda #1 or MASK  ;= 86 01 ;? taken as a comment
        lda #7 mod 4    ;= 86 07 ;? taken as a comment
        lda #7 or so    ;= 86 07
        pshs a b        ;= 34 02 ;? comma
        fcb 1 2 3       ;= 01 ;? comma
        ldb #9 9 lives  ;= c6 09
A       equ 5           ;? also a register

;; the bytes of an immediate value
        lda #>$12ff+1   ;= 86 13
        ldb #<$1234     ;= c6 34

;; advice on a line that is refused
        clr a           ;! clra
        lda #5 *comment ;! semicolon

;; a comment that would set the address elsewhere
        * = $C000       ;? write ORG
* = 1
*==========
* = multiply

;; a count is of bytes
        fcc 5,café note ;= 63 61 66 c3 a9

;; a string between slashes
        fcb /a;b/,8/2   ;= 61 3b 62 04
