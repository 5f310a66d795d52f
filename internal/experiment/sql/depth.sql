-- summary: The bound μ(m, δ)
SELECT delta, min(m) AS from_m, max(m) AS to_m, string_agg(mu, ' ' ORDER BY m) AS mu FROM experiment_depth GROUP BY delta ORDER BY delta;

-- plot: Bound on the depth of the tree | items, m | μ(m, δ)
SELECT 'δ = ' || delta AS series, m AS x, mu AS y FROM experiment_depth;
