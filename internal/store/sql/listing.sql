-- The datasets, the runs, and the tables that belong to neither.
{{if .HasCatalog -}}
WITH own AS (
  SELECT table_name AS name, comment, estimated_size FROM duckdb_tables() WHERE database_name = current_database())
SELECT name, 'dataset' AS kind, n, m, NULL::INTEGER AS k, NULL::DOUBLE AS objective, source,
       date_trunc('second', created_at) AS created_at
FROM krca_datasets SEMI JOIN own USING (name)
UNION ALL
SELECT name, 'run', n, m, k, objective, source, date_trunc('second', created_at) FROM krca_runs
UNION ALL
SELECT name, 'table', estimated_size, NULL, NULL, NULL, NULL, NULL FROM own WHERE comment = '{{.ResultComment}}' || name
ORDER BY name, kind
{{- else -}}
SELECT '' AS name, '' AS kind, 0 AS n, 0 AS m, 0 AS k, 0 AS objective, '' AS source, '' AS created_at LIMIT 0
{{- end}}
