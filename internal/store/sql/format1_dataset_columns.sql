-- The columns that format 2 adds to krca_datasets, for a catalog of format 1. That format
-- kept a reading only as a sentence, so this is the one place that reads one. The beginnings
-- below are all that its release wrote, and can no longer change.
SELECT name,
       CASE WHEN reading LIKE 'long rows of %' THEN 'long'
            WHEN reading LIKE 'scores %' THEN 'scores'
            WHEN reading LIKE 'an order%' OR reading LIKE 'PrefLib %' THEN 'order'
            ELSE 'ranks' END AS shape,
       NULL::VARCHAR AS source_columns,
       CASE WHEN reading LIKE 'an order%' OR reading LIKE 'PrefLib %' THEN NULL
            WHEN regexp_matches(reading, '^(scores |(long rows of )?ranks \(the highest)') THEN 'high'
            -- A query's snapshot, whose lists may have come from a file of either direction.
            WHEN ends_with(name, '_rankings') AND reading LIKE '%a list in each cell%' THEN NULL
            ELSE 'low' END AS rank_direction,
       'last' AS missing,
       NULL::VARCHAR AS weight_column,
       CASE WHEN reading LIKE 'PrefLib orderings, weighted by "count"' THEN 'count' END AS weight_kind
FROM krca_datasets
