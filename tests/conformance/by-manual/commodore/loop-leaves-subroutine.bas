10 do:n=n+1:gosub 100:print "returned";n:loop
20 print "not this"
100 if n<3 then return
110 loop until n=4
120 print "out";n:return
