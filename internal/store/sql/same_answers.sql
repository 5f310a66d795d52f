-- Whether two queries give the same answers for the same ids.
SELECT (SELECT sum(hash(id::VARCHAR, ranking::VARCHAR)) FROM ({{.Earlier}}))
     = (SELECT sum(hash(id::VARCHAR, ranking::VARCHAR)) FROM ({{.Fresh}}))
