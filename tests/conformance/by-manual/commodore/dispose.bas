10 trap 900
20 for i=1 to 2:for j=1 to 9:dispose for:print i;j:next
30 gosub 100:print "back in 30"
40 dispose gosub
50 dispose for
60 end
100 gosub 200:print "not this"
200 dispose gosub:return
900 print er;el;err$(er):resume next
