10 if a then 40
20 open 1,8,1,"code":print#1,chr$(0);chr$(192);chr$(169);chr$(7);chr$(96);:close 1
30 a=1:load "code",8,1
40 sys 49152:print peek(780)
