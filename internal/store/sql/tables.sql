-- The tables and views of the main schema, with their comments.
SELECT name, comment
FROM (
  SELECT database_name, schema_name, table_name AS name, comment FROM duckdb_tables()
  UNION ALL
  SELECT database_name, schema_name, view_name, NULL FROM duckdb_views() WHERE NOT internal)
WHERE database_name = current_database() AND schema_name = 'main'
