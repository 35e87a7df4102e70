;; statements, and comments of three kinds
start:  ld a,':' : nop // one : halt    ;= 3e 3a 00
        /* two
        /* nested */ halt */ di         ;= f3
patch+1: ld a,0         ;= 3e 00
        dw patch        ;= 05 00

;; modules and local labels
        module video
clear   nop             ;= 00
.loop   djnz .loop      ;= 10 fe
        dw clear,@clear ;= 00 00 07 00
        endmodule
clear   dw video.clear.loop     ;= 01 00

;; labels may be named like operators and directives
        org 5
        dw abs,size     ;= 09 00 09 00
abs
size

;; defines
        define COUNT 5
        defarray primes 2,3,5
item_5  equ 9
        db COUNT,item_COUNT,primes[1],primes[#]     ;= 05 09 03 03
        undefine COUNT
        ifndef COUNT
        nop             ;= 00
        endif

;; macros and repeats
        macro pair one?,other?
.here   db one?,other?,.here
        endm
        pair other?=2,one?=1    ;= 01 02 00
        pair <3,4>,5            ;= 03 04 05 03
        dup 2,turn      ;= 00 01
        db turn
        edup
        .2 inc a        ;= 3c 3c

;; several instructions in one
        push af,bc      ;= f5 c5
        ld de,hl        ;= 54 5d
        ld bc,(ix+1)    ;= dd 4e 01 dd 46 02
        ldi a,(hl)      ;= 7e 23
        sub hl,de       ;= b7 ed 52
        srl bc          ;= cb 38 cb 19
        sub a,b         ;= 97 90 ;? two instructions
        opt --syntax=a
        sub a,b,,c      ;= 90 91

;; data
        db "ab"C,"c"Z   ;= 61 e2 63 00
        abyte 1 "ab"    ;= 62 63
        dh "01 02"      ;= 01 02
        dg #.#.----     ;= a0
        block 3,1,2     ;= 01 02 02
        d24 123456h     ;= 56 34 12

;; structures
        struct entry
id      byte 1
name    text 3,{"a",' '}
        ends
        entry           ;= 01 61 20 20
mine    entry {         ;= 07 78 79 20
          7
          {"xy"}
        }
        db entry,mine.name      ;= 04 05

;; displaced code
        org 10
        disp 100
        db $,$$$        ;= 64 0a
        ent

;; a routine that is used later
        ifused wanted
wanted  ret             ;= c9
        endif
        ifused unwanted
unwanted ret
        endif
        call wanted     ;= cd 00 00

;; conditionals in column 1, and Sjasm's macros
start
.calls  := 0
        macro bytes count,base:5
        repeat count
        db base+@#
        endrepeat
.@calls := .@calls+1
        endm
IF 1
        bytes 2         ;= 05 06
ENDIF
        ifidn stop,stop
        db .calls       ;= 01
        endif

;; what is refused
        savesna "a.sna",0   ;! needs a device
        opt --i8080     ;! not supported
        mul d,e         ;! --zxnext
table:  lua             ;! LUA is not supported
        print("x")
        endlua

;; a string in a symbol or in parentheses is a number
pair    equ "ab"
        db pair         ;= 62 ;? does not fit
        db ('')         ;= 00

;; short names for exchanges
        exa             ;= 08
        exd             ;= eb

;; operands are checked
        device zxspectrum128
        page 8                  ;! from 0 to 7
        slot $4001              ;! a slot's number
        savebin "a",0,1,2       ;! too many operands
        savenex bank 5          ;! SAVENEX OPEN
        savesna "a"             ;! a start address
        savetrd "none.trd","a.C",0,1    ;! there is no disk
        mmu 3 e,0,$ffff
        dw 0                    ;! past the end of its slot ;? past the end of memory

;; a script in a false conditional is passed over
        if 0
        lua
          if x then end
        endlua
        endif
        nop             ;= 00

;; a number may touch the operation's name
        db#ed,#61       ;= ed 61

;; an underscore that is defined joins only after a replacement
        define _ 2,
        db _ _ _ 3      ;= 02 02 03

;; a structure's values need no commas, and RAMTOP may look ahead
        device zxspectrum48,top
        struct s
        db 0
        db 0
        ends
        s 1 2           ;= 01 02
        db {b top}      ;= 3e
top     equ $8000

;; a hint can be worked out in a source with a device
        device zxspectrum48
        ld a            ;! LD takes two
        ldd b           ;! takes no

;; a command is not run
        shellexec "ls"  ;? not run
        nop             ;= 00

;; with no time given, it is the start of 1970
        db __TIME__     ;= 30 30 3a 30 30 3a 30 30  ;? 1970
