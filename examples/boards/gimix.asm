;@cpu 6809
;@machine gimix.json
;
; Draws a cross in video memory that is paged as GIMIX's was, and prints it small. The picture is 512 dots square,
; eight to a byte, and the window shows one band of 128 lines at a time.

WINDOW  equ     $C000
BAND    equ     $E010
CONSOLE equ     $E001
SIZE    equ     512

        org     $1000
start   ldx     #0
        ldu     #SIZE-1
cross   tfr     x,d
        bsr     plot
        tfr     u,d
        bsr     plot
        leax    1,x
        leau    -1,u
        cmpx    #SIZE
        bne     cross

; Each character stands for a byte of every 32nd line.
        ldu     #0
row     tfr     u,d
        bsr     line
        ldb     #SIZE/8
cell    lda     #'.'
        tst     ,y+
        beq     print
        lda     #'#'
print   sta     CONSOLE
        decb
        bne     cell
        ldd     #$0D0A
        sta     CONSOLE
        stb     CONSOLE
        leau    32,u
        cmpu    #SIZE
        bne     row
        rts

; Sets dot X of line D.
plot    bsr     line
        tfr     x,d
        lsra
        rorb
        lsrb
        lsrb
        clra
        leay    d,y
        tfr     x,d
        andb    #7
        lda     #$80
shift   decb
        bmi     light
        lsra
        bra     shift
light   ora     ,y
        sta     ,y
        rts

; Pages in the band that holds line D, and points Y at the line.
line    lslb                    ; bits 8 and 7 choose the band
        rola
        sta     BAND
        lda     #SIZE/8/2       ; B is now twice the line's number within it
        mul
        addd    #WINDOW
        tfr     d,y
        rts

        end     start
