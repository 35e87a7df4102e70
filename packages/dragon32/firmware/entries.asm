; Every address at which a program may enter the ROM. The emulator stops a program that comes in anywhere else, and
; the build makes its list from the labels that end in Call or Entry.

; The jump table

                        org     $8000
hardwareSetUpCall       jmp     hardwareSetUpEntry
defaultsCall            jmp     defaultsEntry
pollKeyboardCall        jmp     pollKeyboardEntry
blinkCursorCall         jmp     blinkCursorEntry
screenCharCall          jmp     screenCharEntry
printerCharCall         jmp     printerCharEntry
readJoysticksCall       jmp     readJoysticksEntry
motorOnCall             jmp     motorOnEntry
motorOffCall            jmp     motorOffEntry
writeLeaderCall         jmp     writeLeaderEntry
writeByteCall           jmp     writeByteEntry
readLeaderCall          jmp     readLeaderEntry
readByteCall            jmp     readByteEntry
readBitCall             jmp     readBitEntry
serialInCall            jmp     serialInEntry
serialOutCall           jmp     serialOutEntry
serialRateCall          jmp     serialRateEntry

; Pointers, for JSR [address]

                        org     $A000
                        fdb     pollKeyboardCall
                        fdb     outputEntry
                        fdb     readLeaderCall
                        fdb     readBlockEntry
                        fdb     writeBlockEntry
                        fdb     readJoysticksCall
                        fdb     writeLeaderCall

; The routines at their usual addresses

entry                   macro   address,name,routine
                        org     address
name                    jmp     routine
                        endm

                        entry   $8344,errorEntry,reportError
                        entry   $8371,promptEntry,prompt
                        entry   $84DA,returnedEntry,idle
                        entry   $852B,waitForKeyEntry,waitForKey
                        entry   $89B4,syntaxErrorEntry,syntaxError
                        entry   $8B2D,floatToIntegerEntry,floatToInteger
                        entry   $8B8D,callErrorEntry,callError
                        entry   $8C37,integerToFloatEntry,integerToFloat
                        entry   $90A1,outputReturnEntry,outputReturn
                        entry   $90E5,outputStringEntry,outputString
                        entry   $90F5,outputSpaceEntry,outputSpace
                        entry   $90F8,outputQueryEntry,outputQuery
                        entry   $957A,outputDecimalEntry,outputDecimal
                        entry   $978E,nextRandomEntry,nextRandom
                        entry   $9D3D,irqEntry,serviceIrq
                        entry   $A0EA,deviceInputEntry,input
                        entry   $A93A,textModeEntry,textMode
                        entry   $B3B4,resetEntry,reset
                        entry   $B3BA,coldStartEntry,coldStart
                        entry   $B469,firqEntry,serviceFirq
                        entry   $B505,inputAsciiEntry,inputAscii
                        entry   $B538,waitWithCursorEntry,waitWithCursor
                        entry   $B54A,outputEntry,output
                        entry   $B5C6,inputLineEntry,inputLine
                        entry   $B748,loadCodeEntry,loadCode
                        entry   $B7CC,moveBytesEntry,copyBytes
                        entry   $B933,readLoneBlockEntry,readLoneBlock
                        entry   $B93E,readBlockEntry,readBlock
                        entry   $B991,writeLoneBlockEntry,writeLoneBlock
                        entry   $B999,writeBlockEntry,writeBlock
                        entry   $BAA0,beepEntry,beep
                        entry   $BAEC,audioOnEntry,audioOn
                        entry   $BB26,classifyCharacterEntry,classifyCharacter
                        entry   $BB40,hardwareSetUpEntry,hardwareSetUp
                        entry   $BB88,defaultsEntry,restoreDefaults
                        entry   $BB97,copyBytesEntry,copyBytes
                        entry   $BBB5,blinkCursorEntry,blinkCursor
                        entry   $BBC5,shortDelayEntry,shortDelay
                        entry   $BBC8,delayEntry,delay
                        entry   $BBE5,pollKeyboardEntry,pollKeyboard
                        entry   $BCA0,blankToLineEndEntry,blankToLineEnd
                        entry   $BCAB,screenCharEntry,screenChar
                        entry   $BCF5,printerByteEntry,printerByte
                        entry   $BD1A,printerCharEntry,printerChar
                        entry   $BD41,selectSourceEntry,selectSource
                        entry   $BD52,readJoysticksEntry,readJoysticks
                        entry   $BDA5,readBitEntry,readBit
                        entry   $BDAD,readByteEntry,readByte
                        entry   $BDCF,motorOnEntry,motorOn
                        entry   $BDDC,motorOffEntry,motorOff
                        entry   $BDE7,readLeaderEntry,readLeader
                        entry   $BE12,writeByteEntry,writeByte
                        entry   $BE68,writeLeaderEntry,writeLeader

; Reset takes the warm start only if it begins with NOP.
                        org     $B44F
warmStartEntry          nop
                        jmp     warmStart

; These are too close together for a jump each.
                        org     $BA77
clearScreenEntry        ldb     #BLANK
fillScreenEntry         jmp     fillScreen

                        org     $BAC3
soundOffEntry           bra     soundOffBridge
soundOnEntry            jmp     soundOn
soundOffBridge          jmp     soundOff

; A Dragon 32 has no serial port. Setting its rate reports failure.
                        org     $BE7B
serialInEntry           rts
serialOutEntry          rts
serialRateEntry         orcc    #CARRY
                        rts
