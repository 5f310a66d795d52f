(SELECT r.ranking AS ranking, r.weight AS weight, {{.Carried}}
 FROM (SELECT {{.Call}} AS r, {{.Carried}} FROM ({{.Rows}}))
 WHERE r.{{.IsUsable}})
