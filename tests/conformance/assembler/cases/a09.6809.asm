;; a later number takes the form that fits, and a later address the widest
        lda k           ;= 96 05
        lda k,x         ;= a6 05
k       equ 5

;; a constant that is an address
        lda k,pcr       ;= a6 8d 00 03
        lda k           ;= b6 00 07
k       equ *
