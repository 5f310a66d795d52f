-- Adds columns of the old table to the draft, which has the same ids.
CREATE OR REPLACE TABLE {{.Draft}} AS
SELECT fresh.*{{range .Columns}}, earlier.{{name .}}{{end}}
FROM {{.Draft}} AS fresh JOIN {{name .Old}} AS earlier ON fresh.id::VARCHAR = earlier.id::VARCHAR
ORDER BY fresh.rowid
