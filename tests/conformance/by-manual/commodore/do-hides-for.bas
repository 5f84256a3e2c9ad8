10 for i=1 to 9:if i=2 then 30
20 next
30 for j=1 to 2:k=0:do:for i=1 to 2:print j*10+i;:next i:k=k+1:loop until k=2:next j:print
40 do:m=m+1:print "outer";m:do:n=n+1:print "inner";n:goto 60
50 loop
60 loop until n=2
70 for k=1 to 2:gosub 100:next:print "done":end
100 do:for q=1 to 5:if q=3 then return
110 next:loop
