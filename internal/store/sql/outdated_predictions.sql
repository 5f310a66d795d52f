-- The predicted labels that belong to other centroids than the table called $name has now.
SELECT name FROM krca_tables
WHERE {{template "is named" "belongs_to"}} AND ends_with(name, '_labels')
  AND belongs_to_digest IS DISTINCT FROM (SELECT digest FROM krca_tables WHERE {{template "is named" "name"}})
ORDER BY name
