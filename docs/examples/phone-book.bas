10 rem a phone book in a relative file. record 1 holds the count
20 dopen#1,"phones",l40:if ds>=20 and ds<>50 then print ds$:end
30 record#1,1:input#1,n$:n=val(n$)
40 do
50 : c$="":input "add, find, list or quit";c$:c$=left$(c$,1)
60 : if c$="a" then gosub 200
70 : if c$="f" then w$="":input "part of the name";w$:gosub 300
80 : if c$="l" then w$="":gosub 300
90 loop until c$="q"
100 dclose#1:end
200 input "name";a$:input "number";p$
210 n=n+1:record#1,n+1:print#1,left$(a$,22);",";left$(p$,16)
220 record#1,1:print#1,n
230 if ds>=20 then print ds$
240 return
300 if n=0 then print "the book is empty":return
310 for i=1 to n
320 : record#1,i+1:input#1,a$,p$
330 : if w$="" or instr(a$,w$) then print using "###################### >###############";a$,p$
340 next
350 return
