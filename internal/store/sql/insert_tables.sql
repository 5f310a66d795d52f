-- Enters $rows, a list of store.written, into the catalog.
INSERT INTO krca_tables BY NAME
SELECT w ->> 'name' AS name, w ->> 'columns' AS columns, w ->> 'digest' AS digest,
       nullif(w ->> 'belongs_to', '') AS belongs_to, nullif(w ->> 'belongs_to_digest', '') AS belongs_to_digest,
       w ->> 'files' AS files, w ->> 'carried' AS carried
FROM (SELECT unnest($rows::JSON::JSON[]) AS w)
