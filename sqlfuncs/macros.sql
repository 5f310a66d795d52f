-- The public macros. Words in braces are filled in by CreateMacros.

CREATE MACRO rank_from_order("order", items) AS
  __rank_from_order("order"::VARCHAR[], items::VARCHAR[]);

CREATE MACRO rank_to_order
  (ranking) AS __rank_to_order(ranking, len(ranking)),
  (ranking, items) AS list_select(items, __rank_to_order(ranking, len(items)));

-- Every aggregate is wrapped in coalesce. DuckDB would push ORDER BY and OVER
-- into a macro that is a bare call, and a C aggregate crashes under those.
-- The scope frees the states that DuckDB forgets: see internal/duck/scope.go.

-- An aggregate's options reach it as one text: see request.go.
CREATE MACRO __krca_limits(threads := NULL, memory_limit := NULL) AS concat_ws('&',
  'slot={slot}',
  'threads=' || url_encode(coalesce(threads::VARCHAR, current_setting('threads')::VARCHAR)),
  'memory_limit=' || url_encode(coalesce(memory_limit::VARCHAR, current_setting('memory_limit'))));

CREATE MACRO rank_consensus(ranking, weight := 1) AS
  coalesce(__rank_consensus(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO rank_means(ranking, weight := 1) AS
  coalesce(__rank_means(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO rank_kendall_w(ranking, weight := 1) AS
  coalesce(__rank_kendall_w(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO rank_position_counts(ranking, weight := 1) AS
  coalesce(__rank_position_counts(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO rank_preferences(ranking, weight := 1) AS
  coalesce(__rank_preferences(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO krca_fit(ranking, k := 'auto', weight := 1, {tuning parameters},
    init := NULL, threads := NULL, memory_limit := NULL, {appended parameters}) AS
  coalesce(__krca_fit(ranking, weight, concat_ws('&',
    {encoded settings}, 'init=' || url_encode(init::VARCHAR),
    __krca_limits(threads := threads, memory_limit := memory_limit)), (FROM __krca_scope())), NULL);

CREATE MACRO krca_predict(model, ranking) AS __krca_predict(model['centroids'], ranking);

CREATE MACRO krca_assign(model, ranking) AS __krca_assign(model['centroids'], ranking);

CREATE MACRO krca_cluster(source, ranking, k := 'auto', weight := 1, {tuning parameters},
    init := NULL, threads := NULL, memory_limit := NULL, {appended parameters}) AS TABLE
  WITH __rows AS MATERIALIZED (
    SELECT *, ranking AS __ranking, weight AS __weight FROM query_table(source)
  ), __fitted AS (
    SELECT krca_fit(__ranking, weight := __weight, {settings by name},
                    init := init, threads := threads, memory_limit := memory_limit).centroids AS __centroids
    FROM __rows
  ), __labelled AS (
    SELECT * EXCLUDE (__ranking, __weight), __krca_assign((FROM __fitted), __ranking) AS __label FROM __rows
  )
  -- An earlier cluster or distance of the source gives way to the new one.
  SELECT COLUMNS(lambda __name: lower(__name) NOT IN ('__label', 'cluster', 'distance')),
         __label.cluster AS cluster, __label.distance AS distance
  FROM __labelled;

CREATE MACRO __krca_names(items, m) AS coalesce(items::VARCHAR[], range(1, m + 1)::VARCHAR[]);

CREATE MACRO krca_clusters(model, items := NULL) AS TABLE
  SELECT __l::INTEGER AS cluster,
         __m.sizes[__l] AS size,
         __m.weights[__l] AS weight,
         __m.weights[__l] / __m.total_weight AS share,
         __m.objectives[__l] AS objective,
         array_to_string(rank_to_order(__m.centroids[__l], __names), ' > ') AS consensus,
         __m.stability[__l] AS stability,
         __m.continues[__l] AS continues
  FROM (SELECT __m, __krca_names(items, __m.m) AS __names, unnest(range(1, __m.k + 1)) AS __l
        FROM (SELECT model AS __m));

CREATE MACRO krca_centroids(model, items := NULL) AS TABLE
  SELECT __l::INTEGER AS cluster,
         unnest(CASE WHEN len(__names) = len(__ranks) THEN __names
                     ELSE error('krca_centroids: expected ' || len(__ranks) || ' item names, got ' || len(__names)) END) AS item,
         unnest(__ranks) AS rank,
         unnest(__means) AS mean_rank,
         unnest(__low) AS rank_low,
         unnest(__high) AS rank_high,
         unnest(range(1, len(__ranks) + 1))::INTEGER AS item_position
  FROM (SELECT __krca_names(items, __m.m) AS __names, unnest(range(1, __m.k + 1)) AS __l,
               unnest(__m.centroids) AS __ranks, unnest(__m.mean_ranks) AS __means,
               unnest(__m.rank_low) AS __low, unnest(__m.rank_high) AS __high
        FROM (SELECT model AS __m));

-- A stored run is read back from its plain tables, here and nowhere else.

CREATE MACRO __krca_table(run, suffix) AS '"' || run || suffix || '"';

CREATE MACRO __krca_stored(run) AS TABLE
  WITH __each AS (
    SELECT cluster, list(rank ORDER BY item_position) AS __ranks, list(mean_rank ORDER BY item_position) AS __means,
           list(rank_low ORDER BY item_position) AS __low, list(rank_high ORDER BY item_position) AS __high,
           list(item ORDER BY item_position) AS __names
    FROM query_table(__krca_table(run, '_centroids')) GROUP BY cluster
  )
  SELECT any_value(__names) AS __items, {
      k: count(*)::INTEGER, m: any_value(len(__ranks))::INTEGER, n: sum(size)::BIGINT,
      total_weight: list_sum(list(weight ORDER BY cluster)), objective: list_sum(list(objective ORDER BY cluster)),
      centroids: list(__ranks ORDER BY cluster), sizes: list(size ORDER BY cluster), weights: list(weight ORDER BY cluster),
      objectives: list(objective ORDER BY cluster), mean_ranks: list(__means ORDER BY cluster),
      stability: list(stability ORDER BY cluster), rank_low: list(__low ORDER BY cluster), rank_high: list(__high ORDER BY cluster),
      continues: list(continues ORDER BY cluster)
    } AS __model
  FROM __each JOIN query_table(__krca_table(run, '_clusters')) USING (cluster);

CREATE MACRO krca_model(run) AS (SELECT __model FROM __krca_stored(run));

CREATE MACRO krca_item_names(run) AS (SELECT __items FROM __krca_stored(run));

CREATE MACRO krca_apply(run, source, ranking) AS TABLE
  SELECT COLUMNS(lambda __name: lower(__name) NOT IN ('__label', 'cluster', 'distance')),
         __label.cluster AS cluster, __label.distance AS distance
  FROM (SELECT *, __krca_assign((SELECT __model.centroids FROM __krca_stored(run)), ranking) AS __label FROM query_table(source));
