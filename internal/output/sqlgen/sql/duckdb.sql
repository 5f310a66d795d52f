SELECT * EXCLUDE (krca_given, krca_ranks, krca_up, krca_down, krca_x, krca_valid, krca_scores),
       {{.Clusters}}[list_position(krca_scores, list_max(krca_scores))] AS {{.ClusterColumn}},
       (list_dot_product(krca_x, krca_x) + {{.Norm}} - 2 * list_max(krca_scores)) / 4 AS {{.DistanceColumn}}
FROM (
  SELECT *,
         list_bool_and(list_transform(krca_given, lambda krca_r: krca_r = floor(krca_r)))
           OR list_bool_and(list_transform(krca_given, lambda krca_r, krca_j: 2 * krca_r = krca_x[krca_j] + {{sum .M 1}})) AS krca_valid,
         CASE WHEN krca_x IS NOT NULL AND krca_valid THEN [
           {{- range $i, $c := .Centroids}}{{if $i}},{{end}}
           list_dot_product(krca_x, {{$c.List}})
           {{- end}}
         ] END AS krca_scores
  FROM (
    SELECT *, list_transform(krca_ranks, lambda krca_r: list_position(krca_up, krca_r) - list_position(krca_down, krca_r))::DOUBLE[] AS krca_x
    FROM (
      SELECT *, list_transform({{.Given}}::DOUBLE[], lambda krca_r: nullif(krca_r, 'nan')) AS krca_given,
             CASE WHEN len(krca_given) = {{.M}} AND list_min(krca_given) >= 1 AND list_max(krca_given) <= {{.M}}
                  THEN list_transform(krca_given, lambda krca_r: coalesce(krca_r, {{sum .M 1}})) END AS krca_ranks,
             list_sort(krca_ranks) AS krca_up, list_reverse_sort(krca_ranks) AS krca_down
      FROM {{.Table}})))
