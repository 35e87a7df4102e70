; Gives you the monitor alone, to key in a program as the textbook does.
; Press the right arrow for MEM, and key 100 LA 3C ST C3 ST 00 ST 01 ST. That is INC A and a jump back to it.
; Go back to PC and key 100 ST. Then move the lamp to AF, and hold SS.
;@machine nanocomputer

        org     0FA8h           ; out of the way, at the top of your RAM
        jp      0FC00h          ; as RESET does
