GOSUB outer
PRINT "main"
END
outer: GOSUB inner
PRINT "skipped"
rest: PRINT "rest of outer"
RETURN
inner: RETURN rest
