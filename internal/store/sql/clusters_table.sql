-- $names maps the consensus of a cluster to its name.
SELECT *, ($names::JSON::MAP(VARCHAR, VARCHAR))[consensus] AS name
FROM krca_clusters({{template "model" .}}, items := $items)
ORDER BY cluster
