ON ERROR GOTO h
DEF FNa (x)
  FNa = 5
  FNa = 1 / x
  PRINT "in the block"
END DEF
DEF FNb (x) = 1 / x
PRINT FNa(0)
END
h: PRINT "error"; ERR: RESUME NEXT
