CREATE TEMP TABLE {{.Stage}} AS
SELECT r.packed AS packed, {{if .HasWeights}}r.weight AS weight, {{end}}r.kind AS kind,
       r.problem AS problem, {{.Carried}}
FROM (SELECT {{.Call}} AS r, {{.Carried}} FROM ({{.Rows}}))
