-- A model as JSON, and the digest of its rows. Each named argument is a bound parameter.
SELECT to_json(krca_fit(ranking, weight := weight{{range .Arguments}}, {{.}} := ?{{end}}))::VARCHAR, {{.Digest}}
FROM ({{.Rows}})
