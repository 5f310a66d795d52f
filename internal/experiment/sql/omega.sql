-- summary: BnB on clustered rankings, with the true centroids
SELECT n, m, k, omega, round(1000 * avg(bnb_seconds), 1) AS bnb_ms, round(1000 * avg(exhaustive_seconds), 1) AS exhaustive_ms,
       round(avg(nodes))::BIGINT AS nodes, max(depth) AS depth
FROM experiment_omega GROUP BY ALL ORDER BY ALL;

-- plot: Time of BnB by ω | swaps from the centroid, ω | ms
SELECT 'm = ' || m AS series, omega AS x, 1000 * avg(bnb_seconds) AS y FROM experiment_omega GROUP BY ALL;

-- plot: Size of the tree by ω | swaps from the centroid, ω | nodes
SELECT 'm = ' || m AS series, omega AS x, avg(nodes) AS y FROM experiment_omega GROUP BY ALL;
