-- Whether labelled rows have the labels in a table. Sums of hashes are cheaper than a join.
SELECT (SELECT sum(hash(id::VARCHAR, __label.cluster, __label.distance, weight)) FROM (
{{.Rows}}
)) = (SELECT sum(hash(id::VARCHAR, cluster, distance, weight)) FROM {{name .Labels}})
