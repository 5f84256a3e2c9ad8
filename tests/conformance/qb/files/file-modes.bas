ON ERROR GOTO trap
TYPE Rec
  n AS LONG
  s AS STRING * 3
END TYPE
DIM r(1) AS Rec, f AS STRING * 4
1 OPEN "A", 1, "a.txt": PRINT #1, "one": PRINT FILEATTR(1, 1): CLOSE
2 OPEN "a.txt" FOR APPEND AS 1: WRITE #1, "two", 2: PRINT LOF(1): CLOSE
3 OPEN "A.TXT" FOR INPUT AS #1: OPEN "a.txt" FOR INPUT AS #2: PRINT FREEFILE: CLOSE
4 OPEN "B", 1, "a.txt": GET 1, , f: PRINT ASC(RIGHT$(f, 1)); SEEK(1): PRINT LEN(INPUT$(99, 1)); EOF(1)
5 SEEK 1, z
CLOSE
6 OPEN "r.dat" AS #1 LEN = 7: r(1).n = 70000: r(1).s = "abc": PUT #1, 2, r(1): GET #1, 2, r(0): PRINT r(0).n; r(0).s
7 s$ = "too long": PUT #1, 1, s$
8 GET #1, 2, r(1).n: PRINT r(1).n; LOC(1)
CLOSE
9 NAME "a.txt" AS "r.dat"
10 n = 300: OPEN "a.txt" FOR INPUT AS #n
11 OPEN "r.dat" FOR BINARY ACCESS READ AS #1: PUT #1, 1, f
END
trap: PRINT "line"; ERL; "error"; ERR: RESUME NEXT
