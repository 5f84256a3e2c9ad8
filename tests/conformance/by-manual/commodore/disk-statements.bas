10 dopen#1,"a",d0,w on u8:print#1,"one":dclose#1
20 append#1,"a":print#1,"two":dclose
30 n$="b":copy d0,"a" to d0,(n$):concat "a" to "b":rename "b" to "c":scratch "a"
40 dopen#2,"c"
50 input#2,a$:print a$:if st=0 then 50
60 dclose on u8:print ds
