-- The paper's city-planning case. One plan for everyone may suit no one, so make a
-- proposal for each cluster, see how much better it serves its members, and see
-- where they live.
WITH citywide AS (
  SELECT rank_consensus(ranking) AS plan FROM city_survey
)
SELECT cluster,
       count(*) AS residents,
       array_to_string(rank_to_order(rank_consensus(ranking), krca_item_names('city_survey')), ' > ') AS proposal,
       round(avg(distance), 1) AS distance_to_proposal,
       round(avg(rank_distance(ranking, plan)), 1) AS distance_to_citywide_plan,
       mode(district) AS main_district
FROM krca_cluster(city_survey, ranking, 3), citywide
GROUP BY cluster
ORDER BY cluster;
