-- The columns that format 2 adds to krca_runs, for a catalog of format 1. A run takes the
-- reading of its dataset.
SELECT runs.name, 'ranking' AS model, datasets.* EXCLUDE (name),
       NULL::BOOLEAN AS weight_kind_assumed, NULL::VARCHAR AS dataset_digest
FROM krca_runs AS runs
LEFT JOIN (
{{template "format1_dataset_columns.sql"}}
) AS datasets ON {{template "same name" "datasets.name"}} = {{template "same name" "runs.dataset"}}
