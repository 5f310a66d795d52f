-- The indexes of the table called $name.
SELECT index_name AS name, is_unique, expressions::VARCHAR[] AS expressions
FROM duckdb_indexes()
WHERE {{template "is of the table"}}
ORDER BY index_name
