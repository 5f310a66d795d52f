-- A line for each λ, or with runs for each of them.
{{if .HasRuns -}}
SELECT "lambda", users, run, k, objective, round(improvement_pct, 2) AS improvement_pct, lower_bound
FROM ({{.Lines}}) AS lines LEFT JOIN krca_runs ON name = run
ORDER BY "lambda", length(run), run
{{- else -}}
SELECT "lambda", users, dataset FROM ({{.Lines}})
{{- end}}
