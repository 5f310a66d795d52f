FROM krca_centroids({{template "model" .}}, items := $items) ORDER BY cluster, rank
