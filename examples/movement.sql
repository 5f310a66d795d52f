-- Movement between segments across two waves. The second wave is labelled with the
-- first's centroids, so a segment means the same in both.
SELECT before.cluster AS first_wave, after.cluster AS second_wave, count(*) AS residents
FROM city_survey_labels AS before
JOIN krca_apply('city_survey', city_survey_wave2, ranking) AS after USING (id)
GROUP BY ALL
ORDER BY ALL;
