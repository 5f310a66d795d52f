INSERT INTO krca_items
SELECT $name, generate_subscripts(items, 1), unnest(items) FROM (SELECT $items::VARCHAR[] AS items)
