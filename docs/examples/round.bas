10 rem a round for three voices, which come in two bars apart
20 tempo 14:vol 12
30 envelope 1,1,9,6,6,2,1200
40 play "v1 t1 v2 t6 v3 t9"
50 dim n$(31):for i=0 to 31:read n$(i):next
60 for beat=0 to 79
70 : for v=1 to 3
80 :   i=beat-8*(v-1)
90 :   if i>=0 and i<64 then play "v"+str$(v)+"o"+mid$("453",v,1)+n$(i and 31)
100 : next
110 : play "m"
120 : if (beat and 7)=0 then print "bar";beat/4+1
130 next
200 data qc,qe,qg,qe,qf,qd,qe,qc
210 data qe,qg,qe,qg,qa,qf,qg,qe
220 data qg,qc,qc,qc,qc,qb,qc,qg
230 data qc,qr,qc,qr,qf,qg,qc,qr
