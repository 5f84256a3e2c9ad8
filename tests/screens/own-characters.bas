10 for i=0 to 7:read b:poke 12288+8+i,b:poke 12288+32*8+i,0:next
20 poke 53272,29:poke 53280,2:poke 53281,0:print "{clr}{yel}a a aaa"
30 data 60,66,165,129,165,153,66,60
