SELECT NOT EXISTS (
  FROM (SELECT id, lag(id) OVER () AS previous FROM ({{.}}))
  WHERE id IS NULL OR id <= previous
)
