SELECT id,
       unnest(list_slice(entries, 1, len(entries), {{.Words}})) AS task,
       unnest(list_slice(entries, 2, len(entries), {{.Words}})) AS item_position,
       coalesce(unnest(list_slice(entries, 3, len(entries), {{.Words}})), 0) AS choice
FROM (SELECT {{.ID}} AS id, ranking AS entries FROM {{.Rows}})
