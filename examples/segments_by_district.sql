-- Segments by a demographic column: which part of each district is in each segment?
SELECT district, cluster, consensus, count(*) AS residents,
       round(100 * count(*) / sum(count(*)) OVER (PARTITION BY district), 1) AS percent
FROM city_survey
JOIN city_survey_labels USING (id)
JOIN city_survey_clusters USING (cluster)
GROUP BY district, cluster, consensus
ORDER BY district, cluster;
