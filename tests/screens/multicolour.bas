10 color 0,1:color 1,8:color 2,3:color 3,15:graphic 3,1
20 for s=1 to 3:circle s,40*s,100,25,60:paint s,40*s,100:next
30 box 2,2,2,157,197
