;; operands
        ld a,#(1)+2     ;= 3e 03
        ld hl,(#5+1)    ;= 2a 06 00
        ld a,-1 (iy)    ;= fd 7e ff
        ld 2(ix),#3     ;= dd 36 02 03
        xor a,a         ;= af
        .hd64
        mlt bc          ;= ed 4c

;; numbers and characters
        .db 0b11,0o17,0q17,0d10,0x1f,0h1f,017,$$1f,$%11,$&17,$#10   ;= 03 0f 0f 0a 1f 1f 11 1f 03 0f 0a
        .dw "ab,"ab"    ;= 61 62 61 62
        .ascii "a\0b\q\t"   ;= 61 00 62 5c 71 09
        .ascii "\\a\"   ;= 5c 5c 61 5c
        .db '\','\n,'\101   ;= 5c 0a 41
        .ascis /a;/     ;= 61 bb
        .radix x
        .db 10,0d10     ;= 10 0a
        .db 300         ;= 00 ;? does not fit

;; arithmetic is unsigned, and XOR binds tighter than AND
        .dw 1<<2+1,6^3&1,-7/2,-7%4,1|1^1    ;= 08 00 01 00 fc ff 01 00 01 00 ;? does not fit

;; the byte of an address is taken after a constant is added to it
        nop             ;= 00
x:      ld a,#>x+0x100  ;= 3e 01
k = 1
        ld a,#>k+2      ;= 3e 02

;; no byte is taken of the distance between two addresses
x:      nop             ;= 00
y:      .db >y->x,>(y)->(x),<y-x    ;= 01 01 01

;; a negative count moves back
x:      nop             ;= 00
y:      .ds >(x)->(y)
        .ds >(y)->(x)
        .dw .           ;= 01 00

;; reusable labels, several labels, and assignments
a1: b1:: 1$: jr 1$      ;= 18 fe
c1:     jr 1$           ;= 18 00
00001$: v = 1
v == v+1
        .equ w,5
        .db v,w,b1      ;= 02 05 00

;; areas follow each other in the order of their first mention, and the linker names them
        .area B
        .dw .,s_B,l__CODE   ;= 02 00 02 00 02 00
        .area _CODE
        jr it           ;= 18 06
        .area b
it:     .even
        . = . + 2
        .dw .           ;= 0a 00
        .area X (ABS)
        .org 0x100
        jp it           ;= c3 08 00

;; conditionals
        .if 1
        .db 1           ;= 01
        .iff
        .db 2
        .iftf
        .db 3           ;= 03
        .else
        .if 1
        .ift
        .db 4
        .endif
        .endif
        .iif eq,0 .db 8 ;= 08
        .iifne 0, .db 9

;; macros
        .macro m a,?l
l:      .dw l
x'a:    .ascii "a'a"
        .narg n
        .db n
        .endm
        m 1             ;= 00 00 31 31 01
k = 2
        m \k            ;= 05 00 32 32 01
        .irp x ^/1,2/ 3 ;= 01 02 03
        .db x
        .endm

;; what is refused
        .org 5          ;! absolute area
        .globl other    ;! only a linker can supply it
        call other
        call nowhere    ;! undefined symbol
        .error 1 ; too soon ;! too soon

;; source that names the eZ80 for the halves of IX
        .ez80
        dec ixh         ;= dd 25

;; a name may look like a hexadecimal number
        jr $1           ;= 18 02
        .dw $a          ;= 05 00
$1:     .db $10         ;= 10
$a = 5
