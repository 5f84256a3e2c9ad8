10 color 0,7:color 4,15:scnclr
20 for c=1 to 16:color 5,c:print "{rvon}";c;"{rvof}";:next:print:color 5,2
30 for i=0 to 255:poke 1184+i,i:poke 55456+i,1:next
40 window 10,14,29,18,1:for i=1 to 7:print "line";i;"of a window":next
