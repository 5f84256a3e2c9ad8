10 rem lander: set the ship down gently on the green pad
20 rem left and right arrows steer, and space fires the engine
30 gosub 500
40 do
50 : gosub 700
60 : x=40+int(rnd(1)*240):y=62:vx=0:vy=0:fu=160:hit=0
70 : movspr 1,x,y:movspr 2,x,y+13:sprite 1,1,2:b=bump(2)
80 : do
90 :   j=joy(2):f=j>127 and fu>0:j=j and 15
100 :   if f then vy=vy-.22:fu=fu-2
110 :   vx=vx+.1*((j>5)-(j>1 and j<5)):vy=vy+.08
120 :   x=x+vx:y=y+vy:if x<24 or x>320 then vx=-vx:x=x+vx
130 :   if y<62 then y=62:vy=0
140 :   movspr 1,x,y:movspr 2,x,y+13:sprite 2,-f,9
150 :   if f then sound 1,1500,4,,,,3
160 :   char 1,6,0,str$(fu)+" "
170 : loop until y>g(int((x-12)/20))+28
180 : sprite 2,0
190 : if x-24>=px-4 and x<=px+44 and vy<1.5 then begin
200 :   sc=sc+fu:m$="landed! ":play "v2 o5 t7 s c e g o6 q c"
210 : bend:else begin
220 :   m$="crashed.":sprite 1,1,3:sound 1,3000,40,1,200,80,3
230 : bend
240 : char 1,8,9,m$+" again? (y/n)"
250 : do:getkey k$:loop until k$="y" or k$="n"
260 loop while k$="y"
270 sprite 1,0:graphic 0:print "score";sc:end
500 rem draw the ship and its flame, and copy them to sprites
510 color 0,1:color 4,7:color 1,2:color 5,2:graphic 1,1:dim g(16)
520 circle 1,12,7,7,6:paint 1,12,7:box 0,9,4,15,6,,1
530 draw 1,7,11 to 2,19:draw 1,17,11 to 22,19:draw 1,0,20 to 4,20:draw 1,19,20 to 23,20
540 sshape s$,0,0,23,20:sprsav s$,1:scnclr
550 draw 1,9,1 to 15,1 to 12,12 to 9,1:paint 1,12,3
560 sshape s$,0,0,23,20:sprsav s$,2
570 return
700 rem stars, mountains and a pad
710 color 1,2:scnclr
720 for i=1 to 30:draw 1,rnd(1)*320,10+rnd(1)*105:next
730 p=2+int(rnd(1)*11):px=p*20
740 for i=0 to 16:g(i)=130+int(rnd(1)*55):next
750 g(p)=183:g(p+1)=183:g(p+2)=183
760 color 1,13:locate 0,g(0)
770 for i=1 to 16:draw to i*20,g(i):next:paint 1,0,199
780 color 1,6:box 1,px,184,px+39,191,,1
790 color 1,8:char 1,1,0,"fuel":char 1,26,0,"score"+str$(sc)
800 return
