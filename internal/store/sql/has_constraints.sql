-- Whether the table called $name has a constraint, or a column with a default or a comment.
SELECT EXISTS (FROM duckdb_constraints() WHERE {{template "is of the table"}})
    OR EXISTS (FROM duckdb_columns()
               WHERE {{template "is of the table"}} AND (comment IS NOT NULL OR column_default IS NOT NULL))
