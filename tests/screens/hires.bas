10 color 0,2:color 1,1:graphic 2,1
20 circle 1,80,80,60,50:paint 1,80,80:box 0,60,60,100,100,45,1
30 color 1,3:draw 1,170,20 to 300,20 to 100;225 to 170,20:char 1,22,15,"hires",1
40 print "text under the split"
