FROM krca_centroids($model::JSON::{{.}}, items := $items) ORDER BY cluster, rank
