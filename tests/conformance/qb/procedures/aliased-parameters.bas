' A parameter that is only read must still see what changes its variable during the call.
DECLARE SUB Watch (n)
DECLARE SUB Pair (a, b)
DECLARE SUB Relay (a, b)
DECLARE SUB Bump ()
DECLARE SUB Text (s$)
DECLARE SUB Part (p AS ANY, n%)
DECLARE FUNCTION Grown (n)
TYPE Pt
  x AS INTEGER
END TYPE
DIM SHARED g, g$
DIM p AS Pt
Watch g: Watch g + 0
Relay x, x: Relay x, y
Pair z, Grown(z): Pair (z), Grown(z)
g$ = "before": Text g$
g$ = "before": Text LEFT$(g$, 3)
Part p, p.x
SUB Bump
  g = g + 1
END SUB
SUB Watch (n)
  PRINT n; : Bump: PRINT n
END SUB
SUB Relay (a, b)
  Pair a, b
END SUB
SUB Pair (a, b)
  PRINT a; : b = b + 1: PRINT a
END SUB
FUNCTION Grown (n)
  n = n + 5
END FUNCTION
SUB Text (s$)
  g$ = "after, and longer than there was room for": PRINT s$
END SUB
SUB Part (p AS Pt, n%)
  p.x = 8: PRINT n%
END SUB
