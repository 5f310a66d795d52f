(SELECT __krca_unpack(r.packed) AS ranking, r.weight AS weight, {{.Carried}}
 FROM (SELECT {{.Call}} AS r, {{.Carried}} FROM ({{.Rows}}))
 WHERE r.{{.IsUsable}})
