-- Rows with their labels. The centroids are a constant, which lets the rows keep their
-- order; DuckDB parses them much faster as text than as lists.
SELECT *, krca_assign({centroids: '{{.Centroids}}'::INTEGER[][]}, ranking) AS __label FROM ({{.Rows}})
