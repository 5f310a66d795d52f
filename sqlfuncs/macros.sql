-- The macros, as macros.go reads them. It fills in the words in braces.

CREATE MACRO rank_from_order("order", items) AS
  __rank_from_order("order"::VARCHAR[], items::VARCHAR[]);

CREATE MACRO rank_to_order(ranking) AS __rank_to_order(ranking, len(ranking));

CREATE MACRO rank_to_order(ranking, items) AS list_select(items, __rank_to_order(ranking, len(items)));

-- Every aggregate is wrapped in coalesce. DuckDB 1.x would push ORDER BY and OVER
-- into a macro that is a bare call, and a C aggregate crashes under those.
-- The scope frees the states that DuckDB forgets: see internal/duck/scope.go.

-- An aggregate's options reach it as one text: see request.go.
CREATE MACRO __krca_limits(threads := NULL, memory_limit := NULL) AS concat_ws('&',
  'slot={slot}',
  'threads=' || url_encode(coalesce(threads::VARCHAR, current_setting('threads')::VARCHAR)),
  'memory_limit=' || url_encode(coalesce(memory_limit::VARCHAR, current_setting('memory_limit'))));

CREATE MACRO rank_consensus(ranking, weight := 1) AS
  coalesce(__rank_consensus(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO rank_kemeny(ranking, weight := 1) AS
  coalesce(__rank_kemeny(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO rank_means(ranking, weight := 1) AS
  coalesce(__rank_means(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO rank_kendall_w(ranking, weight := 1) AS
  coalesce(__rank_kendall_w(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO rank_position_counts(ranking, weight := 1) AS
  coalesce(__rank_position_counts(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO rank_preferences(ranking, weight := 1) AS
  coalesce(__rank_preferences(ranking, weight, __krca_limits(), (FROM __krca_scope())), NULL);

CREATE MACRO __krca_items(items) AS CASE
  WHEN typeof(items) NOT LIKE '%]' THEN 'item_count=' || url_encode(items::VARCHAR)
  ELSE 'item_names=' || url_encode(array_to_string(
    list_transform(TRY_CAST(items AS VARCHAR[]), lambda __item: url_encode(__item)), ',')) END;

CREATE MACRO krca_fit(ranking, k := 'auto', weight := 1, {tuning parameters},
    init := NULL, threads := NULL, memory_limit := NULL, {appended parameters}, items := NULL) AS
  coalesce(__krca_fit(ranking, weight, concat_ws('&', 'fit=1',
    {encoded settings}, 'init=' || url_encode(init::VARCHAR), __krca_items(items),
    __krca_limits(threads := threads, memory_limit := memory_limit)), (FROM __krca_scope())), NULL);

-- A task is the numbers of the items shown, and for each its place, or 0, or -1 for the worst.
CREATE MACRO krca_task(items, choices) AS struct_pack("items" := items, "choices" := choices);

CREATE MACRO krca_pair(a, b, result := 1) AS krca_task([a, b], CASE
  WHEN result = 1 THEN [1, 2] WHEN result = -1 THEN [2, 1] WHEN result = 0 THEN [1, 1]
  WHEN result IS NOT NULL THEN error('krca_pair: the result must be 1, -1 or 0, got ' || result) END);

-- What labels a row. A cast goes by the names of the fields, and makes those NULL that a model lacks.
CREATE MACRO __krca_scorer(model) AS model::STRUCT(
  centroids INTEGER[][], worths DOUBLE[][], mixing_weights DOUBLE[], kind VARCHAR, algorithm VARCHAR, missing VARCHAR);

CREATE MACRO krca_predict(model, ranking, missing := NULL) AS
  __krca_predict(__krca_scorer(model), ranking, missing::VARCHAR);

-- All that NAME_labels has of a row. krca_assign keeps the fields of its first release, since users store it.
CREATE MACRO __krca_label(model, ranking, missing := NULL) AS
  __krca_assign(__krca_scorer(model), ranking, missing::VARCHAR);

CREATE MACRO krca_assign(model, ranking, missing := NULL) AS __krca_label(model, ranking, missing := missing)
  ::STRUCT(cluster INTEGER, distance DOUBLE, second_cluster INTEGER, margin DOUBLE);

CREATE MACRO krca_probabilities(model, ranking, missing := NULL) AS
  __krca_probabilities(__krca_scorer(model), ranking, missing::VARCHAR);

CREATE MACRO krca_cluster(source, ranking, k := 'auto', weight := 1, {tuning parameters},
    init := NULL, threads := NULL, memory_limit := NULL, {appended parameters}, items := NULL) AS TABLE
  WITH __rows AS MATERIALIZED (
    SELECT *, ranking AS __ranking, weight AS __weight FROM query_table(source)
  ), __fitted AS (
    SELECT __krca_scorer(krca_fit(__ranking, weight := __weight, {settings by name},
                                  init := init, threads := threads, memory_limit := memory_limit, items := items))
    FROM __rows
  ), __labelled AS (
    SELECT * EXCLUDE (__ranking, __weight), krca_assign((FROM __fitted), __ranking) AS __label FROM __rows
  )
  -- An earlier cluster or distance of the source gives way to the new one.
  SELECT COLUMNS(lambda __name: lower(__name) NOT IN ('__label', 'cluster', 'distance')),
         __label.cluster AS cluster, __label.distance AS distance
  FROM __labelled;

CREATE MACRO __krca_names(items, m) AS coalesce(items::VARCHAR[], range(1, m + 1)::VARCHAR[]);

-- The fields that models of the first release lack.
CREATE MACRO __krca_later(model) AS model::STRUCT(k INTEGER, missing VARCHAR,
  worths DOUBLE[][], worth_low DOUBLE[][], worth_high DOUBLE[][],
  mixing_weights DOUBLE[], mixing_low DOUBLE[], mixing_high DOUBLE[],
  first_shares DOUBLE[][], ranked_shares DOUBLE[][], supported INTEGER[]);

CREATE MACRO krca_clusters(model, items := NULL) AS TABLE
  SELECT __l::INTEGER AS cluster,
         __m.sizes[__l] AS size,
         __m.weights[__l] AS weight,
         __m.weights[__l] / __m.total_weight AS share,
         __m.objectives[__l] AS objective,
         array_to_string(rank_to_order(__m.centroids[__l], __names), ' > ') AS consensus,
         __m.stability[__l] AS stability,
         __m.continues[__l] AS continues,
         __later.mixing_weights[__l] AS mixing_weight,
         __later.mixing_low[__l] AS mixing_low,
         __later.mixing_high[__l] AS mixing_high,
         CASE WHEN __later.worths IS NOT NULL THEN __later.missing END AS missing,
         __later.supported[__l] AS supported
  FROM (SELECT __m, __krca_later(__m) AS __later, __krca_names(items, __m.m) AS __names, unnest(range(1, __m.k + 1)) AS __l
        FROM (SELECT model AS __m));

CREATE MACRO krca_centroids(model, items := NULL) AS TABLE
  SELECT __l::INTEGER AS cluster,
         unnest(CASE WHEN len(__names) = len(__ranks) THEN __names
                     ELSE error('krca_centroids: expected ' || len(__ranks) || ' item names, got ' || len(__names)) END) AS item,
         unnest(__ranks) AS rank,
         unnest(__means) AS mean_rank,
         unnest(__low) AS rank_low,
         unnest(__high) AS rank_high,
         unnest(range(1, len(__ranks) + 1))::INTEGER AS item_position,
         unnest(__worths) AS worth,
         unnest(__worth_low) AS worth_low,
         unnest(__worth_high) AS worth_high,
         unnest(__first) AS first_share,
         unnest(__ranked) AS ranked_share
  FROM (SELECT __krca_names(items, __m.m) AS __names, unnest(range(1, __m.k + 1)) AS __l,
               unnest(__m.centroids) AS __ranks, unnest(__m.mean_ranks) AS __means,
               unnest(__m.rank_low) AS __low, unnest(__m.rank_high) AS __high, unnest(__later.worths) AS __worths,
               unnest(__later.worth_low) AS __worth_low, unnest(__later.worth_high) AS __worth_high,
               unnest(__later.first_shares) AS __first, unnest(__later.ranked_shares) AS __ranked
        FROM (SELECT __m, __krca_later(__m) AS __later FROM (SELECT model AS __m)));

-- A stored run is read back from its plain tables, here and nowhere else.

CREATE MACRO __krca_table(run, suffix) AS '"' || run || suffix || '"';

-- The tables of older runs lack the later columns. A run without an objective is a mixture.
CREATE MACRO __krca_stored(run) AS TABLE
  WITH __each AS (
    SELECT cluster, list(rank ORDER BY item_position) AS __ranks, list(mean_rank ORDER BY item_position) AS __means,
           list(rank_low ORDER BY item_position) AS __low, list(rank_high ORDER BY item_position) AS __high,
           list(item ORDER BY item_position) AS __names,
           list(TRY_CAST(worth AS DOUBLE) ORDER BY item_position) AS __worths,
           list(TRY_CAST(worth_low AS DOUBLE) ORDER BY item_position) AS __worth_low,
           list(TRY_CAST(worth_high AS DOUBLE) ORDER BY item_position) AS __worth_high,
           list(TRY_CAST(first_share AS DOUBLE) ORDER BY item_position) AS __first,
           list(TRY_CAST(ranked_share AS DOUBLE) ORDER BY item_position) AS __ranked
    FROM (FROM query_table(__krca_table(run, '_centroids'))
          UNION ALL BY NAME SELECT NULL AS worth, NULL AS worth_low, NULL AS worth_high,
                                   NULL AS first_share, NULL AS ranked_share WHERE false)
    GROUP BY cluster
  ), __clusters AS (
    SELECT *, objective IS NULL AS __is_mixture, objective IS NULL AND stability IS NOT NULL AS __has_intervals,
           TRY_CAST(supported AS INTEGER) AS __supported
    FROM (FROM query_table(__krca_table(run, '_clusters'))
          UNION ALL BY NAME SELECT NULL AS mixing_weight, NULL AS mixing_low, NULL AS mixing_high, NULL AS missing,
                                   NULL AS supported WHERE false)
  )
  SELECT any_value(__names) AS __items, {
      k: count(*)::INTEGER, m: any_value(len(__ranks))::INTEGER, n: sum(size)::BIGINT,
      total_weight: list_sum(list(weight ORDER BY cluster)), objective: list_sum(list(objective ORDER BY cluster)),
      centroids: list(__ranks ORDER BY cluster), sizes: list(size ORDER BY cluster), weights: list(weight ORDER BY cluster),
      objectives: list(objective ORDER BY cluster) FILTER (NOT __is_mixture),
      mean_ranks: list(__means ORDER BY cluster) FILTER (NOT __is_mixture),
      stability: list(stability ORDER BY cluster), rank_low: list(__low ORDER BY cluster), rank_high: list(__high ORDER BY cluster),
      continues: list(continues ORDER BY cluster),
      kind: CASE WHEN bool_or(__is_mixture) THEN 'mixture' ELSE 'ranking' END,
      algorithm: CASE WHEN bool_or(__is_mixture) THEN '{mixture algorithm}' END,
      missing: coalesce(min(missing::VARCHAR) FILTER (__is_mixture), 'last'),
      worths: list(__worths ORDER BY cluster) FILTER (__is_mixture),
      mixing_weights: list(TRY_CAST(mixing_weight AS DOUBLE) ORDER BY cluster) FILTER (__is_mixture),
      worth_low: list(__worth_low ORDER BY cluster) FILTER (__has_intervals),
      worth_high: list(__worth_high ORDER BY cluster) FILTER (__has_intervals),
      mixing_low: list(TRY_CAST(mixing_low AS DOUBLE) ORDER BY cluster) FILTER (__has_intervals),
      mixing_high: list(TRY_CAST(mixing_high AS DOUBLE) ORDER BY cluster) FILTER (__has_intervals),
      first_shares: list(__first ORDER BY cluster) FILTER (__supported IS NOT NULL),
      ranked_shares: list(__ranked ORDER BY cluster) FILTER (__supported IS NOT NULL),
      supported: list(__supported ORDER BY cluster) FILTER (__supported IS NOT NULL)
    } AS __model
  FROM __each JOIN __clusters USING (cluster);

CREATE MACRO krca_model(run) AS (SELECT __model FROM __krca_stored(run));

CREATE MACRO krca_item_names(run) AS (SELECT __items FROM __krca_stored(run));

CREATE MACRO krca_apply(run, source, ranking, missing := NULL) AS TABLE
  SELECT COLUMNS(lambda __name: lower(__name) NOT IN ('__label', 'cluster', 'distance')),
         __label.cluster AS cluster, __label.distance AS distance
  FROM (SELECT *, krca_assign((SELECT __krca_scorer(__model) FROM __krca_stored(run)), ranking, missing := missing) AS __label
        FROM query_table(source));

-- A dataset of tasks, with each person's as one list. Sorting makes that the same whatever the order of the rows.
CREATE MACRO krca_answers(dataset) AS TABLE
  WITH __each AS (
    SELECT id, list_sort(list(struct_pack(item := item_position, choice := choice))) AS __shown
    FROM query_table(__krca_table(dataset, '_tasks')) GROUP BY id, task
  ), __answers AS (
    SELECT id, list_sort(list(krca_task(list_transform(__shown, lambda __s: __s.item),
                                        list_transform(__shown, lambda __s: __s.choice)))) AS tasks
    FROM __each GROUP BY id
  )
  SELECT * EXCLUDE (__row)
  FROM (SELECT *, row_number() OVER () AS __row FROM query_table(__krca_table(dataset, ''))) LEFT JOIN __answers USING (id)
  ORDER BY __row;
