-- A ranking may skip ranks, and so pass the number of items that are left. It is then ranked anew.
UPDATE {{.Stage}} AS stage
SET packed = __krca_pack(CASE
      WHEN list_max(kept) <= len(kept) THEN kept
      ELSE list_transform(kept, lambda own: CASE WHEN own IS NOT NULL
                                                 THEN 1 + len(list_filter(kept, lambda other: other < own)) END)
      END::INTEGER[]),
    kind = CASE WHEN kind & {{.Mask}} = {{.Partial}} AND list_count(kept) = len(kept)
                THEN kind - {{.Partial}} + {{.Complete}} ELSE kind END
FROM (SELECT rowid AS place, list_select(ranking, $positions::INTEGER[]) AS kept FROM {{.Usable}})
WHERE stage.rowid = place
