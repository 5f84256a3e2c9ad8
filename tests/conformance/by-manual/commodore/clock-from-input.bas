10 input "time";ti$:print left$(ti$,4)
20 read ti$:print left$(ti$,4):data 071500
