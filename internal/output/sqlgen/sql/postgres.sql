SELECT source.*, nearest.cluster AS {{.ClusterColumn}}, nearest.distance AS {{.DistanceColumn}}
FROM {{.Table}} AS source
LEFT JOIN LATERAL (
  SELECT centroid.cluster, sum((x - centroid.y[item]) * (x - centroid.y[item]))::double precision / 4 AS distance
  FROM (
    SELECT item, rank() OVER (ORDER BY given NULLS LAST) - rank() OVER (ORDER BY given DESC NULLS FIRST) AS x, given
    FROM (
      SELECT nullif(entry::double precision, 'NaN') AS given, item
      FROM unnest({{.Given}}) WITH ORDINALITY AS entries(entry, item)
    ) AS numbers
  ) AS ranks
  CROSS JOIN (VALUES
    {{- range $i, $c := .Centroids}}{{if $i}},{{end}}
    ({{sum $i 1}}, {{$c.Cluster}}, ARRAY{{$c.List}})
    {{- end}}
  ) AS centroid(tie_order, cluster, y)
  GROUP BY centroid.tie_order, centroid.cluster
  HAVING count(*) = {{.M}} AND min(given) >= 1 AND max(given) <= {{.M}}
     AND (bool_and(given = floor(given)) OR bool_and(given = (x + {{sum .M 1}}) / 2.0))
  ORDER BY 2, centroid.tie_order
  LIMIT 1
) AS nearest ON true
