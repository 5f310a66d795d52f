{{/* DuckDB's names ignore the case of A to Z, and of no other letter. */}}
{{define "same name"}}translate({{.}}, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz'){{end}}

{{/* The test that a column holds the name given as $name. */}}
{{define "is named"}}{{template "same name" .}} = {{template "same name" "$name"}}{{end}}

{{/* The test that a row of DuckDB's own catalog is about the table called $name. */}}
{{define "is of the table" -}}
database_name = current_database() AND schema_name = 'main' AND {{template "is named" "table_name"}}
{{- end}}

{{/* The time in UTC without a zone, since BI tools mishandle zones. */}}
{{define "now"}}make_timestamp(epoch_us(now())){{end}}

{{/* The columns of a record.Reading, from a STRUCT with its fields. */}}
{{define "store reading" -}}
nullif(shape, '') AS shape, to_json(source_columns)::VARCHAR AS source_columns,
nullif(rank_direction, '') AS rank_direction, nullif(missing, '') AS missing,
nullif(weight_column, '') AS weight_column, nullif(weight_kind, '') AS weight_kind
{{- end}}

{{/* A record.Reading, from its columns. */}}
{{define "load reading" -}}
{shape: shape, source_columns: source_columns::JSON, rank_direction: rank_direction, missing: missing,
 weight_column: weight_column, weight_kind: weight_kind}
{{- end}}

{{/* The catalog's tables as the present format has them, for a file of the version given. */}}
{{define "datasets" -}}
{{if lt . 3}}(SELECT *, NULL::VARCHAR AS questions FROM krca_datasets{{if eq . 1}} JOIN (
{{template "format1_dataset_columns.sql"}}
) USING (name){{end}}){{else}}krca_datasets{{end}}
{{- end}}

{{define "runs" -}}
{{if lt . 3}}(SELECT *, NULL::DOUBLE AS log_likelihood, NULL::DOUBLE AS bic,
  NULL::DOUBLE AS explained_beyond_ties, NULL::VARCHAR AS warnings FROM krca_runs{{if eq . 1}} JOIN (
{{template "format1_run_columns.sql"}}
) USING (name){{end}}){{else}}krca_runs{{end}}
{{- end}}

{{/*
The record.Model whose JSON is $model, given its type. The subquery keeps DuckDB from folding
it into a constant, which for a large model takes many times longer.
*/}}
{{define "model"}}(SELECT text::JSON::{{.}} FROM (SELECT unnest([$model::VARCHAR]) AS text)){{end}}
