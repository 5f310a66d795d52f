-- The table called $name, as a store.written.
SELECT name, columns::JSON AS columns, digest, belongs_to, belongs_to_digest, files::JSON AS files, carried::JSON AS carried
FROM krca_tables
WHERE {{template "is named" "name"}}
