ON ERROR GOTO bad
DO
  READ s$
  IF s$ = "end" THEN END
  PRINT s$; " ->";
  PRINT VAL(s$);
  OPEN "n.txt" FOR OUTPUT AS 1: PRINT #1, s$: CLOSE
  a# = 99: OPEN "n.txt" FOR INPUT AS 1
  INPUT #1, a#
  CLOSE : PRINT a#
LOOP
DATA 3210288&, -5 &, 1.5&, 2.5%, 2.0%, 2.%, 1E2&, 1E2%, 3000000000&, 2147483647&, -2147483648&, 40000%, 32767%, -32768%, 7&&, 1E2#, 1D2!, 1.1!, 1.1#, &HF%, %, end
bad: PRINT " error"; ERR;
RESUME NEXT
