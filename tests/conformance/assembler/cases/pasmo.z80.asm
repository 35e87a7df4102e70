;; names and numbers
10 a$b  equ &o17
   here db ab,&x11,#f$f,defined ab      ;= 0f 03 ff ff
        dw here,70000   ;= 00 00 70 11 ;? does not fit in 16 bits

;; the sign takes in the whole displacement
        ld a,(ix-1 and 3)   ;= dd 7e ff
        ld b,(5)            ;= 06 05

;; macros
list    macro one,other
        db one
        if not nul other
        .shift
        db one
        endif
        endm
        list 1          ;= 01
        list 1,2        ;= 01 02
        rept 3,count,5,-1   ;= 05 04 03
        db count
        endm

;; procedures nest
        proc
        local done
        jr done         ;= 18 02
        proc
        local done
done    jr done         ;= 18 fe
        endp
done    ret             ;= c9
        endp

;; a label that pasmo would assemble
ret:                    ;! for a RET
