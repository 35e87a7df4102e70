;; labels, statements and numbers
.one    nop : nop \ ld b,1 ? 2 : 3  ;= 00 00 06 02
  two:  db $1f,1fh,%11,@11,11b,@"#-#",'\n',"a\x41"  ;= 1f 1f 03 03 03 05 0a 61 41
        dw one,two,ASMPC,6^3&1,-2**2,[1+2]*2    ;= 00 00 04 00 0d 00 07 00 04 00 06 00
        defp 8 : defdb $1234 : defs 3,"ab"      ;= 08 00 00 12 34 61 62 00

;; ORG is for the whole section, and a count takes an address as its offset
        db 2            ;= 02
        org 5
        defs 4-ASMPC    ;= 00 00 00
        dw $            ;= 09 00
        align 4,9       ;= 09 09

;; sections
        section first
        jr far          ;= 18 06
        section second
        align 8
far:    dw __first_size,size    ;= 08 00 10 00
        section first
        db 3            ;= 03
        defc size = far * 2
        extern __first_size

;; DEFVARS and DEFGROUP
        defvars $100 {
        v1 ds.b 1
        v2 ds.w 2
        }
        defvars -1
        { v3 }
        defgroup { g1, g2=5,
        g3 }
        dw v2,v3,g1,g3  ;= 01 01 05 01 00 00 06 00

;; a condition sees only the lines above
        if later
        db 1
        elifndef later
        db 2            ;= 02
        endif
later   equ 1
        define flag
        undefine flag
        ifdef flag
        db 3
        endif

;; text macros
#define F1(x,y) x+y*2
x1      defl 1
x1      defl x1+1
        db F1(1,2),x1*2,"x1"    ;= 05 03 78 31

;; macros and repeats
        macro pair x,y
        local here
here:   db x,y,here
        endm
        pair 1,2        ;= 01 02 00
        pair(3,4)       ;= 03 04 03
        reptc code,"ab" ;= 61 62
        db code
        endr
n_64    equ 9
        repti number,0x40   ;= 09
        db n_ ## number
        endr

;; synthetic instructions
        ld de,hl        ;= 54 5d
        ld hl,(ix+1)    ;= dd 6e 01 dd 66 02
        ld bc,(hl)      ;= 4e 23 46 2b
        ld d,(de+)      ;= eb 66 eb 13
        ldi (hl),de     ;= 73 23 72 23
        ld de,sp+128    ;= eb 21 80 00 39 eb
        add hl,$1234    ;= d5 11 34 12 19 d1
        jr leu,ASMPC    ;= 28 fe 38 fc
        ret gtu         ;= 28 03 38 01 c9
        sra de          ;= cb 2a cb 1b
        rst 7           ;= ff
        mvi a,1         ;= 3e 01

;; what is refused
        org 1
        org 2           ;! already has an ORG
        float 1.5       ;! not supported
        call (hl)       ;! only a linker can supply it

;; powers are worked from the right
        defw 2**3**2,2**2*3 ;= 00 02 0c 00

;; the current address in phased code
        phase 8
        jr $            ;= 18 fe
        defw $          ;= 0a 00  ;? another value
        dephase
        jp $            ;= c3 04 00
