' Each call has its own arrays, records and fixed strings.
DECLARE SUB Nest (n%)
DECLARE SUB Fresh ()
DECLARE SUB Wipe (a$())
DECLARE FUNCTION Joined$ (a$(), i%)
TYPE Pt
  x AS INTEGER
  s AS STRING * 2
END TYPE
Nest 3: PRINT
Fresh
Fresh
DIM fixed$(2): REDIM moving$(2)
fixed$(1) = "f": moving$(2) = "m"
PRINT Joined$(fixed$(), 0); Joined$(moving$(), 0)
Wipe fixed$(): PRINT UBOUND(fixed$); Joined$(fixed$(), 0)
REDIM moving$(UBOUND(moving$) + 2): PRINT UBOUND(moving$)
DIM f AS STRING * 3, h AS STRING * 3
f = "one": h = "tw": SWAP f, h: PRINT f; h
SUB Nest (n%)
  DIM a(n%) AS LONG, w$(2), p AS Pt
  a(n%) = n% * 100000: w$(1) = STR$(n%): p.x = n%: p.s = "abc"
  IF n% > 1 THEN Nest n% - 1
  PRINT a(n%); w$(1); p.x; p.s; UBOUND(a)
END SUB
SUB Fresh
  DIM a(3), p AS Pt
  a(1) = a(1) + 1: b(2) = b(2) + 1: p.x = p.x + 1: PRINT a(1); b(2); p.x; ASC(p.s)
END SUB
SUB Wipe (a$())
  ERASE a$
END SUB
FUNCTION Joined$ (a$(), i%)
  IF i% <= UBOUND(a$) THEN Joined$ = "<" + a$(i%) + Joined$(a$(), i% + 1) + ">"
END FUNCTION
