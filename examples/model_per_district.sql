-- A model per region: two segments within each district, from one pass over the rows.
WITH models AS (
  SELECT district, krca_fit(ranking, 2) AS model, rank_kendall_w(ranking) AS agreement
  FROM city_survey
  GROUP BY district
)
SELECT district, round(agreement, 2) AS agreement, cluster, size, consensus
FROM models, krca_clusters(model, items := krca_item_names('city_survey'))
ORDER BY district, cluster;
