10 graphic 1,1:circle 1,11,10,10:paint 1,11,10:draw 0,0,10 to 23,10:sshape s$,0,0,23,20:graphic 0,1
20 for i=1 to 20:print "sprites go in front of text or behind";chr$(13);:next:sprcolor 3,8
30 for n=1 to 8:sprsav s$,n:movspr n,n*36,60+n*12
40 sprite n,1,n,n and 1,-(n>4),-(n>2),-(n=8):next
50 movspr 1,180#2:sleep 1
