-- The catalog of format version 4. Everything else is a table of one dataset or run.

CREATE TABLE krca_meta (format_version INTEGER NOT NULL);
INSERT INTO krca_meta VALUES (4);

CREATE TABLE krca_datasets (
  name VARCHAR NOT NULL,
  source VARCHAR NOT NULL,
  n BIGINT NOT NULL,
  m INTEGER NOT NULL,
  reading VARCHAR NOT NULL,
  blank_rows BIGINT NOT NULL,
  refused_rows BIGINT NOT NULL,
  dropped_rows BIGINT NOT NULL,
  created_at TIMESTAMP NOT NULL,
  shape VARCHAR,
  source_columns VARCHAR,
  rank_direction VARCHAR,
  missing VARCHAR,
  weight_column VARCHAR,
  weight_kind VARCHAR,
  questions VARCHAR
);

CREATE TABLE krca_items (
  dataset VARCHAR NOT NULL,
  position INTEGER NOT NULL,
  item VARCHAR NOT NULL
);

CREATE TABLE krca_runs (
  name VARCHAR NOT NULL,
  source VARCHAR NOT NULL,
  k INTEGER NOT NULL,
  n BIGINT NOT NULL,
  total_weight DOUBLE NOT NULL,
  m INTEGER NOT NULL,
  objective DOUBLE,
  baseline_objective DOUBLE,
  improvement_pct DOUBLE,
  lower_bound DOUBLE,
  algorithm VARCHAR NOT NULL,
  seed BIGINT NOT NULL,
  iterations BIGINT NOT NULL,
  seconds DOUBLE NOT NULL,
  options VARCHAR NOT NULL,
  version VARCHAR NOT NULL,
  created_at TIMESTAMP NOT NULL,
  dataset VARCHAR,
  blank_rows BIGINT NOT NULL,
  refused_rows BIGINT NOT NULL,
  dropped_rows BIGINT NOT NULL,
  reason VARCHAR,
  model VARCHAR,
  shape VARCHAR,
  source_columns VARCHAR,
  rank_direction VARCHAR,
  missing VARCHAR,
  weight_column VARCHAR,
  weight_kind VARCHAR,
  weight_kind_assumed BOOLEAN,
  dataset_digest VARCHAR,
  log_likelihood DOUBLE,
  bic DOUBLE,
  explained_beyond_ties DOUBLE,
  warnings VARCHAR
);

{{block "create krca_tables" .}}CREATE TABLE krca_tables (
  name VARCHAR NOT NULL,
  columns VARCHAR NOT NULL,
  digest VARCHAR NOT NULL,
  belongs_to VARCHAR,
  belongs_to_digest VARCHAR,
  files VARCHAR,
  carried VARCHAR
);{{end}}
