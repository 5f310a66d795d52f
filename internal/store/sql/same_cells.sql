-- Whether the draft and the old table have the same rows in some columns, whatever their types and their order.
{{define "digest of cells"}}sum(hash({{range .Columns}}{{name .}}::VARCHAR, {{end}}0)){{end -}}
SELECT (SELECT {{template "digest of cells" .}} FROM {{.Draft}}) = (SELECT {{template "digest of cells" .}} FROM {{name .Old}})
