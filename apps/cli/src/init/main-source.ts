// The program that a new project starts with, for each family of CPU.
import { describeCpu } from "@wyvern8/toolchain";

const Z80 = `main:   ld      hl,greeting
.next:  ld      a,(hl)
        or      a
        ret     z
        call    upcase
        call    putchar
        inc     hl
        jr      .next

; Makes the letter in A a capital.
;@test a small letter: a='q' -> a='Q'
;@test anything else stays: a='!' -> a='!'
upcase: cp      'a'
        ret     c
        cp      'z'+1
        ret     nc
        sub     'a'-'A'
        ret

greeting:
        db      "Hello, world!",13,10,0
`;

const M6809 = `main:   ldx     #greeting
.next:  lda     ,x+
        beq     .done
        bsr     upcase
        jsr     putchar
        bra     .next
.done:  rts

; Makes the letter in A a capital.
;@test a small letter: a='q' -> a='Q'
;@test anything else stays: a='!' -> a='!'
upcase: cmpa    #'a'
        blo     .done
        cmpa    #'z'
        bhi     .done
        suba    #'a'-'A'
.done:  rts

greeting:
        fcc     "Hello, world!"
        fcb     13,10,0
`;

export const mainSource = (cpu: string): string => `; Prints a greeting in capitals.

        include "machine.asm"

${describeCpu(cpu).family === "6809" ? M6809 : Z80}
        end     start
`;
