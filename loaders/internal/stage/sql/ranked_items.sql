SELECT DISTINCT position
FROM (SELECT unnest(ranking) AS rank, generate_subscripts(ranking, 1) AS position FROM {{.}})
WHERE rank IS NOT NULL
ORDER BY position
