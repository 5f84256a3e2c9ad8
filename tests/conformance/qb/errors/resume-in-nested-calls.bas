DECLARE SUB Outer (s$)
DECLARE FUNCTION Inner$ (n)
DIM SHARED d, mode
ON ERROR GOTO trap
Outer "retry"
d = 0: mode = 1: Outer "next"
mode = 2: GOSUB again
PRINT "done"
END
again: Outer "label"
PRINT "skipped"
back: PRINT "back"
mode = 1: Outer "once more"
END
trap: GOSUB tell
IF mode = 0 THEN d = 2: RESUME
IF mode = 1 THEN RESUME NEXT
RESUME back
tell: PRINT "error" + STR$(ERR); ERL: RETURN
SUB Outer (s$)
  FOR i = 1 TO 2: GOSUB show: NEXT
  EXIT SUB
show: t$ = (s$ + ":") + Inner$(i): PRINT t$: RETURN
END SUB
FUNCTION Inner$ (n)
  q = -1
10 q = n / d
  Inner$ = STR$(q)
END FUNCTION
