-- The rows that rank something, each with its label. The centroids are a constant, which
-- lets the rows keep their order; DuckDB parses them much faster as text than as lists.
FROM (SELECT *, krca_assign({centroids: '{{.Centroids}}'::INTEGER[][]}, ranking) AS __label FROM ({{.Rows}}))
WHERE __label.cluster IS NOT NULL
