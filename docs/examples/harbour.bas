' A harbour at dusk. A boat sails in, unless a key stops it.
DEFINT A-Z
CONST Horizon = 130
DIM boat(620), mask(620), behind(620)
SCREEN 13

' Colours 32 to 95 run from night to sunset, and 96 to 127 are the sea.
FOR i = 0 TO 63
  PALETTE 32 + i, i + 256& * (i * i \ 110) + 65536 * (24 - i \ 4)
  PALETTE 96 + i \ 2, (63 - i) \ 4 + 256& * (18 - i \ 5) + 65536 * (36 - i \ 3)
NEXT

DRAW "BM2,24 C6 R34 G6 L22 H6 BM+10,+3 P6,6 BM19,23 C15 U22 M+13,+20 L13 BE3 P15,15 BM17,21 U15 M-11,+15 R11"
GET (0, 0)-(38, 30), boat
FOR y = 0 TO 30: FOR x = 0 TO 38: PSET (x, y), 255 AND POINT(x, y) = 0: NEXT x, y
GET (0, 0)-(38, 30), mask

FOR y = 0 TO 199
  IF y < Horizon THEN shade = 32 + y * 64 \ Horizon ELSE shade = 96 + (y - Horizon) * 32 \ 70
  LINE (0, y)-(319, y), shade
NEXT
FOR i = 1 TO 50: PSET (RND * 319, RND * 60), 15: NEXT

VIEW SCREEN (0, 0)-(319, Horizon - 1)
CIRCLE (90, Horizon - 6), 30, 14: PAINT STEP(0, 0), 14
VIEW
FOR y = Horizon + 2 TO Horizon + 26 STEP 3
  LINE (62 + y - Horizon, y)-(118 - y + Horizon, y), 95, , &HF7BD
NEXT

LINE (250, 122)-(319, 136), 8, BF
FOR i = 0 TO 4: LINE (276, 112 - i * 10)-STEP(14, 9), 4 + 11 * (i AND 1), BF: NEXT
LINE (279, 64)-STEP(8, 7), 14, BF

PLAY "MB T90 O2 L8 E G > C4 < B A G4"
FOR x = 0 TO 170
  GET (x, 160)-STEP(38, 30), behind
  PUT (x, 160), mask, AND: PUT (x, 160), boat, OR
  WAIT &H3DA, 8, 8: WAIT &H3DA, 8
  IF x = 170 OR INKEY$ <> "" THEN EXIT FOR
  PUT (x, 160), behind, PSET
NEXT
