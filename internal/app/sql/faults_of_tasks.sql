-- What is wrong with a stored dataset of tasks, the first fault first. $items are the names of its items.
WITH people AS (SELECT id, TRY_CAST(weight AS DOUBLE) AS weight FROM ({{.Rows}})), shown AS ({{.Tasks}})
SELECT * FROM (
  SELECT 1 AS step, id::VARCHAR AS id, 'a row has no id' AS cause FROM people WHERE id IS NULL
  UNION ALL
  SELECT 2, id::VARCHAR, 'it has ' || count(*) || ' rows' FROM people GROUP BY id HAVING count(*) > 1
  UNION ALL
  SELECT 3, id::VARCHAR, coalesce('its weight ' || weight || ' is not a number from 0 up', 'its weight is missing')
  FROM people WHERE NOT coalesce(weight BETWEEN 0 AND $max_weight, false)
  UNION ALL
  SELECT 4, id::VARCHAR, 'a row of its tasks has no choice, or no item_position from 1 to ' || len($items)
  FROM shown SEMI JOIN people USING (id)
  WHERE choice IS NULL OR NOT coalesce(item_position BETWEEN 1 AND len($items), false)
  UNION ALL
  SELECT 5, id::VARCHAR, 'a task of it shows item ' || item_position || ' twice'
  FROM shown SEMI JOIN people USING (id) GROUP BY id, task, item_position HAVING count(*) > 1
  UNION ALL
  -- The position counts, so a change to the name alone would be passed over.
  SELECT 6, id::VARCHAR, 'a task of it has the item ' || item || ' at the item_position that krca_items gives to '
                         || $items[item_position]
  FROM shown SEMI JOIN people USING (id) WHERE item <> $items[item_position])
ORDER BY step, id
LIMIT 1
