10 for a=0 to 1:if a then begin slow:print "in"
20 bend:else begin print "else"
30 bend
40 next
