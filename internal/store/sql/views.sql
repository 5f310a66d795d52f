-- The user's views.
SELECT schema_name AS schema, view_name AS name, sql
FROM duckdb_views()
WHERE database_name = current_database() AND NOT internal
ORDER BY ALL
