10 graphic 5,1:print chr$(14);"Eighty columns, ";chr$(2);"underlined";chr$(130);" and {yel}{rvon}reversed"
20 for i=1 to 8:print ,i;:next
