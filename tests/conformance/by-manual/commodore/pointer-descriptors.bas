10 dim s$(1),f(1,1):s$(0)="second":s$(1)="first":f(1,1)=3
20 rem machine code in shared ram exchanges the three bytes at (250) and (252)
30 for i=0 to 15:read b:poke 768+i,b:next
40 for i=0 to 1:p=pointer(s$(i)):poke 250+2*i,p-256*int(p/256):poke 251+2*i,p/256:next
50 bank 1:sys 768:print s$(0);" ";s$(1)
60 for i=1 to 400:s$(0)=left$(s$(0)+"x",200)+str$(i):l=peek(pointer(s$(0))):next:print l;s$(1)
70 p=pointer(f(1,1)):print p-pointer(f(0,0)):for i=1 to 3:poke p,peek(p)+1:print f(1,1);:next
80 data 160,2,177,250,170,177,252,145,250,138,145,252,136,16,243,96
