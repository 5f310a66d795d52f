#!/bin/sh
# Writes krca.duckdb with a table of every kind. Run it in a folder that holds
# examples/ and the files of inputs/.
set -e
krca cluster examples/city_survey.csv -k 2..4 --bootstrap 10
krca name city_survey 1 "Transit first"
krca cluster examples/city_survey_wave2.csv --init city_survey --name wave2
krca predict city_survey examples/city_survey_wave2.csv --name predicted
krca cluster votes.csv -k 2 --rank-direction high --weight w --name high
krca cluster long.csv -k 1 --long id,item,rank --rank-direction high --name long_high
krca cluster votes.csv -k 2 --scores a,b,c --name scored
krca cluster orders.txt -k 2 --order 2 --delimiter tab
krca cluster poll.soi -k 2
krca cluster bad.csv -k 1 --invalid skip
krca cluster --query "FROM city_survey WHERE id <= 100" -k 2 --name first_hundred
krca generate clustered -n 50 -m 5 -k 2 --omega 1
krca movielens movies --lambda 1 --genres Drama,Comedy -k 2
krca experiment depth --quick
krca sql "
  CREATE TABLE my_models AS
    SELECT district, krca_fit(ranking, '2..3', bootstrap := 3) AS model FROM city_survey GROUP BY district;
  CREATE TABLE my_labels AS
    SELECT id, krca_assign(model, ranking) AS label FROM city_survey JOIN my_models USING (district);
  CREATE VIEW my_runs AS SELECT name, k, objective FROM krca_runs;
  CREATE VIEW my_datasets AS FROM krca_datasets"
