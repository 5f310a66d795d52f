-- The constraints of the table called $name, and the defaults and comments of its columns.
SELECT constraint_text || constraint_column_names::VARCHAR FROM duckdb_constraints() WHERE {{template "is of the table"}}
UNION ALL
SELECT [column_name, column_default, comment]::VARCHAR FROM duckdb_columns()
WHERE {{template "is of the table"}} AND (comment IS NOT NULL OR column_default IS NOT NULL)
ORDER BY 1
