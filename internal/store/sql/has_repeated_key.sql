-- Whether two rows agree on some expressions. A unique index lets NULLs repeat.
SELECT count(*) > count(DISTINCT ({{range .Expressions}}{{.}}, {{end}}0))
FROM {{name .Table}}
WHERE {{range .Expressions}}{{.}} IS NOT NULL AND {{end}}true
