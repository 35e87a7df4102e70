;; arithmetic
        .z80
        dw -7/2,7 mod -2,-1 shr 1,not 1+1,high 1234h+1      ;= fd ff ff ff ff 7f fd ff 13 00
        db 'AB','AB' and 0ffh,x'1f',-1 lt 0                 ;= 41 42 42 1f 00
        .radix 16
        db 10,1b        ;= 10 1b

;; the address advances along a list, and a leading parenthesis makes an address
        aseg
        db 1,$,$        ;= 01 01 02
        ld a,(1)+2      ;= 3a 03 00
        1,2             ;= 01 02

;; names ignore case, and a constant may be repeated
Limit   equ 1
LIMIT   equ 1
n       aset 2
        db limit,type n ;= 01 20

;; macro arguments
show    macro one,other
        db one
        ifnb <other>
        db other
        endif
        endm
        show 1          ;= 01
        show 1 2        ;= 01 02
        show <1,2>,%1 + 2   ;= 01 02 03

;; the ampersand
fault:  macro code
        local here
&here:  db 'E&code','code'
err&code equ here
        endm
        aseg
        fault 7         ;= 45 37 63 6f 64 65
        fault 8         ;= 45 38 63 6f 64 65
        db err8         ;= 06

;; repeats
        irp item,<1,<2,3>>  ;= 01 02 03
        db item
        endm
        irpc letter,ab  ;= 61 62
        db '&letter'
        endm
n       defl 0
        rept 5          ;= 01 02
n       defl n+1
        if n eq 3
        exitm
        endif
        db n
        endm
        .comment * nop
        halt *

;; what zmac adds
        Z80
PORT    equ $fe
ifeq PORT,254
        ld b,(1<<3)-1   ;= 06 07
endif
        defd $12345678  ;= 78 56 34 12
        and a,1         ;= e6 01 ;? M80 itself

;; what is refused
        extrn other     ;! only a linker can supply it
        call other

;; after one parameter, a string keeps its ampersands
quote   macro a,b
        db 'a&b','&a &b'
        db '&a&b','&a'
        endm
        quote 1,2       ;= 61 32 31 20 26 32 31 32 26 31

;; an empty argument is a zero byte in a string, and one turn of IRPC
empty   macro e
        db 'x&e y'
        dc 'x&e y'
        irpc c,e
        db 7
        endm
        endm
        empty           ;= 78 00 20 79 78 20 f9 07

;; an ampersand lasts for an inner repeat
k1      equ 5
outer   macro stem
        irp n,<1>
        db stem&n
        endm
        endm
        outer k         ;= 05

;; brackets and values inside an argument, and lists
show    macro text
        db '&text'
        endm
        show 1<2,3>4    ;= 31 32 2c 33 34
        show a%2+3      ;= 61 35
        show 1 ,2       ;= 31 ;? empty argument
        irp n,<1 2,%1+2,!4> ;= 31 32 33 34
        db '&n'
        endm

;; local names are numbered
named   macro
        local x
        db '&x'
        endm
        named           ;= 2e 2e 30 30 30 30

;; sixteen characters of a name count, and an empty item is zero
abcdefghijklmnopq equ 1
        db abcdefghijklmnopz,   ;= 01 00

;; bytes that only the first pass would make
        ifndef size
size    equ 1
        endif
        ifndef guard
guard:  db 1            ;= 01
        endif           ;? second pass
        if1
        db 2            ;= 02
        endif           ;? second pass

;; an operand that is taken as text keeps its ampersand, and an empty one its place
second  macro one,other
        db '&other'
        endm
relay   macro a,e
        second e k&a
        ifidn <&a>,<1>
        db 1
        endif
        ifidn <e>,<e>
        db 2
        endif
        if nul e&e
        db 3
        endif
        endm
        relay 1         ;= 6b 26 31 03

;; a string that has had a parameter is searched only up to a semicolon
say     macro one,other
        db '&one&;&&other'
        db '&one;;x'    ;; it's dropped
        endm
        say 1,2         ;= 31 3b 26 26 6f 74 68 65 72 31 3b 3b 78

;; an empty string ends a list
        db 1,'',2       ;= 01 ;? ignores all

;; Intel's mnemonics, under which registers and mnemonics are values
        .8080
        mvi a,(jmp)     ;= 3e c3
        mov a,b+1       ;= 79
        db (mvi m),(lxi hl) ;= 36 21
        .z80
        jp 1            ;= c3 01 00

;; a symbol may be named like an operation or a register, and a list of names is data
        z80 equ 1
r       equ 2
        ld (r),a        ;= 32 02 00
        ld a,r          ;= 3e 02
        ld a,i          ;= ed 57
none    equ ""
        db none         ;= 00
        r,r             ;= 02 02

;; M and PSW are registers with Zilog's mnemonics too
        bit 1,m         ;= cb 4e
        ld m,5          ;= 36 05
        cp m            ;= be
        push psw        ;= f5

;; a symbol named M hides the register
        cp m            ;= fe 05
m       equ 5
